package io.gptree.cli.join;

import io.gptree.cli.query.Matching;
import io.gptree.io.file.LongFile;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.query.Question;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.util.stream.LongStream;
import org.locationtech.jts.geom.Geometry;

/** Counts the rows of another index by asking that about each of a few indexed features. What lies inside one is then never looked at. */
record ZoneCount(GpTree rows, Matching matching) {
    /** With fewer rows than this to a feature, asking about each row is as quick. */
    private static final int MIN_ROWS_EACH = 16;

    private static final int FEATURES_IN_A_TASK = 16;

    boolean pays() {
        return matching.canBeTurnedRound() && matching.queries.index.size() <= rows.size() / MIN_ROWS_EACH;
    }

    void count(Tally tally) throws IOException {
        GpTree index = matching.queries.index;
        Question converse = matching.queries.question.converse();
        // Small tasks share a few large zones among the cores.
        long each = Math.min(FEATURES_IN_A_TASK, 1 + index.size() / 256);
        try (LongFile ids = new LongFile()) {
            matching.queries.forEachId(ids::add);
            ids.rewind();
            OrderedExecutor.Tasks tasks = () -> {
                long[] batch = LongStream.range(0, each)
                        .takeWhile(i -> ids.hasNext())
                        .map(i -> ids.next())
                        .toArray();
                return batch.length == 0
                        ? null
                        : turn -> {
                            for (long id : batch) {
                                Geometry zone = index.geometry(id);
                                long count = zone == null ? 0 : rows.count(converse.about(zone));
                                turn.deliver(() -> tally.add(id, count));
                            }
                        };
            };
            new OrderedExecutor(tasks, 32).run();
        }
    }
}
