package io.gptree.format;

import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The type of a field, and how its values are read where they were given as text.
 *
 * @param precision the digits of a decimal, and otherwise 0
 * @param scale those after the point of a decimal, or of a timestamp's seconds; otherwise 0
 */
public record FieldType(Kind kind, Notation notation, int precision, int scale) implements Serializable {
    private static final int MAX_PRECISION = 38;
    private static final int MICROS = 6;
    private static final int NANOS = 9;

    /** What the values are. */
    public enum Kind {
        TEXT,
        INTEGER,
        DOUBLE,
        DECIMAL,
        BOOLEAN,
        DATE,
        /** A date and a time with no zone. */
        TIMESTAMP,
        /** An instant. */
        TIMESTAMPTZ,
        BINARY,
        JSON;

        /** Whether it is an integer, a double or a decimal. */
        public boolean isNumber() {
            return this == INTEGER || this == DOUBLE || this == DECIMAL;
        }

        /** Whether it is a date or either timestamp. */
        public boolean isTime() {
            return this == DATE || this == TIMESTAMP || this == TIMESTAMPTZ;
        }
    }

    /** What settles a text that could be read in two ways. */
    public enum Notation {
        /** A number has a decimal point, and a date must leave no doubt. */
        USUAL,
        /** As in 1,200.5. */
        POINT,
        /** As in 1.200,5. */
        COMMA,
        /** The day comes before the month. */
        DMY,
        /** The month comes before the day. */
        MDY
    }

    /** Throws {@link IllegalArgumentException} for a notation, a precision or a scale that does not suit the kind. */
    public FieldType {
        boolean suits = notation == Notation.USUAL
                || (notation == Notation.POINT || notation == Notation.COMMA ? kind.isNumber() : kind.isTime());
        boolean sized = kind == Kind.DECIMAL
                ? precision >= 1 && precision <= MAX_PRECISION && scale >= 0 && scale <= precision
                : precision == 0 && (isTimestamp(kind) ? scale >= 0 && scale <= NANOS : scale == 0);
        if (!suits || !sized) {
            throw new IllegalArgumentException(
                    suits
                            ? "a decimal has 1 to 38 digits, and at most as many after the point"
                            : "the type " + name(kind) + " has no notation " + name(notation));
        }
    }

    /** In the usual notation. A decimal has 38 digits, 9 of them after the point, and a timestamp has microseconds. */
    public static FieldType of(Kind kind) {
        return new FieldType(
                kind,
                Notation.USUAL,
                kind == Kind.DECIMAL ? MAX_PRECISION : 0,
                kind == Kind.DECIMAL ? NANOS : isTimestamp(kind) ? MICROS : 0);
    }

    /**
     * From what {@link #toString} gives, such as {@code integer}, {@code decimal(9,2)}, {@code double:comma} or {@code date:dmy}.
     *
     * @throws IllegalArgumentException for any other text
     */
    public static FieldType parse(String text) {
        Matcher parts = Pattern.compile("([A-Z]+) ?(?:\\((\\d{1,3})(?:, ?(\\d{1,3}))?\\))?(?:[-: ]([A-Z]+))?")
                .matcher(text.strip().toUpperCase(Locale.ROOT));
        Kind kind = parts.matches() ? named(Kind.values(), parts.group(1)) : null;
        Notation notation = kind == null
                ? null
                : parts.group(4) == null ? Notation.USUAL : named(Notation.values(), parts.group(4));
        if (kind == null
                || notation == null
                || (parts.group(2) != null && kind != Kind.DECIMAL && (!isTimestamp(kind) || parts.group(3) != null))) {
            throw new IllegalArgumentException(
                    "'" + text
                            + "' is not a type; the types are text, integer, double, decimal(P,S), boolean, date, timestamp, "
                            + "timestamptz, binary and json, with :point or :comma after a number's, and :dmy or :mdy after a date's");
        } else if (parts.group(2) == null) {
            return of(kind).in(notation);
        }
        int first = Integer.parseInt(parts.group(2));
        return kind == Kind.DECIMAL
                ? new FieldType(kind, notation, first, parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3)))
                : new FieldType(kind, notation, 0, first);
    }

    /** The same in another notation. */
    public FieldType in(Notation other) {
        return new FieldType(kind, other, precision, scale);
    }

    @Override
    public String toString() {
        String size = kind == Kind.DECIMAL
                ? "(" + precision + "," + scale + ")"
                : isTimestamp(kind) && scale != MICROS ? "(" + scale + ")" : "";
        return name(kind) + size + (notation == Notation.USUAL ? "" : ":" + name(notation));
    }

    private static boolean isTimestamp(Kind kind) {
        return kind == Kind.TIMESTAMP || kind == Kind.TIMESTAMPTZ;
    }

    private static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static <E extends Enum<E>> @Nullable E named(E[] constants, String name) {
        return Stream.of(constants)
                .filter(constant -> constant.name().equals(name))
                .findAny()
                .orElse(null);
    }
}
