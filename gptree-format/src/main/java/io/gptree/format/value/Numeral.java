package io.gptree.format.value;

/**
 * A 64-bit integer or a double, given as such or in decimal text. The two kinds compare exactly. One instance is reused from value to
 * value.
 *
 * <p>The text is a sign, digits with at most one decimal mark, and an exponent. As people write them, the digits may also be in groups.
 */
public final class Numeral {
    /** The {@link #style} of an integer whose digits are in groups. */
    public static final int GROUPED_STYLE = 1 << 8;

    private static final int MAX_LENGTH = 1100;
    private static final int MAX_KEY_LENGTH = 64;
    private static final int MAX_KEY_EXPONENT_DIGITS = 3;
    private static final int MAX_EXPONENT_DIGITS = 8;
    private static final long MAX_EXACT = 1L << 53;
    private static final char MINUS_SIGN = '\u2212';
    private static final String SPACERS = " \u00a0\u202f\u2009'\u2019";
    private static final double[] POWERS = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    /** Well above the relative error of an estimate. */
    private static final double DOUBT = 1e-13;

    /** What may stand among the digits. */
    public enum Marks {
        /** A decimal point alone. */
        PLAIN('.', '.'),
        POINT('.', ','),
        COMMA(',', '.');

        private final char decimal;
        private final char group;

        Marks(char decimal, char group) {
            this.decimal = decimal;
            this.group = group;
        }
    }

    private boolean isInteger;
    private long integer;
    private double real;

    /** Whether the double is only an estimate. Rounding many digits rightly needs a string, and is seldom called for. */
    private boolean isUnrounded;

    /** The last text, and how it was written. */
    private CharSequence text = "";

    private int start;
    private int end;
    private Marks marks = Marks.PLAIN;
    private int wholeDigits;
    private int significant;
    private int decimals;
    private int trailingZeros;
    private int exponentDigits;
    private int writtenExponent;
    private boolean hasMark;
    private boolean isGrouped;

    /** Negative, so that the least long fits. Those that do not fit are cut. */
    private long digits;

    private int cut;

    public void set(long value) {
        set((double) value);
        isInteger = true;
        integer = value;
    }

    public void set(double value) {
        isInteger = false;
        real = value;
        isUnrounded = false;
    }

    /** For stored text, of which the format counts only a short number as one. */
    public boolean parse(CharSequence stored) {
        return stored.length() <= MAX_KEY_LENGTH
                && parse(stored, 0, stored.length(), Marks.PLAIN)
                && exponentDigits <= MAX_KEY_EXPONENT_DIGITS;
    }

    /** Returns false unless all of the range is a number. The text must not change while this is in use. */
    public boolean parse(CharSequence source, int from, int to, Marks allowed) {
        if (from >= to || to - from > MAX_LENGTH) {
            return false;
        }
        text = source;
        start = from;
        end = to;
        marks = allowed;
        char first = source.charAt(from);
        boolean negative = first == '-' || (first == MINUS_SIGN && allowed != Marks.PLAIN);
        int at = readDigits(negative || first == '+' ? from + 1 : from);
        if (at < 0 || wholeDigits + decimals == 0 || !readExponent(at)) {
            return false;
        } else if (at == to && !hasMark && cut == 0 && (negative || digits != Long.MIN_VALUE)) {
            set(negative ? digits : -digits);
        } else {
            setDecimal(negative);
        }
        return true;
    }

    /** Returns where they end, or -1 if their groups are wrong. */
    private int readDigits(int from) {
        digits = 0;
        cut = 0;
        significant = 0;
        trailingZeros = 0;
        int at = readRun(from);
        wholeDigits = at - from;
        char spacer = at + 1 < end && marks != Marks.PLAIN ? text.charAt(at) : '0';
        isGrouped = (spacer == marks.group || SPACERS.indexOf(spacer) >= 0) && wholeDigits > 0;
        if (isGrouped && (wholeDigits > 3 || text.charAt(from) == '0')) {
            return -1;
        }
        int group = 3;
        while (isGrouped && at < end && text.charAt(at) == spacer) {
            int next = readRun(at + 1);
            group = next - at - 1;
            // India has groups of two before the last.
            if (group != 3 && !(group == 2 && spacer == ',')) {
                return -1;
            }
            wholeDigits += group;
            at = next;
        }
        hasMark = at < end && text.charAt(at) == marks.decimal;
        int after = hasMark ? readRun(at + 1) : at;
        decimals = hasMark ? after - at - 1 : 0;
        return group == 3 ? after : -1;
    }

    private int readRun(int from) {
        int at = from;
        long sum = digits;
        int counted = significant;
        int zeros = trailingZeros;
        for (; at < end; at++) {
            int digit = text.charAt(at) - '0';
            if (digit < 0 || digit > 9) {
                break;
            }
            if (cut > 0 || (sum <= Long.MIN_VALUE / 10 && sum < (Long.MIN_VALUE + digit) / 10)) {
                cut++;
            } else {
                sum = 10 * sum - digit;
            }
            counted += sum != 0 ? 1 : 0;
            zeros = digit == 0 ? zeros + 1 : 0;
        }
        digits = sum;
        significant = counted;
        trailingZeros = zeros;
        return at;
    }

    private boolean readExponent(int at) {
        exponentDigits = 0;
        writtenExponent = 0;
        if (at == end) {
            return true;
        }
        boolean signed = at + 1 < end && (text.charAt(at + 1) == '-' || text.charAt(at + 1) == '+');
        int first = at + (signed ? 2 : 1);
        exponentDigits = end - first;
        int value = (text.charAt(at) | 0x20) == 'e' && exponentDigits > 0 && exponentDigits <= MAX_EXPONENT_DIGITS
                ? digits(text, first, exponentDigits)
                : -1;
        writtenExponent = signed && text.charAt(at + 1) == '-' ? -value : value;
        return value >= 0;
    }

    private void setDecimal(boolean negative) {
        int exponent = writtenExponent + cut - decimals;
        int places = Math.abs(exponent);
        double power = places < POWERS.length ? POWERS[places] : Math.pow(10, places);
        double size = exponent < 0 ? Math.abs((double) digits) / power : Math.abs((double) digits) * power;
        set(negative ? -size : size);
        // With both operands exact, the one operation rounds rightly.
        isUnrounded = cut > 0 || digits < -MAX_EXACT || places >= POWERS.length;
        if (!(size > 1e-200 && size < 1e200)) {
            exact();
        }
    }

    /** Exact, for an exponent from 0 to 22. */
    public static double powerOfTen(int exponent) {
        return POWERS[exponent];
    }

    /** The text of a {@link Tag#NUMERAL}. */
    public static String text(int decimals, long digits) {
        String size = Long.toString(Math.abs(digits));
        StringBuilder text = new StringBuilder(digits < 0 ? "-" : "");
        text.append("0".repeat(Math.max(0, decimals + 1 - size.length()))).append(size);
        return text.insert(text.length() - decimals, '.').toString();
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

    /** Of one that {@link #isInteger}. */
    public long integer() {
        return integer;
    }

    /** Whether {@link #exact} costs nothing. */
    public boolean isRounded() {
        return !isUnrounded;
    }

    /** The nearest double. */
    public double exact() {
        if (isUnrounded) {
            set(Double.parseDouble(plain()));
        }
        return real;
    }

    /** The last text, with a decimal point and no groups. */
    String plain() {
        StringBuilder plain = new StringBuilder();
        for (int at = start; at < end; at++) {
            char c = text.charAt(at);
            if (c == marks.decimal || (c != marks.group && SPACERS.indexOf(c) < 0)) {
                plain.append(c == marks.decimal ? '.' : c == MINUS_SIGN ? '-' : c);
            }
        }
        return plain.toString();
    }

    /** The digits after the last text's mark, or -1 if it has none. */
    public int decimals() {
        return hasMark ? decimals : -1;
    }

    /** Whether the last text has a leading zero, or more digits than its number can tell apart, as a code may. */
    public boolean looksLikeCode() {
        int first = isDigit(text, start) ? start : start + 1;
        return (wholeDigits > 1 && text.charAt(first) == '0')
                || (!isInteger
                        && (decimals() < 0 && exponentDigits == 0
                                || significant - trailingZeros > 17
                                || !Double.isFinite(real)));
    }

    /**
     * Two texts of one number have the same style only if they are alike. It is 0 for the shortest, and below 256 for one that differs
     * from that only by zeros after its mark.
     */
    public int style() {
        int zeros = !hasMark ? 0 : decimals == 0 ? 255 : Math.min(254, Math.min(decimals, trailingZeros));
        int oddities = (isGrouped ? 1 : 0)
                | (text.charAt(start) == '+' ? 2 : 0)
                | (wholeDigits == 0 ? 4 : 0)
                | (digits == 0 && text.charAt(start) == '-' ? 8 : 0);
        return zeros | oddities << 8 | (exponentDigits == 0 ? 0 : writtenExponent << 1 & 0xFFF | 1) << 12;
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
    public int compareForms(Numeral other) {
        return isInteger != other.isInteger ? (isInteger ? -1 : 1) : Double.compare(real, other.real);
    }

    public StringBuilder appendTo(StringBuilder out) {
        return isInteger ? out.append(integer) : out.append(DoubleText.of(exact()));
    }
}
