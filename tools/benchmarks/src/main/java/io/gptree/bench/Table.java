package io.gptree.bench;

import io.gptree.io.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;

/** A Markdown table, and the forms that its figures take. A figure that was not measured is a dash. */
class Table {
    final List<List<String>> lines = new ArrayList<>();

    /** A table with a row for each subject, which is filled a column at a time. */
    static final class ByColumn<T> extends Table {
        private final List<T> subjects;
        private final ToDoubleBiFunction<T, String> figures;

        private ByColumn(List<T> subjects, ToDoubleBiFunction<T, String> figures) {
            this.subjects = subjects;
            this.figures = figures;
            subjects.forEach(subject -> row());
        }

        ByColumn<T> column(String header, DoubleFunction<String> form, String figure) {
            return column(header, subject -> form.apply(figures.applyAsDouble(subject, figure)));
        }

        ByColumn<T> ratio(String header, String figure, String over) {
            return column(header, row -> times(figures.applyAsDouble(row, figure) / figures.applyAsDouble(row, over)));
        }

        ByColumn<T> column(String header, Function<T, String> cell) {
            lines.get(0).add(header);
            lines.get(1).add("---");
            for (int i = 0; i < subjects.size(); i++) {
                lines.get(2 + i).add(cell.apply(subjects.get(i)));
            }
            return this;
        }
    }

    Table(String... header) {
        row(header);
        lines.add(new ArrayList<>(Collections.nCopies(header.length, "---")));
    }

    /** @param figures gives a subject's figure of a name */
    static <T> ByColumn<T> of(List<T> subjects, ToDoubleBiFunction<T, String> figures) {
        return new ByColumn<>(subjects, figures);
    }

    void row(String... cells) {
        lines.add(new ArrayList<>(List.of(cells)));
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

    static String kilobytes(double bytes) {
        return count(bytes / 1000) + " kB";
    }

    static String megabytes(double bytes) {
        return number(bytes / 1e6, " MB");
    }

    @Override
    public String toString() {
        return lines.stream()
                .map(cells -> "| " + String.join(" | ", cells) + " |\n")
                .collect(Collectors.joining());
    }

    /** For a ratio near 1. */
    static String finely(double ratio) {
        return Double.isNaN(ratio) ? times(ratio) : String.format(Locale.ROOT, "%.2f×", ratio);
    }
}
