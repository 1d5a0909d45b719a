package io.gptree.reader.internal.zone;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.reader.internal.shape.Verdict;

/** A query that is its own box. */
public final class RectangleZone extends Zone {
    public RectangleZone of(Box box) {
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
    public boolean isItsBounds() {
        return true;
    }

    @Override
    public long covered(double[] xy, int count) {
        return withinBounds(xy, count);
    }

    @Override
    public boolean isProvenHit(Run run, boolean startsHere) {
        for (int at = 0; at < run.end(); at += 2) {
            if (Predicates.touches(run.xy, at, bounds)) {
                return true;
            }
        }
        return false;
    }
}
