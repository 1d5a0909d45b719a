package io.gptree.io.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.gptree.format.value.DoubleText;
import io.gptree.format.value.IsoTime;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.Tag;
import io.gptree.format.value.TimeLayout;
import io.gptree.format.value.ValueBatch;
import io.gptree.io.refusal.BadRecordException;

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

    /**
     * Parses a table's cell. It is a number or a boolean if it is that value's own text and can mean nothing else. Otherwise it is a text,
     * which keeps what has been found of a plain decimal or an ISO time.
     */
    public static void putCell(ValueBatch row, String name, String text, int from, int to) {
        if (from == to) {
            row.put(name, null);
        } else if (text.charAt(from) > '9') {
            String cell = text.substring(from, to);
            row.put(name, cell.equals("true") || cell.equals("false") ? Boolean.valueOf(cell) : cell);
        } else if (!putShortNumber(row, name, text, from, to)) {
            putRest(row, name, text.substring(from, to));
        }
    }

    /** Returns false, having put nothing, unless it is a decimal with few digits, no leading zero and no sign but the minus of one below 0. */
    private static boolean putShortNumber(ValueBatch row, String name, String text, int from, int to) {
        int first = text.charAt(from) == '-' ? from + 1 : from;
        int point = to;
        long size = 0;
        for (int at = first; at < to; at++) {
            char next = text.charAt(at);
            if (next >= '0' && next <= '9' && at - from < MAX_SHORT_LENGTH) {
                size = 10 * size + next - '0';
            } else if (next == '.' && point == to && at + 1 < to) {
                point = at;
            } else {
                return false;
            }
        }
        int decimals = Math.max(0, to - point - 1);
        double value = size / Numeral.powerOfTen(decimals);
        if (point == first
                || (text.charAt(first) == '0' && point > first + 1)
                || (value < 1e-9 && (size > 0 || first > from))) {
            return false;
        } else if (decimals == 0) {
            row.putLong(name, first > from ? -size : size);
        } else if ((size % 10 == 0 && decimals > 1) || (decimals == 3 && to - from <= MAX_DOUBTFUL_LENGTH)) {
            row.put(name, Tag.NUMERAL, decimals, first > from ? -size : size);
        } else {
            // So few digits are the shortest that give their double.
            row.putDouble(name, first > from ? -value : value);
        }
        return true;
    }

    private static void putRest(ValueBatch row, String name, String cell) {
        IsoTime time = new IsoTime();
        if (time.parse(cell, false) && time.layout() != TimeLayout.NONE) {
            row.put(name, Tag.TIME, time.layout(), time.ticks());
            return;
        }
        Numeral numeral = new Numeral();
        double value = number(numeral, cell, 0, cell.length());
        if (!Double.isFinite(value)) {
            row.put(name, cell);
        } else if (numeral.isInteger()) {
            row.put(name, numeral.style() == 0 && !numeral.looksLikeCode() ? (Object) numeral.integer() : cell);
        } else {
            row.put(name, DoubleText.of(value).equals(cell) ? (Object) value : cell);
        }
    }

    /** A {@code Long}, or the text where it does not fit one. */
    public static Object integer(String digits) {
        Numeral numeral = new Numeral();
        return numeral.parse(digits) && numeral.isInteger() ? (Object) numeral.integer() : digits;
    }

    public static Object unsigned(long bits) {
        return bits >= 0 ? bits : Long.toUnsignedString(bits);
    }
}
