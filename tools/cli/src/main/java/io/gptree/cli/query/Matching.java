package io.gptree.cli.query;

import io.gptree.cli.command.Terminal;
import io.gptree.format.FieldType;
import io.gptree.io.index.StoredFields;
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Question;
import io.gptree.io.record.Row;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.stream.Pipeline;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Snap;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;

/** Turns query geometries into rows. The query commands and the join differ only in what stands before each match. */
public final class Matching {
    private final GpTree index;
    private final StoredFields stored;
    private final Function<Geometry, Query> queries;
    private final @Nullable Filter filter;
    private final boolean looksUpPoints;
    private final boolean plain;
    private final boolean closest;
    private final List<String> fields;
    private final boolean withDistance;
    private final long limit;
    private final @Nullable Duration timeout;
    private final boolean symmetric;

    /** Makes the row of a match, from its id, distance and fields. */
    public interface RowMaker {
        Row make(long id, List<@Nullable Object> values);
    }

    public Matching(
            GpTree index,
            Question question,
            MatchOptions options,
            List<String> fields,
            boolean withDistance,
            long limit,
            Terminal terminal) {
        this.timeout = options.timeout == null ? null : Arguments.duration("timeout", options.timeout);
        this.symmetric = timeout == null && !question.isNearest() && !options.toEdges;
        this.index = index;
        this.stored = new StoredFields(index);
        this.filter = options.where.filter(index, terminal);
        this.queries = options.queries(question, filter);
        this.looksUpPoints = question.isIntersects() && options.timeout == null;
        this.plain = !question.measures() && filter == null && options.timeout == null && !options.closest;
        this.closest = options.closest;
        this.fields = fields;
        this.withDistance = withDistance;
        this.limit = limit;
        // An index that cannot be measured in metres says so once, and not of every record.
        index.count(question.about(new GeometryFactory().createPoint()));
    }

    public List<Schema.Column> columns(String idColumn) {
        List<Schema.Column> columns = new ArrayList<>(List.of(stored.idColumn(idColumn)));
        if (withDistance) {
            columns.add(Schema.Column.ofDistances("distance"));
        }
        if (closest) {
            Collections.addAll(
                    columns,
                    Schema.Column.of("closest_x", FieldType.Kind.DOUBLE),
                    Schema.Column.of("closest_y", FieldType.Kind.DOUBLE),
                    Schema.Column.ofDistances("along"));
        }
        fields.stream().map(stored::column).forEach(columns::add);
        return columns;
    }

    Query about(Geometry geometry) {
        return queries.apply(geometry);
    }

    /** Starts the timeout of one query. */
    public TimeLimit startTime() {
        return timeout == null ? TimeLimit.NONE : new TimeLimit(timeout, System.nanoTime());
    }

    /** Whether the same pairs are found by asking the rows about each indexed feature. */
    public boolean canBeTurnedRound() {
        return symmetric;
    }

    /** Whether a relation is all that is asked, with no filter, timeout or closest point. */
    public boolean isPlain() {
        return plain;
    }

    /** Whether a point's matches are simply the features that hold it. */
    public boolean isPlainLookUp() {
        return looksUpPoints && plain;
    }

    /** For all the features that could match. */
    public void forEachId(LongConsumer action) {
        LongPredicate callback = id -> {
            action.accept(id);
            return true;
        };
        if (filter == null) {
            index.forEachId(callback);
        } else {
            index.forEachId(filter, callback);
        }
    }

    private Query about(Geometry geometry, @Nullable Long except) {
        return except == null ? about(geometry) : about(geometry).where(id -> id != except);
    }

    long count(@Nullable Geometry geometry, TimeLimit time) {
        return geometry == null ? 0 : Math.min(limit, time.run(about(geometry), index::count));
    }

    /** Gives a row for each match, starting with the given values, and returns how many. */
    public long match(
            @Nullable Geometry geometry,
            @Nullable Long except,
            TimeLimit time,
            List<?> before,
            RowMaker maker,
            Pipeline.Sink<Row> rows)
            throws IOException {
        if (geometry == null || limit == 0) {
            return 0;
        }
        if (withDistance || closest) {
            List<Snap> found = time.run(about(geometry, except), query -> Question.measure(index, query, closest));
            List<Snap> given = found.subList(0, (int) Math.min(limit, found.size()));
            for (Snap snap : given) {
                rows.accept(maker.make(snap.id(), values(before, snap.id(), snap)));
            }
            return given.size();
        }
        return forEach(geometry, except, time, id -> rows.accept(maker.make(id, values(before, id, null))));
    }

    /** Gives the id of each match but one, and returns how many. */
    public long forEach(@Nullable Geometry geometry, @Nullable Long except, TimeLimit time, Pipeline.Sink<Long> ids) {
        long[] count = {0};
        LongPredicate give = id -> {
            try {
                ids.accept(id);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return ++count[0] < limit;
        };
        if (looksUpPoints && except == null && geometry instanceof Point point && !point.isEmpty()) {
            CoordinateSequence xy = point.getCoordinateSequence();
            if (filter == null) {
                index.forEachAt(xy.getX(0), xy.getY(0), give);
            } else {
                index.forEachAt(xy.getX(0), xy.getY(0), filter, give);
            }
        } else if (geometry != null) {
            time.run(about(geometry, except), query -> index.forEach(query, give));
        }
        return count[0];
    }

    /** An id and its fields. */
    public List<@Nullable Object> values(long id) {
        return values(List.of(), id, null);
    }

    public List<@Nullable Object> values(List<?> before, long id) {
        return values(before, id, null);
    }

    private List<@Nullable Object> values(List<?> before, long id, @Nullable Snap snap) {
        List<@Nullable Object> values = new ArrayList<>(before.size() + 2 + fields.size());
        for (int i = 0; i < before.size(); i++) {
            values.add(before.get(i));
        }
        values.add(stored.shownId(id));
        if (snap != null && withDistance) {
            values.add(snap.distance());
        }
        if (snap != null && closest) {
            Collections.addAll(values, snap.x(), snap.y(), Double.isNaN(snap.along()) ? null : snap.along());
        }
        for (String field : fields) {
            values.add(stored.asWritten(id, field));
        }
        return values;
    }
}
