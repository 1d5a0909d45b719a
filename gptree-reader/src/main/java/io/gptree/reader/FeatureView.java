package io.gptree.reader;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.value.IsoTime;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueKinds;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * One feature, with a getter for each type of field: a {@link Feature}, or the one that a {@link FeatureCursor} stands on.
 *
 * <p>A getter that does not suit the field's type throws {@link IllegalArgumentException}. A field with no type is judged by each value.
 * Where the value is null, or the feature lacks the field, a getter gives null, or if it is of a primitive throws {@link
 * NoSuchElementException}.
 */
public abstract sealed class FeatureView permits Feature, FeatureCursor {

    FeatureView() {}

    abstract Field own(Field field);

    /** The feature's id. */
    public abstract long id();

    /** As {@link GpTree#key}. */
    public abstract String key();

    /** From the query's geometry, as in {@link Neighbor}. It is 0 for a range query, and where there was no query. */
    public abstract double distance();

    /** As {@link GpTree#geometry}. */
    public abstract @Nullable Geometry geometry();

    /** As {@link GpTree#property}, for a field of any type. */
    public abstract @Nullable Object property(Field field);

    /** As {@link GpTree#properties}, in a map that cannot be changed. */
    public abstract Map<String, @Nullable Object> properties();

    /** Whether the value is null, or the feature lacks the field. */
    public boolean isNull(Field field) {
        return property(field) == null;
    }

    /** Of an {@code integer}. */
    public long getLong(Field field) {
        return present(field, read(field, "getLong", Long.class, kind -> kind == Kind.INTEGER));
    }

    /** Of a {@code double}, or the nearest to an {@code integer} or a {@code decimal}. */
    public double getDouble(Field field) {
        return own(field).kind == Kind.DECIMAL
                ? present(field, getBigDecimal(field)).doubleValue()
                : present(field, read(field, "getDouble", Number.class, Kind::isNumber))
                        .doubleValue();
    }

    /** Of a {@code boolean}. */
    public boolean getBoolean(Field field) {
        return present(field, read(field, "getBoolean", Boolean.class, kind -> kind == Kind.BOOLEAN));
    }

    /** Of a {@code text}, or of {@code json}. */
    public @Nullable String getString(Field field) {
        Kind own = own(field).kind;
        Object value = own == Kind.TEXT || own == Kind.JSON
                ? property(field)
                : read(field, "getString", String.class, kind -> false);
        return value == null ? null : value instanceof String text ? text : TypedValue.text(value);
    }

    /** Of a {@code binary}, in a new array. */
    public byte @Nullable [] getBytes(Field field) {
        return read(field, "getBytes", byte[].class, kind -> kind == Kind.BINARY);
    }

    /** Of a {@code decimal}, with the field's scale, or of an {@code integer}. */
    public @Nullable BigDecimal getBigDecimal(Field field) {
        Object value = read(field, "getBigDecimal", Object.class, kind -> kind == Kind.DECIMAL || kind == Kind.INTEGER);
        try {
            BigDecimal exact =
                    value == null ? null : new BigDecimal(value instanceof byte[] ? "" : TypedValue.text(value));
            return exact == null
                    ? null
                    : exact.setScale(own(field).type().map(FieldType::scale).orElse(exact.scale()));
        } catch (NumberFormatException | ArithmeticException e) {
            throw unsuited(field, "getBigDecimal");
        }
    }

    /** Of a {@code date}. */
    public @Nullable LocalDate getLocalDate(Field field) {
        Instant instant = time(field, "getLocalDate", Kind.DATE);
        return instant == null ? null : LocalDate.ofInstant(instant, ZoneOffset.UTC);
    }

    /** Of a {@code timestamp}. */
    public @Nullable LocalDateTime getLocalDateTime(Field field) {
        Instant instant = time(field, "getLocalDateTime", Kind.TIMESTAMP);
        return instant == null ? null : LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
    }

    /** Of a {@code timestamptz}. A value that was written with no offset is in UTC. */
    public @Nullable Instant getInstant(Field field) {
        return time(field, "getInstant", Kind.TIMESTAMPTZ);
    }

    private @Nullable Instant time(Field field, String getter, Kind wanted) {
        String text = read(field, getter, String.class, kind -> kind == wanted);
        IsoTime time = new IsoTime();
        if (text != null && !(time.parse(text, true) && time.kind().compareTo(wanted) <= 0)) {
            throw unsuited(field, getter);
        }
        return text == null ? null : time.instant();
    }

    private <T> @Nullable T read(Field field, String getter, Class<T> type, Predicate<Kind> suits) {
        Kind kind = own(field).kind;
        Object value = property(field);
        if ((kind != null && !suits.test(kind)) || (value != null && !type.isInstance(value))) {
            throw unsuited(field, getter);
        }
        return type.cast(value);
    }

    private IllegalArgumentException unsuited(Field field, String getter) {
        String own = own(field)
                .type()
                .map(type -> "is of type " + type)
                .orElseGet(() -> "has no type, and in feature " + key() + " holds "
                        + String.valueOf(ValueKinds.of(property(field))).toLowerCase(Locale.ROOT));
        return new IllegalArgumentException("the field '" + field + "' " + own + ", which " + getter + " cannot read");
    }

    private <T> T present(Field field, @Nullable T value) {
        if (value == null) {
            throw new NoSuchElementException(
                    "the field '" + field + "' is null in feature " + key() + "; ask isNull first");
        }
        return value;
    }
}
