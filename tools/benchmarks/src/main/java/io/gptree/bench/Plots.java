package io.gptree.bench;

import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;

/** One plot of the docs, as SVG. Times and ratios are on logarithmic axes. */
final class Plots {
    private static final String OURS = "#1565d8";
    private static final String THEIRS = "#d9822b";
    private static final String GRID = "#d5dae0";

    private final Results results;
    private final Formatter svg = new Formatter(Locale.ROOT);

    Plots(Results results) {
        this.results = results;
    }

    /** A bar for each workload's speed-up over tuned JTS, with a tick at that over the best peer. */
    String speedUps() {
        List<QueryTables.Case> cases = QueryTables.headlineCases();
        int left = 210;
        QueryTables times = new QueryTables(results);
        int decade = 220;
        int bottom = 34 + 18 * cases.size();
        text(left, 18, "start", "Speed-up over tuned JTS. The tick is that over the best peer, native ones included.");
        for (int power = 0; power <= 2; power++) {
            line(left + power * decade, 28, left + power * decade, bottom, GRID, 1);
            text(left + power * decade, bottom + 16, "middle", Table.times(Math.pow(10, power)));
        }
        for (int i = 0; i < cases.size(); i++) {
            QueryTables.Case row = cases.get(i);
            double ratio = times.speedUp(row, "jts");
            double best = times.speedUp(row, times.bestPeer(row));
            int y = 40 + 18 * i;
            text(left - 48, y + 4, "end", row.workload() + ", " + row.data());
            if (!Double.isNaN(ratio)) {
                line(left, y, left + decade * Math.log10(ratio), y, best < 1 ? THEIRS : OURS, 12);
                line(left + decade * Math.log10(best), y - 8, left + decade * Math.log10(best), y + 8, "#111", 2);
                text(left + decade * Math.log10(Math.max(ratio, 1)) + 6, y + 4, "start", Table.times(ratio));
            }
        }
        return finish(780, bottom + 28);
    }

    /** Throughput on roads against the size of the data, ε and k. */
    String sweeps() {
        List<String> sizes = List.of("0.1 M", "0.3 M", "1 M");
        List<String> epsilons = List.of("0.1", "0.25", "0.5", "1");
        panel(0, "range-small, by roads indexed", sizes, i -> Suite.ROAD_SIZES.get(i) + "/range-small");
        panel(1, "distance, by ε over width", epsilons, i -> "roads/" + Suite.EPSILONS.get(i));
        panel(2, "knn, by k", List.of("1", "5", "20", "50"), i -> "roads/" + Suite.KS.get(i));
        for (int power = 1; power <= 6; power++) {
            text(66, height(Math.pow(10, power)) + 4, "end", Table.count(Math.pow(10, power)));
        }
        text(6, 18, "start", "queries/s");
        line(80, 292, 104, 292, OURS, 3);
        text(110, 296, "start", "GP-Tree");
        line(190, 292, 214, 292, THEIRS, 3);
        text(220, 296, "start", "tuned JTS");
        return finish(800, 308);
    }

    private void panel(int place, String title, List<String> labels, IntFunction<String> key) {
        int left = 80 + 240 * place;
        double step = 180.0 / (labels.size() - 1);
        text(left + 105, 18, "middle", title);
        for (int power = 1; power <= 6; power++) {
            line(left, height(Math.pow(10, power)), left + 210, height(Math.pow(10, power)), GRID, 1);
        }
        for (int i = 0; i < labels.size(); i++) {
            double x = left + 15 + i * step;
            text(x, 270, "middle", labels.get(i));
            for (String contender : i == 0 ? List.<String>of() : List.of("gptree", "jts")) {
                double from = height(1e6 / results.get(key.apply(i - 1), contender, "us"));
                double to = height(1e6 / results.get(key.apply(i), contender, "us"));
                if (!Double.isNaN(from + to)) {
                    line(x - step, from, x, to, contender.equals("jts") ? THEIRS : OURS, 3);
                }
            }
        }
    }

    private static double height(double perSecond) {
        return 292 - 42 * Math.log10(perSecond);
    }

    private void line(double x1, double y1, double x2, double y2, String colour, int width) {
        svg.format(
                "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"%d\"/>\n",
                x1, y1, x2, y2, colour, width);
    }

    private void text(double x, double y, String anchor, String text) {
        svg.format("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, text);
    }

    private String finish(int width, int height) {
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + width + "\" height=\"" + height
                + "\" font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
                + svg + "</svg>\n";
    }
}
