package io.gptree.reader.internal.zone;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Overlaps;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.PlanarMetric;
import io.gptree.reader.internal.metric.QueryDistance;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeTests;
import io.gptree.reader.internal.shape.Verdict;
import org.agrona.collections.IntArrayList;

/** The points within a distance of the query. It stands for the extended cells of the paper's Algorithm 5. */
public final class BufferZone extends Zone {
    private static final double MAX_OVERLAP = 2;

    private final Shape shape;
    private final ShapeTests tests;
    private final QueryDistance queryDistance;
    private final Run point = new Run();
    private final Box scratch = new Box();
    private final Box members = new Box();
    private final IntArrayList clusters = new IntArrayList();
    private Metric metric = new PlanarMetric();
    private double distance;
    private double limit;
    private boolean nothingNear;

    public BufferZone(Shape shape, ShapeTests tests, QueryDistance queryDistance) {
        this.shape = shape;
        this.tests = tests;
        this.queryDistance = queryDistance;
    }

    /** Takes the metric that the {@link QueryDistance} was prepared with. */
    public BufferZone prepare(Metric newMetric, double newDistance) {
        metric = newMetric;
        distance = newDistance;
        limit = metric.toReduced(distance);
        tests.prepare();
        return this;
    }

    /** Becomes the zone of the edges under one node of the query. Of a query with polygons, only the root will do. */
    public BufferZone around(int node) {
        metric.grow(shape.box(node, members), distance, bounds);
        return this;
    }

    /**
     * The nodes whose zones are best searched one at a time, each with tight bounds and few edges. A node stays whole
     * where its members crowd together, so that separate searches would cover the same ground again and again.
     */
    public IntArrayList findClusters() {
        clusters.clear();
        if (shape.hasPolygons() || shape.pathCount() == 1) {
            clusters.addInt(0);
        } else {
            findClusters(0, around(0).bounds.maxY - shape.bounds.maxY);
        }
        return clusters;
    }

    /** Returns the areas of the zones of the node's blocks, summed. */
    private double findClusters(int node, double margin) {
        double area =
                (shape.maxX(node) - shape.minX(node) + 2 * margin) * (shape.maxY(node) - shape.minY(node) + 2 * margin);
        int before = clusters.size();
        shape.deadline.tick();
        double sum = shape.isBlock(node) ? area : 0;
        for (int child = node + 1; child < shape.skip(node); child = shape.skip(child)) {
            sum += findClusters(child, margin);
        }
        if (shape.isBlock(node) || !(sum < MAX_OVERLAP * area)) {
            while (clusters.size() > before) {
                clusters.popInt();
            }
            clusters.addInt(node);
        }
        return sum;
    }

    @Override
    public int narrow(int focus, Box cell) {
        return queryDistance.narrow(focus, cell, limit);
    }

    @Override
    public void focusOn(int focus) {
        nothingNear = focus == QueryDistance.NOTHING_NEAR;
        if (!nothingNear) {
            queryDistance.focusOn(focus);
        }
    }

    @Override
    public Verdict classify(Box box) {
        return withInterior(queryDistance.classify(box, limit), box);
    }

    @Override
    public void compare(Boxes boxes, Overlaps into) {
        queryDistance.approach(boxes.cell(scratch), limit);
        into.inside = 0;
        into.piercing = 0;
        into.crossing = 0;
        for (long left = boxes.meeting(bounds); left != 0; left &= left - 1) {
            Verdict verdict = classify(boxes.get(Long.numberOfTrailingZeros(left), scratch));
            into.inside |= verdict == Verdict.INSIDE ? Long.lowestOneBit(left) : 0;
            into.crossing |= verdict == Verdict.CROSSES ? Long.lowestOneBit(left) : 0;
        }
    }

    @Override
    public boolean learnsFromLeaf() {
        return !shape.isPoint();
    }

    @Override
    public Verdict classifyCell(Box cell, boolean isLeaf) {
        return withInterior(nothingNear ? Verdict.OUTSIDE : queryDistance.classifyClosely(cell, limit), cell);
    }

    /** Far from every edge, the whole box is on one side of them. */
    private Verdict withInterior(Verdict nearEdges, Box box) {
        return nearEdges == Verdict.OUTSIDE && tests.polygonsCover(box.minX, box.minY) ? Verdict.INSIDE : nearEdges;
    }

    @Override
    public long covered(double[] xy, int count) {
        long covered = 0;
        refined = 0;
        for (long left = withinBounds(xy, count); left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);
            Verdict verdict = classify(scratch.set(xy[2 * i], xy[2 * i + 1], xy[2 * i], xy[2 * i + 1]));
            boolean hit = verdict == Verdict.CROSSES
                    ? isProvenHit(point.setPoint(xy[2 * i], xy[2 * i + 1]), true)
                    : verdict == Verdict.INSIDE;
            covered |= (hit ? 1L : 0) << i;
            refined |= (verdict == Verdict.CROSSES ? 1L : 0) << i;
        }
        return covered;
    }

    @Override
    public boolean isProvenHit(Run run, boolean startsHere) {
        return queryDistance.reaches(run, limit) || (startsHere && tests.polygonsCover(run.xy[0], run.xy[1]));
    }
}
