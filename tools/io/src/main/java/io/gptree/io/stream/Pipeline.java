package io.gptree.io.stream;

import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.RowBlock;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the records of an input through a step on all cores, a batch at a time, and hands the results on in the input's order. */
public final class Pipeline<T> {
    private static final int BATCH_RECORDS = 1024;
    private static final int BATCH_BYTES = 1 << 18;
    private static final int MAX_BATCHES_LEFT = 4;

    /** Runs on any thread. It may throw {@link BadRecordException}, but only before it gives a result. */
    public interface Step<T> {
        void apply(long position, Feature feature, RawRecord record, Sink<T> results) throws IOException;

        /** Returns false, having given no result, if the rows are to come one by one. */
        default boolean applyToAll(RowBlock block, Sink<T> results) throws IOException {
            return false;
        }
    }

    public interface Sink<T> {
        void accept(T result) throws IOException;

        /** For a callback that may throw no checked exception. */
        default void acceptUnchecked(T result) {
            try {
                accept(result);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private final String name;
    private final FeatureReader reader;
    private final BadRecords bad;
    private final Step<T> step;
    private final Sink<T> sink;

    private long recordsRead;
    private boolean exhausted;

    /** The sink is called by one thread at a time. */
    public Pipeline(String name, FeatureReader reader, BadRecords bad, Step<T> step, Sink<T> sink) {
        this.name = name;
        this.reader = reader;
        this.bad = bad;
        this.step = step;
        this.sink = sink;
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
        Batch batch = new Batch(recordsRead);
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

    private void process(long position, RawRecord record, OrderedExecutor.Turn turn, Sink<T> results)
            throws IOException {
        RowBlock block = record.block();
        if (block != null) {
            for (RawRecord row : step.applyToAll(block, results) ? List.<RawRecord>of() : block.records()) {
                process(position, row, turn, results);
            }
            return;
        }
        try {
            Feature feature = record.decoder().get();
            if (feature != null) {
                step.apply(position, feature, record, results);
            }
        } catch (BadRecordException e) {
            turn.deliver(() -> bad.report(name, record, e.reasonIn(name)));
        }
    }

    private final class Batch implements OrderedExecutor.Task {
        private final long firstPosition;
        private final List<RawRecord> records = new ArrayList<>();
        private @Nullable InputException readFailure;

        Batch(long firstPosition) {
            this.firstPosition = firstPosition;
        }

        @Override
        public void run(OrderedExecutor.Turn turn) throws IOException {
            Sink<T> results = result -> turn.deliver(() -> sink.accept(result));
            for (int i = 0; i < records.size(); i++) {
                process(firstPosition + i, records.get(i), turn, results);
            }
            records.clear();
            if (readFailure != null) {
                throw readFailure;
            }
        }
    }
}
