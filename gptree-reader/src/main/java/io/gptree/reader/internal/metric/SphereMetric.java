package io.gptree.reader.internal.metric;

import io.gptree.format.internal.Summary;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.reader.internal.deadline.Deadline;

/**
 * Great-circle distance between shapes whose edges are straight in longitude and latitude. A reduced distance is half the chord on
 * the unit sphere, which needs no inverse trigonometry.
 */
public final class SphereMetric implements Metric {
    /** Covers the rounding of longitudes: a few hundredths of a micrometre. */
    private static final double ABSOLUTE_SLACK = 4e-15;

    private static final double RELATIVE_SLACK = 1e-14;

    /** Beyond this reduced distance, squared, the quick bounds are looser than a cell is wide. It is about 1,300 km. */
    private static final double FAR = 0.01;

    /** An edge of up to so many degrees is nearly straight on the sphere, and is measured several times faster. */
    private static final double SHORT_EDGE = 0.125;

    private final Box data;
    private final Deadline deadline;
    private final Box scratch = new Box();
    private final double[] point = new double[4];
    private final double[] estimates = new double[Run.MAX_SEGMENTS];

    /** The bounds take every latitude to be within 90 degrees, and allow here for those that rounding has put beyond. */
    private double slack = ABSOLUTE_SLACK;

    SphereMetric(Box extentOfData, Deadline deadline) {
        this.deadline = deadline;
        this.data = extentOfData;
    }

    @Override
    public void prepare(Box query) {
        if (!Summary.fitsLonLat(query)) {
            throw new IllegalArgumentException("cannot measure in metres: the query lies beyond latitude 90 or "
                    + "longitude 360; x is longitude and y is latitude");
        }
        slack = ABSOLUTE_SLACK + 2 * (beyondPole(data) + beyondPole(query)) * Sphere.RADIANS;
    }

    private static double beyondPole(Box box) {
        return Math.max(0, Math.max(-box.minY, box.maxY) - 90);
    }

    /** A meridian comes round again after 360 degrees, and all meet at the poles. */
    @Override
    public boolean hasAliases(Box query) {
        return data.maxX - query.minX >= 360
                || query.maxX - data.minX >= 360
                || Math.max(-query.minY, query.maxY) + beyondPole(data) >= 90;
    }

    @Override
    public double shortEdge() {
        return SHORT_EDGE;
    }

    @Override
    public double toReduced(double metres) {
        double halfAngle = metres / (2 * Sphere.RADIUS_METRES);
        double reduced = halfAngle >= Math.PI / 2 ? 1 : Sphere.sin(halfAngle / Sphere.RADIANS);
        // So that a distance that was reported finds its feature again.
        return reduced + SphereEdges.tolerance(reduced);
    }

    @Override
    public double toDistance(double reduced) {
        double s = reduced * reduced;
        double halfAngle = reduced < 0.01
                ? reduced * (1 + s * (1.0 / 6 + s * (3.0 / 40 + s * (15.0 / 336))))
                : Math.asin(Math.min(1, reduced));
        return 2 * Sphere.RADIUS_METRES * halfAngle;
    }

    @Override
    public boolean flatten(Box query, double magnitude, FlatMap into) {
        return into.ofSphere(query, magnitude, data);
    }

    @Override
    public void grow(Box box, double metres, Box into) {
        double degrees =
                metres / Sphere.RADIUS_METRES / Sphere.RADIANS * (1 + 1e-9) + 1e-9 + 2 * slack / Sphere.RADIANS;
        double farthestLatitude = Math.max(-box.minY, box.maxY) + degrees;
        double width = farthestLatitude < 90 ? degrees / Sphere.cos(farthestLatitude) : 360;
        // The same meridians come round again 360 degrees on, so only a box clear of that can be bounded.
        boolean wraps = box.minX - width + 360 <= data.maxX || box.maxX + width - 360 >= data.minX;
        into.set(
                wraps ? Double.NEGATIVE_INFINITY : box.minX - width,
                box.minY - degrees,
                wraps ? Double.POSITIVE_INFINITY : box.maxX + width,
                box.maxY + degrees);
    }

    /**
     * The haversine formula with each term at its least. That is weak for a box that reaches a pole, where the distance
     * to the box's nearer meridian serves instead.
     */
    @Override
    public double lowerBound(Box box, double minX, double minY, double maxX, double maxY) {
        double latitudeGap = Math.max(0, Math.max(box.minY - maxY, minY - box.maxY));
        double longitudeGap = Math.max(0, centreGap(box, minX, maxX) - halfWidths(box, minX, maxX));
        double north = Sphere.sinAtMost(Math.min(180, latitudeGap) / 2);
        double east = Sphere.sinAtMost(longitudeGap / 2);
        double cos = leastCos(minY, maxY);
        double squared = north * north + cos * leastCos(box.minY, box.maxY) * east * east;
        // A box as large as its distance will be opened or passed over whatever its bound.
        if (squared > FAR && latitudeGap + longitudeGap > 2 * (box.maxY - box.minY)) {
            squared = leastSquared(longitudeGap, box.minY, box.maxY, minY, maxY);
        } else if (box.maxY - box.minY > 1) {
            double meridian = cos * Sphere.sinAtMost(Math.min(90, longitudeGap)) / 2;
            squared = Math.max(squared, meridian * meridian);
        }
        return Math.sqrt(squared) * (1 - RELATIVE_SLACK) - slack;
    }

    /**
     * The least squared reduced distance between two ranges of latitude that are so far apart in longitude. The nearest points of two
     * meridians include an end of one, so four ends are tried, or one if the second range is a point.
     */
    private static double leastSquared(double longitudeGap, double minA, double maxA, double minB, double maxB) {
        double cosGap = Sphere.cos(longitudeGap);
        double greatest = greatestCosine(cosGap, minB, minA, maxA);
        if (minB < maxB) {
            greatest = Math.max(
                    Math.max(greatest, greatestCosine(cosGap, maxB, minA, maxA)),
                    Math.max(greatestCosine(cosGap, minA, minB, maxB), greatestCosine(cosGap, maxA, minB, maxB)));
        }
        return Math.max(0, (1 - greatest) / 2 - ABSOLUTE_SLACK);
    }

    /** Of the angle from a point to a stretch of meridian: a sine wave in the latitude, with its crest inside or not. */
    private static double greatestCosine(double cosGap, double latitude, double from, double to) {
        double a = Sphere.sin(toPoles(latitude));
        double b = Sphere.cos(toPoles(latitude)) * cosGap;
        double sinFrom = Sphere.sin(toPoles(from));
        double cosFrom = Sphere.cos(toPoles(from));
        double sinTo = Sphere.sin(toPoles(to));
        double cosTo = Sphere.cos(toPoles(to));
        boolean crestInside = a * cosFrom > b * sinFrom && a * cosTo < b * sinTo;
        return crestInside ? Math.sqrt(a * a + b * b) : Math.max(a * sinFrom + b * cosFrom, a * sinTo + b * cosTo);
    }

    /** Cells reach far beyond the poles. */
    private static double toPoles(double latitude) {
        return Math.max(-90, Math.min(90, latitude));
    }

    @Override
    public double upperBound(Box box, double minX, double minY, double maxX, double maxY) {
        double north = Sphere.sinAtLeast(Math.min(180, Math.max(box.maxY - minY, maxY - box.minY)) / 2);
        double longitudeGap = Math.min(180, centreGap(box, minX, maxX) + halfWidths(box, minX, maxX));
        double east = Sphere.sinAtLeast(longitudeGap / 2);
        double squared = north * north + greatestCos(minY, maxY) * greatestCos(box.minY, box.maxY) * east * east;
        if (squared > FAR) {
            // What is farthest from a point is nearest to its antipode.
            squared = 1 - leastSquared(180 - longitudeGap, box.minY, box.maxY, -maxY, -minY);
        }
        return Math.sqrt(squared) * (1 + RELATIVE_SLACK) + slack;
    }

    private static double centreGap(Box box, double minX, double maxX) {
        return Math.abs(Sphere.wrap(((box.minX - minX) + (box.maxX - maxX)) / 2));
    }

    private static double halfWidths(Box box, double minX, double maxX) {
        return ((box.maxX - box.minX) + (maxX - minX)) / 2;
    }

    private static double leastCos(double minY, double maxY) {
        return Sphere.sinAtMost(Math.max(0, 90 - Math.max(-minY, maxY)));
    }

    private static double greatestCos(double minY, double maxY) {
        return Sphere.sinAtLeast(Math.abs(90 - Math.max(0, Math.max(minY, -maxY))));
    }

    @Override
    public double betweenPoints(double ax, double ay, double bx, double by, double limit) {
        return Sphere.halfChord(ax, ay, bx, by);
    }

    /** Ranks the segments on a flat map about the point, and measures only those that its distortion leaves in doubt. */
    @Override
    public double pointToRun(double x, double y, Run run, double limit) {
        double cos = Sphere.cos(y);
        run.bounds(scratch);
        double height = Math.max(scratch.maxY - y, y - scratch.minY) * Sphere.RADIANS;
        double width = Math.max(scratch.maxX - x, x - scratch.minX) * Sphere.RADIANS;
        // The cosine of the latitude moves by at most the height, and a sine falls short of its angle by its cube.
        double distortion = height / cos + height * height + width * width + 1e-9;
        boolean flat = cos > 0 && distortion < 0.1;
        double least = Double.POSITIVE_INFINITY;
        for (int at = 0; at < run.end(); at += 2) {
            estimates[at / 2] = flat ? flatSquared(x, y, cos, run.xy, at) : 0;
            least = Math.min(least, estimates[at / 2]);
        }
        double rival = flat ? least * (1 + 4 * distortion) + 1e-24 : 0;
        point[0] = x;
        point[1] = y;
        point[2] = x;
        point[3] = y;
        double best = Double.POSITIVE_INFINITY;
        for (int at = 0; at < run.end(); at += 2) {
            double cutoff = Math.min(limit, best);
            if (estimates[at / 2] <= rival
                    && (flat || lowerBound(scratch.setSegment(run.xy, at), x, y, x, y) <= cutoff)) {
                best = Math.min(best, SphereEdges.distance(point, 0, run.xy, at, cutoff, deadline));
            }
        }
        return best;
    }

    /** By Simpson's rule, on pieces of at most half a degree of latitude. */
    @Override
    public double length(double ax, double ay, double bx, double by) {
        double east = bx - ax;
        double north = by - ay;
        double sum = speed(east, north, ay + north / 2);
        if (Math.abs(north) > 1e-3) {
            int pieces = 1 + (int) Math.min(400, 2 * Math.abs(north));
            sum = speed(east, north, by) - speed(east, north, ay);
            for (int i = 0; i < pieces; i++) {
                sum += 2 * speed(east, north, ay + north * i / pieces)
                        + 4 * speed(east, north, ay + north * (i + 0.5) / pieces);
            }
            sum /= 6 * pieces;
        }
        return sum * Sphere.RADIANS * Sphere.RADIUS_METRES;
    }

    /** The difference of two sines, as a product, which loses no digits. */
    @Override
    public double stripArea(double south, double height) {
        double sines = 2 * Math.abs(Sphere.cos(south + height / 2)) * Sphere.sin(height / 2);
        return sines * Sphere.RADIANS * Sphere.RADIUS_METRES * Sphere.RADIUS_METRES;
    }

    private static double speed(double east, double north, double latitude) {
        double across = east * Sphere.cos(latitude);
        return Math.sqrt(across * across + north * north);
    }

    @Override
    public double approach(double x, double y, double east, double north, double toX, double toY) {
        double gap = Sphere.wrap(toX - x);
        double sinHalfGap = Sphere.sin(gap / 2);
        double cos = Sphere.cos(toY);
        return cos * Sphere.wideSin(gap) * Sphere.cos(y) * east
                + (Sphere.wideSin(toY - y) + 2 * cos * Sphere.sin(y) * sinHalfGap * sinHalfGap) * north;
    }

    private static double flatSquared(double x, double y, double cos, double[] xy, int at) {
        return FlatMap.squaredToSegment(
                (x - xy[at]) * cos, y - xy[at + 1], (xy[at + 2] - xy[at]) * cos, xy[at + 3] - xy[at + 1]);
    }

    @Override
    public double betweenSegments(double[] a, int i, double[] b, int j, double limit) {
        return SphereEdges.distance(a, i, b, j, limit, deadline);
    }
}
