package io.gptree.io.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as text. */
public final class Numbers {
    private Numbers() {}

    /** The shortest text that reads back as the same double, with an exponent only at extreme sizes. */
    public static String format(double value) {
        // As Numeral.format, which has no library to be quick with. Before Java 19, Double.toString is not always the
        // shortest.
        String text = NumberOutput.toString(value, true);
        if (text.indexOf('E') < 0 || Math.abs(value) < 1e-9 || Math.abs(value) >= 1e17) {
            return text;
        }
        String plain = new BigDecimal(text).stripTrailingZeros().toPlainString();
        return plain.indexOf('.') < 0 ? plain + ".0" : plain;
    }

    /** As {@link #format}, without the ".0" of a whole number. */
    public static String brief(double value) {
        String text = format(value);
        return text.endsWith(".0") && !text.equals("-0.0") ? text.substring(0, text.length() - 2) : text;
    }

    /** Appends what {@link #brief} gives. Most coordinates have at most seven decimals, which integer arithmetic finds sooner. */
    public static StringBuilder appendBrief(StringBuilder out, double value) {
        double size = Math.abs(value);
        long units = (long) Math.rint(size * 1e7);
        if (!(size > 0 && size < 1e7 && units / 1e7 == size)) {
            return out.append(brief(value));
        }
        int point = out.append(value < 0 ? "-" : "").append((int) size).length();
        // A leading 1 keeps the fraction's zeros, and then gives its place to the point.
        out.append((int) (units % 10_000_000) + 10_000_000).setCharAt(point, '.');
        int end = out.length();
        while (out.charAt(end - 1) == '0') {
            end--;
        }
        out.setLength(end - 1 == point ? point : end);
        return out;
    }

    /** For a person to read: six digits, or all those before the point. */
    public static String rounded(double value) {
        if (!Double.isFinite(value) || Math.abs(value) >= 1e5) {
            return brief(Math.rint(value));
        }
        return format(new BigDecimal(value).round(new MathContext(6)).doubleValue());
    }

    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** As in "1 feature" and "2,000 features". */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    public static String bytes(long bytes) {
        int power = Math.min(4, (int) (Math.log10((double) Math.max(1, bytes)) / 3));
        return power == 0
                ? bytes + " B"
                : String.format(Locale.ROOT, "%.1f %cB", bytes / Math.pow(1000, power), " kMGT".charAt(power));
    }
}
