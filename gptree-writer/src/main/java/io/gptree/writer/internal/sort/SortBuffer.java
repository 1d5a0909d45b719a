package io.gptree.writer.internal.sort;

import io.gptree.writer.internal.workspace.Output;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The records of one run of an {@link ExternalSorter}, until they are sorted and written. */
final class SortBuffer {
    /** A record's keys and where its payload is, on the heap. In a run, the keys and the payload's length. */
    private static final int WORDS = 3;

    static final int HEAD_BYTES = WORDS * Long.BYTES;
    private static final int MAX_RECORDS = 1 << 24;
    private static final int INSERTION_SORT_RECORDS = 8;

    /** Each payload, after its length. */
    final Staging staged;

    private final long budget;

    private final ExternalSorter.KeyOrder order;
    private long[] index = new long[WORDS * 64];
    private int count;

    SortBuffer(ExternalSorter.KeyOrder order, long budget) {
        this.staged = new Staging(budget);
        this.budget = budget;
        this.order = order;
    }

    void begin(long key1, long key2) {
        if (WORDS * count == index.length) {
            index = Arrays.copyOf(index, index.length + WORDS * (count / 2));
        }
        index[WORDS * count] = key1;
        index[WORDS * count + 1] = key2;
        index[WORDS * count + 2] = staged.size();
    }

    void end() {
        long start = index[WORDS * count++ + 2];
        staged.putLong(start, staged.size() - start - Long.BYTES);
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** The sort needs the index twice. */
    boolean isFull() {
        return staged.size() + 2L * HEAD_BYTES * count > budget || count == MAX_RECORDS;
    }

    /** Leaves it empty. */
    void sortInto(Output run) throws IOException {
        sort(Arrays.copyOf(index, WORDS * count), index, 0, WORDS * count);
        for (int i = 0; i < WORDS * count; i += WORDS) {
            long length = staged.getLong(index[i + 2]);
            run.reserve(HEAD_BYTES).putLong(index[i]).putLong(index[i + 1]).putLong(length);
            long at = index[i + 2] + Long.BYTES;
            for (long end = at + length; at < end; ) {
                ByteBuffer out = run.reserve(1);
                int step = (int) Math.min(end - at, out.remaining());
                staged.copy(at, out.array(), out.arrayOffset() + out.position(), step);
                at += step;
                out.position(out.position() + step);
            }
        }
        staged.clear();
        count = 0;
    }

    /** Merge sort into {@code target}. Both arrays start with the same records. */
    private void sort(long[] spare, long[] target, int from, int to) {
        if (to - from <= WORDS * INSERTION_SORT_RECORDS) {
            for (int i = from + WORDS; i < to; i += WORDS) {
                int at = i;
                for (; at > from && precedes(spare, i, target, at - WORDS); at -= WORDS) {
                    move(target, at - WORDS, target, at);
                }
                move(spare, i, target, at);
            }
            return;
        }
        int middle = from + (to - from) / WORDS / 2 * WORDS;
        sort(target, spare, from, middle);
        sort(target, spare, middle, to);
        if (!precedes(spare, middle, spare, middle - WORDS)) {
            System.arraycopy(spare, from, target, from, to - from);
            return;
        }
        int left = from;
        int right = middle;
        for (int at = from; at < to; at += WORDS) {
            if (left == middle || (right < to && precedes(spare, right, spare, left))) {
                move(spare, right, target, at);
                right += WORDS;
            } else {
                move(spare, left, target, at);
                left += WORDS;
            }
        }
    }

    private boolean precedes(long[] a, int i, long[] b, int j) {
        return order.compare(a[i], a[i + 1], b[j], b[j + 1]) < 0;
    }

    private static void move(long[] from, int i, long[] to, int j) {
        to[j] = from[i];
        to[j + 1] = from[i + 1];
        to[j + 2] = from[i + 2];
    }

    void release() {
        staged.release();
        index = new long[0];
    }
}
