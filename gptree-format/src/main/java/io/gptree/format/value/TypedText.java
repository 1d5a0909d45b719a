package io.gptree.format.value;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One of Java's own values, such as a date or a list, as the text that stands for it in a field of its type. */
public record TypedText(String text, FieldType type) {

    private static final int MAX_DEPTH = 64;
    private static final int MAX_DIGITS = FieldType.of(Kind.DECIMAL).precision();

    /** Throws {@link IllegalArgumentException}, with what the value is, if no field can hold it. */
    public static TypedText of(Object value) {
        if (value instanceof LocalDate || value instanceof LocalDateTime || value instanceof Instant) {
            return ofTime(value.toString());
        } else if (value instanceof OffsetDateTime time) {
            // An offset with seconds has no spelling.
            return ofTime(
                    time.getOffset().getTotalSeconds() % 60 == 0
                            ? time.toString()
                            : time.toInstant().toString());
        } else if (value instanceof BigDecimal number) {
            return ofDecimal(number);
        } else if (value instanceof UUID || value instanceof Enum<?>) {
            return new TypedText(
                    value instanceof Enum<?> constant ? constant.name() : value.toString(), FieldType.of(Kind.TEXT));
        } else if (value instanceof List<?> || value instanceof Map<?, ?>) {
            return new TypedText(
                    JsonText.append(new StringBuilder(), plain(value, 0)).toString(), FieldType.of(Kind.JSON));
        }
        throw new IllegalArgumentException(
                "a " + value.getClass().getName()
                        + "; give a String, Long, Double, Boolean, byte[], BigDecimal, LocalDate, LocalDateTime, Instant, OffsetDateTime, UUID, enum, List, Map or null");
    }

    private static TypedText ofTime(String text) {
        IsoTime time = new IsoTime();
        if (!time.parse(text, true)) {
            throw new IllegalArgumentException(text + ", whose year has more than nine digits");
        }
        return new TypedText(
                text,
                time.hasNanos()
                        ? new FieldType(time.kind(), FieldType.Notation.USUAL, 0, 9)
                        : FieldType.of(time.kind()));
    }

    private static TypedText ofDecimal(BigDecimal number) {
        int scale = Math.max(0, number.scale());
        long digits = Math.max(0, (long) number.precision() - number.scale()) + scale;
        if (digits > MAX_DIGITS) {
            throw new IllegalArgumentException("a decimal of " + digits + " digits, and the most is " + MAX_DIGITS);
        }
        return new TypedText(
                number.toPlainString(), new FieldType(Kind.DECIMAL, FieldType.Notation.USUAL, (int) digits, scale));
    }

    /** What {@link JsonText} takes. */
    private static @Nullable Object plain(@Nullable Object value, int depth) {
        Kind kind = ValueKinds.of(value);
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("lists or maps that nest more than " + MAX_DEPTH + " deep");
        } else if (value instanceof List<?> elements) {
            return elements.stream().map(element -> plain(element, depth + 1)).toList();
        } else if (value instanceof Map<?, ?> members) {
            Map<String, @Nullable Object> named = hasStableOrder(members) ? new LinkedHashMap<>() : new TreeMap<>();
            members.forEach((name, member) -> named.put(nameOf(name), plain(member, depth + 1)));
            if (named.size() < members.size()) {
                throw new IllegalArgumentException("a map with two keys that are spelt alike");
            }
            return named;
        } else if (value instanceof Number number) {
            return kind == Kind.INTEGER
                    ? (Object) number.longValue()
                    : kind == Kind.DOUBLE ? (Object) number.doubleValue() : new JsonText.Raw(of(number).text);
        }
        return value == null || kind != null ? value : of(value).text;
    }

    private static String nameOf(@Nullable Object key) {
        if (key == null) {
            throw new IllegalArgumentException("a map with a null key");
        }
        return ValueKinds.of(key) != null ? TypedValue.text(key) : of(key).text;
    }

    /** {@code Map.of} iterates differently in each JVM, and the bytes of a file must not. */
    public static boolean hasStableOrder(Map<?, ?> map) {
        return map.size() < 2 || map instanceof LinkedHashMap || map instanceof SortedMap;
    }
}
