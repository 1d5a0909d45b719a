package io.gptree.spark;

import io.gptree.format.FieldType;
import io.gptree.format.value.IsoTime;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueKinds;
import io.gptree.io.query.Question;
import io.gptree.reader.GpTree;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** The functions that run on the executors. They take untyped arguments, so that any numeric or geometry column fits. */
final class Udfs {

    /** Those whose values Spark takes as they are. */
    private static final Set<FieldType.Kind> PLAIN =
            Set.of(FieldType.Kind.INTEGER, FieldType.Kind.DOUBLE, FieldType.Kind.BOOLEAN, FieldType.Kind.BINARY);

    private static final Question INTERSECTS = Question.range(null);

    private Udfs() {}

    static UserDefinedFunction idAt(Selection features) {
        UDF2<@Nullable Object, @Nullable Object, @Nullable Long> function = (x, y) ->
                features.answer(Arrays.asList(x, y), Search.RANGE, INTERSECTS) instanceof long[] ids && ids.length > 0
                        ? ids[0]
                        : null;
        return functions.udf(function, DataTypes.LongType);
    }

    static UserDefinedFunction query(Selection features, Search search) {
        UDF2<@Nullable Object, @Nullable Object, @Nullable Object> function =
                (value, argument) -> run(features, search, value, argument);
        return functions.udf(function, search.resultType());
    }

    static UserDefinedFunction pointQuery(Selection features, Search search) {
        UDF3<@Nullable Object, @Nullable Object, @Nullable Object, @Nullable Object> function =
                (x, y, argument) -> run(features, search, Arrays.asList(x, y), argument);
        return functions.udf(function, search.resultType());
    }

    static UserDefinedFunction field(Selection features) {
        UDF2<@Nullable Object, @Nullable Object, @Nullable String> function = (id, name) -> {
            Object value = id == null || name == null
                    ? null
                    : features.index().propertyAsWritten(integer(id), name.toString());
            return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : Objects.toString(value, null);
        };
        return functions.udf(function, DataTypes.StringType);
    }

    static UserDefinedFunction key(Selection features) {
        UDF1<@Nullable Object, @Nullable String> function =
                id -> id == null ? null : features.index().key(integer(id));
        return functions.udf(function, DataTypes.StringType);
    }

    /** Gives a date, a timestamp or a decimal as the text that Spark casts to one. */
    static UserDefinedFunction typedField(Selection features, String name, FieldType type) {
        DataType own = PLAIN.contains(type.kind()) ? SparkTypes.of(type) : DataTypes.StringType;
        // A lambda that holds a relocated class cannot be deserialised.
        boolean isInstant = type.kind() == FieldType.Kind.TIMESTAMPTZ;
        boolean isDouble = type.kind() == FieldType.Kind.DOUBLE;
        boolean isText = own.equals(DataTypes.StringType);
        UDF1<@Nullable Object, @Nullable Object> function = id -> {
            Object value = id == null ? null : features.index().property(integer(id), name);
            IsoTime time = new IsoTime();
            if (isInstant && value instanceof String text && time.parse(text, true)) {
                // With no offset, Spark would take the session's.
                return time.instant().toString();
            }
            return value == null
                    ? null
                    : isText ? TypedValue.text(value) : isDouble ? (Object) ((Number) value).doubleValue() : value;
        };
        return functions.udf(function, own);
    }

    /** Reads every value once, here on the driver, to find the narrowest type that holds them all. */
    static UserDefinedFunction fieldWithNoType(Selection features, String name) {
        GpTree index = features.index();
        ValueKinds kinds = new ValueKinds();
        index.forEachId(id -> {
            Object value = index.property(id, name);
            kinds.add(value);
            return !(value instanceof String);
        });
        return typedField(features, name, FieldType.of(kinds.lossless()));
    }

    private static @Nullable Object run(
            Selection features, Search search, @Nullable Object value, @Nullable Object argument) {
        return argument == null ? null : features.answer(value, search, search.question(argument));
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
