package io.gptree.reader.internal.relate;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.Predicates;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeTests;

/**
 * Decides exactly whether one shape covers or contains another, valid or not. The edges of both cut the plane into
 * faces, and every face borders some stretch of an edge. So it is enough to look along and beside each edge.
 */
final class Coverage {
    private final Shape outer;
    private final Shape inner;
    private final ShapeTests outerTests;
    private final EdgeSweep sweep = new EdgeSweep();
    private final Box box = new Box();
    private boolean interiorsMeet;

    Coverage(Shape outer, Shape inner) {
        this.outer = outer;
        this.inner = inner;
        this.outerTests = new ShapeTests(outer);
    }

    /** To be called whenever the outer shape has changed. */
    void prepare() {
        outerTests.prepare();
    }

    /** Whether the outer shape covers the inner one and, if {@code strictly}, their interiors meet as well. */
    boolean holds(boolean strictly) {
        interiorsMeet = false;
        return outer.bounds.contains(inner.bounds)
                && coversVertices()
                && sweepAll(inner, true)
                && (!inner.hasPolygons() || sweepAll(outer, false))
                && (!strictly || interiorsMeet || hasInteriorPoint());
    }

    /** Decides for points, and is a quick way out for the rest. */
    private boolean coversVertices() {
        for (int at = 0; at < 2 * inner.vertexCount(); at += 2) {
            if (!outerTests.covers(inner.xy[at], inner.xy[at + 1])) {
                return false;
            }
        }
        return true;
    }

    private boolean sweepAll(Shape shape, boolean isInner) {
        double[] xy = shape.xy;
        for (int block = shape.nextBlock(0, inner.bounds);
                block >= 0;
                block = shape.nextBlock(block + 1, inner.bounds)) {
            for (int at = shape.firstEdge(block); at < shape.endEdge(block); at += 2) {
                if (start(xy[at], xy[at + 1], xy[at + 2], xy[at + 3]) && !isCoveredThroughout(isInner)) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean isCoveredThroughout(boolean alongInner) {
        do {
            if ((sweep.inner.left() && !sweep.outer.left())
                    || (sweep.inner.right() && !sweep.outer.right())
                    || (alongInner && !sweep.outer.covers())) {
                return false;
            }
            interiorsMeet |= sweep.inner.left() || sweep.inner.right() || (alongInner && sweep.outer.isInterior());
        } while (sweep.advance());
        return true;
    }

    private boolean start(double ax, double ay, double bx, double by) {
        boolean hasLength = ax != bx || ay != by;
        if (hasLength) {
            sweep.start(ax, ay, bx, by, outer, inner);
        }
        return hasLength;
    }

    private boolean hasInteriorPoint() {
        for (int path = 0; path < inner.pathCount(); path++) {
            int at = inner.pathStart(path);
            if (inner.pathOwner(path) == Shape.POINT && isInterior(inner.xy[at], inner.xy[at + 1])) {
                return true;
            }
        }
        return false;
    }

    /** For a point that the outer shape covers. The boundary of lines is where an odd number of them end. */
    private boolean isInterior(double x, double y) {
        if (outerTests.polygonsCover(x, y)) {
            return isSurrounded(x, y);
        }
        boolean oddEnds = false;
        for (int path = 0; path < outer.pathCount(); path++) {
            if (outer.pathOwner(path) == Shape.LINE) {
                oddEnds ^= isAt(outer.pathStart(path), x, y) ^ isAt(outer.pathEnd(path), x, y);
            }
        }
        return !oddEnds;
    }

    /** Whether every ring that passes through a point has area on both sides there, as between adjacent polygons. */
    private boolean isSurrounded(double x, double y) {
        box.set(x, y, x, y);
        for (int block = outer.nextBlock(0, box); block >= 0; block = outer.nextBlock(block + 1, box)) {
            for (int at = outer.firstEdge(block); outer.owner(block) >= 0 && at < outer.endEdge(block); at += 2) {
                if (Predicates.onSegment(outer.xy, at, x, y)
                        && (leadsOutside(x, y, at) || leadsOutside(x, y, at + 2))) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean leadsOutside(double x, double y, int towards) {
        return start(x, y, outer.xy[towards], outer.xy[towards + 1]) && !(sweep.outer.left() && sweep.outer.right());
    }

    private boolean isAt(int vertex, double x, double y) {
        return outer.xy[vertex] == x && outer.xy[vertex + 1] == y;
    }
}
