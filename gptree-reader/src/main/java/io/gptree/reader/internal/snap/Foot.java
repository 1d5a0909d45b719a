package io.gptree.reader.internal.snap;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.PlanarMetric;
import io.gptree.reader.internal.shape.Shape;
import java.math.BigDecimal;
import java.math.MathContext;

/** The point of a run that is closest to the query's edges. Of several, it is the first along the run. */
final class Foot {
    /** A curved edge is halved until it is this share of a short one, about 200 m, and then counts as straight. */
    private static final double NEARLY_STRAIGHT = 1.0 / 64;

    private static final int MAX_HALVINGS = 36;

    double x;
    double y;

    /** The segment that it is on, from 0. */
    int segment;

    private final Shape query;
    private final Box box = new Box();
    private final Box edgeBox = new Box();
    private final double[] halves = new double[6];
    private Metric metric = new PlanarMetric();
    private double[] xy = halves;
    private double bestReduced;
    private double bestFraction;
    private int bestEdge;

    Foot(Shape query) {
        this.query = query;
    }

    /** Takes the run's distance, which spares measuring to most edges. */
    void find(Run run, Metric by, double distance) {
        metric = by;
        xy = run.xy;
        double reduced = metric.toReduced(distance);
        // The query's long edges may have been cut since, which rounds them.
        if (!search(run, metric.isExact() ? reduced : reduced * (1 + 1e-6) + 1e-10)) {
            search(run, Double.POSITIVE_INFINITY);
        }
        int at = 2 * segment;
        double[] edges = query.xy;
        boolean fromPoint = Predicates.isSameVertex(edges, bestEdge, edges, bestEdge + 2);
        if (bestReduced == 0 && fromPoint && Predicates.onSegment(xy, at, edges[bestEdge], edges[bestEdge + 1])) {
            x = edges[bestEdge];
            y = edges[bestEdge + 1];
            return;
        }
        double fraction = !Double.isNaN(bestFraction)
                ? bestFraction
                : fromPoint ? nearPoint(at) : metric.isExact() ? nearStraightEdge(at) : halve(at, 0)[0];
        x = between(xy[at], xy[at + 2], fraction);
        y = between(xy[at + 1], xy[at + 3], fraction);
    }

    private boolean search(Run run, double limit) {
        bestReduced = Double.NaN;
        for (int at = 0; at < run.end(); at += 2) {
            box.setSegment(xy, at);
            int node = 0;
            while (node < query.nodeCount()) {
                query.deadline.tick();
                double reach = Double.isNaN(bestReduced) ? limit : bestReduced;
                if (metric.isBeyond(
                        box, query.minX(node), query.minY(node), query.maxX(node), query.maxY(node), reach)) {
                    node = query.skip(node);
                    continue;
                }
                for (int edge = query.firstEdge(node); edge < query.endEdge(node); edge += 2) {
                    measure(at, edge, reach);
                }
                node++;
            }
        }
        return !Double.isNaN(bestReduced);
    }

    private void measure(int at, int edge, double limit) {
        boolean meet = edgeBox.setSegment(query.xy, edge).intersects(box) && Predicates.meet(xy, at, query.xy, edge);
        double reduced = meet ? 0 : metric.betweenSegments(query.xy, edge, xy, at, limit);
        double fraction = meet ? meeting(at, edge) : Double.NaN;
        if (reduced <= limit
                && (!(reduced >= bestReduced)
                        || (reduced == bestReduced && at == 2 * segment && fraction < bestFraction))) {
            bestReduced = reduced;
            bestFraction = fraction;
            bestEdge = edge;
            segment = at / 2;
        }
    }

    /** Where two segments that meet first do so. They may lie along each other. */
    private double meeting(int at, int edge) {
        double[] edges = query.xy;
        if (Predicates.onSegment(edges, edge, xy[at], xy[at + 1])) {
            return 0;
        }
        double first = Predicates.onSegment(edges, edge, xy[at + 2], xy[at + 3]) ? 1 : Double.NaN;
        for (int end = edge; end <= edge + 2; end += 2) {
            double own = Predicates.onSegment(xy, at, edges[end], edges[end + 1])
                    ? projection(xy, at, edges[end], edges[end + 1])
                    : Double.NaN;
            first = own < first || Double.isNaN(first) ? own : first;
        }
        if (!Double.isNaN(first)) {
            return first;
        }
        // Where the two are nearly parallel, plain arithmetic could put this anywhere.
        BigDecimal before = Predicates.determinant(
                edges[edge], edges[edge + 1], edges[edge + 2], edges[edge + 3], xy[at], xy[at + 1]);
        BigDecimal after = Predicates.determinant(
                edges[edge], edges[edge + 1], edges[edge + 2], edges[edge + 3], xy[at + 2], xy[at + 3]);
        return before.divide(before.subtract(after), MathContext.DECIMAL64).doubleValue();
    }

    /** Two straight segments that do not meet are closest at an end of one. */
    private double nearStraightEdge(int at) {
        double[] edges = query.xy;
        double least = Double.POSITIVE_INFINITY;
        double best = 0;
        for (int end = 0; end < 4; end++) {
            double[] own = end % 3 == 0 ? xy : edges;
            int vertex = end % 3 == 0 ? at + end / 3 * 2 : bestEdge + 2 * (end - 1);
            halves[0] = own[vertex];
            halves[1] = own[vertex + 1];
            halves[2] = own[vertex];
            halves[3] = own[vertex + 1];
            double reduced = end % 3 == 0
                    ? metric.betweenSegments(halves, 0, edges, bestEdge, least)
                    : metric.betweenSegments(halves, 0, xy, at, least);
            double fraction = end % 3 == 0 ? (end == 0 ? 0 : 1) : projection(xy, at, own[vertex], own[vertex + 1]);
            if (reduced < least || (reduced == least && fraction < best)) {
                least = reduced;
                best = fraction;
            }
        }
        return best;
    }

    /** On a piece that is nearly straight, the approach falls evenly, and the foot is where it passes zero. */
    private double nearPoint(int at) {
        double[] range = metric.isExact() ? new double[] {0, 1} : halve(at, NEARLY_STRAIGHT * metric.shortEdge());
        double early = approach(at, range[0]);
        double late = approach(at, range[1]);
        if (!(early > late)) {
            return early > 0 ? range[1] : range[0];
        }
        return Math.max(0, Math.min(1, range[0] + (range[1] - range[0]) * (early / (early - late))));
    }

    private double approach(int at, double fraction) {
        return metric.approach(
                between(xy[at], xy[at + 2], fraction),
                between(xy[at + 1], xy[at + 3], fraction),
                xy[at + 2] - xy[at],
                xy[at + 3] - xy[at + 1],
                query.xy[bestEdge],
                query.xy[bestEdge + 1]);
    }

    /** The fractions between which a piece of at most some size lies that is as near as the whole segment. */
    private double[] halve(int at, double size) {
        double from = 0;
        double share = 1;
        double extent = box.setSegment(xy, at).extent();
        for (int i = 0; i < MAX_HALVINGS && share * extent > size; i++) {
            share /= 2;
            for (int vertex = 0; vertex < 3; vertex++) {
                halves[2 * vertex] = between(xy[at], xy[at + 2], from + vertex * share);
                halves[2 * vertex + 1] = between(xy[at + 1], xy[at + 3], from + vertex * share);
            }
            double first = metric.betweenSegments(query.xy, bestEdge, halves, 0, Double.POSITIVE_INFINITY);
            from += metric.betweenSegments(query.xy, bestEdge, halves, 2, first) < first ? share : 0;
        }
        return size == 0 && from + share == 1 ? new double[] {1, 1} : new double[] {from, from + share};
    }

    private static double projection(double[] segment, int at, double px, double py) {
        double east = segment[at + 2] - segment[at];
        double north = segment[at + 3] - segment[at + 1];
        double unit = Math.scalb(1.0, -Math.getExponent(Math.abs(east) + Math.abs(north)));
        double fraction = ((px - segment[at]) * (east * unit) + (py - segment[at + 1]) * (north * unit))
                / (east * (east * unit) + north * (north * unit));
        return fraction > 0 ? Math.min(1, fraction) : 0;
    }

    private static double between(double from, double to, double fraction) {
        return fraction == 1 ? to : from + fraction * (to - from);
    }
}
