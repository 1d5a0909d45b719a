package io.gptree.reader.internal.metric;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.reader.internal.shape.Shape;

/** The reduced distance of a run and the query's edges: the part of a {@link QueryDistance} that must be exact. */
final class RunDistance {
    /** A long segment is cut into at most 2^16 pieces. */
    private static final int MAX_CUTS = 16;

    /** A segment is long if it spans about this many of the query's blocks. */
    private static final int LONG_BLOCKS = 8;

    private final Shape query;
    private final Box runBox = new Box();
    private final Box segmentBox = new Box();
    private final Box edgeBox = new Box();
    private final Box end = new Box();
    private final double[] piece = new double[4];
    private Metric metric;
    private double longSegment;

    /** The measurement under way. Nothing above the limit matters, and the first reduced distance that is good enough ends it. */
    private double limit;

    private double enough;
    private double best;
    private double[] xy = piece;
    private int segment;
    private double drift;

    RunDistance(Shape query, Metric metric) {
        this.query = query;
        this.metric = metric;
    }

    void prepare(Metric newMetric) {
        metric = newMetric;
        longSegment = Math.min(metric.shortEdge(), LONG_BLOCKS * query.bounds.extent() / query.blockCount());
    }

    /** To the edges under one node of the query. The result may be anything above the limit if the truth is. */
    double measure(Run run, int focus, double atMost, double goodEnough) {
        limit = atMost;
        enough = goodEnough;
        best = Double.POSITIVE_INFINITY;
        xy = run.xy;
        if (run.bounds(runBox).extent() > longSegment * run.end()) {
            drift = 2 * MAX_CUTS * Math.ulp(runBox.magnitude());
            for (segment = 0; segment < run.end(); segment += 2) {
                measurePiece(xy[segment], xy[segment + 1], xy[segment + 2], xy[segment + 3], 0, focus);
            }
            return best;
        }
        int node = focus;
        while (node < query.skip(focus) && best > enough) {
            if (isBeyondNode(runBox, node)) {
                node = query.skip(node);
                continue;
            }
            for (int at = 0; query.isBlock(node) && at < run.end() && best > enough; at += 2) {
                measureToBlock(xy, at, node);
            }
            node++;
        }
        return best;
    }

    /** The box of a long segment is mostly empty. So of a piece of it and a node of the query, the larger is divided. */
    private void measurePiece(double ax, double ay, double bx, double by, int cuts, int node) {
        segmentBox.set(
                Math.min(ax, bx) - drift, Math.min(ay, by) - drift, Math.max(ax, bx) + drift, Math.max(ay, by) + drift);
        if (best <= enough || isBeyondNode(segmentBox, node)) {
            return;
        }
        double length = segmentBox.extent();
        double middleX = ax / 2 + bx / 2;
        double middleY = ay / 2 + by / 2;
        query.box(node, edgeBox);
        // Pieces that are shorter than the limit would all pass, so that many are worth it only to spare as many
        // blocks.
        boolean sparesBlocks = !query.isBlock(node) && (length > limit || 1 << cuts < query.skip(node) - node);
        if (cuts < MAX_CUTS && length > edgeBox.extent() && (sparesBlocks || length > metric.shortEdge())) {
            boolean startIsNearer = (edgeBox.minX - middleX) * (bx - ax) + (edgeBox.minY - middleY) * (by - ay) < 0;
            measurePiece(startIsNearer ? ax : bx, startIsNearer ? ay : by, middleX, middleY, cuts + 1, node);
            measurePiece(startIsNearer ? bx : ax, startIsNearer ? by : ay, middleX, middleY, cuts + 1, node);
        } else if (!query.isBlock(node)) {
            for (int child = node + 1; child < query.skip(node); child = query.skip(child)) {
                measurePiece(ax, ay, bx, by, cuts, child);
            }
        } else if (metric.isExact()) {
            measureToBlock(xy, segment, node);
        } else {
            piece[0] = ax;
            piece[1] = ay;
            piece[2] = bx;
            piece[3] = by;
            measureToBlock(piece, 0, node);
        }
    }

    private void measureToBlock(double[] from, int at, int block) {
        if (isBeyondNode(segmentBox.setSegment(from, at), block)) {
            return;
        }
        double[] edges = query.xy;
        for (int edge = query.firstEdge(block); edge < query.endEdge(block) && best > enough; edge += 2) {
            edgeBox.setSegment(edges, edge);
            if (!metric.isBeyond(segmentBox, edgeBox.minX, edgeBox.minY, edgeBox.maxX, edgeBox.maxY, limit)) {
                if (enough > 0 && isWithinOfEither(edges, edge, from[at], from[at + 1], from[at + 2], from[at + 3])) {
                    best = enough;
                    return;
                }
                boolean meet = edgeBox.intersects(segmentBox) && Predicates.meet(from, at, edges, edge);
                best = meet ? 0 : Math.min(best, metric.betweenSegments(from, at, edges, edge, limit));
                limit = Math.min(limit, best);
            }
        }
    }

    /** Where only a yes is wanted, a pair of ends usually gives it. */
    private boolean isWithinOfEither(double[] edges, int edge, double ax, double ay, double bx, double by) {
        end.set(edges[edge], edges[edge + 1], edges[edge], edges[edge + 1]);
        return metric.isWithin(end, ax, ay, enough) || metric.isWithin(end, bx, by, enough);
    }

    private boolean isBeyondNode(Box box, int node) {
        query.deadline.tick();
        return metric.isBeyond(box, query.minX(node), query.minY(node), query.maxX(node), query.maxY(node), limit);
    }
}
