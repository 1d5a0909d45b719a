package io.gptree.cli.query;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.index.StoredFields;
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Queries;
import io.gptree.io.record.Feature;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.stream.InputSystem;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Snap;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Turns query geometries into rows. The query commands and the join differ only in what stands before each match. */
public final class Matching {
    public final Queries queries;
    private final StoredFields stored;
    private final boolean closest;
    private final List<String> fields;
    private final List<Function<FeatureCursor, @Nullable Object>> readers;
    private final boolean withDistance;
    private final Overlaps overlaps;
    private final long limit;
    private final @Nullable Duration timeout;

    /** Whether each match has the columns of its overlap, and whether only the largest counts. */
    public record Overlaps(boolean areShown, boolean onlyLargest) {
        public static final Overlaps NONE = new Overlaps(false, false);
    }

    /** Ends the row of a match, whose values are all there. */
    public interface RowEnd {
        void end(FeatureCursor match) throws IOException;
    }

    public Matching(
            Queries queries,
            MatchOptions options,
            List<String> fields,
            boolean withDistance,
            Overlaps overlaps,
            long limit) {
        this.overlaps = overlaps;
        this.queries = queries;
        this.stored = queries.stored;
        this.timeout = options.timeout == null ? null : Arguments.duration("timeout", options.timeout);
        this.closest = options.closest;
        this.fields = fields;
        this.readers = fields.stream().map(stored::asWritten).toList();
        this.withDistance = withDistance;
        this.limit = limit;
    }

    public List<Schema.Column> columns(String idColumn) {
        List<Schema.Column> columns = new ArrayList<>(List.of(stored.idColumn(idColumn)));
        if (withDistance) {
            columns.add(Schema.Column.ofDistances("distance"));
        }
        if (overlaps.areShown) {
            Collections.addAll(columns, Schema.Column.ofDistances("overlap"), Schema.Column.ofDistances("share"));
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

    /** Starts the timeout of one query. */
    public TimeLimit startTime() {
        return timeout == null ? TimeLimit.NONE : new TimeLimit(timeout, System.nanoTime());
    }

    /** A row's geometry in the index's coordinates. */
    public @Nullable Geometry place(Feature row, InputSystem input, TimeLimit time) throws InputException {
        Geometry geometry = row.geometry();
        return geometry == null ? null : queries.place(geometry, queries.systemOf(geometry, input), time);
    }

    /** Whether the same pairs are found by asking the rows about each indexed feature. */
    public boolean canBeTurnedRound() {
        return timeout == null && !queries.question.isNearest() && !queries.question.toEdges() && !overlaps.onlyLargest;
    }

    /** Whether a relation is all that is asked, with no filter, timeout or closest point. */
    public boolean isPlain() {
        return !queries.question.measures() && queries.question.filter() == null && timeout == null && !closest;
    }

    /** Whether the ids of the matches are all that is needed of them, beside their fields. */
    public boolean ignoresOverlap() {
        return overlaps.equals(Overlaps.NONE);
    }

    /** The matches of a placed geometry, but for one. */
    public FeatureCursor find(Geometry geometry, @Nullable Long except, TimeLimit time) {
        FeatureCursor found = queries.find(geometry, except, time, withDistance, closest);
        try {
            return narrow(found);
        } catch (RuntimeException e) {
            found.close();
            throw e;
        }
    }

    public FeatureCursor narrow(FeatureCursor matches) {
        return overlaps.onlyLargest ? matches.keepLargestOverlap() : matches;
    }

    /** Null where it has none. */
    public static @Nullable Double shareOf(FeatureCursor match) {
        double share = match.share();
        return Double.isNaN(share) ? null : share;
    }

    /** Gives a row for each match, starting with the given values, and returns how many. */
    public long match(
            @Nullable Geometry geometry,
            @Nullable Long except,
            TimeLimit time,
            ValueRow before,
            RowBatch rows,
            RowEnd end)
            throws IOException {
        if (geometry == null || limit == 0) {
            return 0;
        }
        long count = 0;
        try (FeatureCursor found = find(geometry, except, time)) {
            for (; count < limit && found.next(); count++) {
                put(found, rows.startRow().copyAll(before));
                end.end(found);
            }
        }
        return count;
    }

    /** Adds the values of the {@link #columns}. */
    public ValueBatch put(FeatureCursor match, ValueBatch row) {
        stored.putId("id", match, row);
        if (withDistance) {
            row.putDouble("distance", match.distance());
        }
        if (overlaps.areShown) {
            row.putDouble("overlap", match.overlap()).put("share", shareOf(match));
        }
        if (closest) {
            Snap snap = match.snap();
            row.putDouble("closest_x", snap.x()).putDouble("closest_y", snap.y());
            row.put("along", Double.isNaN(snap.along()) ? null : snap.along());
        }
        for (int i = 0; i < readers.size(); i++) {
            row.put(fields.get(i), readers.get(i).apply(match));
        }
        return row;
    }

    /** For a match that is known only by its id. */
    public ValueBatch put(long id, ValueBatch row) {
        return readers.isEmpty() && !stored.hasKeys ? row.putLong("id", id) : stored.read(id, match -> put(match, row));
    }
}
