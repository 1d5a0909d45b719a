package io.gptree.reader.internal.zone;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Overlaps;
import io.gptree.reader.internal.shape.PreparedShape;
import io.gptree.reader.internal.shape.ShapeTests;
import io.gptree.reader.internal.shape.Verdict;

/**
 * A geometry of few edges, as most rows of a join are. Drawing it would cost more than testing the few runs that are usually
 * near, so it is drawn only once it has met many.
 */
public final class SmallShapeZone extends Zone {
    public static final int MAX_BLOCKS = 8;

    private static final int PATIENCE = 12;

    private final PreparedShape shape;
    private final ShapeTests tests;
    private final ShapeZone drawn;
    private final Box scratch = new Box();
    private int undecided;

    public SmallShapeZone(PreparedShape shape, ShapeZone drawn) {
        this.shape = shape;
        this.tests = new ShapeTests(shape);
        this.drawn = drawn;
    }

    public SmallShapeZone prepare() {
        shape.box(0, bounds);
        tests.prepareWithoutSieve();
        undecided = 0;
        return this;
    }

    /** Counts boxes or points that the bounds cannot settle. */
    private boolean isDrawnAfter(int more) {
        if (undecided <= PATIENCE) {
            undecided += more;
            if (undecided > PATIENCE) {
                drawn.prepare();
            }
        }
        return undecided > PATIENCE;
    }

    @Override
    public Verdict classify(Box box) {
        return !bounds.intersects(box) ? Verdict.OUTSIDE : isDrawnAfter(1) ? drawn.classify(box) : Verdict.CROSSES;
    }

    @Override
    public void compare(Boxes boxes, Overlaps into) {
        into.inside = 0;
        into.piercing = 0;
        into.crossing = boxes.meeting(bounds);
        if (isDrawnAfter(Long.bitCount(into.crossing))) {
            drawn.compare(boxes, into);
        }
    }

    @Override
    public Verdict classifyCell(Box cell, boolean isLeaf) {
        return isDrawnAfter(0) ? drawn.classifyCell(cell, isLeaf) : classify(cell);
    }

    @Override
    public long covered(double[] xy, int count) {
        long near = withinBounds(xy, count);
        if (isDrawnAfter(Long.bitCount(near))) {
            long covered = drawn.covered(xy, count);
            refined = drawn.refined;
            return covered;
        }
        long covered = 0;
        refined = near;
        for (; near != 0; near &= near - 1) {
            int i = Long.numberOfTrailingZeros(near);
            covered |= (tests.covers(xy[2 * i], xy[2 * i + 1]) ? 1L : 0) << i;
        }
        return covered;
    }

    @Override
    public boolean isProvenHit(Run run, boolean startsHere) {
        if (isDrawnAfter(0)) {
            return drawn.isProvenHit(run, startsHere);
        }
        double[] xy = run.xy;
        for (int at = 0; at < run.end(); at += 2) {
            if (Predicates.overlaps(xy, at, bounds) && tests.touches(xy, at, scratch.setSegment(xy, at))) {
                return true;
            }
        }
        return startsHere && tests.polygonsCover(xy[0], xy[1]);
    }
}
