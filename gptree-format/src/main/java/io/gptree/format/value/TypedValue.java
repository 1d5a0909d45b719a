package io.gptree.format.value;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.FieldType.Notation;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads values as a field's type. A result is null, or a String, a Long, a Double, a Boolean or bytes. Serves one thread. */
public final class TypedValue {
    /** In place of a result. */
    public static final Object UNFIT = new Object();

    private static final Set<String> TRUTHS = Set.of("true", "t", "yes", "y", "1");
    private static final Set<String> FALSEHOODS = Set.of("false", "f", "no", "n", "0");
    private static final int MAX_SCALE = 1100;

    private final Numeral numeral = new Numeral();
    private final DateText date = new DateText();

    /** As the commands print it. */
    public static String text(Object value) {
        return value instanceof Double number
                ? DoubleText.of(number)
                : value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value.toString();
    }

    /** A Long or a Double where one holds the number to the digit, and otherwise its text. */
    public static Object decimal(BigDecimal number) {
        if (Math.abs(number.scale()) > MAX_SCALE) {
            return number.toString();
        } else if (number.scale() <= 0) {
            return number.toBigInteger().bitLength() < Long.SIZE ? (Object) number.longValue() : number.toPlainString();
        }
        double value = number.doubleValue();
        return Double.isFinite(value) && DoubleText.shortest(Math.abs(value)).compareTo(number.abs()) == 0
                ? (Object) value
                : number.toPlainString();
    }

    /** The double that prints as the float does: 0.1, not 0.10000000149. */
    public static double widen(float value) {
        return Double.parseDouble(Float.toString(value));
    }

    /** Whether a value is of a type as it stands, so that reading it would change nothing. */
    public static boolean isOfType(FieldType type, ValueRow row, int place) {
        Kind kind = row.tag(place).kind;
        return kind == null
                || ValueKinds.holds(type.kind(), kind)
                || (row.tag(place) == Tag.TIME && holdsTime(type, row.detail(place)));
    }

    public static boolean holdsTime(FieldType type, int layout) {
        return type.kind().isTime() && TimeLayout.kind(layout).compareTo(type.kind()) <= 0;
    }

    /** Whether a {@link Tag#NUMERAL} is read as the double that it was parsed as. */
    public static boolean holdsNumerals(FieldType type) {
        return type.kind() == Kind.DOUBLE && type.notation() != Notation.COMMA;
    }

    public @Nullable Object read(FieldType type, ValueRow row, int place) {
        return row.tag(place) == Tag.NUMERAL && holdsNumerals(type)
                ? (Object) row.real(place)
                : read(type, row.value(place));
    }

    public @Nullable Object read(FieldType type, @Nullable Object value) {
        Kind kind = type.kind();
        if (value == null || value instanceof byte[]) {
            return value == null || kind == Kind.BINARY ? value : UNFIT;
        } else if (kind == Kind.TEXT || kind == Kind.JSON) {
            return kind == Kind.TEXT ? text(value) : value;
        } else if ((value instanceof Long && (kind == Kind.INTEGER || kind == Kind.DOUBLE))
                || (value instanceof Double && kind == Kind.DOUBLE)) {
            return value;
        }
        String text = text(value).strip();
        if (Missing.isValue(text)) {
            return null;
        } else if (kind.isNumber()) {
            return number(
                    type,
                    text,
                    value instanceof String && type.notation() == Notation.COMMA
                            ? Numeral.Marks.COMMA
                            : Numeral.Marks.POINT);
        } else if (kind.isTime()) {
            return date.parse(text) && date.fits(type.notation()) && date.kind().compareTo(kind) <= 0
                    ? date.iso(type.notation())
                    : UNFIT;
        } else if (kind == Kind.BOOLEAN) {
            String word = text.toLowerCase(Locale.ROOT);
            return TRUTHS.contains(word) || FALSEHOODS.contains(word) ? (Object) TRUTHS.contains(word) : UNFIT;
        }
        return text.length() % 2 == 0 && text.chars().allMatch(HexFormat::isHexDigit)
                ? HexFormat.of().parseHex(text)
                : UNFIT;
    }

    /** 1 or -1 for a spelling of infinity, and otherwise 0. */
    public static int infinity(String text) {
        int sign = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        int length = text.length() - sign;
        return (length == 3 || length == 8) && text.regionMatches(true, sign, "infinity", 0, length)
                ? (text.startsWith("-") ? -1 : 1)
                : 0;
    }

    private boolean parseAmount(String text, Numeral.Marks marks) {
        String bare = Amount.bare(text);
        return numeral.parse(bare, 0, bare.length(), marks);
    }

    private Object number(FieldType type, String text, Numeral.Marks marks) {
        if (!numeral.parse(text, 0, text.length(), marks) && !parseAmount(text, marks)) {
            return type.kind() == Kind.DOUBLE && infinity(text) != 0
                    ? (Object) (infinity(text) * Double.POSITIVE_INFINITY)
                    : UNFIT;
        } else if (type.kind() != Kind.DECIMAL && numeral.isInteger()) {
            return numeral.integer();
        } else if (type.kind() == Kind.DOUBLE) {
            return Double.isFinite(numeral.exact()) ? (Object) numeral.exact() : UNFIT;
        }
        BigDecimal exact = new BigDecimal(numeral.plain()).stripTrailingZeros();
        long wholeDigits = exact.signum() == 0 ? 0 : (long) exact.precision() - exact.scale();
        if (exact.scale() > type.scale()
                || wholeDigits > (type.kind() == Kind.DECIMAL ? type.precision() - type.scale() : 19)) {
            return UNFIT;
        }
        Object result = decimal(exact.setScale(type.scale()));
        return type.kind() == Kind.DECIMAL || result instanceof Long ? result : UNFIT;
    }
}
