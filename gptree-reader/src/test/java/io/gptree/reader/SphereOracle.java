package io.gptree.reader;

import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** Great-circle distance between shapes by dense sampling, with the library's trigonometry. */
final class SphereOracle {
    private static final double RADIUS = 6_371_008.8;
    private static final int SAMPLES = 64;
    private static final int ZOOMS = 36;

    private SphereOracle() {}

    /** For shapes that do not intersect, with no holes or members. */
    static double metres(Geometry a, Geometry b) {
        return metres(a, b, UnaryOperator.identity());
    }

    /** For edges that are straight in other coordinates. */
    static double metres(Geometry a, Geometry b, UnaryOperator<Coordinate> toDegrees) {
        double least = Double.POSITIVE_INFINITY;
        Coordinate[] first = a.getCoordinates();
        Coordinate[] second = b.getCoordinates();
        for (int i = 0; i < Math.max(1, first.length - 1); i++) {
            for (int j = 0; j < Math.max(1, second.length - 1); j++) {
                Coordinate from = second[j];
                Coordinate to = second[Math.min(j + 1, second.length - 1)];
                least = Math.min(
                        least,
                        along(
                                first[i],
                                first[Math.min(i + 1, first.length - 1)],
                                p -> along(from, to, q -> angle(toDegrees.apply(p), toDegrees.apply(q)))));
            }
        }
        return least * RADIUS;
    }

    /** Samples an edge evenly, and closes in on every sample that is lower than its neighbours. */
    private static double along(Coordinate from, Coordinate to, ToDoubleFunction<Coordinate> distance) {
        if (from.equals2D(to)) {
            return distance.applyAsDouble(from);
        }
        java.util.function.DoubleUnaryOperator at =
                t -> distance.applyAsDouble(new Coordinate(from.x + t * (to.x - from.x), from.y + t * (to.y - from.y)));
        int count = from.distance(to) < 1 ? 4 : SAMPLES;
        double[] samples = IntStream.rangeClosed(0, count)
                .mapToDouble(i -> at.applyAsDouble(i / (double) count))
                .toArray();
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i <= count; i++) {
            if ((i == 0 || samples[i] < samples[i - 1]) && (i == count || samples[i] <= samples[i + 1])) {
                double centre = i / (double) count;
                double value = samples[i];
                for (int zoom = 1; zoom <= ZOOMS; zoom++) {
                    double step = Math.scalb(1.0 / count, -zoom);
                    for (double t : new double[] {Math.max(0, centre - step), Math.min(1, centre + step)}) {
                        double tried = at.applyAsDouble(t);
                        centre = tried < value ? t : centre;
                        value = Math.min(value, tried);
                    }
                }
                least = Math.min(least, value);
            }
        }
        return least;
    }

    /** Vincenty's form, which is accurate at every distance. */
    private static double angle(Coordinate p, Coordinate q) {
        double lat1 = Math.toRadians(p.y);
        double lat2 = Math.toRadians(q.y);
        double gap = Math.toRadians(q.x - p.x);
        double east = Math.cos(lat2) * Math.sin(gap);
        double north = Math.cos(lat1) * Math.sin(lat2) - Math.sin(lat1) * Math.cos(lat2) * Math.cos(gap);
        return Math.atan2(
                Math.sqrt(east * east + north * north),
                Math.sin(lat1) * Math.sin(lat2) + Math.cos(lat1) * Math.cos(lat2) * Math.cos(gap));
    }
}
