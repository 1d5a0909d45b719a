package io.gptree.spark;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.locationtech.jts.io.WKTReader;

/** The functions that run on the executors. They take untyped arguments, so that any numeric or geometry column fits. */
final class Udfs {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private Udfs() {}

    static UserDefinedFunction idAt(Selection features) {
        UDF2<@Nullable Object, @Nullable Object, @Nullable Long> function = (x, y) -> x == null || y == null
                ? null
                : idAt(features, number(x).doubleValue(), number(y).doubleValue());
        return functions.udf(function, DataTypes.LongType);
    }

    /** Any long can be an id, so the one that stands for none is told from a real one by asking again. */
    private static @Nullable Long idAt(Selection features, double x, double y) {
        long id = features.idAt(x, y, Long.MAX_VALUE);
        return id == Long.MAX_VALUE && (!features.index().hasId(id) || features.idAt(x, y, 0) == 0) ? null : id;
    }

    static UserDefinedFunction query(Selection features, Search search) {
        UDF2<@Nullable Object, @Nullable Object, @Nullable Object> function =
                (value, argument) -> run(features, search, geometry(value), argument);
        return functions.udf(function, search.resultType());
    }

    static UserDefinedFunction pointQuery(Selection features, Search search) {
        UDF3<@Nullable Object, @Nullable Object, @Nullable Object, @Nullable Object> function =
                (x, y, argument) -> run(features, search, point(x, y), argument);
        return functions.udf(function, search.resultType());
    }

    static UserDefinedFunction field(Selection features) {
        UDF2<@Nullable Object, @Nullable Object, @Nullable String> function = (id, name) -> {
            Object value = id == null || name == null ? null : features.index().property(integer(id), name.toString());
            return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : Objects.toString(value, null);
        };
        return functions.udf(function, DataTypes.StringType);
    }

    private static @Nullable Object run(
            Selection features, Search search, @Nullable Geometry geometry, @Nullable Object argument) {
        return geometry == null || argument == null ? null : search.run(features, geometry, argument);
    }

    private static @Nullable Geometry geometry(@Nullable Object value) throws ParseException {
        if (value == null) {
            return null;
        } else if (value instanceof byte[] wkb) {
            return new WKBReader(FACTORY).read(wkb);
        } else if (value instanceof String wkt) {
            return new WKTReader(FACTORY).read(wkt);
        } else if (value instanceof Row pair && pair.length() == 2) {
            return point(pair.get(0), pair.get(1));
        }
        throw new IllegalArgumentException("a geometry must be WKB, WKT or a struct of x and y, not " + value);
    }

    private static @Nullable Geometry point(@Nullable Object x, @Nullable Object y) {
        return x == null || y == null
                ? null
                : FACTORY.createPoint(
                        new Coordinate(number(x).doubleValue(), number(y).doubleValue()));
    }

    /** A CSV that is read without a schema gives strings. */
    static Number number(Object value) {
        try {
            return value instanceof Number number
                    ? number
                    : new BigDecimal(value.toString().strip());
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("expected a number, not '" + value + "'", e);
        }
    }

    static long integer(Object value) {
        Number number = number(value);
        if ((double) number.longValue() != number.doubleValue()) {
            throw new IllegalArgumentException("expected a whole number, not " + value);
        }
        return number.longValue();
    }
}
