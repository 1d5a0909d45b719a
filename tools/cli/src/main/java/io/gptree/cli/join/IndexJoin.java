package io.gptree.cli.join;

import io.gptree.cli.command.Progress;
import io.gptree.cli.query.Feed;
import io.gptree.cli.query.Matching;
import io.gptree.format.value.ValueBatch;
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
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/** A join of two indexes by a relation alone, which the reader makes from the two files. This shares it among the cores. */
record IndexJoin(FeatureReader.Stored rows, Matching matching, Feed feed, RowFilter filter, boolean excludeSelf)
        implements Joining {
    private static final int PARTS_IN_A_TASK = 2048;

    /** One large row can take as long as many tasks. */
    private static final int MAX_TASKS_LEFT = 32;

    /** Takes the rows of one task that have matches, on its thread. */
    private interface Rows {
        void add(FeatureCursor row, FeatureCursor matches) throws IOException;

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
        run(turn -> new Rows() {
            private final RowBatch out = writer.newBatch(turn);
            private final Predicate<Map<String, ?>> test = filter.newTest();

            @Override
            public void add(FeatureCursor row, FeatureCursor matches) throws IOException {
                ValueRow values = rows.valuesOf(row, out.startRow());
                if (test.test(values)) {
                    ValueRow before = carried.valuesOf(values, out.startRow());
                    Geometry geometry = withGeometry ? row.geometry() : null;
                    for (matching.narrow(matches); next(row, matches); ) {
                        matching.put(matches, out.startRow().copyAll(before));
                        out.endRow(geometry, withGeometry ? before.value(0) : null);
                    }
                }
            }

            @Override
            public void end() throws IOException {
                out.deliver();
            }
        });
    }

    private boolean next(FeatureCursor row, FeatureCursor matches) {
        return matches.next() && (!excludeSelf || row.id() != matches.id() || matches.next());
    }

    @Override
    public void addTo(Totals totals) throws IOException {
        boolean readsRows = totals.readsRows() || !filter.passesAll();
        run(turn -> new Rows() {
            private final ValueBatch batch = new ValueBatch();
            private final Predicate<Map<String, ?>> test = filter.newTest();
            private final Totals.Part part = totals.new Part(turn);

            @Override
            public void add(FeatureCursor row, FeatureCursor matches) throws IOException {
                ValueRow values = readsRows ? rows.valuesOf(row, batch) : ValueRow.EMPTY;
                if (test.test(values)) {
                    for (matching.narrow(matches); next(row, matches); ) {
                        part.add(values, matches);
                    }
                }
            }

            @Override
            public void end() throws IOException {
                part.deliver();
            }
        });
    }

    @SuppressWarnings("ThreadLocalUsage") // Its threads end with the join.
    private void run(Function<OrderedExecutor.Turn, Rows> takers) throws IOException {
        ThreadLocal<Rows> taker = new ThreadLocal<>();
        Stream<Boolean> all =
                matching.queries.index.join(rows.index(), matching.queries.question.relation(), (row, matches) -> {
                    try {
                        Objects.requireNonNull(taker.get()).add(row, matches);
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
                Rows own = takers.apply(turn);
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
