package io.gptree.bench;

import io.gptree.io.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** A Markdown table, and the forms that its figures take. A figure that was not measured is a dash. */
final class Table {
    private final StringBuilder text = new StringBuilder();

    Table(List<String> header) {
        row(header);
        row(Collections.nCopies(header.size(), "---"));
    }

    Table(String... header) {
        this(List.of(header));
    }

    void row(List<String> cells) {
        text.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    void row(String... cells) {
        row(List.of(cells));
    }

    static String number(double value, String unit) {
        if (!Double.isFinite(value)) {
            return "–";
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(value < 10 ? 2 : 3));
        return (value >= 100 ? Numbers.count(rounded.longValue()) : rounded.toPlainString()) + unit;
    }

    static String count(double value) {
        return Double.isNaN(value) ? "–" : Numbers.count(Math.round(value));
    }

    static String micros(double micros) {
        return micros >= 1e6
                ? number(micros / 1e6, " s")
                : micros >= 1000 ? number(micros / 1000, " ms") : number(micros, " µs");
    }

    static String seconds(double seconds) {
        return micros(seconds * 1e6);
    }

    static String times(double ratio) {
        return number(ratio, "×");
    }

    static String percent(double fraction) {
        return Double.isNaN(fraction) ? "–" : Math.round(100 * fraction) + "%";
    }

    static String megabytes(double bytes) {
        return number(bytes / 1e6, " MB");
    }

    @Override
    public String toString() {
        return text.toString();
    }

    /** For a ratio near 1. */
    static String finely(double ratio) {
        return Double.isNaN(ratio) ? times(ratio) : String.format(Locale.ROOT, "%.2f×", ratio);
    }
}
