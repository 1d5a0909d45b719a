package io.gptree.reader.internal.overlap;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.shape.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How much of some lines, or how many of some points, lie in a shape or on it. It halves them until a piece is clear of its edges. */
final class SharedLength {
    private final Edges edges = new Edges();
    private final Holders holders = new Holders();
    private final Box box = new Box();
    private final double[] segment = new double[4];
    private final List<Crossing> crossings = new ArrayList<>();

    /**
     * Measures what one shape has of a dimension, 0 or 1, near a box.
     *
     * @param region null for one that covers all
     */
    double within(Box bounds, Outline measured, int dimension, @Nullable Outline region, Metric metric) {
        int wanted = dimension == 0 ? Shape.POINT : Shape.LINE;
        edges.size = 0;
        measured.forEachEdge(bounds, null, (xy, at, owner) -> {
            if (owner == wanted && (dimension == 0 || !Predicates.isSameVertex(xy, at, xy, at + 2))) {
                edges.add(xy, at, owner);
            }
            return true;
        });
        return region == null
                ? whole(0, edges.size, metric)
                : edges.size == 0 ? 0 : within(0, edges.size, region, metric);
    }

    private double whole(int from, int to, Metric metric) {
        double[] xy = edges.xy;
        double sum = 0;
        for (int at = 4 * from; at < 4 * to; at += 4) {
            sum += edges.owners[from] == Shape.POINT ? 1 : metric.length(xy[at], xy[at + 1], xy[at + 2], xy[at + 3]);
        }
        return sum;
    }

    private double within(int from, int to, Outline region, Metric metric) {
        if (region.isUniform(box.setPath(edges.xy, 4 * from, 2 * (to - from)))) {
            return region.holders(box.minX, box.minY, holders).any() ? whole(from, to, metric) : 0;
        } else if (to - from > 1) {
            int middle = (from + to) >>> 1;
            return within(from, middle, region, metric) + within(middle, to, region, metric);
        }
        // An edge that touches the box of a point passes through it.
        return edges.owners[from] == Shape.POINT ? 1 : ofSegment(from, region, metric);
    }

    private double ofSegment(int edge, Outline region, Metric metric) {
        System.arraycopy(edges.xy, 4 * edge, segment, 0, 4);
        crossings.clear();
        region.forEachEdge(box, segment, this::meet);
        crossings.sort(Comparator.comparingDouble(Crossing::fraction));
        region.holders(segment[0], segment[1], holders);
        double length = 0;
        double last = 0;
        int alongside = 0;
        for (Crossing crossing : crossings) {
            length += holders.any() || alongside > 0 ? stretch(last, crossing.fraction(), metric) : 0;
            last = crossing.fraction();
            alongside += crossing.alongside();
            if (crossing.polygon() >= 0) {
                holders.cross(crossing.polygon());
            }
        }
        return length + (holders.any() ? stretch(last, 1, metric) : 0);
    }

    /** The whole segment is nudged as a point is, so it crosses rings and never runs along one. Where it really does, that counts too. */
    private boolean meet(double[] xy, int at, int owner) {
        int first = Predicates.orientation(segment, 0, xy[at], xy[at + 1]);
        int second = Predicates.orientation(segment, 0, xy[at + 2], xy[at + 3]);
        if (first == 0 && second == 0) {
            double one = fractionAt(xy, at);
            double other = fractionAt(xy, at + 2);
            crossings.add(new Crossing(Math.min(one, other), -1, 1));
            crossings.add(new Crossing(Math.max(one, other), -1, -1));
        } else if (owner >= 0 && isLeftOfNudged(first) != isLeftOfNudged(second)) {
            int start = Predicates.orientation(xy, at, segment[0], segment[1]);
            int end = Predicates.orientation(xy, at, segment[2], segment[3]);
            if (Predicates.isLeft(xy, at, start) != Predicates.isLeft(xy, at, end)) {
                // Two edges that end on the segment must agree on where, or a touch would have a length.
                double fraction = first == 0 || second == 0
                        ? fractionAt(xy, first == 0 ? at : at + 2)
                        : start == 0 ? 0 : end == 0 ? 1 : Crossing.fraction(segment, 0, xy, at);
                crossings.add(new Crossing(fraction, owner, 0));
            }
        }
        return true;
    }

    /** Moving the segment one way is moving the vertex the other. */
    private boolean isLeftOfNudged(int side) {
        return side != 0 ? side > 0 : !Predicates.isLeft(segment, 0, 0);
    }

    /** For a vertex on the segment's line. */
    private double fractionAt(double[] xy, int at) {
        int axis = box.maxX - box.minX >= box.maxY - box.minY ? 0 : 1;
        return Math.max(0, Math.min(1, (xy[at + axis] - segment[axis]) / (segment[2 + axis] - segment[axis])));
    }

    private double stretch(double from, double to, Metric metric) {
        return from == to ? 0 : metric.length(at(from, 0), at(from, 1), at(to, 0), at(to, 1));
    }

    private double at(double fraction, int axis) {
        return fraction == 1 ? segment[2 + axis] : segment[axis] + fraction * (segment[2 + axis] - segment[axis]);
    }
}
