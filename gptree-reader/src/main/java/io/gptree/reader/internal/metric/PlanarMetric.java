package io.gptree.reader.internal.metric;

import static io.gptree.reader.internal.metric.FlatMap.positive;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;

/**
 * Euclidean distance. A reduced distance is the true distance rounded up to a double, so comparing it with a limit is exact. Plain
 * arithmetic picks the few segments that could be nearest, and {@link ExactDistance} measures those.
 */
public final class PlanarMetric implements Metric {
    /** Well above the relative error of the few operations in any estimate here. */
    private static final double SLACK = 0x1p-48;

    /** Between these, squares neither overflow nor lose bits. */
    private static final double SMALL = 1e-140;

    private static final double LARGE = 1e140;

    private final double[] estimates = new double[Run.MAX_SEGMENTS];

    /** How many of the units that distances are given in make one of the coordinates. */
    private final double scale;

    public PlanarMetric() {
        this(1);
    }

    PlanarMetric(double scale) {
        this.scale = scale;
    }

    /** The greatest reduced distance that is reported as this distance or less. */
    @Override
    public double toReduced(double distance) {
        double reduced = distance / scale;
        if (scale != 1 && reduced > Double.MIN_NORMAL && reduced < Double.MAX_VALUE) {
            reduced = Math.nextUp(Math.nextUp(reduced));
            while (toDistance(reduced) > distance) {
                reduced = Math.nextDown(reduced);
            }
        }
        return reduced;
    }

    @Override
    public double toDistance(double reduced) {
        return reduced * scale;
    }

    @Override
    public boolean flatten(Box query, double magnitude, FlatMap into) {
        return into.ofPlane(query, magnitude);
    }

    @Override
    public void grow(Box box, double distance, Box into) {
        double reduced = toReduced(distance);
        into.set(
                Math.nextDown(box.minX - reduced),
                Math.nextDown(box.minY - reduced),
                Math.nextUp(box.maxX + reduced),
                Math.nextUp(box.maxY + reduced));
    }

    @Override
    public double lowerBound(Box box, double minX, double minY, double maxX, double maxY) {
        double dx = positive(box.minX - maxX) + positive(minX - box.maxX);
        double dy = positive(box.minY - maxY) + positive(minY - box.maxY);
        double distance = Math.sqrt(dx * dx + dy * dy);
        return distance < LARGE ? distance * (1 - SLACK) - SMALL : hugeLowerBound(box, minX, minY, maxX, maxY);
    }

    private static double hugeLowerBound(Box box, double minX, double minY, double maxX, double maxY) {
        double gap = Math.max(Math.max(box.minX - maxX, minX - box.maxX), Math.max(box.minY - maxY, minY - box.maxY));
        return Math.min(gap, Double.MAX_VALUE) * (1 - SLACK);
    }

    @Override
    public double upperBound(Box box, double minX, double minY, double maxX, double maxY) {
        double dx = Math.max(box.maxX - minX, maxX - box.minX);
        double dy = Math.max(box.maxY - minY, maxY - box.minY);
        return Math.sqrt(dx * dx + dy * dy) * (1 + SLACK) + SMALL;
    }

    @Override
    public boolean isBeyond(Box box, double minX, double minY, double maxX, double maxY, double limit) {
        double dx = positive(box.minX - maxX) + positive(minX - box.maxX);
        double dy = positive(box.minY - maxY) + positive(minY - box.maxY);
        return isBeyond(dx, dy, limit);
    }

    private static boolean isBeyond(double dx, double dy, double limit) {
        return dx * dx + dy * dy > limit * limit * (1 + SLACK) + SMALL * SMALL;
    }

    @Override
    public boolean isWithin(Box box, double x, double y, double limit) {
        double dx = Math.max(box.maxX - x, x - box.minX);
        double dy = Math.max(box.maxY - y, y - box.minY);
        return (dx * dx + dy * dy) * (1 + SLACK) + SMALL * SMALL < limit * limit;
    }

    @Override
    public double betweenPoints(double ax, double ay, double bx, double by, double limit) {
        return isBeyond(ax - bx, ay - by, limit)
                ? Double.POSITIVE_INFINITY
                : ExactDistance.betweenPoints(ax, ay, bx, by);
    }

    @Override
    public double pointToRun(double x, double y, Run run, double limit) {
        if (run.end() == 2 && limit == Double.POSITIVE_INFINITY) {
            return ExactDistance.toSegment(x, y, run.xy, 0);
        }

        double least = Double.POSITIVE_INFINITY;
        double reach = 0;
        for (int at = 0; at < run.end(); at += 2) {
            estimates[at / 2] = estimateSquared(x, y, run.xy, at);
            least = Math.min(least, estimates[at / 2]);
            reach = Math.max(reach, reach(x, y, run.xy, at));
        }
        double error = error(reach);
        double nearest = Math.sqrt(least);
        if (nearest - error > limit) {
            return Double.POSITIVE_INFINITY;
        }
        double rival = (nearest + 2 * error) * (nearest + 2 * error);
        double best = Double.POSITIVE_INFINITY;
        for (int at = 0; at < run.end(); at += 2) {
            if (!(estimates[at / 2] > rival)) {
                best = Math.min(best, ExactDistance.toSegment(x, y, run.xy, at));
            }
        }
        return best;
    }

    @Override
    public double betweenSegments(double[] a, int i, double[] b, int j, double limit) {
        double best = closer(a[i], a[i + 1], b, j, limit, Double.POSITIVE_INFINITY);
        best = closer(a[i + 2], a[i + 3], b, j, limit, best);
        best = closer(b[j], b[j + 1], a, i, limit, best);
        return closer(b[j + 2], b[j + 3], a, i, limit, best);
    }

    @Override
    public double length(double ax, double ay, double bx, double by) {
        double length = Math.sqrt((bx - ax) * (bx - ax) + (by - ay) * (by - ay));
        return toDistance(length > SMALL && length < LARGE ? length : Math.hypot(bx - ax, by - ay));
    }

    @Override
    public double stripArea(double south, double height) {
        return height * scale * scale;
    }

    /** The direction is scaled down or up, so that no product overflows or vanishes. */
    @Override
    public double approach(double x, double y, double east, double north, double toX, double toY) {
        double unit = Math.scalb(1.0, -Math.getExponent(Math.abs(east) + Math.abs(north)));
        return (toX - x) * (east * unit) + (toY - y) * (north * unit);
    }

    private static double closer(double x, double y, double[] xy, int at, double limit, double best) {
        double atLeast = Math.sqrt(estimateSquared(x, y, xy, at)) - error(reach(x, y, xy, at));
        return atLeast > Math.min(limit, best) ? best : Math.min(best, ExactDistance.toSegment(x, y, xy, at));
    }

    private static double estimateSquared(double x, double y, double[] xy, int at) {
        return FlatMap.squaredToSegment(x - xy[at], y - xy[at + 1], xy[at + 2] - xy[at], xy[at + 3] - xy[at + 1]);
    }

    /** The size of the numbers that an estimate is made of. Its error is relative to these, not to the result. */
    private static double reach(double x, double y, double[] xy, int at) {
        return Math.abs(x - xy[at]) + Math.abs(y - xy[at + 1]) + Math.abs(x - xy[at + 2]) + Math.abs(y - xy[at + 3]);
    }

    /** Infinite where squares overflow, which makes every comparison fall through to exact arithmetic. */
    private static double error(double reach) {
        return reach < LARGE ? reach * SLACK + SMALL : Double.POSITIVE_INFINITY;
    }
}
