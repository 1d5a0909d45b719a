package io.gptree.io.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.gptree.io.refusal.BadRecordException;
import java.math.BigDecimal;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Numbers and typed values out of text. */
public final class Values {
    public static final String DOS_END_OF_FILE = "\u001a";

    private static final int MAX_NUMBER_LENGTH = 1100;

    private Values() {}

    /** A finite decimal number. Java's own suffixes and hexadecimal forms are not numbers here. */
    public static double coordinate(CharSequence text, int from, int to) {
        char last = from < to ? text.charAt(to - 1) : ' ';
        boolean hex = to - from > 2 && ((text.charAt(from + 1) | 0x20) == 'x' || (text.charAt(from + 2) | 0x20) == 'x');
        try {
            if ((isDigit(last) || last == '.') && !hex && to - from <= MAX_NUMBER_LENGTH) {
                double value = JavaDoubleParser.parseDouble(text, from, to - from);
                if (Double.isFinite(value)) {
                    return value;
                }
            }
        } catch (NumberFormatException notANumber) {
            // Reported below, with the text.
        }
        throw new BadRecordException(
                "coordinate " + BadRecordException.quote(text.subSequence(from, to)) + " is not a finite number");
    }

    /**
     * A table's cell as a number or a boolean, if it would be written back as the same text, and otherwise as that
     * text. So leading zeros, trailing zeros and integers of any size survive.
     */
    public static @Nullable Object ofCell(String cell, boolean decimalComma) {
        if (cell.isEmpty()) {
            return null;
        }
        int start = cell.charAt(0) == '-' ? 1 : 0;
        int point = skipDigits(cell, start);
        if (point == start) {
            return cell.equals("true") || cell.equals("false") ? Boolean.valueOf(cell) : cell;
        }
        if (point == cell.length()) {
            return cell.charAt(start) == '0' && cell.length() > 1 ? cell : integer(cell);
        }
        if (cell.charAt(point) != (decimalComma ? ',' : '.')
                || point + 1 == cell.length()
                || skipDigits(cell, point + 1) < cell.length()) {
            return cell;
        }
        String decimal = cell.replace(',', '.');
        double value = JavaDoubleParser.parseDouble(decimal);
        return Numbers.format(value).equals(decimal) ? value : decimal;
    }

    /** A {@code Long}, or the text where it does not fit one. */
    public static Object integer(String digits) {
        try {
            return Long.valueOf(digits);
        } catch (NumberFormatException tooBig) {
            return digits;
        }
    }

    /** A {@code Double} where one holds the number to the digit, and otherwise its text. */
    public static Object decimal(BigDecimal number) {
        if (Math.abs(number.scale()) > MAX_NUMBER_LENGTH) {
            return number.toString();
        }
        if (number.scale() <= 0) {
            return integer(number.toPlainString());
        }
        double value = number.doubleValue();
        boolean kept = Double.isFinite(value) && new BigDecimal(Numbers.format(value)).compareTo(number) == 0;
        return kept ? value : number.toPlainString();
    }

    /** Roughly how many bytes some properties take. */
    public static long sizeOf(Collection<@Nullable Object> values) {
        long size = 0;
        for (Object value : values) {
            size += value instanceof String text
                    ? text.length()
                    : value instanceof byte[] bytes ? bytes.length : Long.BYTES;
        }
        return size;
    }

    public static Object unsigned(long bits) {
        return bits >= 0 ? bits : Long.toUnsignedString(bits);
    }

    /** The double that prints as the float does: 0.1, not 0.10000000149. */
    public static double widen(float value) {
        return Double.parseDouble(Float.toString(value));
    }

    private static int skipDigits(String text, int from) {
        int at = from;
        while (at < text.length() && isDigit(text.charAt(at))) {
            at++;
        }
        return at;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
