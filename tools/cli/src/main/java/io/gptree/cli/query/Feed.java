package io.gptree.cli.query;

import io.gptree.cli.command.Progress;
import io.gptree.cli.command.Terminal;
import io.gptree.format.value.ValueBatch;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.RowBlock;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.stream.BadRecords;
import io.gptree.io.stream.Pipeline;
import io.gptree.io.stream.Source;
import io.gptree.io.text.Numbers;
import io.gptree.reader.QueryTimeoutException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Takes an input's records through a step on all cores, and gives the results in the input's order.
 *
 * @param progress null where the rows themselves appear on the terminal
 */
public record Feed(
        String name,
        Source source,
        boolean skipInvalid,
        Terminal terminal,
        @Nullable Progress progress) {
    private static final int REPORT_BYTES = 1 << 14;

    public void run(Pipeline.Steps steps) throws IOException {
        BadRecords bad = new BadRecords(skipInvalid, progress == null ? terminal::warn : progress::warn);
        try (progress) {
            new Pipeline(
                            name,
                            progress == null ? source.reader() : reporting(progress),
                            bad,
                            turn -> checked(steps.start(turn)))
                    .run(Runtime.getRuntime().availableProcessors());
        }
        if (bad.count() > 0) {
            terminal.warn("skipped " + Numbers.count(bad.count(), "bad record"));
        }
    }

    private Pipeline.Step checked(Pipeline.Step step) {
        return new Pipeline.Step() {
            @Override
            public void apply(long position, Feature feature, RawRecord record, ValueBatch values) throws IOException {
                try {
                    step.apply(position, feature, record, values);
                } catch (IllegalArgumentException badQuery) {
                    throw new BadRecordException(String.valueOf(badQuery.getMessage()));
                } catch (QueryTimeoutException e) {
                    // The row is not invalid, and may have given some results, so it cannot be skipped.
                    throw new InputException(name + ", " + record.place() + ": " + e.getMessage());
                }
            }

            @Override
            public boolean applyToAll(RowBlock block) throws IOException {
                return step.applyToAll(block);
            }

            @Override
            public void end() throws IOException {
                step.end();
            }
        };
    }

    private FeatureReader reporting(Progress shown) {
        return new ForwardingReader(source.reader()) {
            private long rows;
            private long bytes;

            @Override
            protected RawRecord change(RawRecord record) {
                rows += record.block() == null ? 1 : record.block().size();
                bytes += record.bytes();
                if (bytes > REPORT_BYTES) {
                    bytes = 0;
                    shown.update("joining " + name, rows, source.fraction());
                }
                return record;
            }
        };
    }
}
