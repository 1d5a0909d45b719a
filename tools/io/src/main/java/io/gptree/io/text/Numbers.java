package io.gptree.io.text;

import io.gptree.format.value.DoubleText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as text. */
public final class Numbers {
    private Numbers() {}

    public static String brief(double value) {
        return DoubleText.appendBrief(new StringBuilder(), value).toString();
    }

    /** For a person to read: six digits, or all those before the point. */
    public static String rounded(double value) {
        if (!Double.isFinite(value) || Math.abs(value) >= 1e5) {
            return brief(Math.rint(value));
        }
        return DoubleText.of(new BigDecimal(value).round(new MathContext(6)).doubleValue());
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
