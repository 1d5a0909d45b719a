package io.gptree.reader.internal.metric;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.Verdict;

/** Measures from the query's edges and points, in reduced distances of a metric. The inside of a polygon is the caller's concern. */
public final class QueryDistance {
    public static final int NOTHING_NEAR = -1;

    /** A long edge is cut into at most 2^16 pieces to be compared with a small box. */
    private static final int MAX_CUTS = 16;

    /** After so many edges that are near a box without covering it, refinement is the cheaper way to know. */
    private static final int PATIENCE = 2;

    /** A query of up to so many points is measured from each in turn. */
    private static final int FEW_POINTS = 8;

    private final Shape query;
    private final Box runBox = new Box();
    private final Box segmentBox = new Box();
    private final Box edgeBox = new Box();
    private final RunDistance distance;
    private final HalfPlane beyond;
    private Metric metric;
    /** The node of the query under which all the edges that matter lie. */
    private int focus;

    /** Whether the focus is one point, which then needs no search among edges. */
    private boolean fromPoint;

    private double pointX;
    private double pointY;

    private boolean isFewPoints;

    /** How far one rounding can move a computed point off its edge. */
    private double drift;

    /** A vertex that was near the last box. The next box is usually beside that one, so it is tried first. */
    private double witnessX;

    private double witnessY;

    public QueryDistance(Shape query, Metric metric) {
        this.query = query;
        this.metric = metric;
        this.distance = new RunDistance(query, metric);
        this.beyond = new HalfPlane(query);
    }

    public void prepare(Metric newMetric) {
        metric = newMetric;
        isFewPoints = query.pathCount() <= FEW_POINTS;
        for (int path = 0; isFewPoints && path < query.pathCount(); path++) {
            isFewPoints = query.pathOwner(path) == Shape.POINT;
        }
        if (!query.isPoint()) {
            distance.prepare(metric);
            beyond.clear();
            drift = 2 * Math.ulp(query.bounds.magnitude());
        }
        setWitness(0);
        focusOn(0);
    }

    /** The lowest node, at or under one, that has all of its edges that may be within the limit of a box. */
    public int narrow(int from, Box box, double limit) {
        int node = from;
        while (!query.isBlock(node)) {
            int near = node;
            for (int child = node + 1; child < query.skip(node); child = query.skip(child)) {
                if (!isBeyondNode(box, child, limit)) {
                    if (near != node) {
                        return node;
                    }
                    near = child;
                }
            }
            if (near == node) {
                return NOTHING_NEAR;
            }
            node = near;
        }
        return node;
    }

    /** From now on, measures only from the edges under this node of the query. */
    public void focusOn(int node) {
        focus = node;
        fromPoint = query.isBlock(node) && query.owner(node) == Shape.POINT;
        if (fromPoint) {
            pointX = query.xy[query.firstEdge(node)];
            pointY = query.xy[query.firstEdge(node) + 1];
            setWitness(query.firstEdge(node));
        }
    }

    /** At most the reduced distance of any point of the box, or anything above the limit if that is. */
    public double lowerBound(Box box, double limit) {
        if (fromPoint) {
            return metric.lowerBound(box, pointX, pointY, pointX, pointY);
        }
        setWitness(query.firstEdge(nearBlock(box)));
        return lowerBound(
                box, Math.min(Math.nextUp(limit), metric.lowerBound(box, witnessX, witnessY, witnessX, witnessY)), 0);
    }

    /** Says that many small boxes in this one are to be classified, all under one limit until the next {@link #prepare}. */
    public void approach(Box leaf, double limit) {
        if (!fromPoint && metric.isExact() && limit > leaf.extent() / 2) {
            double x = leaf.minX / 2 + leaf.maxX / 2;
            double y = leaf.minY / 2 + leaf.maxY / 2;
            int block = nearBlock(runBox.set(x, y, x, y));
            setWitness(query.firstEdge(block) + (query.endEdge(block) - query.firstEdge(block)) / 4 * 2);
            setWitness(beyond.face(leaf, witnessX, witnessY, limit));
        }
    }

    /** Whether all, none or perhaps some of a small box is within the limit. One pass, which gives up early. */
    public Verdict classify(Box box, double limit) {
        if (metric.isWithin(box, witnessX, witnessY, limit)) {
            return Verdict.INSIDE;
        }
        if (fromPoint) {
            return metric.isBeyond(box, pointX, pointY, pointX, pointY, limit) ? Verdict.OUTSIDE : Verdict.CROSSES;
        } else if (beyond.holds(box)) {
            return Verdict.OUTSIDE;
        } else if (!metric.isBeyond(box, witnessX, witnessY, witnessX, witnessY, limit)) {
            return Verdict.CROSSES;
        }
        double[] xy = query.xy;
        int nearEdges = 0;
        int node = focus;
        while (node < query.skip(focus) && nearEdges < PATIENCE) {
            if (isBeyondNode(box, node, limit)) {
                node = query.skip(node);
                continue;
            }
            for (int edge = query.firstEdge(node); edge < query.endEdge(node); edge += 2) {
                if (!isBeyondEdge(box, edge, limit)) {
                    if (metric.isWithin(box, xy[edge + 2], xy[edge + 3], limit)) {
                        setWitness(edge + 2);
                        return Verdict.INSIDE;
                    }
                    nearEdges++;
                }
            }
            node++;
        }
        return nearEdges == 0 ? Verdict.OUTSIDE : Verdict.CROSSES;
    }

    /** As {@link #classify}, taking more trouble. */
    public Verdict classifyClosely(Box box, double limit) {
        if (fromPoint || metric.isWithin(box, witnessX, witnessY, limit)) {
            return classify(box, limit);
        }
        if (metric.isBeyond(box, witnessX, witnessY, witnessX, witnessY, limit)
                && lowerBound(box, Math.nextUp(limit), limit) > limit) {
            return Verdict.OUTSIDE;
        }
        return isCovered(box, limit) ? Verdict.INSIDE : Verdict.CROSSES;
    }

    public boolean reaches(Run run, double limit) {
        boolean isBeyond = !fromPoint;
        for (int at = 0; at <= run.end(); at += 2) {
            segmentBox.set(run.xy[at], run.xy[at + 1], run.xy[at], run.xy[at + 1]);
            if (metric.isWithin(segmentBox, witnessX, witnessY, limit)) {
                return true;
            }
            isBeyond &= beyond.holds(segmentBox);
        }
        return !isBeyond && measure(run, limit, limit) <= limit;
    }

    /** The reduced distance of a point, or anything above the limit if it is above the limit. */
    public double toPoint(double x, double y, double limit, Run spare) {
        if (fromPoint) {
            return metric.betweenPoints(pointX, pointY, x, y, limit);
        } else if (!isFewPoints) {
            return toRun(spare.setPoint(x, y), limit);
        }
        double least = Double.POSITIVE_INFINITY;
        for (int path = 0; path < query.pathCount(); path++) {
            int at = query.pathStart(path);
            least = Math.min(least, metric.betweenPoints(query.xy[at], query.xy[at + 1], x, y, Math.min(limit, least)));
        }
        return least;
    }

    /** As {@link #toPoint}. */
    public double toRun(Run run, double limit) {
        if (fromPoint) {
            return measure(run, limit, 0);
        } else if (isFewPoints && metric.isExact()) {
            double least = Double.POSITIVE_INFINITY;
            for (int path = 0; path < query.pathCount(); path++) {
                int at = query.pathStart(path);
                least = Math.min(least, metric.pointToRun(query.xy[at], query.xy[at + 1], run, Math.min(limit, least)));
            }
            return least;
        }
        runBox.set(run.xy[0], run.xy[1], run.xy[0], run.xy[1]);
        setWitness(query.firstEdge(nearBlock(runBox)));
        return measure(run, Math.min(limit, metric.upperBound(runBox, witnessX, witnessY, witnessX, witnessY)), 0);
    }

    /** The reduced distance of a run, if it is within the limit. Stops at the first reduced distance that is good enough. */
    private double measure(Run run, double limit, double enough) {
        if (fromPoint) {
            return metric.pointToRun(pointX, pointY, run, limit);
        }
        return distance.measure(run, focus, limit, enough);
    }

    /** The least bound over all edges, if below {@code known}. Stops at the first that is low enough. */
    private double lowerBound(Box box, double known, double enough) {
        double[] xy = query.xy;
        double best = known;
        int node = focus;
        while (node < query.skip(focus)) {
            if (boundToNode(box, node) >= best) {
                node = query.skip(node);
                continue;
            }
            for (int edge = query.firstEdge(node); edge < query.endEdge(node); edge += 2) {
                best = boundToPiece(box, xy[edge], xy[edge + 1], xy[edge + 2], xy[edge + 3], 0, best, enough);
                if (best <= enough) {
                    return best;
                }
            }
            node++;
        }
        return best;
    }

    /** The box of a long slanting edge is mostly empty, so the edge is halved until its pieces are as small as the box. */
    private double boundToPiece(
            Box box, double ax, double ay, double bx, double by, int cuts, double best, double enough) {
        double bound = boundToEdge(box, ax, ay, bx, by, cuts * drift);
        double size = box.extent();
        query.deadline.tick();
        if (bound >= best
                || cuts == MAX_CUTS
                || size == 0
                || !(Math.min(Math.abs(bx - ax), Math.abs(by - ay)) > size)) {
            return Math.min(bound, best);
        }
        double middleX = ax / 2 + bx / 2;
        double middleY = ay / 2 + by / 2;
        boolean startIsNearer = (box.minX - middleX) * (bx - ax) + (box.minY - middleY) * (by - ay) < 0;
        double nearer = boundToPiece(
                box, startIsNearer ? ax : bx, startIsNearer ? ay : by, middleX, middleY, cuts + 1, best, enough);
        return nearer <= enough
                ? nearer
                : boundToPiece(
                        box,
                        startIsNearer ? bx : ax,
                        startIsNearer ? by : ay,
                        middleX,
                        middleY,
                        cuts + 1,
                        nearer,
                        enough);
    }

    /** Whether one place on the query has the whole box within the limit. A no may be wrong, and only costs time. */
    private boolean isCovered(Box box, double limit) {
        double centreX = box.minX / 2 + box.maxX / 2;
        double centreY = box.minY / 2 + box.maxY / 2;
        int node = focus;
        while (node < query.skip(focus)) {
            query.deadline.tick();
            double x = Math.max(query.minX(node), Math.min(query.maxX(node), centreX));
            double y = Math.max(query.minY(node), Math.min(query.maxY(node), centreY));
            if (!metric.isWithin(box, x, y, limit)) {
                node = query.skip(node);
                continue;
            }
            for (int edge = query.firstEdge(node); edge < query.endEdge(node); edge += 2) {
                if (edgeCovers(edge, box, centreX, centreY, limit)) {
                    return true;
                }
            }
            node++;
        }
        return false;
    }

    private boolean edgeCovers(int edge, Box box, double centreX, double centreY, double limit) {
        double[] xy = query.xy;
        if (metric.isWithin(box, xy[edge], xy[edge + 1], limit)) {
            setWitness(edge);
            return true;
        }
        double ux = xy[edge + 2] - xy[edge];
        double uy = xy[edge + 3] - xy[edge + 1];
        if (Math.abs(ux) + Math.abs(uy) < box.maxX - box.minX) {
            return false;
        }
        double along = Math.min(1, ((centreX - xy[edge]) * ux + (centreY - xy[edge + 1]) * uy) / (ux * ux + uy * uy));
        if (!(along > 0)) {
            return false;
        }
        double x = xy[edge] + along * ux;
        double y = xy[edge + 1] + along * uy;
        return metric.upperBound(box, x - 4 * drift, y - 4 * drift, x + 4 * drift, y + 4 * drift) <= limit;
    }

    /** A block near the box, found by always taking the nearest child. */
    private int nearBlock(Box box) {
        int node = focus;
        while (!query.isBlock(node)) {
            int nearest = node + 1;
            double least = Double.POSITIVE_INFINITY;
            for (int child = node + 1; child < query.skip(node); child = query.skip(child)) {
                double bound = boundToNode(box, child);
                if (bound < least) {
                    least = bound;
                    nearest = child;
                }
            }
            node = nearest;
        }
        return node;
    }

    private boolean isBeyondNode(Box box, int node, double limit) {
        query.deadline.tick();
        return metric.isBeyond(box, query.minX(node), query.minY(node), query.maxX(node), query.maxY(node), limit);
    }

    private boolean isBeyondEdge(Box box, int edge, double limit) {
        Box own = edgeBox.setSegment(query.xy, edge);
        return metric.isBeyond(box, own.minX, own.minY, own.maxX, own.maxY, limit);
    }

    private double boundToNode(Box box, int node) {
        query.deadline.tick();
        return metric.lowerBound(box, query.minX(node), query.minY(node), query.maxX(node), query.maxY(node));
    }

    private double boundToEdge(Box box, double ax, double ay, double bx, double by, double margin) {
        return metric.lowerBound(
                box,
                Math.min(ax, bx) - margin,
                Math.min(ay, by) - margin,
                Math.max(ax, bx) + margin,
                Math.max(ay, by) + margin);
    }

    private void setWitness(int vertex) {
        witnessX = query.xy[vertex];
        witnessY = query.xy[vertex + 1];
    }
}
