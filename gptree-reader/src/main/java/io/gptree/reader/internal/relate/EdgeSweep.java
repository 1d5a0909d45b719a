package io.gptree.reader.internal.relate;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.Predicates;
import io.gptree.reader.internal.shape.Shape;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.agrona.collections.IntHashSet;

/**
 * Walks along one edge, and tells for each stretch between crossings what lies just left of it, on it and just right of
 * it, in each of two shapes. It counts crossings from the far end of the edge's line, so it relies on no ring's
 * direction or validity. Crossings are ordered as exact fractions.
 */
final class EdgeSweep {
    /** What one shape has at the current stretch. */
    static final class Sides {
        private final IntHashSet polygonsLeft = new IntHashSet();
        private final IntHashSet polygonsRight = new IntHashSet();
        private int ringsAlong;
        private int linesAlong;

        boolean left() {
            return !polygonsLeft.isEmpty();
        }

        boolean right() {
            return !polygonsRight.isEmpty();
        }

        boolean covers() {
            return left() || right() || ringsAlong > 0 || linesAlong > 0;
        }

        /** Polygons come before lines: a line along a polygon's boundary is boundary. */
        boolean isInterior() {
            return left() || right() ? left() && right() : linesAlong > 0 && ringsAlong == 0;
        }

        private void clear() {
            polygonsLeft.clear();
            polygonsRight.clear();
            ringsAlong = 0;
            linesAlong = 0;
        }

        private void apply(int owner, boolean flipsLeft, boolean flipsRight, int along) {
            if (flipsLeft && !polygonsLeft.add(owner)) {
                polygonsLeft.remove(owner);
            }
            if (flipsRight && !polygonsRight.add(owner)) {
                polygonsRight.remove(owner);
            }
            ringsAlong += owner >= 0 ? along : 0;
            linesAlong += owner == Shape.LINE ? along : 0;
        }
    }

    /** A change at the fraction {@code part / whole} of the way along; both are positive. */
    private record Event(
            BigDecimal part, BigDecimal whole, Sides sides, int owner, boolean left, boolean right, int along)
            implements Comparable<Event> {
        @Override
        public int compareTo(Event other) {
            return part.multiply(other.whole).compareTo(other.part.multiply(whole));
        }
    }

    final Sides outer = new Sides();
    final Sides inner = new Sides();

    private final double[] edge = new double[4];
    private final List<Event> events = new ArrayList<>();
    private final Box behind = new Box();
    private final Box nodeBox = new Box();
    private int applied;

    /** Moves to the first stretch of an edge, which must not have zero length. */
    void start(double ax, double ay, double bx, double by, Shape outerShape, Shape innerShape) {
        edge[0] = ax;
        edge[1] = ay;
        edge[2] = bx;
        edge[3] = by;
        behind.set(
                ax < bx ? Double.NEGATIVE_INFINITY : bx,
                ay < by ? Double.NEGATIVE_INFINITY : by,
                ax > bx ? Double.POSITIVE_INFINITY : bx,
                ay > by ? Double.POSITIVE_INFINITY : by);
        events.clear();
        applied = 0;
        gather(outerShape, outer);
        gather(innerShape, inner);
        Collections.sort(events);
    }

    /** Moves to the next stretch, if there is one. */
    boolean advance() {
        if (applied == events.size()) {
            return false;
        }
        Event first = events.get(applied);
        while (applied < events.size() && events.get(applied).compareTo(first) == 0) {
            Event event = events.get(applied++);
            event.sides.apply(event.owner, event.left, event.right, event.along);
        }
        return true;
    }

    private void gather(Shape shape, Sides sides) {
        sides.clear();
        int node = 0;
        while (node < shape.nodeCount()) {
            if (!behind.intersects(shape.box(node, nodeBox)) || !Predicates.lineTouches(edge, 0, nodeBox)) {
                node = shape.skip(node);
                continue;
            }
            for (int other = shape.firstEdge(node); other < shape.endEdge(node); other += 2) {
                note(shape.xy, other, shape.owner(node), sides);
            }
            node++;
        }
    }

    private void note(double[] xy, int at, int owner, Sides sides) {
        int startSide = Predicates.orientation(edge, 0, xy[at], xy[at + 1]);
        int endSide = Predicates.orientation(edge, 0, xy[at + 2], xy[at + 3]);
        if (startSide == 0 && endSide == 0) {
            int axis = edge[0] != edge[2] ? 0 : 1;
            int opens = (xy[at + axis] < xy[at + 2 + axis]) == (edge[axis] < edge[2 + axis]) ? 1 : -1;
            noteCollinearEnd(xy[at + axis], axis, owner, sides, opens);
            noteCollinearEnd(xy[at + 2 + axis], axis, owner, sides, -opens);
        } else if (startSide != endSide && owner >= 0) {
            boolean left = startSide > 0 || endSide > 0;
            boolean right = startSide < 0 || endSide < 0;
            // Points of the line that come before the crossing are on this side of the crossing edge.
            int before = Integer.signum(endSide - startSide);
            if (Predicates.orientation(xy, at, edge[0], edge[1]) != before) {
                sides.apply(owner, left, right, 0);
            } else if (Predicates.orientation(xy, at, edge[2], edge[3]) == -before) {
                BigDecimal fromStart = distanceFrom(xy, at, 0);
                events.add(new Event(fromStart, fromStart.add(distanceFrom(xy, at, 2)), sides, owner, left, right, 0));
            }
        }
    }

    /** In proportion to the distance of one end of the edge from another edge's line. */
    private BigDecimal distanceFrom(double[] xy, int at, int end) {
        return Predicates.determinant(xy[at], xy[at + 1], xy[at + 2], xy[at + 3], edge[end], edge[end + 1])
                .abs();
    }

    private void noteCollinearEnd(double value, int axis, int owner, Sides sides, int along) {
        double from = edge[axis];
        double to = edge[2 + axis];
        if (from < to ? value <= from : value >= from) {
            sides.apply(owner, false, false, along);
        } else if (from < to ? value < to : value > to) {
            BigDecimal part = Predicates.difference(value, from).abs();
            events.add(new Event(part, Predicates.difference(to, from).abs(), sides, owner, false, false, along));
        }
    }
}
