package io.gptree.reader.internal.snap;

import io.gptree.reader.internal.deadline.Deadline;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The lengths along one feature at some of its vertices, which include the first of each line. All threads and indexes share those
 * that are kept. They take at most a sixteenth of the largest heap, and the collector takes them when it is short of memory.
 */
final class CumulativeLengths {
    private static final int BYTES_EACH = Long.BYTES + Double.BYTES;
    /** What a feature costs beside its checkpoints, counted in those. */
    private static final int OVERHEAD = 16;

    private static final long ROOM = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 16 / BYTES_EACH);

    private static final Map<Key, Kept> KEPT = new ConcurrentHashMap<>();
    private static long held;

    /** Ascending. */
    private final long[] vertices;

    private final double[] lengths;

    record Key(long file, long id, boolean inMetres) {}

    private record Kept(SoftReference<CumulativeLengths> lengths, int size) {}

    private CumulativeLengths(long[] vertices, double[] lengths) {
        this.vertices = vertices;
        this.lengths = lengths;
    }

    static @Nullable CumulativeLengths find(Key key) {
        Kept kept = KEPT.get(key);
        return kept == null ? null : kept.lengths.get();
    }

    /** Makes room by dropping others in the order of their hashes, so that too many features in turn still find most. */
    void keep(Key key) {
        synchronized (KEPT) {
            Kept kept = new Kept(new SoftReference<>(this), vertices.length + OVERHEAD);
            Kept replaced = KEPT.remove(key);
            held += kept.size - (replaced == null ? 0 : replaced.size);
            for (Iterator<Kept> others = KEPT.values().iterator(); held > ROOM && others.hasNext(); others.remove()) {
                held -= others.next().size;
            }
            KEPT.put(key, kept);
        }
    }

    /** The last checkpoint that is not after a vertex, or -1. */
    int lastUpTo(long vertex) {
        int found = Arrays.binarySearch(vertices, vertex);
        return found >= 0 ? found : ~found - 1;
    }

    long vertex(int checkpoint) {
        return vertices[checkpoint];
    }

    double length(int checkpoint) {
        return lengths[checkpoint];
    }

    /** Takes checkpoints in the order of the feature's lines, which is not that of the file. */
    static final class Builder {
        private long[] vertices = new long[16];
        private double[] lengths = new double[16];
        private int size;

        /** Returns false if there is no room. */
        boolean add(long vertex, double length) {
            if (size == vertices.length) {
                if (size >= ROOM) {
                    return false;
                }
                vertices = Arrays.copyOf(vertices, (int) Math.min(ROOM, 2L * size));
                lengths = Arrays.copyOf(lengths, vertices.length);
            }
            vertices[size] = vertex;
            lengths[size++] = length;
            return true;
        }

        /** A radix sort, since the JDK's sorts see neither a second array nor a deadline. */
        CumulativeLengths build(Deadline deadline) {
            long greatest = Arrays.stream(vertices, 0, size).max().orElse(0);
            for (int shift = 0; shift == 0 || greatest >>> shift != 0; shift += Byte.SIZE) {
                sortByByte(shift, deadline);
            }
            return new CumulativeLengths(vertices, lengths);
        }

        private void sortByByte(int shift, Deadline deadline) {
            int[] starts = new int[257];
            for (int i = 0; i < size; i++) {
                starts[1 + (int) (vertices[i] >>> shift & 0xFF)]++;
            }
            for (int digit = 1; digit < starts.length; digit++) {
                starts[digit] += starts[digit - 1];
            }
            long[] sortedVertices = new long[size];
            double[] sortedLengths = new double[size];
            for (int i = 0; i < size; i++) {
                deadline.tick();
                int to = starts[(int) (vertices[i] >>> shift & 0xFF)]++;
                sortedVertices[to] = vertices[i];
                sortedLengths[to] = lengths[i];
            }
            vertices = sortedVertices;
            lengths = sortedLengths;
        }
    }
}
