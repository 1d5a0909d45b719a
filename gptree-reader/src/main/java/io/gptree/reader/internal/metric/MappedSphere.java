package io.gptree.reader.internal.metric;

import io.gptree.format.internal.Summary;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.reader.internal.deadline.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * The sphere, for coordinates from which longitude and latitude each follow on their own, and in order. A box is then a box
 * in degrees too. An edge that is straight here may be bent there, and is halved until it is straight enough.
 */
final class MappedSphere implements Metric {
    /** As a reduced distance, about a tenth of a millimetre. */
    private static final double STRAIGHT_ENOUGH = 1e-11;

    private static final double WEB_RADIUS = 6_378_137;

    /** An edge that rises by fewer metres of the map is straight in degrees too. */
    private static final double LEVEL = 100;

    enum Chart {
        GRADS(0.9),
        WEB_MERCATOR(1 / (WEB_RADIUS * Sphere.RADIANS));

        private final double degreesPerX;

        Chart(double degreesPerX) {
            this.degreesPerX = degreesPerX;
        }

        double longitude(double x) {
            return x * degreesPerX;
        }

        double latitude(double y) {
            return this == GRADS ? y * degreesPerX : 2 * Math.atan(Math.exp(y / WEB_RADIUS)) / Sphere.RADIANS - 90;
        }

        double y(double latitude) {
            if (this == GRADS || Math.abs(latitude) >= 90) {
                return this == GRADS ? latitude / degreesPerX : latitude * Double.POSITIVE_INFINITY;
            }
            return WEB_RADIUS * Math.log(Math.tan((90 + latitude) * Sphere.RADIANS / 2));
        }

        /**
         * As a reduced distance, how far an edge can be from the straight one in degrees. The latitude's second derivative is at most a
         * half, and a thin edge stays within its own width.
         */
        double bend(double width, double height) {
            return this == GRADS
                    ? 0
                    : Math.min(Math.pow(height / WEB_RADIUS, 2) / 16, Math.abs(width) / WEB_RADIUS) / 2;
        }

        Box toDegrees(double minX, double minY, double maxX, double maxY, Box into) {
            double south = latitude(minY);
            return into.set(longitude(minX), south, longitude(maxX), maxY == minY ? south : latitude(maxY));
        }

        Box toDegrees(Box box, Box into) {
            return toDegrees(box.minX, box.minY, box.maxX, box.maxY, into);
        }
    }

    private final Chart chart;
    private final SphereMetric sphere;
    private final Box first = new Box();
    private final Box second = new Box();
    private final Box segment = new Box();
    private final double[] degrees = new double[8];

    private MappedSphere(Chart chart, Box extentInDegrees, Deadline deadline) {
        this.chart = chart;
        this.sphere = new SphereMetric(extentInDegrees, deadline);
    }

    /** Null if the data does not fit the sphere. */
    static @Nullable MappedSphere of(Chart chart, Box extent, Deadline deadline) {
        Box inDegrees = extent.isEmpty() ? extent : chart.toDegrees(extent, new Box());
        return Summary.fitsLonLat(inDegrees) ? new MappedSphere(chart, inDegrees, deadline) : null;
    }

    @Override
    public void prepare(Box query) {
        sphere.prepare(query.isEmpty() ? query : chart.toDegrees(query, first));
    }

    @Override
    public double toReduced(double metres) {
        return sphere.toReduced(metres) + 2 * STRAIGHT_ENOUGH;
    }

    @Override
    public double toDistance(double reduced) {
        return sphere.toDistance(reduced);
    }

    /** With a margin, since the side of the map is not exactly 180 degrees in doubles. */
    @Override
    public boolean hasAliases(Box query) {
        chart.toDegrees(query, first);
        return sphere.hasAliases(first.set(first.minX - 1e-9, first.minY, first.maxX + 1e-9, first.maxY));
    }

    @Override
    public double shortEdge() {
        return sphere.shortEdge() / chart.degreesPerX;
    }

    @Override
    public void grow(Box box, double metres, Box into) {
        sphere.grow(chart.toDegrees(box, first), metres, second);
        into.set(
                second.minX / chart.degreesPerX,
                chart.y(second.minY),
                second.maxX / chart.degreesPerX,
                chart.y(second.maxY));
    }

    @Override
    public double lowerBound(Box box, double minX, double minY, double maxX, double maxY) {
        chart.toDegrees(minX, minY, maxX, maxY, second);
        return sphere.lowerBound(chart.toDegrees(box, first), second.minX, second.minY, second.maxX, second.maxY);
    }

    @Override
    public double upperBound(Box box, double minX, double minY, double maxX, double maxY) {
        chart.toDegrees(minX, minY, maxX, maxY, second);
        return sphere.upperBound(chart.toDegrees(box, first), second.minX, second.minY, second.maxX, second.maxY)
                + 2 * STRAIGHT_ENOUGH;
    }

    @Override
    public double betweenPoints(double ax, double ay, double bx, double by, double limit) {
        return sphere.betweenPoints(
                chart.longitude(ax), chart.latitude(ay), chart.longitude(bx), chart.latitude(by), limit);
    }

    @Override
    public double pointToRun(double x, double y, Run run, double limit) {
        double[] point = {x, y, x, y};
        double best = Double.POSITIVE_INFINITY;
        for (int at = 0; at < run.end(); at += 2) {
            if (lowerBound(segment.setSegment(run.xy, at), x, y, x, y) <= Math.min(limit, best)) {
                best = Math.min(best, betweenSegments(point, 0, run.xy, at, Math.min(limit, best)));
            }
        }
        return best;
    }

    @Override
    public double betweenSegments(double[] a, int i, double[] b, int j, double limit) {
        return refine(a, i, b, j, asIfStraight(a, i, b, j, limit), limit);
    }

    /** Web Mercator's straight line keeps its bearing, so its length is that on the map, shrunk as the latitudes are. */
    @Override
    public double length(double ax, double ay, double bx, double by) {
        if (chart == Chart.GRADS || Math.abs(by - ay) < LEVEL) {
            return sphere.length(chart.longitude(ax), chart.latitude(ay), chart.longitude(bx), chart.latitude(by));
        }
        return Math.hypot(bx - ax, by - ay)
                * (chart.latitude(by) - chart.latitude(ay))
                / (by - ay)
                * Sphere.RADIANS
                * Sphere.RADIUS_METRES;
    }

    /** On Web Mercator the sine of the latitude is a hyperbolic tangent. */
    @Override
    public double stripArea(double south, double height) {
        if (chart == Chart.GRADS) {
            return chart.degreesPerX * sphere.stripArea(chart.latitude(south), chart.latitude(height));
        }
        double sines = Math.sinh(height / WEB_RADIUS)
                / (Math.cosh(south / WEB_RADIUS) * Math.cosh((south + height) / WEB_RADIUS));
        return sines / WEB_RADIUS * Sphere.RADIUS_METRES * Sphere.RADIUS_METRES;
    }

    @Override
    public double approach(double x, double y, double east, double north, double toX, double toY) {
        double latitude = chart.latitude(y);
        return sphere.approach(
                chart.longitude(x),
                latitude,
                east,
                chart == Chart.GRADS ? north : north * Sphere.cos(latitude),
                chart.longitude(toX),
                chart.latitude(toY));
    }

    /** Takes the reduced distance of the two edges as if they were straight in degrees. */
    private double refine(double[] a, int i, double[] b, int j, double estimate, double limit) {
        double doubt = bend(a, i) + bend(b, j);
        if (estimate - doubt > limit) {
            return Double.POSITIVE_INFINITY;
        }
        if (doubt <= STRAIGHT_ENOUGH) {
            return estimate;
        }
        if (bend(a, i) < bend(b, j)) {
            return refine(b, j, a, i, estimate, limit);
        }
        double[] halves = {a[i], a[i + 1], a[i] / 2 + a[i + 2] / 2, a[i + 1] / 2 + a[i + 3] / 2, a[i + 2], a[i + 3]};
        double low = asIfStraight(halves, 0, b, j, limit);
        double high = asIfStraight(halves, 2, b, j, limit);
        double best = refine(halves, low <= high ? 0 : 2, b, j, Math.min(low, high), limit);
        // The other half need only be searched for what would be clearly nearer.
        double rest = Math.min(limit, best - SphereEdges.tolerance(Math.min(1, best)));
        return Math.min(best, refine(halves, low <= high ? 2 : 0, b, j, Math.max(low, high), rest));
    }

    private double asIfStraight(double[] a, int i, double[] b, int j, double limit) {
        for (int end = 0; end <= 2; end += 2) {
            degrees[end] = chart.longitude(a[i + end]);
            degrees[end + 1] = chart.latitude(a[i + end + 1]);
            degrees[end + 4] = chart.longitude(b[j + end]);
            degrees[end + 5] = chart.latitude(b[j + end + 1]);
        }
        // The quick way for a point needs it first.
        boolean pointSecond = b[j] == b[j + 2] && b[j + 1] == b[j + 3];
        return sphere.betweenSegments(
                degrees, pointSecond ? 4 : 0, degrees, pointSecond ? 0 : 4, limit + bend(a, i) + bend(b, j));
    }

    private double bend(double[] xy, int at) {
        return chart.bend(xy[at + 2] - xy[at], xy[at + 3] - xy[at + 1]);
    }
}
