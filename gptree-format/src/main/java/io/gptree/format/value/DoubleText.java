package io.gptree.format.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.LongStream;

/** Prints a double with the fewest digits that read back as it. Before Java 19, {@code Double.toString} does not always. */
public final class DoubleText {

    /** Any decimal of so many digits survives a double. */
    private static final int SAFE_DIGITS = 15;

    private static final int FRACTION_BITS = 52;
    private static final long[] POWERS_OF_FIVE =
            LongStream.iterate(1, power -> 5 * power).limit(23).toArray();

    private record Decimal(long digits, int scale) {
        Decimal withoutZeros() {
            long rest = digits;
            int places = scale;
            for (; rest != 0 && rest % 10_000 == 0; places -= 4) {
                rest /= 10_000;
            }
            for (; rest != 0 && rest % 10 == 0; places--) {
                rest /= 10;
            }
            return new Decimal(rest, places);
        }
    }

    private DoubleText() {}

    /** With at least one digit after the point. Only an extreme one gets an exponent. */
    public static String of(double value) {
        return append(new StringBuilder(), value).toString();
    }

    public static StringBuilder append(StringBuilder out, double value) {
        return append(out, value, ".0");
    }

    /** The same, but a whole number has no point. */
    public static StringBuilder appendBrief(StringBuilder out, double value) {
        return append(out, value, "");
    }

    private static StringBuilder append(StringBuilder out, double value, String afterWhole) {
        if (Double.compare(value, 0) == 0) {
            return out.append('0').append(afterWhole);
        } else if (value == 0 || !Double.isFinite(value)) {
            return out.append(value);
        }
        Decimal shortest = decimalOf(Math.abs(value));
        int first = out.append(value < 0 ? "-" : "").length();
        int digits = out.append(shortest.digits).length() - first;
        int whole = digits - shortest.scale();
        if (Math.abs(value) < 1e-9 || Math.abs(value) >= 1e17) {
            return out.insert(first + 1, digits == 1 ? ".0" : ".").append('E').append(whole - 1);
        }
        return whole >= digits
                ? out.append("0".repeat(whole - digits)).append(afterWhole)
                : whole > 0 ? out.insert(first + whole, '.') : out.insert(first, "0." + "0".repeat(-whole));
    }

    /** The fewest digits after the point that read back as a double, or -1 if it needs over 15 in all. */
    public static int shortestDecimals(double value) {
        for (int places = 0;
                places < POWERS_OF_FIVE.length && Math.abs(value) * Numeral.powerOfTen(places) < 1e15;
                places++) {
            if (Math.rint(value * Numeral.powerOfTen(places)) / Numeral.powerOfTen(places) == value) {
                return places;
            }
        }
        return -1;
    }

    /** Of a finite size. */
    static BigDecimal shortest(double size) {
        Decimal shortest = decimalOf(size);
        return BigDecimal.valueOf(shortest.digits, shortest.scale);
    }

    /** A size is m / 2^n, so with k decimals its digits are m * 5^k / 2^(n - k), which 128 bits mostly hold. */
    private static Decimal decimalOf(double size) {
        long fraction = Double.doubleToRawLongBits(size) & (1L << FRACTION_BITS) - 1;
        long mantissa = fraction | 1L << FRACTION_BITS;
        int exponent = Math.getExponent(size);
        // 1233 / 4096 is the logarithm of 2, near enough.
        int places = SAFE_DIGITS - 1 - ((exponent + 1) * 1233 >> 12);
        for (; places >= 0 && places < POWERS_OF_FIVE.length && exponent + places < FRACTION_BITS; places++) {
            long power = POWERS_OF_FIVE[places];
            int shift = FRACTION_BITS - exponent - places;
            long digits = Math.multiplyHigh(mantissa, power) << -shift | mantissa * power >>> shift;
            long below = mantissa * power & (1L << shift) - 1;
            long above = (1L << shift) - below;
            boolean roundsUp = above < below || (above == below && digits % 2 == 1);
            // The next double is 5^k away, or half of that below a power of two.
            if ((roundsUp ? 2 * above : fraction == 0 ? 4 * below : 2 * below) < power) {
                return new Decimal(roundsUp ? digits + 1 : digits, places).withoutZeros();
            }
        }
        for (int precision = SAFE_DIGITS; ; precision++) {
            BigDecimal rounded = new BigDecimal(size, new MathContext(precision, RoundingMode.HALF_EVEN));
            if (Double.parseDouble(rounded.toString()) == size) {
                return new Decimal(rounded.unscaledValue().longValue(), rounded.scale()).withoutZeros();
            }
        }
    }
}
