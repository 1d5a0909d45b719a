package io.gptree.reader.internal.overlap;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.metric.Metric;
import java.util.Arrays;

/**
 * The area of a box that lies in two shapes, from their edges in it. The box is cut into upright slabs in which no edge ends or crosses
 * another, and each slab is swept from south to north.
 *
 * <p>Which edges a sweep passes is decided exactly. Their order and the cuts are rounded, but a mistake there moves only a sliver as thin as
 * the rounding. So nothing relies on a shape being valid.
 */
final class Trapezoids {
    /** In place of an edge, the box's south or north side. */
    private static final int SIDE = -1;

    /** Above the relative error of a height. */
    private static final double HEIGHT_ERROR = 0x1p-49;

    /** Where Gauss's rule of two points looks, from the middle of a piece of width 1. */
    private static final double GAUSS = 0.5 / Math.sqrt(3);

    private final Edges edges;
    private final Holders ofFirst;
    private final Holders ofSecond;
    private final Deadline deadline;
    private final Box scratch = new Box();

    private Box box = scratch;
    private int firstEdges;
    private double[] cuts = new double[64];
    private int cutCount;

    /** Each slab sorts its edges among their own places here, so that the next finds few out of order. */
    private int[] order = new int[0];

    /** The places of the edges that the sweep passes. */
    private int[] passed = new int[0];

    private int passedCount;
    private double[] heights = new double[0];

    /** The holders are of the box's south-west corner. */
    Trapezoids(Edges edges, Holders ofFirst, Holders ofSecond, Deadline deadline) {
        this.edges = edges;
        this.ofFirst = ofFirst;
        this.ofSecond = ofSecond;
        this.deadline = deadline;
    }

    /** The first so many edges are the first shape's. */
    double area(Box window, int edgesOfFirst, Metric metric) {
        box = window;
        firstEdges = edgesOfFirst;
        if (order.length < edges.size) {
            order = new int[edges.owners.length];
            heights = new double[order.length];
            passed = new int[order.length];
        }
        for (int edge = 0; edge < edges.size; edge++) {
            order[edge] = edge;
        }
        findCuts();
        double area = 0;
        double x = box.minX;
        for (int i = 1; i < cutCount; i++) {
            if (cuts[i - 1] < cuts[i]) {
                double middle = cuts[i - 1] / 2 + cuts[i] / 2;
                walkAlongSouth(x, middle);
                x = middle;
                area += sweep(cuts[i - 1], middle, cuts[i], metric);
            }
        }
        return area;
    }

    private void findCuts() {
        double[] xy = edges.xy;
        cuts[0] = box.minX;
        cuts[1] = box.maxX;
        cutCount = 2;
        for (int at = 0; at < 4 * edges.size; at += 4) {
            deadline.tick();
            cut(xy[at]);
            cut(xy[at + 2]);
            cutAtLevel(at, box.minY);
            cutAtLevel(at, box.maxY);
            scratch.setSegment(xy, at);
            for (int other = 0; other < at; other += 4) {
                if (Predicates.overlaps(xy, other, scratch) && Predicates.crossProperly(xy, at, xy, other)) {
                    cut(xy[at] + Crossing.fraction(xy, at, xy, other) * (xy[at + 2] - xy[at]));
                }
            }
        }
        Arrays.sort(cuts, 0, cutCount);
    }

    private void cutAtLevel(int at, double y) {
        double[] xy = edges.xy;
        if (Math.min(xy[at + 1], xy[at + 3]) < y && y < Math.max(xy[at + 1], xy[at + 3])) {
            cut(xy[at] + (y - xy[at + 1]) / (xy[at + 3] - xy[at + 1]) * (xy[at + 2] - xy[at]));
        }
    }

    private void cut(double x) {
        if (x > box.minX && x < box.maxX) {
            if (cutCount == cuts.length) {
                cuts = Arrays.copyOf(cuts, 2 * cutCount);
            }
            cuts[cutCount++] = x;
        }
    }

    private void walkAlongSouth(double fromX, double toX) {
        for (int edge = 0; edge < edges.size; edge++) {
            if ((edges.xy[4 * edge + 1] > box.minY) != (edges.xy[4 * edge + 3] > box.minY)
                    && Predicates.flips(edges.xy, 4 * edge, fromX, box.minY, toX, box.minY)) {
                cross(edge);
            }
        }
    }

    private void cross(int edge) {
        (edge < firstEdges ? ofFirst : ofSecond).cross(edges.owners[edge]);
    }

    /** Goes north over the edges, and comes back. */
    private double sweep(double west, double middle, double east, Metric metric) {
        deadline.tick();
        findPassed(middle);
        double area = 0;
        int below = SIDE;
        for (int i = 0; i <= passedCount; i++) {
            int above = i < passedCount ? order[passed[i]] : SIDE;
            if (ofFirst.any() && ofSecond.any()) {
                area += between(below, above, west, east, metric);
            }
            if (above != SIDE) {
                cross(above);
            }
            below = above;
        }
        for (int i = 0; i < passedCount; i++) {
            cross(order[passed[i]]);
        }
        return area;
    }

    /** From south to north. */
    private void findPassed(double x) {
        double[] xy = edges.xy;
        passedCount = 0;
        for (int place = 0; place < edges.size; place++) {
            int edge = order[place];
            if ((xy[4 * edge] > x) != (xy[4 * edge + 2] > x)
                    && Predicates.flips(xy, 4 * edge, x, box.minY, x, box.maxY)) {
                heights[edge] = height(edge, x);
                int i = passedCount++;
                passed[i] = place;
                for (; i > 0 && heights[order[passed[i - 1]]] > heights[edge]; i--) {
                    order[passed[i]] = order[passed[i - 1]];
                }
                order[passed[i]] = edge;
            }
        }
    }

    /** Above the box's south side, which keeps the digits that count. Beyond its ends an edge is level. */
    private double height(int edge, double x) {
        double[] xy = edges.xy;
        int at = 4 * edge;
        double along = (x - xy[at]) / (xy[at + 2] - xy[at]);
        double rise = along >= 1 ? xy[at + 3] - xy[at + 1] : along > 0 ? along * (xy[at + 3] - xy[at + 1]) : 0;
        return Math.max(0, Math.min(box.maxY - box.minY, xy[at + 1] - box.minY + rise));
    }

    private double between(int below, int above, double west, double east, Metric metric) {
        double low = below == SIDE ? 0 : height(below, west);
        double lowRise = below == SIDE ? 0 : height(below, east) - low;
        double high = above == SIDE ? box.maxY - box.minY : height(above, west);
        double highRise = above == SIDE ? 0 : height(above, east) - high;
        // Shapes that only touch share nothing, and not a sliver of rounding.
        if (high - low + (highRise - lowRise) / 2 <= error(below) + error(above)) {
            return 0;
        }
        double rise = Math.max(Math.abs(lowRise), Math.abs(highRise));
        // Over a short edge the rule is right to about 1e-11, and on a plane it is exact.
        int pieces = 1 + (int) (rise / metric.shortEdge());
        double sum = 0;
        for (int point = 0; point < 2 * pieces; point++) {
            double along = ((point >> 1) + 0.5 + (point % 2 == 0 ? -GAUSS : GAUSS)) / pieces;
            sum += metric.stripArea(box.minY + low + along * lowRise, high - low + along * (highRise - lowRise));
        }
        return sum / (2 * pieces) * (east - west);
    }

    private double error(int edge) {
        return edge == SIDE
                ? 0
                : HEIGHT_ERROR
                        * (Math.abs(edges.xy[4 * edge + 1] - box.minY) + Math.abs(edges.xy[4 * edge + 3] - box.minY));
    }
}
