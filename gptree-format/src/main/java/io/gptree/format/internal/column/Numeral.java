package io.gptree.format.internal.column;

import org.jspecify.annotations.Nullable;

/** A 64-bit integer or a double, given as such or in decimal text. The two kinds compare exactly. Reused, like a {@link Scalar}. */
public final class Numeral {
    private static final int MAX_LENGTH = 64;
    private static final int MAX_EXPONENT_DIGITS = 3;
    private static final long MAX_EXACT = 1L << 53;
    private static final double[] POWERS = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    /** Well above the relative error of an estimate. */
    private static final double DOUBT = 1e-13;

    private boolean isInteger;
    private long integer;
    private double real;

    /** The text, while the double is only an estimate. Rounding many digits rightly needs a string, and is seldom called for. */
    private @Nullable CharSequence unrounded;

    void set(long value) {
        set((double) value);
        isInteger = true;
        integer = value;
    }

    void set(double value) {
        isInteger = false;
        real = value;
        unrounded = null;
    }

    /** Takes a sign, digits with at most one point, and an exponent. Returns false for any other text. */
    boolean parse(CharSequence text) {
        unrounded = null;
        int end = text.length();
        boolean negative = text.charAt(0) == '-';
        int at = negative || text.charAt(0) == '+' ? 1 : 0;
        // Negative, so that the least long fits.
        long digits = 0;
        int exponent = 0;
        int seen = 0;
        boolean point = false;
        boolean cut = false;
        for (; at < end && end <= MAX_LENGTH && (isDigit(text, at) || (text.charAt(at) == '.' && !point)); at++) {
            int digit = text.charAt(at) - '0';
            if (digit < 0) {
                point = true;
                continue;
            }
            seen++;
            cut |= digits < (Long.MIN_VALUE + digit) / 10;
            digits = cut ? digits : 10 * digits - digit;
            exponent += (cut ? 1 : 0) - (point ? 1 : 0);
        }
        int written = seen > 0 && at < end ? exponentAt(text, at) : 0;
        if (seen == 0 || written == Integer.MIN_VALUE) {
            return false;
        }
        if (at == end && !point && !cut && (negative || digits != Long.MIN_VALUE)) {
            set(negative ? digits : -digits);
        } else {
            setDecimal(text, digits, exponent + written, negative, cut);
        }
        return true;
    }

    private void setDecimal(CharSequence text, long negatedDigits, int exponent, boolean negative, boolean cut) {
        int places = Math.abs(exponent);
        double power = places < POWERS.length ? POWERS[places] : Math.pow(10, places);
        double size = exponent < 0 ? -(double) negatedDigits / power : -(double) negatedDigits * power;
        set(negative ? -size : size);
        // With both operands exact, the one operation rounds rightly.
        unrounded = cut || negatedDigits < -MAX_EXACT || places >= POWERS.length ? text : null;
        if (!(size > 1e-200 && size < 1e200)) {
            exact();
        }
    }

    /** The least int if the rest of the text is no exponent. */
    private static int exponentAt(CharSequence text, int from) {
        int end = text.length();
        boolean signed = from + 1 < end && (text.charAt(from + 1) == '-' || text.charAt(from + 1) == '+');
        int first = from + (signed ? 2 : 1);
        int value = (text.charAt(from) | 0x20) == 'e' && first < end && end - first <= MAX_EXPONENT_DIGITS
                ? digits(text, first, end - first)
                : -1;
        return value < 0 ? Integer.MIN_VALUE : text.charAt(from + 1) == '-' ? -value : value;
    }

    /** The number that so many digits spell, or -1 if they are not all there. */
    static int digits(CharSequence text, int from, int count) {
        int value = 0;
        for (int at = from; at < from + count; at++) {
            if (!isDigit(text, at)) {
                return -1;
            }
            value = 10 * value + text.charAt(at) - '0';
        }
        return value;
    }

    static boolean isDigit(CharSequence text, int at) {
        return at < text.length() && (char) (text.charAt(at) - '0') <= 9;
    }

    public boolean isInteger() {
        return isInteger;
    }

    /** The nearest double. */
    public double exact() {
        if (unrounded != null) {
            set(Double.parseDouble(unrounded.toString()));
        }
        return real;
    }

    public int compareWith(Numeral other) {
        if (isInteger && other.isInteger) {
            return Long.compare(integer, other.integer);
        }
        if (Math.abs(real - other.real) > DOUBT * Math.abs(real) || exact() != other.exact()) {
            return real < other.real ? -1 : 1;
        }
        // Beyond 2^53, several integers round to one double.
        return isInteger
                ? compareToRounded(integer, real)
                : other.isInteger ? -compareToRounded(other.integer, real) : 0;
    }

    private static int compareToRounded(long integer, double rounded) {
        return rounded == 0x1p63 ? -1 : Long.compare(integer, (long) rounded);
    }

    /** Orders equal numbers: an integer before a double, and -0.0 before 0.0. */
    int compareForms(Numeral other) {
        return isInteger != other.isInteger ? (isInteger ? -1 : 1) : Double.compare(real, other.real);
    }

    public StringBuilder appendTo(StringBuilder out) {
        return isInteger ? out.append(integer) : out.append(exact());
    }
}
