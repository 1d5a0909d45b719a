package io.gptree.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.value.IsoTime;
import io.gptree.format.value.Tag;
import io.gptree.format.value.TimeLayout;
import io.gptree.format.value.ValueBytes;
import io.gptree.format.value.ValueKinds;
import io.gptree.format.value.ValueRow;
import io.gptree.io.text.Json;
import io.gptree.io.text.Text;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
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
    private static final int NANOS_A_SECOND = 1_000_000_000;

    private static final Map<Kind, PrimitiveTypeName> PLAIN = Map.of(
            Kind.BOOLEAN, PrimitiveTypeName.BOOLEAN,
            Kind.INTEGER, PrimitiveTypeName.INT64,
            Kind.DOUBLE, PrimitiveTypeName.DOUBLE,
            Kind.BINARY, PrimitiveTypeName.BINARY,
            Kind.TEXT, PrimitiveTypeName.BINARY);

    private static final int NANOS = 9;

    private final ValueKinds kinds = new ValueKinds();

    /** Settled once all values are seen. */
    private Kind kind = Kind.TEXT;

    /** Whether all values so far fit the annotation, and whether they would with nanoseconds. */
    private boolean fits = true;

    private boolean fitsNanos;

    /** Null unless it needs an annotation. */
    private @Nullable FieldType annotated;

    OutputColumn(@Nullable FieldType type) {
        boolean isPlain = type != null && PLAIN.containsKey(type.kind());
        kinds.addKind(type != null && isPlain ? type.kind() : null);
        annotated = isPlain ? null : type;
        fitsNanos = type != null && type.kind().isTime() && type.kind() != Kind.DATE;
    }

    void see(ValueRow row, int place) {
        kinds.add(row, place);
        FieldType type = annotated;
        if (type != null && row.tag(place).kind != null) {
            fits = fits && fits(type, type.scale(), row, place);
            // A value may be finer than its type, which a format with one type for all times cannot tell.
            fitsNanos = fitsNanos && fits(type, NANOS, row, place);
        }
    }

    /** Takes in what another has seen of the same column. */
    void add(OutputColumn other) {
        kinds.addAll(other.kinds);
        fits &= other.fits;
        fitsNanos &= other.fitsNanos;
    }

    private static boolean fits(FieldType type, int scale, ValueRow row, int place) {
        try {
            if (row.tag(place) == Tag.TIME && type.kind().isTime()) {
                ticks(type, scale, row.detail(place), row.number(place));
                return true;
            }
            return type.kind() == Kind.JSON || encode(type, scale, Objects.requireNonNull(row.value(place))) != null;
        } catch (ArithmeticException | NumberFormatException e) {
            return false;
        }
    }

    /** Settles its type. From then on, threads may share it. */
    Type field(String name) {
        if (!fits && annotated != null) {
            annotated = fitsNanos ? new FieldType(annotated.kind(), annotated.notation(), 0, NANOS) : null;
        }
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

    /** Moves the next of some {@link ValueBytes} to the column. */
    void write(ByteBuffer in, ChunkEncoder out) throws IOException {
        Tag tag = Tag.of(in.get());
        FieldType type = annotated;
        if (tag == Tag.NULL) {
            out.addNull();
        } else if (type == null && tag.kind == kind && (tag == Tag.INTEGER || tag == Tag.BOOLEAN)) {
            out.add(ValueBytes.number(in));
        } else if (type == null && kind == Kind.DOUBLE) {
            out.add(tag == Tag.DOUBLE ? in.getLong() : Double.doubleToRawLongBits((double) ValueBytes.number(in)));
        } else if (type == null && (tag == Tag.TEXT || kind == Kind.BINARY)) {
            move(in, ValueBytes.count(in), out);
        } else if (type != null && tag == Tag.TIME && type.kind().isTime()) {
            out.add(ticks(type, type.scale(), ValueBytes.count(in), ValueBytes.number(in)));
        } else {
            Object value = Objects.requireNonNull(ValueBytes.value(tag, in));
            Object encoded = type != null
                    ? encode(type, type.scale(), value)
                    : Text.of(value).getBytes(UTF_8);
            if (encoded instanceof byte[] bytes) {
                out.add(bytes, 0, bytes.length);
            } else {
                out.add((Long) Objects.requireNonNull(encoded));
            }
        }
    }

    static void move(ByteBuffer in, int bytes, ChunkEncoder out) throws IOException {
        out.add(in.array(), in.arrayOffset() + in.position(), bytes);
        in.position(in.position() + bytes);
    }

    /** A Long or bytes. Gives null, or throws, for one that does not fit. */
    private static @Nullable Object encode(FieldType type, int scale, Object value) {
        if (type.kind() == Kind.JSON) {
            return (value instanceof String text && Json.nested(text) != null ? text : Json.of(value)).getBytes(UTF_8);
        } else if (type.kind() == Kind.DECIMAL) {
            BigDecimal exact = new BigDecimal(Text.of(value)).setScale(scale);
            return exact.precision() > type.precision()
                    ? null
                    : type.precision() <= MAX_LONG_DIGITS
                            ? (Object) exact.unscaledValue().longValue()
                            : wide(exact.unscaledValue());
        }
        IsoTime time = new IsoTime();
        Instant instant = value instanceof String text && time.parse(text, true) ? time.instant() : null;
        return instant == null ? null : (Object) ticksAt(type, scale, instant.getEpochSecond(), instant.getNano());
    }

    private static long ticks(FieldType type, int scale, int layout, long asWritten) {
        return ticksAt(type, scale, TimeLayout.epochSecond(layout, asWritten), TimeLayout.nanos(layout, asWritten));
    }

    /** Throws {@link ArithmeticException} for an instant that is too fine or too far. */
    private static long ticksAt(FieldType type, int scale, long epochSecond, int nano) {
        if (type.kind() == Kind.DATE) {
            return Math.toIntExact(Math.floorDiv(epochSecond, SECONDS_A_DAY));
        }
        int nanosEach = scale <= 3 ? 1_000_000 : scale <= 6 ? 1_000 : 1;
        if (nano % nanosEach != 0) {
            throw new ArithmeticException();
        }
        // Counted back from the next second, the earliest instant does not overflow.
        int back = epochSecond < 0 ? 1 : 0;
        return Math.addExact(
                Math.multiplyExact(epochSecond + back, NANOS_A_SECOND / nanosEach),
                (nano - back * NANOS_A_SECOND) / nanosEach);
    }

    private static byte[] wide(BigInteger unscaled) {
        return ByteBuffer.allocate(WIDE_DECIMAL_BYTES)
                .putLong(unscaled.shiftRight(Long.SIZE).longValue())
                .putLong(unscaled.longValue())
                .array();
    }
}
