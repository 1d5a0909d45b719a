package io.gptree.io.parquet;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.value.IsoTime;
import io.gptree.format.value.JsonText;
import io.gptree.format.value.ValueKinds;
import io.gptree.io.record.Row;
import io.gptree.io.text.Json;
import io.gptree.io.text.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** A column of a Parquet output. It has its field's type if Parquet can hold every value so, and otherwise one that loses nothing. */
final class OutputColumn {
    private static final int MAX_LONG_DIGITS = 18;
    private static final int WIDE_DECIMAL_BYTES = 16;
    private static final long SECONDS_A_DAY = 86_400;
    private static final long NANOS_A_SECOND = 1_000_000_000;

    private static final Map<Kind, PrimitiveTypeName> PLAIN = Map.of(
            Kind.BOOLEAN, PrimitiveTypeName.BOOLEAN,
            Kind.INTEGER, PrimitiveTypeName.INT64,
            Kind.DOUBLE, PrimitiveTypeName.DOUBLE,
            Kind.BINARY, PrimitiveTypeName.BINARY,
            Kind.TEXT, PrimitiveTypeName.BINARY);

    private final IsoTime time = new IsoTime();
    private final ValueKinds kinds = new ValueKinds();

    /** Settled once all values are seen. */
    private Kind kind = Kind.TEXT;

    private boolean fitsNanos = true;

    /** Null unless it needs an annotation, and all values so far fit that. */
    private @Nullable FieldType annotated;

    OutputColumn(@Nullable FieldType type) {
        boolean isPlain = type != null && PLAIN.containsKey(type.kind());
        kinds.addKind(type != null && isPlain ? type.kind() : null);
        annotated = isPlain ? null : type;
    }

    void see(@Nullable Object value) {
        kinds.add(value);
        if (annotated == null || value == null || value == Row.ABSENT) {
            return;
        } else if (annotated.kind() == Kind.TIMESTAMP || annotated.kind() == Kind.TIMESTAMPTZ) {
            // A value may be finer than its type, which a format with one type for all times cannot tell.
            FieldType nanos = new FieldType(annotated.kind(), annotated.notation(), 0, 9);
            fitsNanos &= fits(nanos, value);
            annotated = fitsNanos && !fits(annotated, value) ? nanos : annotated;
        }
        annotated = fits(annotated, value) ? annotated : null;
    }

    private boolean fits(FieldType type, Object value) {
        try {
            return encode(type, value) != null;
        } catch (ArithmeticException | NumberFormatException e) {
            return false;
        }
    }

    Type field(String name) {
        FieldType type = annotated;
        if (type == null) {
            kind = kinds.lossless();
            return Types.optional(PLAIN.get(kind))
                    .as(kind == Kind.TEXT ? LogicalTypeAnnotation.stringType() : null)
                    .named(name);
        }
        return (switch (type.kind()) {
                    case JSON -> Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.jsonType());
                    case DATE -> Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
                    case DECIMAL ->
                        (type.precision() <= MAX_LONG_DIGITS
                                        ? Types.optional(PrimitiveTypeName.INT64)
                                        : Types.optional(PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY)
                                                .length(WIDE_DECIMAL_BYTES))
                                .as(LogicalTypeAnnotation.decimalType(type.scale(), type.precision()));
                    default ->
                        Types.optional(PrimitiveTypeName.INT64)
                                .as(LogicalTypeAnnotation.timestampType(
                                        type.kind() == Kind.TIMESTAMPTZ,
                                        type.scale() <= 3
                                                ? TimeUnit.MILLIS
                                                : type.scale() <= 6 ? TimeUnit.MICROS : TimeUnit.NANOS));
                })
                .named(name);
    }

    void add(Group row, int field, Object value) {
        Object encoded = annotated != null
                ? encode(annotated, value)
                : kind == Kind.TEXT ? Binary.fromString(Text.of(value)) : value;
        if (encoded instanceof Integer days) {
            row.add(field, (int) days);
        } else if (encoded instanceof Number number && kind == Kind.DOUBLE) {
            row.add(field, number.doubleValue());
        } else if (encoded instanceof Long number) {
            row.add(field, (long) number);
        } else if (encoded instanceof Boolean truth) {
            row.add(field, (boolean) truth);
        } else {
            row.add(field, encoded instanceof Binary bytes ? bytes : Binary.fromConstantByteArray((byte[]) value));
        }
    }

    /** Gives null, or throws, for one that does not fit. */
    private @Nullable Object encode(FieldType type, Object value) {
        if (type.kind() == Kind.JSON) {
            return Binary.fromString(
                    value instanceof String text && Json.nested(text) != null
                            ? text
                            : JsonText.append(new StringBuilder(), value).toString());
        } else if (type.kind() == Kind.DECIMAL) {
            BigDecimal exact = new BigDecimal(Text.of(value)).setScale(type.scale());
            return exact.precision() > type.precision()
                    ? null
                    : type.precision() <= MAX_LONG_DIGITS
                            ? (Object) exact.unscaledValue().longValue()
                            : wide(exact.unscaledValue());
        } else if (!(value instanceof String text) || !time.parse(text, true)) {
            return null;
        }
        Instant instant = time.instant();
        if (type.kind() == Kind.DATE) {
            return Math.toIntExact(Math.floorDiv(instant.getEpochSecond(), SECONDS_A_DAY));
        }
        long nanosEach = type.scale() <= 3 ? 1_000_000 : type.scale() <= 6 ? 1_000 : 1;
        // Counted back from the next second, the earliest instant does not overflow.
        long seconds = instant.getEpochSecond() + (instant.getEpochSecond() < 0 ? 1 : 0);
        long nanos = instant.getNano() - (seconds - instant.getEpochSecond()) * NANOS_A_SECOND;
        return nanos % nanosEach != 0
                ? null
                : (Object) Math.addExact(Math.multiplyExact(seconds, NANOS_A_SECOND / nanosEach), nanos / nanosEach);
    }

    private static Binary wide(BigInteger unscaled) {
        return Binary.fromConstantByteArray(ByteBuffer.allocate(WIDE_DECIMAL_BYTES)
                .putLong(unscaled.shiftRight(Long.SIZE).longValue())
                .putLong(unscaled.longValue())
                .array());
    }
}
