package io.gptree.io.stream;

import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.RowBlock;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes the records of an input through a step on all cores, and hands the results on in the input's order. Each
 * thread reads a batch and works on it. If its turn has not come it leaves the results for the thread before it to
 * deliver, or waits if a few have been left already, so memory stays flat.
 */
public final class Pipeline<T> {
    private static final int BATCH_RECORDS = 1024;
    private static final int BATCH_BYTES = 1 << 18;
    private static final int MAX_PENDING_RESULTS = 8192;
    private static final int MAX_LEFT = 4;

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
    }

    private interface Action {
        void run() throws IOException;
    }

    private final String name;
    private final FeatureReader reader;
    private final BadRecords bad;
    private final Step<T> step;
    private final Sink<T> sink;

    private final Object readLock = new Object();
    private long batchesRead;
    private long recordsRead;
    private boolean exhausted;

    private long batchesDelivered;
    private final Map<Long, Batch> left = new HashMap<>();
    private volatile @Nullable Action failure;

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
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < threadCount; i++) {
            Thread thread = new Thread(this::work, "gptree-worker");
            thread.start();
            threads.add(thread);
        }
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            failByInterrupt();
        }
        Action failed = failure;
        if (failed != null) {
            failed.run();
        }
        return recordsRead;
    }

    private void work() {
        try {
            for (Batch batch = read(); batch != null; batch = read()) {
                batch.process();
            }
        } catch (IOException | RuntimeException | Error e) {
            fail(() -> {
                throw e;
            });
        }
    }

    private void failByInterrupt() {
        Thread.currentThread().interrupt();
        fail(() -> {
            throw new InterruptedIOException("interrupted");
        });
    }

    private synchronized void fail(Action throwing) {
        if (failure == null) {
            failure = throwing;
        }
        notifyAll();
    }

    private @Nullable Batch read() {
        synchronized (readLock) {
            if (exhausted || failure != null) {
                return null;
            }
            Batch batch = new Batch(batchesRead++, recordsRead);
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
    }

    private synchronized void awaitTurn(long batch) throws InterruptedIOException {
        try {
            while (batchesDelivered != batch && failure == null) {
                wait();
            }
        } catch (InterruptedException e) {
            failByInterrupt();
        }
        if (failure != null) {
            throw new InterruptedIOException("another batch failed");
        }
    }

    /** Returns false if the batch must be delivered by its own thread. */
    private synchronized boolean leave(Batch batch) {
        boolean early = batchesDelivered != batch.number && left.size() < MAX_LEFT;
        if (early) {
            left.put(batch.number, batch);
        }
        return early;
    }

    /** Returns the next batch, if it was left. */
    private synchronized @Nullable Batch endTurn() {
        batchesDelivered++;
        notifyAll();
        return left.remove(batchesDelivered);
    }

    private final class Batch implements Sink<T> {
        private final long number;
        private final long firstPosition;
        private final List<RawRecord> records = new ArrayList<>();
        private final List<Action> pending = new ArrayList<>();
        private @Nullable InputException readFailure;

        Batch(long number, long firstPosition) {
            this.number = number;
            this.firstPosition = firstPosition;
        }

        void process() throws IOException {
            boolean whole = false;
            try {
                for (int i = 0; i < records.size(); i++) {
                    process(firstPosition + i, records.get(i));
                }
                whole = true;
            } finally {
                records.clear();
                if (!whole) {
                    deliver();
                }
            }
            for (Batch due = leave(this) ? null : this; due != null; due = endTurn()) {
                due.deliver();
                if (due.readFailure != null) {
                    throw due.readFailure;
                }
            }
        }

        private void process(long position, RawRecord record) throws IOException {
            RowBlock block = record.block();
            if (block != null) {
                for (RawRecord row : step.applyToAll(block, this) ? List.<RawRecord>of() : block.records()) {
                    process(position, row);
                }
                return;
            }
            try {
                Feature feature = record.decoder().get();
                if (feature != null) {
                    step.apply(position, feature, record, this);
                }
            } catch (BadRecordException e) {
                pending.add(() -> bad.report(name, record, e.reasonIn(name)));
            }
        }

        /** One query can have millions of results, and those are delivered as they come. */
        @Override
        public void accept(T result) throws IOException {
            pending.add(() -> sink.accept(result));
            if (pending.size() >= MAX_PENDING_RESULTS) {
                deliver();
            }
        }

        private void deliver() throws IOException {
            awaitTurn(number);
            try {
                for (Action delivery : pending) {
                    delivery.run();
                }
            } finally {
                pending.clear();
            }
        }
    }
}
