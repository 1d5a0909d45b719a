package io.gptree.reader.internal.overlap;

import io.gptree.format.internal.geometry.Box;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.metric.Metric;
import org.jspecify.annotations.Nullable;

/**
 * The area that lies in both of two shapes. It halves a box until one shape covers or misses it, or until it holds so few vertices
 * that it can be cut into {@link Trapezoids}.
 */
final class SharedArea implements Outline.EdgeVisitor {
    private static final int MOST_VERTICES = 24;

    /** By then a box is a sixteen-millionth as wide as it was. */
    private static final int MAX_DEPTH = 48;

    private final Edges edges = new Edges();
    private final Trapezoids trapezoids;
    private final Holders ofFirst = new Holders();
    private final Holders ofSecond = new Holders();

    /** The box that edges are gathered for, and the number and the bounds of their vertices in it. */
    private Box window = new Box();

    private int vertices;
    private final Box spread = new Box();
    private boolean mayHalve;

    SharedArea(Deadline deadline) {
        this.trapezoids = new Trapezoids(edges, ofFirst, ofSecond, deadline);
    }

    /** Null stands for a shape that covers all of the box. */
    double within(Box box, @Nullable Outline first, @Nullable Outline second, Metric metric) {
        return within(box, first, second, metric, 0);
    }

    private double within(Box box, @Nullable Outline first, @Nullable Outline second, Metric metric, int depth) {
        if (!(box.minX < box.maxX && box.minY < box.maxY)) {
            return 0;
        }
        window = box;
        mayHalve = depth < MAX_DEPTH;
        edges.size = 0;
        boolean hasFirst = gather(first);
        int firstEdges = edges.size;
        if (hasFirst && !locate(first, ofFirst) && firstEdges == 0) {
            return 0;
        }
        boolean hasSecond = gather(second);
        if (hasSecond && !locate(second, ofSecond) && edges.size == firstEdges) {
            return 0;
        } else if (hasFirst && hasSecond) {
            return trapezoids.area(box, firstEdges, metric);
        }
        Outline restOfFirst = firstEdges == 0 ? null : first;
        Outline restOfSecond = edges.size == firstEdges ? null : second;
        return within(half(box, false), restOfFirst, restOfSecond, metric, depth + 1)
                + within(half(box, true), restOfFirst, restOfSecond, metric, depth + 1);
    }

    /** Returns false if the window is too crowded. */
    private boolean gather(@Nullable Outline shape) {
        vertices = 0;
        spread.clear();
        return shape == null || shape.forEachEdge(window, null, this);
    }

    /** Halving would not part vertices that are all in one place. */
    @Override
    public boolean visit(double[] xy, int at, int owner) {
        if (owner >= 0) {
            edges.add(xy, at, owner);
            if (window.contains(xy[at], xy[at + 1])) {
                vertices++;
                spread.add(xy[at], xy[at + 1]);
            }
        }
        return vertices <= MOST_VERTICES || !mayHalve || spread.extent() == 0;
    }

    /** Returns whether the window's south-west corner is in a shape. */
    private boolean locate(@Nullable Outline shape, Holders into) {
        if (shape == null) {
            into.clear().cross(0);
        } else {
            shape.holders(window.minX, window.minY, into);
        }
        return into.any();
    }

    private static Box half(Box box, boolean upper) {
        boolean isWide = box.maxX - box.minX > box.maxY - box.minY;
        double x = box.minX / 2 + box.maxX / 2;
        double y = box.minY / 2 + box.maxY / 2;
        return upper
                ? new Box().set(isWide ? x : box.minX, isWide ? box.minY : y, box.maxX, box.maxY)
                : new Box().set(box.minX, box.minY, isWide ? x : box.maxX, isWide ? box.maxY : y);
    }
}
