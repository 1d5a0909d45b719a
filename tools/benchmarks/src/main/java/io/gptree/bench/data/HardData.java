package io.gptree.bench.data;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Seeded data that overlaps, ties or is laid out to be slow. */
final class HardData {
    static final Set<String> KINDS =
            Set.of("zones", "scenes", "squares", "tracks", "flights", "same", "madrid", "scatter", "pair");

    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final int SCENES = 100;
    private static final int AIRPORTS = 3000;
    private static final double METRE = 1 / 111_195.0;

    private final Random random = new Random(13);

    /** The size is the number of features, or for {@code pair} the vertices of a side. */
    Stream<Geometry> stream(String kind, int size) {
        if (kind.equals("pair")) {
            return Stream.of(densifiedSquare(0, size), densifiedSquare(1, size));
        }
        List<Coordinate> sites = Stream.generate(
                        () -> new Coordinate(random.nextDouble(-170, 170), random.nextDouble(-60, 70)))
                .limit(AIRPORTS)
                .toList();
        return IntStream.range(0, size).mapToObj(i -> switch (kind) {
            case "zones" ->
                circle(13.3 + random.nextDouble(0.3), 52.4 + random.nextDouble(0.3), random.nextDouble(0.03, 0.07), 64);
            case "scenes" -> scene(i % SCENES);
            case "squares" -> FACTORY.toGeometry(grown(random.nextDouble(20), 40 + random.nextDouble(15), 1.2));
            case "tracks" -> track(i % 5);
            case "flights" ->
                FACTORY.createLineString(
                        new Coordinate[] {sites.get(random.nextInt(AIRPORTS)), sites.get(random.nextInt(AIRPORTS))});
            case "same" -> point(10, 50);
            case "madrid" -> point(-3.7 + random.nextGaussian() / 10, 40.4 + random.nextGaussian() / 10);
            default -> point(random.nextDouble(10), random.nextDouble(10));
        });
    }

    static Point point(double x, double y) {
        return FACTORY.createPoint(new Coordinate(x, y));
    }

    static Polygon circle(double x, double y, double radius, int vertices) {
        Coordinate[] ring = new Coordinate[vertices + 1];
        Arrays.setAll(ring, i -> {
            double angle = 2 * Math.PI * (i % vertices) / vertices;
            return new Coordinate(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
        });
        return FACTORY.createPolygon(ring);
    }

    private static Envelope grown(double x, double y, double radius) {
        return new Envelope(x - radius, x + radius, y - radius, y + radius);
    }

    /** One of a grid of tilted frames that overlap their neighbours, with each corner off by up to 0.2% of its size. */
    private Geometry scene(int frame) {
        double[][] corners = {{0, 0.3}, {1.7, 0}, {2, 1.7}, {0.3, 2}};
        Coordinate[] ring = new Coordinate[5];
        Arrays.setAll(
                ring,
                i -> new Coordinate(
                        1.5 * (frame % 10) + corners[i % 4][0] + random.nextDouble(-0.004, 0.004),
                        40 + 1.5 * Math.floorDiv(frame, 10) + corners[i % 4][1] + random.nextDouble(-0.004, 0.004)));
        ring[4] = ring[0];
        return FACTORY.createPolygon(ring);
    }

    /** 200 fixes, 100 m apart with 3 m of noise, along one of five winding roads that cross. */
    private Geometry track(int road) {
        double start = random.nextDouble(-10_100, -10_000);
        double cos = Math.cos(road * Math.PI / 5);
        double sin = Math.sin(road * Math.PI / 5);
        Coordinate[] fixes = new Coordinate[200];
        Arrays.setAll(fixes, i -> {
            double along = start + 100 * i;
            double across = 400 * Math.sin(along / 2000 + road);
            return new Coordinate(
                    13.4 + METRE * (along * cos - across * sin + 3 * random.nextGaussian()),
                    52.5 + METRE * (along * sin + across * cos + 3 * random.nextGaussian()));
        });
        return FACTORY.createLineString(fixes);
    }

    private static Geometry densifiedSquare(int column, int perSide) {
        Coordinate[] ring = new Coordinate[4 * perSide + 1];
        Arrays.setAll(ring, i -> {
            double rising = i % perSide / (double) perSide;
            double falling = (perSide - i % perSide) / (double) perSide;
            return switch (i / perSide % 4) {
                case 0 -> new Coordinate(column + rising, 0);
                case 1 -> new Coordinate(column + 1, rising);
                case 2 -> new Coordinate(column + falling, 1);
                default -> new Coordinate(column, falling);
            };
        });
        return FACTORY.createPolygon(ring);
    }
}
