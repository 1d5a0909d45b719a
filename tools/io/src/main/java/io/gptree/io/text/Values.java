package io.gptree.io.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.gptree.format.value.DoubleText;
import io.gptree.format.value.Numeral;
import io.gptree.io.refusal.BadRecordException;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Numbers and typed values out of text. */
public final class Values {
    public static final String DOS_END_OF_FILE = "\u001a";

    /** That of -123.456, which in a table with decimal commas is an integer. */
    private static final int MAX_DOUBTFUL_LENGTH = 8;

    private static final int MAX_SHORT_LENGTH = 16;

    /** So many digits, and a power of ten to divide them by, are exact as doubles. */
    private static final int MAX_EXACT_DIGITS = 15;

    private Values() {}

    /** A finite number, with a decimal point and no groups. */
    public static double coordinate(CharSequence text, int from, int to) {
        double value = number(text, from, to);
        if (!Double.isFinite(value)) {
            throw new BadRecordException(
                    "coordinate " + BadRecordException.quote(text.subSequence(from, to)) + " is not a finite number");
        }
        return value;
    }

    /** As {@link #coordinate}, but NaN for any other text. Nearly every coordinate is a short decimal, which needs no parser. */
    public static double number(CharSequence text, int from, int to) {
        int first = from < to && text.charAt(from) == '-' ? from + 1 : from;
        int point = -1;
        long digits = 0;
        int at = first;
        for (int end = Math.min(to, first + MAX_EXACT_DIGITS); at < end; at++) {
            char next = text.charAt(at);
            if (next >= '0' && next <= '9') {
                digits = 10 * digits + next - '0';
            } else if (next == '.' && point < 0 && at > first) {
                point = at;
            } else {
                break;
            }
        }
        if (at < to || at == first) {
            return number(new Numeral(), text, from, to);
        }
        double size = digits / Numeral.powerOfTen(point < 0 ? 0 : to - 1 - point);
        return first > from ? -size : size;
    }

    /** The same, where the caller wants to know how it was written. */
    public static double number(Numeral numeral, CharSequence text, int from, int to) {
        if (!numeral.parse(text, from, to, Numeral.Marks.PLAIN)) {
            return Double.NaN;
        }
        // The library rounds many digits faster than the JDK, and keeps the sign of -0.
        return numeral.isRounded() && numeral.exact() != 0
                ? numeral.exact()
                : JavaDoubleParser.parseDouble(text, from, to - from);
    }

    /** A table's cell as a number or a boolean, if it is that value's own text and can mean nothing else, and otherwise as it is. */
    public static @Nullable Object ofCell(String cell) {
        if (cell.isEmpty()) {
            return null;
        } else if (cell.charAt(0) > '9') {
            return cell.equals("true") || cell.equals("false") ? Boolean.valueOf(cell) : cell;
        }
        Numeral numeral = new Numeral();
        double value = number(numeral, cell, 0, cell.length());
        if (!Double.isFinite(value) || (numeral.decimals() == 3 && cell.length() <= MAX_DOUBTFUL_LENGTH)) {
            return cell;
        } else if (numeral.isInteger()) {
            return numeral.style() == 0 && !numeral.looksLikeCode() ? (Object) numeral.integer() : cell;
        }
        if (cell.length() <= MAX_SHORT_LENGTH && Math.abs(value) >= 1e-9) {
            // So few digits are the shortest that give their double.
            boolean isOwn = numeral.style() == 0 || (numeral.style() == 1 && numeral.decimals() == 1);
            return isOwn && !numeral.looksLikeCode() ? (Object) value : cell;
        }
        return DoubleText.of(value).equals(cell) ? (Object) value : cell;
    }

    /** A {@code Long}, or the text where it does not fit one. */
    public static Object integer(String digits) {
        Numeral numeral = new Numeral();
        return numeral.parse(digits) && numeral.isInteger() ? (Object) numeral.integer() : digits;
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
}
