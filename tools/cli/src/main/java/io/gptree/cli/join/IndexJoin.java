package io.gptree.cli.join;

import io.gptree.cli.command.Progress;
import io.gptree.cli.query.Feed;
import io.gptree.cli.query.Matching;
import io.gptree.io.crs.Crs;
import io.gptree.io.index.Placement;
import io.gptree.io.index.StoredFields;
import io.gptree.io.record.Row;
import io.gptree.io.record.RowWriter;
import io.gptree.io.stream.OrderedExecutor;
import io.gptree.io.stream.Pipeline;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** A join of two indexes by a relation alone, which the reader makes from the two files. This shares it among the cores. */
record IndexJoin(GpTree rows, Matching matching, Feed feed, boolean excludeSelf) implements Joining {
    private static final int PARTS_IN_A_TASK = 2048;

    /** One large row can take as long as many tasks. */
    private static final int MAX_TASKS_LEFT = 32;

    private record Before(long id, List<?> values, @Nullable Geometry geometry) {}

    /** Whether the rows need no transforming, and no warning that they may. */
    static boolean isInSameSystem(GpTree index, GpTree rows) {
        Crs system = Placement.systemOf(index);
        Crs ofRows = Placement.systemOf(rows);
        return (index.crs().equals(rows.crs()) || (system != null && ofRows != null && system.isSameAs(ofRows)))
                && index.isLonLat() == rows.isLonLat();
    }

    @Override
    public void writeRows(Carried carried, boolean withGeometry, RowWriter writer) throws IOException {
        StoredFields stored = new StoredFields(rows);
        List<String> fields = rows.fields();
        // A row's matches come together, on one thread.
        Map<Thread, Before> last = new ConcurrentHashMap<>();
        run(
                (row, match) -> {
                    Before before = last.get(Thread.currentThread());
                    if (before == null || before.id != row.id()) {
                        before = new Before(
                                row.id(), carried.valuesOf(stored, fields, row), withGeometry ? row.geometry() : null);
                        last.put(Thread.currentThread(), before);
                    }
                    return new Row(matching.values(before.values, match), before.geometry, before.values.get(0));
                },
                writer::write);
    }

    @Override
    public void count(Tally tally) throws IOException {
        run((row, match) -> match.id(), id -> tally.add(id, 1));
    }

    private <T> void run(BiFunction<FeatureCursor, FeatureCursor, T> reading, Pipeline.Sink<T> sink)
            throws IOException {
        Deque<Spliterator<Optional<T>>> waiting = new ArrayDeque<>(List.of(matching.queries
                .index
                .join(
                        rows,
                        matching.queries.question.relation(),
                        (row, match) -> excludeSelf && row.id() == match.id()
                                ? Optional.<T>empty()
                                : Optional.of(reading.apply(row, match)))
                .spliterator()));
        double parts = waiting.element().estimateSize();
        OrderedExecutor.Tasks tasks = () -> {
            if (waiting.isEmpty()) {
                return null;
            }
            while (waiting.element().estimateSize() > PARTS_IN_A_TASK) {
                waiting.push(Objects.requireNonNull(waiting.element().trySplit()));
            }
            Spliterator<Optional<T>> pairs = waiting.pop();
            if (feed.progress() != null) {
                double done = 1
                        - waiting.stream().mapToLong(Spliterator::estimateSize).sum() / parts;
                feed.progress().update("joining " + feed.name(), (long) (done * rows.size()), done);
            }
            return turn -> deliver(pairs, turn, sink);
        };
        Progress progress = feed.progress();
        try (progress) {
            new OrderedExecutor(tasks, MAX_TASKS_LEFT).run(Runtime.getRuntime().availableProcessors());
        }
    }

    private static <T> void deliver(Spliterator<Optional<T>> pairs, OrderedExecutor.Turn turn, Pipeline.Sink<T> sink) {
        Pipeline.Sink<T> delivery = pair -> turn.deliver(() -> sink.accept(pair));
        pairs.forEachRemaining(pair -> pair.ifPresent(delivery::acceptUnchecked));
    }
}
