package io.gptree.reader.internal.search;

import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The ids of an answer. A large one is held in chunks, since an array that doubled would need four times its size. A long range of
 * parts is only noted, and is unpacked straight into the result.
 */
final class IdBuffer {
    private static final int CHUNK = 1 << 14;

    /** The first is short until it has to grow. Those after the current one are spare. */
    private final List<long[]> chunks = new ArrayList<>();

    private final List<Range> ranges = new ArrayList<>();
    private long[] current = new long[64];
    private int fullChunks;
    private int used;

    private record Range(Parts parts, int first, int end) {}

    IdBuffer() {
        chunks.add(current);
    }

    void clear() {
        if (fullChunks > 0) {
            current = chunks.get(0);
            fullChunks = 0;
        }
        used = 0;
    }

    /** Lets go of the index. */
    void dropRanges() {
        if (!ranges.isEmpty()) {
            ranges.clear();
        }
    }

    void addRange(Parts parts, int first, int end) {
        ranges.add(new Range(parts, first, end));
    }

    void add(long id) {
        if (used == current.length) {
            makeRoom();
        }
        current[used++] = id;
    }

    /** Returns false, having done nothing, if the current chunk has no room for them. */
    boolean gather(Parts parts, int base, long picked) {
        boolean fits = Long.bitCount(picked) <= current.length - used;
        if (fits) {
            parts.gatherIds(base, picked, current, used);
            used += Long.bitCount(picked);
        }
        return fits;
    }

    private void makeRoom() {
        if (current.length < CHUNK) {
            current = Arrays.copyOf(current, 2 * current.length);
            chunks.set(0, current);
            return;
        }
        if (++fullChunks == chunks.size()) {
            chunks.add(new long[CHUNK]);
        }
        current = chunks.get(fullChunks);
        used = 0;
    }

    long[] toArray(int count, Deadline deadline) {
        if (fullChunks == 0 && ranges.isEmpty()) {
            return Arrays.copyOf(current, used);
        }
        long[] ids = new long[count];
        for (int i = 0; i <= fullChunks; i++) {
            System.arraycopy(chunks.get(i), 0, ids, i * CHUNK, i < fullChunks ? CHUNK : used);
        }
        int at = fullChunks * CHUNK + used;
        for (Range range : ranges) {
            for (int base = range.first & -Long.SIZE; base < range.end; base += Long.SIZE) {
                deadline.tick();
                long picked = Boxes.first(range.end - base) & ~Boxes.first(range.first - base);
                range.parts.gatherIds(base, picked, ids, at);
                at += Long.bitCount(picked);
            }
        }
        return ids;
    }
}
