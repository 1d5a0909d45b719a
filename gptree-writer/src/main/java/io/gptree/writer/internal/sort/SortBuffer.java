package io.gptree.writer.internal.sort;

import io.gptree.writer.internal.workspace.Output;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The records of one run of an {@link ExternalSorter}, until they are sorted and written. */
final class SortBuffer {
    /** In a run, a record's keys and the length of its payload. */
    static final int HEAD_BYTES = 2 * Long.BYTES + Integer.BYTES;

    /** On the heap, its keys, and where its payload is above its length. */
    private static final int WORDS = 3;

    /** A payload starts below this, so its place and its length fit one word. */
    private static final long MAX_BYTES = (1L << Integer.SIZE) - 1;

    private static final int MAX_RECORDS = 1 << 24;

    /** A run that fits the cache is sorted sooner. Each is a little longer than the last, so that a huge input does not make too many. */
    private static final int FIRST_RUN_BYTES = 12 << 20;

    private static final int GROWTH_BYTES = 1 << 18;

    /** So many payloads are touched in a tight loop before they are copied, so that their cache misses overlap. */
    private static final int TOUCHED = 32;

    final Staging staged;

    private final long budget;
    private final ExternalSorter.KeyOrder order;
    private long[] index = new long[WORDS * 64];
    private long[] spare = {};
    private int count;

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the touches.
    private long touched;

    SortBuffer(ExternalSorter.KeyOrder order, long budget) {
        this.staged = new Staging(budget);
        this.budget = Math.min(budget, MAX_BYTES);
        this.order = order;
    }

    void add(long key1, long key2, long start, long end) {
        if (WORDS * count == index.length) {
            index = Arrays.copyOf(index, index.length + WORDS * (count / 2));
        }
        index[WORDS * count] = key1;
        index[WORDS * count + 1] = key2;
        index[WORDS * count++ + 2] = start << Integer.SIZE | end - start;
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** Takes the bytes of its payloads, and how many runs came before. The sort needs the index twice. */
    boolean isFull(long bytes, int runs) {
        return bytes + 2L * WORDS * Long.BYTES * count > Math.min(budget, FIRST_RUN_BYTES + (long) runs * GROWTH_BYTES)
                || count == MAX_RECORDS;
    }

    /** Leaves it empty. */
    void sortInto(Output run) throws IOException {
        sort();
        for (int first = 0; first < WORDS * count; first += WORDS * TOUCHED) {
            int end = Math.min(WORDS * count, first + WORDS * TOUCHED);
            long sum = 0;
            for (int i = first; i < end; i += WORDS) {
                sum += staged.touch(index[i + 2] >>> Integer.SIZE, (int) index[i + 2]);
            }
            touched = sum;
            for (int i = first; i < end; i += WORDS) {
                write(i, run);
            }
        }
        staged.clear();
        count = 0;
    }

    private void write(int record, Output run) throws IOException {
        run.reserve(HEAD_BYTES)
                .putLong(index[record])
                .putLong(index[record + 1])
                .putInt((int) index[record + 2]);
        long at = index[record + 2] >>> Integer.SIZE;
        for (long end = at + Integer.toUnsignedLong((int) index[record + 2]); at < end; ) {
            ByteBuffer out = run.reserve(1);
            int step = (int) Math.min(end - at, out.remaining());
            staged.copy(at, out.array(), out.arrayOffset() + out.position(), step);
            at += step;
            out.position(out.position() + step);
        }
    }

    private void sort() {
        int sorted = WORDS;
        while (sorted < WORDS * count && compare(index, sorted, sorted - WORDS) >= 0) {
            sorted += WORDS;
        }
        if (sorted < WORDS * count) {
            spare = spare.length < WORDS * count ? new long[WORDS * count] : spare;
            System.arraycopy(index, 0, spare, 0, WORDS * count);
            sort(spare, index, 0, WORDS * count);
        }
    }

    /** Merge sort into {@code target}. Both arrays start with the same records. */
    private void sort(long[] source, long[] target, int from, int to) {
        if (to - from > WORDS) {
            int middle = from + (to - from) / WORDS / 2 * WORDS;
            sort(target, source, from, middle);
            sort(target, source, middle, to);
            merge(source, target, from, middle, to);
        }
    }

    /** Which side is next cannot be predicted, so it is chosen by arithmetic. */
    private void merge(long[] source, long[] target, int from, int middle, int to) {
        int left = from;
        int right = middle;
        int at = from;
        boolean isInOrder = to - from > 8 * WORDS && compare(source, middle, middle - WORDS) >= 0;
        for (; !isInOrder && left < middle && right < to; at += WORDS) {
            int takesRight = compare(source, right, left) >> 31;
            int next = left + (right - left & takesRight);
            target[at] = source[next];
            target[at + 1] = source[next + 1];
            target[at + 2] = source[next + 2];
            right += WORDS & takesRight;
            left += WORDS & ~takesRight;
        }
        System.arraycopy(source, left, target, at, middle - left);
        System.arraycopy(source, right, target, at + middle - left, to - right);
    }

    private int compare(long[] records, int i, int j) {
        return order.compare(records[i], records[i + 1], records[j], records[j + 1]);
    }

    void release() {
        staged.release();
        index = new long[0];
        spare = index;
    }
}
