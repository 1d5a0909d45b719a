package io.gptree.bench.data;

import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;

/**
 * A kind of query, with its geometries. A name may end in a parameter, as in {@code knn:50}.
 *
 * @param parameter k, or ε as a fraction of the query's width, or a distance in the workload's unit
 */
public record Workload(Kind kind, double parameter, List<Geometry> queries) {
    private static final int POINTS = 200_000;
    private static final int SMALL_QUERIES = 5000;
    private static final int LARGE_QUERIES = 500;
    /** About 50 m. */
    private static final double JITTER = 0.0005;

    private static final double METRES_PER_DEGREE = 111_195;

    public enum Kind {
        OUTLINE,
        RECTANGLE,
        DISTANCE,
        NEAREST,
        POINT,
        NEAREST_METRES,
        RADIUS,
        RADIUS_METRES
    }

    public static Workload of(String name, DataSet data) throws IOException {
        String[] parts = name.split(":", -1);
        double given = parts.length > 1 ? Double.parseDouble(parts[1]) : Double.NaN;
        int k = Double.isNaN(given) ? 20 : (int) given;
        return switch (parts[0]) {
            case "range-small" -> new Workload(Kind.OUTLINE, 0, outlines(data, false));
            case "range-large" -> new Workload(Kind.OUTLINE, 0, outlines(data, true));
            case "rect-small" -> new Workload(Kind.RECTANGLE, 0, boxes(outlines(data, false)));
            case "rect-large" -> new Workload(Kind.RECTANGLE, 0, boxes(outlines(data, true)));
            case "distance" -> new Workload(Kind.DISTANCE, Double.isNaN(given) ? 0.5 : given, outlines(data, false));
            case "knn" -> new Workload(Kind.NEAREST, k, points(data));
            case "knn-metres" -> new Workload(Kind.NEAREST_METRES, k, points(data));
            case "point" -> new Workload(Kind.POINT, 0, points(data));
            // At the places' typical latitude, a circle of this many degrees holds about as much as one of 20 km.
            case "radius" -> new Workload(Kind.RADIUS, 1.15 * 20_000 / METRES_PER_DEGREE, points(data));
            case "radius-metres" -> new Workload(Kind.RADIUS_METRES, 20_000, points(data));
            default -> throw new IllegalArgumentException("no workload is named " + name);
        };
    }

    private static List<Geometry> points(DataSet data) throws IOException {
        if (data.isOfTokyo()) {
            return WkbFile.read(WkbFile.derived(data.name() + "-points", () -> {
                List<Geometry> features = data.load();
                Random random = new Random(7);
                return Stream.generate(() ->
                                features.get(random.nextInt(features.size())).getCoordinate())
                        .<Geometry>map(at -> HardData.point(
                                at.x + JITTER * random.nextGaussian(), at.y + JITTER * random.nextGaussian()))
                        .limit(POINTS);
            }));
        }
        return WkbFile.read(WkbFile.derived(
                "query-points",
                () -> Stream.<Geometry>generate(new Generator(7)::jitteredPlace).limit(POINTS)));
    }

    private static List<Geometry> boxes(List<Geometry> outlines) {
        return outlines.stream().map(Geometry::getEnvelope).toList();
    }

    /** Real island outlines, each centred on a random feature and scaled until its box holds so many features. */
    private static List<Geometry> outlines(DataSet data, boolean large) throws IOException {
        return WkbFile.read(Cache.derived(data.name() + (large ? "-large" : "-small") + ".wkb", target -> {
            List<Geometry> shapes = islandOutlines(large ? 1500 : 200, large ? 3500 : 400);
            Random random = new Random(large ? 2 : 1);
            try (GpTree index = GpTree.open(data.index())) {
                Envelope world = new Envelope(-180, 180, -90, 90);
                long wanted = Math.min(large ? 10_000 : 300, index.size() / 8);
                Stream<Geometry> placed = Stream.generate(() -> {
                    Geometry host = Objects.requireNonNull(index.geometry(random.nextLong(index.size())));
                    return place(shapes.get(random.nextInt(shapes.size())), host.getCoordinate(), wanted, index);
                });
                WkbFile.write(
                        target,
                        placed.filter(query -> world.covers(query.getEnvelopeInternal()))
                                .limit(large ? LARGE_QUERIES : SMALL_QUERIES));
            }
        }));
    }

    private static List<Geometry> islandOutlines(int fewest, int most) throws IOException {
        return WkbFile.read(WkbFile.derived(
                "outlines-" + fewest,
                () -> new DataSet("islands")
                        .stream()
                                .map(island -> ((Polygon) island).getExteriorRing())
                                .filter(ring -> ring.getNumPoints() >= fewest && ring.getNumPoints() <= most)
                                .<Geometry>map(ring -> ring.getFactory().createPolygon(ring))
                                .filter(Geometry::isValid)));
    }

    private static Geometry place(Geometry shape, Coordinate centre, long wanted, GpTree index) {
        Envelope box = shape.getEnvelopeInternal();
        DoubleFunction<AffineTransformation> placing =
                scale -> AffineTransformation.translationInstance(-box.centre().x, -box.centre().y)
                        .scale(scale, scale)
                        .translate(centre.x, centre.y);
        double low = 1e-4 / box.getDiameter();
        double high = 500 / box.getDiameter();
        for (int step = 0; step < 16; step++) {
            double scale = Math.sqrt(low * high);
            boolean tooFew =
                    index.count(Query.range(placing.apply(scale).transform(shape.getEnvelope()), Relation.INTERSECTS))
                            < wanted;
            low = tooFew ? scale : low;
            high = tooFew ? high : scale;
        }
        return placing.apply(high).transform(shape);
    }
}
