package io.gptree.spark;

import io.gptree.format.value.Missing;
import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Cut;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.geometry.Cutting;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.geometry.Wkb;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.table.Cells;
import io.gptree.io.table.ColumnNames;
import io.gptree.io.text.Text;
import io.gptree.io.text.Values;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;

/** Makes a geometry of a column's value, with the parsers of the command. It travels with a task, and serves one thread. */
final class GeometryReader implements Serializable {
    private static final long serialVersionUID = 1;

    /** The system of values that name none, and the one that all are to be in. Either may be unknown. */
    private final @Nullable String bareCrs;

    private final @Nullable String targetCrs;
    final boolean lenient;

    /** Whether a geometry with no place in the target system is empty there, and so matches nothing. */
    private final boolean isQuery;

    private transient @Nullable Reprojection reprojection;
    private transient @Nullable StructType struct;
    private transient int placeOfX;

    GeometryReader(@Nullable String bareCrs, @Nullable String targetCrs, boolean lenient) {
        this(bareCrs, targetCrs, lenient, false);
    }

    GeometryReader asQueries() {
        return new GeometryReader(bareCrs, targetCrs, lenient, true);
    }

    private GeometryReader(@Nullable String bareCrs, @Nullable String targetCrs, boolean lenient, boolean isQuery) {
        this.isQuery = isQuery;
        this.bareCrs = bareCrs;
        this.targetCrs = targetCrs;
        this.lenient = lenient;
    }

    /**
     * Applies a function to a value's geometry. Gives null for a missing one, and for a bad one if lenient.
     *
     * @param row what to call the row in an error, asked only then
     */
    <T> @Nullable T read(@Nullable Object value, Function<Geometry, @Nullable T> use, Supplier<String> row) {
        try {
            Geometry geometry = parse(value);
            return geometry == null ? null : use.apply(requireInRange(geometry));
        } catch (BadRecordException e) {
            if (lenient) {
                return null;
            }
            throw new IllegalArgumentException(
                    "bad geometry in " + row.get() + ", " + BadRecordException.quote(Text.of(value)) + ": "
                            + e.getMessage() + "; nullIfInvalid() goes on without it",
                    e);
        }
    }

    /** Whether every geometry so far has been in the target system. */
    boolean movesNothing() {
        return reprojection == null;
    }

    /** Throws {@link BadRecordException}. */
    @Nullable
    Geometry parse(@Nullable Object value) {
        if (value == null) {
            return null;
        } else if (value instanceof byte[] wkb) {
            return wkb.length == 0 ? null : Wkb.parse(ByteBuffer.wrap(wkb));
        } else if (value instanceof String text) {
            return Cells.geometry(text);
        } else if (value instanceof List<?> pair) {
            return point(pair.get(0), pair.get(1));
        } else if (value instanceof Row pair && pair.length() == 2) {
            int x = placeOfX(pair.schema());
            return point(pair.get(x), pair.get(1 - x));
        }
        throw new IllegalArgumentException("a geometry must be WKB, WKT or a struct of x and y, not " + value);
    }

    /** By the fields' names, and by their order where those say nothing. */
    private int placeOfX(@Nullable StructType type) {
        if (type != null && !type.equals(struct)) {
            struct = type;
            placeOfX = ColumnNames.isLatitudeFirst(List.of(type.fieldNames())) ? 1 : 0;
        }
        return type == null ? 0 : placeOfX;
    }

    private static @Nullable Geometry point(@Nullable Object xValue, @Nullable Object yValue) {
        double x = coordinate(xValue);
        double y = coordinate(yValue);
        return Double.isNaN(x) || Double.isNaN(y) ? null : Geometries.point(x, y);
    }

    /** NaN for a missing one. A CSV that is read without a schema gives strings. */
    private static double coordinate(@Nullable Object value) {
        if (value instanceof Number number) {
            return number.doubleValue();
        }
        String text = Objects.toString(value, "").strip();
        return Missing.isGeometry(text) ? Double.NaN : Values.coordinate(text, 0, text.length());
    }

    /** For a build or a big join, which has no index to ask about its system. */
    Geometry inTarget(Geometry geometry) {
        Crs own = Crs.of(geometry);
        if (own != null && targetCrs == null) {
            throw new BadRecordException(
                    "it is in " + own.label() + ", and the other geometries are in no known system");
        } else if (targetCrs == null || (own == null && (bareCrs == null || bareCrs.equals(targetCrs)))) {
            return geometry;
        }
        if (reprojection == null) {
            reprojection = new Reprojection(Crs.of(targetCrs), Log::warn);
        }
        try {
            Crs from = own != null ? own : Crs.of(Objects.requireNonNull(bareCrs));
            Cut cut = isQuery ? reprojection.cut(geometry, from, TimeLimit.NONE) : null;
            return cut != null && (cut.isWhole() || cut.kept().isEmpty())
                    ? cut.kept()
                    : reprojection.from(from).apply(geometry);
        } catch (InputException e) {
            throw new BadRecordException(String.valueOf(e.getMessage()));
        }
    }

    private static Geometry requireInRange(Geometry geometry) {
        for (CoordinateSequence path : Cutting.pathsOf(geometry)) {
            for (int i = 0; i < path.size(); i++) {
                if (!(Math.abs(path.getX(i)) <= 1e300 && Math.abs(path.getY(i)) <= 1e300)) {
                    throw new BadRecordException("the point " + path.getX(i) + "," + path.getY(i) + " is out of range");
                }
            }
        }
        return geometry;
    }
}
