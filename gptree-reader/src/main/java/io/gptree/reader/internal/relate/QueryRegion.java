package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Box;
import io.gptree.reader.internal.shape.PreparedShape;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeTests;
import io.gptree.reader.internal.shape.Verdict;
import io.gptree.reader.internal.zone.ShapeZone;
import io.gptree.reader.internal.zone.SmallShapeZone;

/** The query, as the relations see it: a box is inside only if no edge of the query touches it. */
final class QueryRegion {
    /** A small shape is drawn only after so many exact tests, which cost about as much as the drawing. */
    private static final int PATIENCE = 16;

    final PreparedShape shape;
    final ShapeTests tests;
    private final ShapeZone outline;
    private final Box point = new Box();
    private boolean isItsBounds;
    private int dimension;
    private int testsBeforeDrawing;

    QueryRegion(PreparedShape shape) {
        this.shape = shape;
        this.tests = new ShapeTests(shape);
        this.outline = new ShapeZone(shape, tests);
    }

    /** To be called whenever the shape has changed. */
    void prepare() {
        isItsBounds = shape.isRectangle() || shape.isPoint();
        dimension = shape.dimension();
    }

    /** To be called before anything is classified. Many searches end without it. */
    void prepareTests() {
        testsBeforeDrawing = shape.blockCount() <= SmallShapeZone.MAX_BLOCKS ? PATIENCE : 0;
        if (isItsBounds || testsBeforeDrawing > 0) {
            tests.prepareWithoutSieve();
        } else {
            outline.prepare();
        }
    }

    int dimension() {
        return dimension;
    }

    /** Whether it is plain to see that the query covers a box. */
    boolean plainlyCovers(Box box) {
        return isItsBounds && shape.bounds.contains(box);
    }

    /** Quick, and apt to say {@link Verdict#CROSSES}. */
    Verdict classify(Box box) {
        return isItsBounds ? againstBounds(box) : testsBeforeDrawing > 0 ? classifyUndrawn(box) : outline.classify(box);
    }

    Verdict classifyCell(Box cell, boolean isLeaf) {
        return isItsBounds || testsBeforeDrawing > 0 ? classify(cell) : outline.classifyCell(cell, isLeaf);
    }

    private Verdict classifyUndrawn(Box box) {
        if (!shape.bounds.intersects(box)) {
            return Verdict.OUTSIDE;
        }
        if (box.contains(shape.bounds)) {
            return Verdict.CROSSES;
        }
        if (--testsBeforeDrawing == 0) {
            outline.prepare();
        }
        if (tests.touches(box)) {
            return Verdict.CROSSES;
        }
        return tests.polygonsCover(box.minX, box.minY) ? Verdict.INSIDE : Verdict.OUTSIDE;
    }

    /** Exact: {@link Verdict#CROSSES} means on an edge. */
    Verdict locate(double x, double y) {
        return classifyCell(point.set(x, y, x, y), true);
    }

    private Verdict againstBounds(Box box) {
        Box sides = shape.bounds;
        if (box.minX > sides.minX && box.maxX < sides.maxX && box.minY > sides.minY && box.maxY < sides.maxY) {
            return Verdict.INSIDE;
        }
        return sides.intersects(box) ? Verdict.CROSSES : Verdict.OUTSIDE;
    }

    void addEdgesThrough(ExactPoint place, EdgeStar.Side side) {
        for (int block = shape.nextBlock(0, place.box); block >= 0; block = shape.nextBlock(block + 1, place.box)) {
            for (int at = shape.firstEdge(block); at < shape.endEdge(block); at += 2) {
                if (place.isOn(shape.xy, at)) {
                    side.addEdge(shape.xy, at, shape.owner(block), place);
                    if (shape.owner(block) == Shape.LINE) {
                        addLineEnds(at, place, side);
                    }
                }
            }
        }
    }

    private void addLineEnds(int edge, ExactPoint place, EdgeStar.Side side) {
        int path = shape.pathOf(edge);
        if (edge == shape.pathStart(path) && place.isAt(shape.xy, edge)) {
            side.addLineEnd();
        }
        if (edge + 2 == shape.pathEnd(path) && place.isAt(shape.xy, edge + 2)) {
            side.addLineEnd();
        }
    }

    /** A polygon's rings are adjacent, so its count of crossings is complete when the next one starts. */
    void addPolygonsRound(ExactPoint place, EdgeStar.Side side) {
        int polygon = -1;
        boolean inside = false;
        for (int block = shape.nextBlockOnRay(0, place.box);
                block >= 0;
                block = shape.nextBlockOnRay(block + 1, place.box)) {
            if (shape.owner(block) < 0) {
                continue;
            }
            if (inside && shape.owner(block) != polygon) {
                side.addPolygon(polygon);
                inside = false;
            }
            polygon = shape.owner(block);
            for (int at = shape.firstEdge(block); at < shape.endEdge(block); at += 2) {
                inside ^= place.rayCrosses(shape.xy, at);
            }
        }
        if (inside) {
            side.addPolygon(polygon);
        }
    }
}
