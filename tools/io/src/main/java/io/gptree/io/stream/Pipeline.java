package io.gptree.io.stream;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.RowBlock;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the records of an input through a step on all cores, a batch at a time, and hands the results on in the input's order. */
public final class Pipeline {
    private static final int BATCH_RECORDS = 1024;
    private static final int BATCH_BYTES = 1 << 18;
    private static final int MAX_BATCHES_LEFT = 4;

    /** Takes the records of one batch, on any thread. It may throw {@link BadRecordException}, but only before it gives a result. */
    public interface Step {
        /** It may make rows in that batch of values. */
        void apply(long position, Feature feature, RawRecord record, ValueBatch values) throws IOException;

        /** Returns false, having given no result, if the rows are to come one by one. */
        default boolean applyToAll(RowBlock block) throws IOException {
            return false;
        }

        /** After the batch's last record. */
        default void end() throws IOException {}
    }

    /** Makes the step of each batch, which delivers its results in that turn. */
    public interface Steps {
        Step start(OrderedExecutor.Turn turn);
    }

    private final String name;
    private final FeatureReader reader;
    private final BadRecords bad;
    private final Steps steps;

    private long recordsRead;
    private boolean exhausted;

    public Pipeline(String name, FeatureReader reader, BadRecords bad, Steps steps) {
        this.name = name;
        this.reader = reader;
        this.bad = bad;
        this.steps = steps;
    }

    /** Returns how many records there were, bad ones included. Throws the failure that comes first in the input. */
    public long run(int threadCount) throws IOException {
        new OrderedExecutor(this::read, MAX_BATCHES_LEFT).run(threadCount);
        return recordsRead;
    }

    private @Nullable Batch read() {
        if (exhausted) {
            return null;
        }
        Batch batch = new Batch();
        try {
            long bytes = 0;
            while (!exhausted && batch.records.size() < BATCH_RECORDS && bytes < BATCH_BYTES) {
                RawRecord record = reader.next();
                exhausted = record == null;
                if (record != null) {
                    batch.records.add(record);
                    bytes += record.bytes();
                }
            }
        } catch (IOException | RuntimeException e) {
            exhausted = true;
            batch.readFailure = InputException.explaining(name, e);
        }
        recordsRead += batch.records.size();
        return batch;
    }

    private final class Batch implements OrderedExecutor.Task {
        private final long firstPosition = recordsRead;
        private final List<RawRecord> records = new ArrayList<>();
        private final ValueBatch values = new ValueBatch();
        private @Nullable InputException readFailure;

        @Override
        public void run(OrderedExecutor.Turn turn) throws IOException {
            Step step = steps.start(turn);
            for (int i = 0; i < records.size(); i++) {
                process(firstPosition + i, records.get(i), turn, step);
            }
            step.end();
            records.clear();
            if (readFailure != null) {
                throw readFailure;
            }
        }

        private void process(long position, RawRecord record, OrderedExecutor.Turn turn, Step step) throws IOException {
            RowBlock block = record.block();
            if (block != null) {
                for (RawRecord row : step.applyToAll(block) ? List.<RawRecord>of() : block.records()) {
                    process(position, row, turn, step);
                }
                return;
            }
            try {
                Feature feature = record.decode(values);
                if (feature != null) {
                    step.apply(position, feature, record, values);
                }
            } catch (BadRecordException e) {
                turn.deliver(() -> bad.report(name, record, e.reasonIn(name)));
            }
        }
    }
}
