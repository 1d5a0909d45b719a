package io.gptree.reader.internal.zone;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.Run;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.Ruler;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeTests;
import io.gptree.reader.internal.shape.Verdict;

/** The points within a distance of the query. */
public final class BufferZone extends Zone {
    private final Shape shape;
    private final ShapeTests tests;
    private final Ruler ruler;
    private final Run point = new Run();
    private final Box scratch = new Box();
    private double limit;
    private boolean nothingNear;

    public BufferZone(Shape shape, ShapeTests tests, Ruler ruler) {
        this.shape = shape;
        this.tests = tests;
        this.ruler = ruler;
    }

    public BufferZone prepare(Metric metric, double distance) {
        limit = metric.toKey(distance);
        metric.grow(shape.bounds, distance, bounds);
        tests.prepare();
        return this;
    }

    @Override
    public int narrow(int focus, Box cell) {
        return ruler.narrow(focus, cell, limit);
    }

    @Override
    public void focusOn(int focus) {
        nothingNear = focus == Ruler.NOTHING_NEAR;
        if (!nothingNear) {
            ruler.focusOn(focus);
        }
    }

    @Override
    public Verdict classify(Box box) {
        return withInterior(ruler.classify(box, limit), box);
    }

    @Override
    public Verdict classifyLeaf(Box cell) {
        return withInterior(nothingNear ? Verdict.OUTSIDE : ruler.classifyClosely(cell, limit), cell);
    }

    /** Far from every edge, the whole box is on one side of them. */
    private Verdict withInterior(Verdict nearEdges, Box box) {
        return nearEdges == Verdict.OUTSIDE && tests.polygonsCover(box.minX, box.minY) ? Verdict.INSIDE : nearEdges;
    }

    @Override
    public long covered(double[] xy, int count) {
        long covered = 0;
        for (long left = withinBounds(xy, count); left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);
            Verdict verdict = classify(scratch.set(xy[2 * i], xy[2 * i + 1], xy[2 * i], xy[2 * i + 1]));
            boolean hit = verdict == Verdict.CROSSES
                    ? isProvenHit(point.setPoint(xy[2 * i], xy[2 * i + 1]), true)
                    : verdict == Verdict.INSIDE;
            covered |= (hit ? 1L : 0) << i;
        }
        return covered;
    }

    @Override
    public boolean isProvenHit(Run run, boolean startsHere) {
        return ruler.reaches(run, limit) || (startsHere && tests.polygonsCover(run.xy[0], run.xy[1]));
    }
}
