package io.gptree.reader.internal.metric;

import io.gptree.format.internal.Summary;
import io.gptree.format.internal.geometry.Box;
import io.gptree.reader.internal.deadline.Deadline;

/**
 * The least half-chord between two edges that are straight in longitude and latitude, and so curved on the sphere. Such
 * curves can be nearest anywhere, and in more than one place, so the general method is branch and bound. It is right to
 * a fifth of a millimetre, or four parts in a hundred million.
 */
final class SphereEdges {
    private static final double TOLERANCE = 1.5e-11;
    private static final int MAX_STEPS = 20;

    private final double limit;
    private final Deadline deadline;
    private double best = Double.POSITIVE_INFINITY;

    private record Vector(double x, double y, double z) {
        Vector minus(Vector o) {
            return new Vector(x - o.x, y - o.y, z - o.z);
        }

        Vector plus(Vector o, double times) {
            return new Vector(x + o.x * times, y + o.y * times, z + o.z * times);
        }

        double dot(Vector o) {
            return x * o.x + y * o.y + z * o.z;
        }

        Vector cross(Vector o) {
            return new Vector(y * o.z - z * o.y, z * o.x - x * o.z, x * o.y - y * o.x);
        }
    }

    private record Location(double lon, double lat, Vector unit) {
        static Location of(double lon, double lat) {
            double cos = Sphere.cos(lat);
            double wrapped = Sphere.wrap(lon);
            return new Location(
                    lon, lat, new Vector(cos * Sphere.cos(wrapped), cos * Sphere.wideSin(wrapped), Sphere.sin(lat)));
        }
    }

    private record Arc(Location from, Location to) {
        double lon(double t) {
            return t == 1 ? to.lon : from.lon + t * (to.lon - from.lon);
        }

        double lat(double t) {
            return t == 1 ? to.lat : from.lat + t * (to.lat - from.lat);
        }

        /** How far the curve can stray from its chord: an eighth of its greatest acceleration. */
        double bulge() {
            double nearestEquator = from.lat * to.lat <= 0 ? 0 : Math.min(Math.abs(from.lat), Math.abs(to.lat));
            return acceleration(to.lon - from.lon, to.lat - from.lat, Math.abs(Sphere.cos(nearestEquator))) / 8;
        }
    }

    /** The nearest points of two chords, as fractions along each, and half the distance between them. */
    private record Closest(double s, double t, double halfGap) {}

    private SphereEdges(double limit, Deadline deadline) {
        this.deadline = deadline;
        this.limit = limit;
    }

    /** The result may be anything above the limit if the truth is. */
    static double distance(double[] a, int i, double[] b, int j, double limit, Deadline deadline) {
        deadline.tick();
        if (a[i] == a[i + 2] && a[i + 1] == a[i + 3]) {
            double near = fromNearbyPoint(a[i], a[i + 1], b, j);
            if (!Double.isNaN(near)) {
                return near;
            }
        }
        // Only a damaged file holds such an edge, and the search would never end on it.
        if (!Summary.fitsLonLat(new Box().setSegment(a, i)) || !Summary.fitsLonLat(new Box().setSegment(b, j))) {
            return Double.POSITIVE_INFINITY;
        }
        SphereEdges search = new SphereEdges(limit, deadline);
        Arc first = new Arc(Location.of(a[i], a[i + 1]), Location.of(a[i + 2], a[i + 3]));
        Arc second = new Arc(Location.of(b[j], b[j + 1]), Location.of(b[j + 2], b[j + 3]));
        for (int ends = 0; ends < 4; ends++) {
            search.tryPoints(first, ends & 1, second, ends >> 1);
        }
        search.refine(first, second);
        return search.best;
    }

    /**
     * The usual case, a point that is close compared with how sharply the edge bends. The distance then has one minimum
     * along the edge, and each projection onto the tangent cuts the error at least fourfold. NaN in any other case.
     */
    private static double fromNearbyPoint(double lon, double lat, double[] xy, int at) {
        double east = xy[at + 2] - xy[at];
        double north = xy[at + 3] - xy[at + 1];
        if (east == 0 && north == 0) {
            return Sphere.halfChord(lon, lat, xy[at], xy[at + 1]);
        }
        double startEast = Sphere.wrap(lon - xy[at]);
        double farthest =
                (Math.abs(startEast) + Math.abs(lat - xy[at + 1]) + Math.abs(east) + Math.abs(north)) * Sphere.RADIANS;
        double cosPoint = Sphere.cos(lat);
        double leastCos = Math.max(0, cosPoint - farthest);
        double leastSpeedSquared =
                (north * north + leastCos * leastCos * east * east) * Sphere.RADIANS * Sphere.RADIANS;
        if (farthest > 0.2 || 4 * farthest * acceleration(east, north, 1) > leastSpeedSquared) {
            return Double.NaN;
        }
        double flatEast = east * cosPoint;
        double t = clamp(
                (startEast * cosPoint * flatEast + (lat - xy[at + 1]) * north) / (flatEast * flatEast + north * north));
        for (int step = 0; step < MAX_STEPS; step++) {
            double latitude = t == 1 ? xy[at + 3] : xy[at + 1] + t * north;
            double gap = Sphere.wrap(lon - (t == 1 ? xy[at + 2] : xy[at] + t * east));
            double cos = Sphere.cos(latitude);
            double sinHalfGap = Sphere.sin(gap / 2);
            double sinHalfRise = Sphere.sin((lat - latitude) / 2);
            double halfChord =
                    Math.sqrt(Math.abs(sinHalfRise * sinHalfRise + cosPoint * cos * sinHalfGap * sinHalfGap));
            double toEast = cosPoint * Sphere.sin(gap);
            double toNorth = Sphere.sin(lat - latitude) + 2 * cosPoint * Sphere.sin(latitude) * sinHalfGap * sinHalfGap;
            double speedSquared = (cos * cos * east * east + north * north) * Sphere.RADIANS * Sphere.RADIANS;
            double next = clamp(t + (toEast * cos * east + toNorth * north) * Sphere.RADIANS / speedSquared);
            // At an end the distance falls in proportion to the step, and elsewhere to its square.
            double movedSquared = (next - t) * (next - t) * speedSquared;
            if (next == t || (next > 0 && next < 1 && movedSquared < TOLERANCE * (halfChord + TOLERANCE))) {
                return halfChord;
            }
            t = next;
        }
        return Double.NaN;
    }

    /** A bound on the second derivative of an edge on the unit sphere, where the latitude's cosine is at most cos. */
    private static double acceleration(double east, double north, double cos) {
        return (north * north + 2 * Math.abs(north * east) + cos * east * east) * Sphere.RADIANS * Sphere.RADIANS;
    }

    private void refine(Arc a, Arc b) {
        deadline.tick();
        double bulgeA = a.bulge();
        double bulgeB = b.bulge();
        Closest closest = closest(a.from.unit, a.to.unit, b.from.unit, b.to.unit);
        double atLeast = Math.max(closest.halfGap - (bulgeA + bulgeB) / 2, latitudeBound(a, b));
        if (atLeast > limit || atLeast >= best - tolerance(best)) {
            return;
        }
        tryPoints(a, closest.s, b, closest.t);
        if (bulgeA + bulgeB <= tolerance(best) || atLeast >= best - tolerance(best)) {
            return;
        }
        Arc split = bulgeA >= bulgeB ? a : b;
        Arc other = bulgeA >= bulgeB ? b : a;
        Location middle = Location.of(split.lon(0.5), split.lat(0.5));
        boolean lowFirst = (bulgeA >= bulgeB ? closest.s : closest.t) < 0.5;
        refine(lowFirst ? new Arc(split.from, middle) : new Arc(middle, split.to), other);
        refine(lowFirst ? new Arc(middle, split.to) : new Arc(split.from, middle), other);
    }

    /** Tight where the chords are not: between two parallels, or a pole and a parallel, every place is nearest. */
    private static double latitudeBound(Arc a, Arc b) {
        double gap = Math.max(
                Math.min(a.from.lat, a.to.lat) - Math.max(b.from.lat, b.to.lat),
                Math.min(b.from.lat, b.to.lat) - Math.max(a.from.lat, a.to.lat));
        double highest = Math.max(
                Math.max(Math.abs(a.from.lat), Math.abs(a.to.lat)), Math.max(Math.abs(b.from.lat), Math.abs(b.to.lat)));
        // A latitude beyond a pole comes back down on the other side.
        return Sphere.sin(Math.max(0, gap - 4 * Math.max(0, highest - 90)) / 2);
    }

    /** Towards the antipode the half-chord changes ever more slowly with distance, so it must be known ever better. */
    static double tolerance(double halfChord) {
        return Math.max(TOLERANCE, 2e-8 * halfChord) * Math.sqrt(Math.max(0, 1 - halfChord * halfChord)) + 2e-15;
    }

    private void tryPoints(Arc a, double s, Arc b, double t) {
        best = Math.min(best, Sphere.halfChord(a.lon(s), a.lat(s), b.lon(t), b.lat(t)));
    }

    private static Closest closest(Vector a0, Vector a1, Vector b0, Vector b1) {
        Vector u = a1.minus(a0);
        Vector v = b1.minus(b0);
        Vector w = b0.minus(a0);
        Vector normal = u.cross(v);
        // The nearest points of the two lines, then each in turn brought back onto its chord.
        double s = clamp(w.cross(v).dot(normal) / normal.dot(normal));
        double t = clamp((s * u.dot(v) - w.dot(v)) / v.dot(v));
        s = clamp((t * u.dot(v) + w.dot(u)) / u.dot(u));
        Vector gap = w.plus(v, t).plus(u, -s);
        return new Closest(s, t, Math.sqrt(gap.dot(gap)) / 2);
    }

    /** Into 0 to 1. The NaN of a zero length gives 0. */
    private static double clamp(double fraction) {
        return fraction > 0 ? Math.min(1, fraction) : 0;
    }
}
