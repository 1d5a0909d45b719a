package io.gptree.reader.internal.zone;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Overlaps;
import io.gptree.reader.internal.shape.PreparedShape;
import io.gptree.reader.internal.shape.Raster;
import io.gptree.reader.internal.shape.ShapeTests;
import io.gptree.reader.internal.shape.Verdict;

/** Any geometry. The raster answers first, and the exact tests where it cannot. */
public final class ShapeZone extends Zone {
    /** A leaf that spans fewer raster cells, and has more undecided boxes, is cut into faces. */
    private static final double BLURRED_SPAN = 8;

    private static final int FEW_BOXES = 4;

    private final PreparedShape shape;
    private final LeafFaces faces;
    private final ShapeTests tests;

    private final Box scratch = new Box();
    private Raster raster = new Raster();
    private boolean filled;

    public ShapeZone(PreparedShape shape, ShapeTests tests) {
        this.shape = shape;
        this.tests = tests;
        this.faces = new LeafFaces(shape, tests);
    }

    public ShapeZone prepare() {
        filled = shape.hasPolygons();
        shape.box(0, bounds);
        tests.prepare();
        raster = shape.raster();
        return this;
    }

    @Override
    public Verdict classify(Box box) {
        return raster.classify(box);
    }

    @Override
    public void compare(Boxes boxes, Overlaps into) {
        raster.compare(boxes, boxes.cell(scratch), into);
        if (Long.bitCount(into.crossing) > FEW_BOXES && raster.span(scratch) < BLURRED_SPAN) {
            faces.settle(boxes, into);
        }
    }

    /** Where the data is finer than the raster, a mark no longer means that an edge is near. */
    @Override
    public Verdict classifyCell(Box cell, boolean isLeaf) {
        Verdict verdict = raster.classify(cell);
        if (verdict != Verdict.CROSSES || raster.span(cell) >= (isLeaf ? 1 : 2) || tests.touches(cell)) {
            return verdict;
        }
        return filled && covers(cell.minX, cell.minY) ? Verdict.INSIDE : Verdict.OUTSIDE;
    }

    @Override
    public long covered(double[] xy, int count) {
        long covered = 0;
        long doubtful = 0;
        for (long left = withinBounds(xy, count); left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);
            long state = raster.stateAt(xy[2 * i], xy[2 * i + 1]);
            covered |= (state & Raster.INSIDE) << i;
            doubtful |= (state >> 1) << i;
        }
        covered &= ~doubtful;
        refined = doubtful;
        for (; doubtful != 0; doubtful &= doubtful - 1) {
            int i = Long.numberOfTrailingZeros(doubtful);
            covered |= (coversMarked(xy[2 * i], xy[2 * i + 1]) ? 1L : 0) << i;
        }
        return covered;
    }

    private boolean covers(double x, double y) {
        int state = bounds.contains(x, y) ? raster.stateAt(x, y) : 0;
        return state >= Raster.MARKED ? coversMarked(x, y) : state == Raster.INSIDE;
    }

    /** The ray need run only as far as the first cell whose side is known. */
    private boolean coversMarked(double x, double y) {
        if (!filled) {
            return tests.touches(scratch.set(x, y, x, y));
        }
        double clear = raster.clearPointEastOf(x, y);
        return tests.covers(x, y, clear, clear <= bounds.maxX && raster.stateAt(clear, y) == Raster.INSIDE);
    }

    @Override
    public boolean isProvenHit(Run run, boolean startsHere) {
        double[] xy = run.xy;
        for (int at = 0; filled && at <= run.end(); at += 2) {
            if (bounds.contains(xy[at], xy[at + 1]) && raster.stateAt(xy[at], xy[at + 1]) == Raster.INSIDE) {
                return true;
            }
        }
        for (int at = 0; at < run.end(); at += 2) {
            if ((tests.isLong(scratch.setSegment(xy, at)) || raster.classify(scratch) == Verdict.CROSSES)
                    && tests.touches(xy, at, scratch)) {
                return true;
            }
        }
        return startsHere && filled && covers(xy[0], xy[1]);
    }
}
