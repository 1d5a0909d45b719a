package io.gptree.io.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.value.JsonText;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.TypedValue;
import io.gptree.io.text.Json;
import io.gptree.io.text.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Parquet's types as properties. Dates and times become ISO text, and lists, maps and structs become JSON text. */
final class ParquetValues {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    private ParquetValues() {}

    /** Takes a primitive value, or the group of all nested columns. */
    static @Nullable Object property(Type column, @Nullable Object raw) {
        if (!(raw instanceof Group row)) {
            Object value = raw == null ? null : primitive(column, raw);
            return value instanceof BigDecimal number
                    ? decimalAsWritten(number)
                    : isJson(column) && value != null ? Json.scalar((String) value) : value;
        }
        Object value = field(row, row.getType().getFieldIndex(column.getName()));
        return value instanceof List || value instanceof Map ? Json.of(value) : value;
    }

    private static Object decimalAsWritten(BigDecimal number) {
        return number.scale() > 0 && number.scale() <= ParquetTypes.MAX_PRECISION
                ? number.toPlainString()
                : TypedValue.decimal(number);
    }

    private static @Nullable Object field(Group group, int field) {
        if (group.getType().getType(field).isRepetition(Type.Repetition.REPEATED)) {
            return IntStream.range(0, group.getFieldRepetitionCount(field))
                    .mapToObj(i -> value(group, field, i))
                    .toList();
        }
        return group.getFieldRepetitionCount(field) == 0 ? null : value(group, field, 0);
    }

    private static @Nullable Object value(Group group, int field, int index) {
        Type type = group.getType().getType(field);
        if (!type.isPrimitive()) {
            return nested(group.getGroup(field, index));
        }
        Object value = primitive(
                type,
                switch (type.asPrimitiveType().getPrimitiveTypeName()) {
                    case BOOLEAN -> group.getBoolean(field, index);
                    case FLOAT -> group.getFloat(field, index);
                    case DOUBLE -> group.getDouble(field, index);
                    case INT32 -> group.getInteger(field, index);
                    case INT64 -> group.getLong(field, index);
                    case INT96 -> group.getInt96(field, index);
                    case BINARY, FIXED_LEN_BYTE_ARRAY -> group.getBinary(field, index);
                });
        if (isJson(type)) {
            String nested = Json.nested((String) value);
            return nested != null ? new JsonText.Raw(nested) : Json.scalar((String) value);
        }
        return value instanceof BigDecimal number ? TypedValue.decimal(number) : value;
    }

    private static boolean isJson(Type type) {
        return type.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.JsonLogicalTypeAnnotation;
    }

    private static Object primitive(Type type, Object raw) {
        LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
        return switch (type.asPrimitiveType().getPrimitiveTypeName()) {
            case BOOLEAN, DOUBLE -> raw;
            case FLOAT -> TypedValue.widen((Float) raw);
            case INT32 ->
                isUnsigned(logical) ? (Object) Integer.toUnsignedLong((Integer) raw) : integer((Integer) raw, logical);
            case INT64 -> isUnsigned(logical) ? Values.unsigned((Long) raw) : integer((Long) raw, logical);
            case INT96 -> legacyTimestamp(((Binary) raw).toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
            case BINARY, FIXED_LEN_BYTE_ARRAY -> binary(bytesOf((Binary) raw), logical);
        };
    }

    /** Rows share the values of a dictionary among threads, and the library's own {@code getBytes} moves their buffer. */
    static byte[] bytesOf(Binary value) {
        byte[] bytes = new byte[value.length()];
        value.toByteBuffer().get(bytes);
        return bytes;
    }

    private static Object nested(Group group) {
        GroupType type = group.getType();
        LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
        boolean isList = logical instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation;
        boolean isMap = logical instanceof LogicalTypeAnnotation.MapLogicalTypeAnnotation;
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        if (!isList && !isMap) {
            for (int field = 0; field < type.getFieldCount(); field++) {
                members.put(type.getFieldName(field), field(group, field));
            }
            return members;
        }
        // Each element or pair is wrapped in a repeated group, except in the lists of old writers.
        boolean wrapped = !type.getType(0).isPrimitive()
                && (isMap || type.getType(0).asGroupType().getFieldCount() == 1);
        List<@Nullable Object> elements = new ArrayList<>();
        for (int i = 0; i < group.getFieldRepetitionCount(0); i++) {
            if (isMap) {
                members.put(String.valueOf(field(group.getGroup(0, i), 0)), field(group.getGroup(0, i), 1));
            } else {
                elements.add(wrapped ? field(group.getGroup(0, i), 0) : value(group, 0, i));
            }
        }
        return isMap ? members : elements;
    }

    static boolean isUnsigned(@Nullable LogicalTypeAnnotation logical) {
        return logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer && !integer.isSigned();
    }

    private static Object integer(long value, @Nullable LogicalTypeAnnotation logical) {
        if (logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
            return LocalDate.ofEpochDay(value).toString();
        } else if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            return BigDecimal.valueOf(value, decimal.getScale());
        } else if (logical instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(
                    LocalTime.ofInstant(instant(value, time.getUnit()), ZoneOffset.UTC));
        } else if (logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
            LocalDateTime time = LocalDateTime.ofInstant(instant(value, stamp.getUnit()), ZoneOffset.UTC);
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time) + (stamp.isAdjustedToUTC() ? "Z" : "");
        }
        return value;
    }

    private static Instant instant(long value, LogicalTypeAnnotation.TimeUnit unit) {
        long perSecond = (long) Numeral.powerOfTen(ParquetTypes.digitsOf(unit));
        return Instant.ofEpochSecond(value / perSecond, value % perSecond * (NANOS_PER_SECOND / perSecond));
    }

    private static String legacyTimestamp(ByteBuffer bytes) {
        long nanosOfDay = bytes.getLong();
        return Instant.EPOCH
                .plus(Duration.ofDays(bytes.getInt() - JULIAN_DAY_OF_1970))
                .plusNanos(nanosOfDay)
                .toString();
    }

    private static double halfPrecision(short bits) {
        int exponent = bits >> 10 & 0x1F;
        int fraction = bits & 0x3FF;
        double size = exponent == 0x1F
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) (exponent == 0 ? 2 * fraction : 0x400 + fraction), exponent - 25);
        return bits < 0 ? -size : size;
    }

    private static Object binary(byte[] bytes, @Nullable LogicalTypeAnnotation logical) {
        if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            return new BigDecimal(new BigInteger(bytes), decimal.getScale());
        } else if (logical instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
            return halfPrecision(
                    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getShort());
        } else if (logical instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation) {
            ByteBuffer halves = ByteBuffer.wrap(bytes);
            return new UUID(halves.getLong(), halves.getLong()).toString();
        }
        boolean text = logical instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation
                || logical instanceof LogicalTypeAnnotation.EnumLogicalTypeAnnotation
                || logical instanceof LogicalTypeAnnotation.JsonLogicalTypeAnnotation;
        return text ? new String(bytes, UTF_8) : bytes;
    }
}
