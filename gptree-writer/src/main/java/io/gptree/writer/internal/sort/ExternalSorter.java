package io.gptree.writer.internal.sort;

import io.gptree.format.internal.storage.Region;
import io.gptree.writer.internal.workspace.TaskGroup;
import io.gptree.writer.internal.workspace.TempFile;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of records with two-word keys. Payloads are staged off the heap and spilled as sorted runs. The merge
 * reads the runs through a mapping, so it needs no buffers however many there are.
 */
public final class ExternalSorter implements AutoCloseable {
    public static final KeyOrder BY_FIRST_KEY = (a1, a2, b1, b2) -> Long.compare(a1, b1);
    private static final int HEAD_BYTES = SortBuffer.HEAD_BYTES;

    public interface KeyOrder {
        int compare(long a1, long a2, long b1, long b2);
    }

    public interface Visitor {
        void visit(long key1, long key2, Region runs, long payload) throws IOException;
    }

    private final KeyOrder order;

    private final TempFile runs;
    private final List<Long> runEnds = new ArrayList<>();

    private final ByteBuffer pending = ByteBuffer.allocate(1 << 12).order(ByteOrder.LITTLE_ENDIAN);
    /** Sorts and writes one buffer while the other fills. Null if the caller's thread does both. */
    private final @Nullable TaskGroup spiller;

    private SortBuffer filling;
    private SortBuffer spare;

    /** Of the record that is being written. */
    private long key1;

    private long key2;
    private long start;

    /** The bytes of the buffer that is filling, but for those that are pending. */
    private long staged;

    private int spills;

    public ExternalSorter(Workspace workspace, long budget, KeyOrder order) throws IOException {
        this(workspace, budget, order, false);
    }

    /** With a helper, the order is asked on two threads at once. */
    public ExternalSorter(Workspace workspace, long budget, KeyOrder order, boolean withHelper) throws IOException {
        this.order = order;
        this.spiller = withHelper ? new TaskGroup() : null;
        long each = spiller == null ? budget : budget / 2;
        this.runs = workspace.createFile();
        this.filling = new SortBuffer(order, each);
        this.spare = new SortBuffer(order, each);
    }

    /** Adds a record that has no payload. */
    public void add(long first, long second) throws IOException {
        begin(first, second);
        end();
    }

    /** Starts a record. The caller writes its payload through {@link #reserve}, and then calls {@link #end}. */
    public void begin(long first, long second) {
        key1 = first;
        key2 = second;
        start = staged + pending.position();
    }

    /** A buffer with room for a few values. They go off the heap in bulk, which is several times faster than singly. */
    public ByteBuffer reserve(int bytes) {
        if (pending.remaining() < bytes) {
            stagePending();
        }
        return pending;
    }

    public void put(ByteBuffer bytes) {
        if (bytes.remaining() <= pending.remaining()) {
            pending.put(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
        } else {
            stagePending();
            filling.staged.append(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
            staged += bytes.remaining();
        }
    }

    private void stagePending() {
        filling.staged.append(pending.array(), pending.arrayOffset(), pending.position());
        staged += pending.position();
        pending.clear();
    }

    public void end() throws IOException {
        filling.add(key1, key2, start, staged + pending.position());
        if (filling.isFull(staged + pending.position(), spills)) {
            stagePending();
            staged = 0;
            spills++;
            spill();
        }
    }

    /** Visits all records in order, and frees the memory and the disk space. */
    public void drain(Visitor visitor) throws IOException {
        merge(finish(), visitor);
        discard();
    }

    /** Ends the adding, frees the memory, and maps the runs. */
    public Region finish() throws IOException {
        if (spiller != null) {
            spiller.finish();
        }
        stagePending();
        write(filling);
        close();
        return runs.map(0);
    }

    public void discard() {
        runs.close();
    }

    /** Visits the records of the finished runs in order. Several threads may do so at once. */
    public void merge(Region region, Visitor visitor) throws IOException {
        RunCursor[] heads = new RunCursor[runEnds.size()];
        for (int i = 0; i < heads.length; i++) {
            heads[i] = new RunCursor(region, i == 0 ? 0 : runEnds.get(i - 1), runEnds.get(i));
        }
        // A tournament: each inner node keeps its loser, so the next record costs one comparison a level.
        int[] losers = new int[heads.length];
        int winner = heads.length == 0 ? -1 : play(1, heads, losers);
        while (winner >= 0 && !heads[winner].isSpent()) {
            RunCursor run = heads[winner];
            visitor.visit(run.key1, run.key2, region, run.at + HEAD_BYTES);
            run.advance();
            for (int node = (winner + heads.length) / 2; node > 0; node /= 2) {
                int rival = losers[node];
                boolean rivalWins = heads[rival].precedes(heads[winner]);
                losers[node] = rivalWins ? winner : rival;
                winner = rivalWins ? rival : winner;
            }
        }
    }

    /** Returns the winner below a node. */
    private static int play(int node, RunCursor[] heads, int[] losers) {
        if (node >= heads.length) {
            return node - heads.length;
        }
        int left = play(2 * node, heads, losers);
        int right = play(2 * node + 1, heads, losers);
        boolean leftWins = heads[left].precedes(heads[right]);
        losers[node] = leftWins ? right : left;
        return leftWins ? left : right;
    }

    private void spill() throws IOException {
        SortBuffer full = filling;
        if (spiller == null) {
            write(full);
            return;
        }
        spiller.finish();
        filling = spare;
        spare = full;
        spiller.start(() -> write(full));
    }

    private void write(SortBuffer buffer) throws IOException {
        if (!buffer.isEmpty()) {
            buffer.sortInto(runs);
            runEnds.add(runs.position());
        }
    }

    @Override
    public void close() {
        if (spiller != null) {
            spiller.rest();
        }
        filling.release();
        spare.release();
    }

    private final class RunCursor {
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

        boolean isSpent() {
            return at == end;
        }

        void advance() {
            moveTo(at + HEAD_BYTES + Integer.toUnsignedLong(region.getInt(at + 2 * Long.BYTES)));
        }

        private void moveTo(long record) {
            at = record;
            if (at < end) {
                key1 = region.getLong(at);
                key2 = region.getLong(at + Long.BYTES);
            }
        }

        /** Earlier runs win ties, which keeps the order independent of where the runs were cut. */
        boolean precedes(RunCursor other) {
            if (isSpent() || other.isSpent()) {
                return !isSpent();
            }
            int byKey = order.compare(key1, key2, other.key1, other.key2);
            return byKey < 0 || (byKey == 0 && at < other.at);
        }
    }
}
