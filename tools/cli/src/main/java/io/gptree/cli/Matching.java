package io.gptree.cli;

import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Row;
import io.gptree.io.record.RowWriter;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.stream.BadRecords;
import io.gptree.io.stream.Pipeline;
import io.gptree.io.stream.Source;
import io.gptree.io.text.Numbers;
import io.gptree.reader.GpTree;
import io.gptree.reader.Neighbor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** Turns query geometries into rows. The query commands and the join differ only in what stands before each match. */
final class Matching {
    private final GpTree index;
    private final Question question;
    private final List<String> fields;
    private final boolean withDistance;
    private final long limit;

    /** Makes the row of a match, from its id, distance and fields. */
    interface RowMaker {
        Row make(long id, List<@Nullable Object> values);
    }

    Matching(GpTree index, Question question, List<String> fields, boolean withDistance, long limit) {
        this.index = index;
        this.question = question;
        this.fields = fields;
        this.withDistance = withDistance;
        this.limit = limit;
        // An index that cannot be measured in metres says so once, and not of every record.
        index.count(question.about(new GeometryFactory().createPoint()));
    }

    List<String> columns(String idColumn) {
        return Stream.concat(withDistance ? Stream.of(idColumn, "distance") : Stream.of(idColumn), fields.stream())
                .toList();
    }

    /** The places of the columns that hold distances, given that of the id. */
    Set<Integer> distances(int idColumn) {
        return withDistance ? Set.of(idColumn + 1) : Set.of();
    }

    long count(@Nullable Geometry geometry) {
        return geometry == null ? 0 : Math.min(limit, index.count(question.about(geometry)));
    }

    /** Gives a row for each match, starting with the given values, and returns how many. */
    long match(@Nullable Geometry geometry, List<?> before, RowMaker maker, Pipeline.Sink<Row> rows)
            throws IOException {
        if (geometry == null || limit == 0) {
            return 0;
        }
        if (withDistance) {
            List<Neighbor> neighbors = neighbors(geometry);
            for (Neighbor neighbor : neighbors) {
                rows.accept(maker.make(neighbor.id(), values(before, neighbor.id(), neighbor.distance())));
            }
            return neighbors.size();
        }
        long[] count = {0};
        LongPredicate give = id -> {
            try {
                rows.accept(maker.make(id, values(before, id, Double.NaN)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return ++count[0] < limit;
        };
        if (question.isIntersects() && geometry instanceof Point point && !point.isEmpty()) {
            CoordinateSequence xy = point.getCoordinateSequence();
            index.forEachAt(xy.getX(0), xy.getY(0), give);
        } else {
            index.forEach(question.about(geometry), give);
        }
        return count[0];
    }

    /** What lies within a distance is the nearest so many, and asking that way gives the distances too. */
    private List<Neighbor> neighbors(Geometry geometry) {
        int k = (int) (question.isNearest() ? Math.min(limit, question.k()) : count(geometry));
        if (k == 0) {
            return List.of();
        }
        return question.metres() ? index.nearestInMetres(geometry, k) : index.nearest(geometry, k);
    }

    private List<@Nullable Object> values(List<?> before, long id, double distance) {
        List<@Nullable Object> values = new ArrayList<>(before.size() + 2 + fields.size());
        for (int i = 0; i < before.size(); i++) {
            values.add(before.get(i));
        }
        values.add(id);
        if (withDistance) {
            values.add(distance);
        }
        for (String field : fields) {
            values.add(index.property(id, field));
        }
        return values;
    }

    /** Runs a step over every record of an input, on all cores, and writes its rows in the input's order. */
    static void stream(
            String name,
            Source source,
            ReadOptions options,
            Terminal terminal,
            RowWriter writer,
            Pipeline.Step<Row> step)
            throws IOException {
        BadRecords bad = new BadRecords(options.skipInvalid, terminal::warn);
        Pipeline.Step<Row> checked = (position, feature, record, rows) -> {
            try {
                step.apply(position, feature, record, rows);
            } catch (IllegalArgumentException badQuery) {
                throw new BadRecordException(String.valueOf(badQuery.getMessage()));
            }
        };
        new Pipeline<>(name, source.reader(), bad, checked, writer::write)
                .run(Runtime.getRuntime().availableProcessors());
        if (bad.count() > 0) {
            terminal.warn("skipped " + Numbers.count(bad.count(), "bad record"));
        }
    }
}
