package io.gptree.reader.internal.zone;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Overlaps;
import io.gptree.reader.internal.shape.Verdict;

/** A query that is its own box. */
public final class RectangleZone extends Zone {
    /** The bounds in the integers of the file that is being searched, once a point has needed them. */
    private boolean isScaled;

    private long west;
    private long south;
    private long east;
    private long north;

    public RectangleZone of(Box box) {
        isScaled = false;
        bounds.set(box.minX, box.minY, box.maxX, box.maxY);
        return this;
    }

    @Override
    public Verdict classify(Box box) {
        if (!bounds.intersects(box)) {
            return Verdict.OUTSIDE;
        }
        return bounds.contains(box) ? Verdict.INSIDE : Verdict.CROSSES;
    }

    @Override
    public void compare(Boxes boxes, Overlaps into) {
        boxes.compareWith(bounds, into);
    }

    @Override
    public long covered(double[] xy, int count) {
        return withinBounds(xy, count);
    }

    @Override
    public long covered(Vertices vertices, long first, int count, double[] xy) {
        if (!vertices.arePlainIntegers()) {
            return super.covered(vertices, first, count, xy);
        } else if (!isScaled) {
            west = vertices.firstNotBelow(bounds.minX);
            south = vertices.firstNotBelow(bounds.minY);
            east = -vertices.firstNotBelow(-bounds.maxX);
            north = -vertices.firstNotBelow(-bounds.maxY);
            isScaled = true;
        }
        return vertices.within(first, count, west, south, east, north);
    }

    @Override
    public boolean isProvenHit(Run run, boolean startsHere) {
        // Most runs have a vertex inside, or lie beyond one side, and this finds both with no branch to guess.
        int beyondAll = -1;
        int anyInside = 0;
        for (int at = 0; at <= run.end(); at += 2) {
            int beyond = bounds.sidesBeyond(run.xy[at], run.xy[at + 1]);
            beyondAll &= beyond;
            anyInside |= beyond - 1;
        }
        for (int at = 0; anyInside >= 0 && beyondAll == 0 && at < run.end(); at += 2) {
            if (Predicates.touches(run.xy, at, bounds)) {
                return true;
            }
        }
        return anyInside < 0;
    }
}
