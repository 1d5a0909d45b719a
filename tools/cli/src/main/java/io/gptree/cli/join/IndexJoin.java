package io.gptree.cli.join;

import io.gptree.cli.command.Progress;
import io.gptree.cli.query.Feed;
import io.gptree.cli.query.Matching;
import io.gptree.format.value.ValueRow;
import io.gptree.io.crs.Crs;
import io.gptree.io.index.Placement;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.RowWriter;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** A join of two indexes by a relation alone, which the reader makes from the two files. This shares it among the cores. */
record IndexJoin(FeatureReader.Stored rows, Matching matching, Feed feed, boolean excludeSelf) implements Joining {
    private static final int PARTS_IN_A_TASK = 2048;

    /** One large row can take as long as many tasks. */
    private static final int MAX_TASKS_LEFT = 32;

    /** Takes the pairs of one task, on its thread. */
    private interface Pairs {
        void add(FeatureCursor row, FeatureCursor match) throws IOException;

        void end() throws IOException;
    }

    /** Whether the rows need no transforming, and no warning that they may. */
    static boolean isInSameSystem(GpTree index, GpTree rows) {
        Crs system = Placement.systemOf(index);
        Crs ofRows = Placement.systemOf(rows);
        return (index.crs().equals(rows.crs()) || (system != null && ofRows != null && system.isSameAs(ofRows)))
                && index.isLonLat() == rows.isLonLat();
    }

    @Override
    public void writeRows(Carried carried, boolean withGeometry, RowWriter writer) throws IOException {
        run(turn -> new Pairs() {
            private final RowBatch out = writer.newBatch(turn);
            private @Nullable ValueRow before;
            private @Nullable Geometry geometry;
            private long id;

            /** A row's matches come together. */
            @Override
            public void add(FeatureCursor row, FeatureCursor match) throws IOException {
                if (before == null || id != row.id()) {
                    id = row.id();
                    before = carried.valuesOf(rows.valuesOf(row, out.startRow()), out.startRow());
                    geometry = withGeometry ? row.geometry() : null;
                }
                matching.put(match, out.startRow().copyAll(before));
                out.endRow(geometry, withGeometry ? before.value(0) : null);
            }

            @Override
            public void end() throws IOException {
                out.deliver();
            }
        });
    }

    @Override
    public void count(Tally tally) throws IOException {
        run(turn -> new Pairs() {
            @Override
            public void add(FeatureCursor row, FeatureCursor match) throws IOException {
                long id = match.id();
                turn.deliver(() -> tally.add(id, 1));
            }

            @Override
            public void end() {}
        });
    }

    @SuppressWarnings("ThreadLocalUsage") // Its threads end with the join.
    private void run(Function<OrderedExecutor.Turn, Pairs> takers) throws IOException {
        ThreadLocal<Pairs> taker = new ThreadLocal<>();
        Stream<Boolean> all =
                matching.queries.index.join(rows.index(), matching.queries.question.relation(), (row, match) -> {
                    try {
                        if (!excludeSelf || row.id() != match.id()) {
                            Objects.requireNonNull(taker.get()).add(row, match);
                        }
                        return true;
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                });
        Deque<Spliterator<Boolean>> waiting = new ArrayDeque<>(List.of(all.spliterator()));
        double parts = waiting.element().estimateSize();
        OrderedExecutor.Tasks tasks = () -> {
            if (waiting.isEmpty()) {
                return null;
            }
            while (waiting.element().estimateSize() > PARTS_IN_A_TASK) {
                waiting.push(Objects.requireNonNull(waiting.element().trySplit()));
            }
            Spliterator<Boolean> pairs = waiting.pop();
            if (feed.progress() != null) {
                double done = 1
                        - waiting.stream().mapToLong(Spliterator::estimateSize).sum() / parts;
                feed.progress()
                        .update(
                                "joining " + feed.name(),
                                (long) (done * rows.index().size()),
                                done);
            }
            return turn -> {
                Pairs own = takers.apply(turn);
                taker.set(own);
                pairs.forEachRemaining(taken -> {});
                own.end();
            };
        };
        Progress progress = feed.progress();
        try (progress) {
            new OrderedExecutor(tasks, MAX_TASKS_LEFT).run();
        }
    }
}
