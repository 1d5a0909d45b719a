package io.gptree.writer.internal;

import io.gptree.format.internal.storage.Region;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/**
 * A stable sort of records with two-word keys. Payloads are staged off the heap and spilled as sorted runs. The merge
 * reads the runs through a mapping, so it needs no buffers however many there are.
 */
final class ExternalSorter implements AutoCloseable {
    /** A staged record's keys and payload range, on the heap. In a run, the keys and the payload's length. */
    private static final int WORDS = 3;

    private static final int HEAD_BYTES = WORDS * Long.BYTES;
    private static final int MAX_RUN_RECORDS = 1 << 24;
    private static final int INSERTION_SORT_RECORDS = 8;

    interface KeyOrder {
        int compare(long a1, long a2, long b1, long b2);
    }

    interface Visitor {
        void visit(long key1, long key2, Region runs, long payload) throws IOException;
    }

    private final KeyOrder order;
    private final long budget;
    private final TempFile runs;
    private final List<Long> runEnds = new ArrayList<>();
    private final Staging staged = new Staging();
    private final ByteBuffer pending = ByteBuffer.allocate(1 << 12).order(ByteOrder.LITTLE_ENDIAN);
    private long[] index = new long[WORDS * 64];
    private int count;

    ExternalSorter(Workspace workspace, long budget, KeyOrder order) throws IOException {
        this.order = order;
        this.budget = budget;
        this.runs = workspace.createFile();
    }

    /** Starts a record. The caller writes its payload through {@link #reserve}, and then calls {@link #end}. */
    void begin(long key1, long key2) {
        if (WORDS * count == index.length) {
            index = Arrays.copyOf(index, index.length + WORDS * (count / 2));
        }
        index[WORDS * count] = key1;
        index[WORDS * count + 1] = key2;
        index[WORDS * count + 2] = staged.size();
        pending.putLong(0);
    }

    /** A buffer with room for a few values. They go off the heap in bulk, which is several times faster than singly. */
    ByteBuffer reserve(int bytes) {
        if (pending.remaining() < bytes) {
            stagePending();
        }
        return pending;
    }

    void put(ByteBuffer bytes) {
        if (bytes.remaining() <= pending.remaining()) {
            pending.put(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
        } else {
            stagePending();
            staged.append(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
        }
    }

    private void stagePending() {
        staged.append(pending.array(), pending.arrayOffset(), pending.position());
        pending.clear();
    }

    void end() throws IOException {
        stagePending();
        long start = index[WORDS * count + 2];
        staged.putLong(start, staged.size() - start - Long.BYTES);
        count++;
        // The sort needs the index twice.
        if (staged.size() + 2L * HEAD_BYTES * count > budget || count == MAX_RUN_RECORDS) {
            spill();
        }
    }

    /** Visits all records in order, and frees the memory and the disk space. */
    void drain(Visitor visitor) throws IOException {
    merge(finish(), visitor);
    discard();
}

/** Ends the adding, frees the memory, and maps the runs. */
Region finish() throws IOException {
    spill();
    release();
    return runs.map(0);
}

void discard() {
    runs.close();
}

/** Visits the records of the finished runs in order. Several threads may do so at once. */
void merge(Region region, Visitor visitor) throws IOException {
        PriorityQueue<RunCursor> heads = new PriorityQueue<>();
        long start = 0;
        for (long end : runEnds) {
            heads.add(new RunCursor(region, start, end));
            start = end;
        }
        for (RunCursor run = heads.poll(); run != null; run = heads.poll()) {
            RunCursor rival = heads.peek();
            boolean more;
            do {
                visitor.visit(run.key1, run.key2, region, run.at + HEAD_BYTES);
                more = run.advance();
            } while (more && (rival == null || run.compareTo(rival) < 0));
            if (more) {
                heads.add(run); } }
    }

    private void spill() throws IOException {
        if (count == 0) {
            return;
        }
        sort(Arrays.copyOf(index, WORDS * count), index, 0, WORDS * count);
        for (int i = 0; i < WORDS * count; i += WORDS) {
            runs.putLong(index[i]);
            runs.putLong(index[i + 1]);
            long length = staged.getLong(index[i + 2]);
            runs.putLong(length);
            long at = index[i + 2] + Long.BYTES;
            for (long end = at + length; at < end; ) {
                ByteBuffer out = runs.reserve(1);
                int step = (int) Math.min(end - at, out.remaining());
                staged.copy(at, out.array(), out.arrayOffset() + out.position(), step);
                at += step;
                out.position(out.position() + step);
            }
        }
        runEnds.add(runs.position());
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

    private void release() {
        staged.release();
        index = new long[0];
    }

    @Override
    public void close() {
        release();
    }

    private final class RunCursor implements Comparable<RunCursor> {
        private final Region region;
        private final long end;
        private long at;
        private long key1;
        private long key2;

        RunCursor(Region region, long start, long end) {
            this.region = region;
            this.end = end;
            moveTo(start);
        }

        boolean advance() {
            return moveTo(at + HEAD_BYTES + region.getLong(at + 2 * Long.BYTES));
        }

        private boolean moveTo(long record) {
            at = record;
            if (at < end) {
                key1 = region.getLong(at);
                key2 = region.getLong(at + Long.BYTES);
            }
            return at < end;
        }

        /** Earlier runs win ties, which keeps the order independent of where the runs were cut. */
        @Override
        public int compareTo(RunCursor other) {
            int byKey = order.compare(key1, key2, other.key1, other.key2);
            return byKey != 0 ? byKey : Long.compare(at, other.at);
        }
    }
}
