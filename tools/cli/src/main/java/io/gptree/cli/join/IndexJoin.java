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
import io.gptree.reader.GpTree;
import io.gptree.reader.Pair;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** A join of two indexes by a relation alone, which the reader makes from the two files. This shares it among the cores. */
record IndexJoin(GpTree rows, Matching matching, Feed feed, boolean excludeSelf) implements Joining {
    private static final int PARTS_IN_A_TASK = 2048;

    /** A task holds only ids, and one large row can take as long as many tasks. */
    private static final int MAX_TASKS_LEFT = 32;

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
        run(new Pipeline.Sink<>() {
            private long id;
            private @Nullable List<?> before;
            private @Nullable Geometry geometry;

            @Override
            public void accept(Pair pair) throws IOException {
                if (before == null || pair.id() != id) {
                    id = pair.id();
                    before = carried.valuesOf(stored, rows.fields(), id);
                    geometry = withGeometry ? rows.geometry(id) : null;
                }
                writer.write(new Row(matching.values(before, pair.matchId(), null), geometry, before.get(0)));
            }
        });
    }

    @Override
    public void count(Tally tally) throws IOException {
        run(pair -> tally.add(pair.matchId(), 1));
    }

    private void run(Pipeline.Sink<Pair> sink) throws IOException {
        Deque<Spliterator<Pair>> waiting = new ArrayDeque<>(List.of(matching.queries
                .index
                .join(rows, matching.queries.question.relation())
                .spliterator()));
        double parts = waiting.element().estimateSize();
        OrderedExecutor.Tasks tasks = () -> {
            if (waiting.isEmpty()) {
                return null;
            }
            while (waiting.element().estimateSize() > PARTS_IN_A_TASK) {
                waiting.push(Objects.requireNonNull(waiting.element().trySplit()));
            }
            Spliterator<Pair> pairs = waiting.pop();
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

    private void deliver(Spliterator<Pair> pairs, OrderedExecutor.Turn turn, Pipeline.Sink<Pair> sink) {
        Pipeline.Sink<Pair> delivery = pair -> turn.deliver(() -> sink.accept(pair));
        pairs.forEachRemaining(pair -> {
            if (!excludeSelf || pair.id() != pair.matchId()) {
                delivery.acceptUnchecked(pair);
            }
        });
    }
}
