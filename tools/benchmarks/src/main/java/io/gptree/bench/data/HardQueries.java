package io.gptree.bench.data;

import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;

/** The query geometries of the hard cases, by name. */
public final class HardQueries {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final int COUNT = 500;
    private static final int RINGS_ACROSS = 317;

    private final DataSet data;
    private final Random random = new Random(5);

    private HardQueries(DataSet data) {
        this.data = data;
    }

    public static Path file(String name, DataSet data) throws IOException {
        return WkbFile.derived("hard-" + data.name() + "-" + name, () -> new HardQueries(data).make(name));
    }

    private Stream<Geometry> make(String name) throws IOException {
        // Scaled to so few features, the outlines for countries would all be as large as a continent.
        DataSet host = data.name().equals("countries") ? new DataSet("islands") : data;
        return switch (name) {
            case "small", "large" ->
                Workload.of("range-" + name, host).queries().stream().limit(name.equals("small") ? COUNT : 50);
            case "circle" ->
                Workload.of("point", data).queries().stream()
                        .limit(COUNT)
                        .map(town -> HardData.circle(town.getCoordinate().x, town.getCoordinate().y, 0.009, 32));
            case "europe" -> Stream.of(FACTORY.toGeometry(new Envelope(-11, 32, 35, 62)));
            case "world" -> Stream.of(FACTORY.toGeometry(new Envelope(-180, 180, -90, 90)));
            case "world-outline" ->
                Stream.of(fitted(Workload.of("range-large", host).queries().get(0), new Envelope(-179, 179, -89, 89)));
            case "border-vertex" -> Stream.of(HardData.point(-174.86819, 66.60654));
            case "chile" -> Stream.of(featureAt(-70.65, -33.45));
            case "germany" -> Stream.of(featureAt(13.4, 52.5));
            case "first" -> data.stream().limit(1);
            case "holes-in-rows", "holes-shuffled", "members-in-rows", "members-shuffled" -> Stream.of(manyRings(name));
            case "on" -> Stream.of(HardData.point(10, 50));
            case "beside" -> Stream.of(HardData.point(10.001, 50.001));
            case "usual" -> many(() -> near(-3.7, 40.4, 0.1));
            case "projected" -> many(() -> near(440_000, 4_470_000, 1000));
            case "wellington" -> many(() -> near(174.78, -41.29, 0.1));
            case "multi-point" ->
                Stream.of(FACTORY.buildGeometry(
                        Workload.of("point", data).queries().subList(0, 1000)));
            case "long-line" ->
                Stream.of(line(-9.1, 38.7, 37.6, 55.8), line(-118.2, 34.1, -74, 40.7), line(72.9, 19.1, 116.4, 39.9));
            case "points", "outlines" -> nearFeatures(name.equals("points"));
            default -> throw new IllegalArgumentException("no queries are named " + name);
        };
    }

    private static Stream<Geometry> many(Supplier<Geometry> next) {
        return Stream.generate(next).limit(COUNT);
    }

    private Point near(double x, double y, double spread) {
        return HardData.point(x + spread * random.nextGaussian(), y + spread * random.nextGaussian());
    }

    private static Geometry line(double fromX, double fromY, double toX, double toY) {
        return FACTORY.createLineString(new Coordinate[] {new Coordinate(fromX, fromY), new Coordinate(toX, toY)});
    }

    private Geometry featureAt(double x, double y) throws IOException {
        try (GpTree index = GpTree.open(data.index())) {
            return Objects.requireNonNull(index.geometry(index.idAt(x, y, -1)));
        }
    }

    private static Geometry fitted(Geometry shape, Envelope into) {
        Envelope box = shape.getEnvelopeInternal();
        return AffineTransformation.translationInstance(-box.getMinX(), -box.getMinY())
                .scale(into.getWidth() / box.getWidth(), into.getHeight() / box.getHeight())
                .translate(into.getMinX(), into.getMinY())
                .transform(shape);
    }

    /** Just over 100,000 diamonds on a grid, as the holes of a square or as the members of a multi-polygon. */
    private Geometry manyRings(String name) {
        double step = 10.0 / RINGS_ACROSS;
        List<Polygon> diamonds = new ArrayList<>();
        for (int i = 0; i < RINGS_ACROSS * RINGS_ACROSS; i++) {
            diamonds.add(HardData.circle(
                    (i % RINGS_ACROSS + 0.5) * step, (Math.floorDiv(i, RINGS_ACROSS) + 0.5) * step, step / 3, 4));
        }
        if (name.endsWith("shuffled")) {
            Collections.shuffle(diamonds, random);
        }
        return name.startsWith("members")
                ? FACTORY.buildGeometry(diamonds)
                : FACTORY.createPolygon(
                        ((Polygon) FACTORY.toGeometry(new Envelope(0, 10, 0, 10))).getExteriorRing(),
                        diamonds.stream().map(Polygon::getExteriorRing).toArray(LinearRing[]::new));
    }

    /** Points on the data, or 32-gons round them a hundredth of its width across: where it is crowded, more of them. */
    private Stream<Geometry> nearFeatures(boolean points) throws IOException {
        try (GpTree index = GpTree.open(data.index())) {
            double radius = index.extent().getWidth() / 200;
            return many(() -> {
                        Geometry feature = Objects.requireNonNull(index.geometry(random.nextLong(index.size())));
                        Coordinate[] path = feature.getCoordinates();
                        int at = random.nextInt(path.length - 1);
                        Coordinate onEdge = new LineSegment(path[at], path[at + 1]).pointAlong(random.nextDouble());
                        Coordinate site = feature.getDimension() == 2
                                ? new LineSegment(onEdge, feature.getCentroid().getCoordinate())
                                        .pointAlong(random.nextDouble())
                                : onEdge;
                        return points ? HardData.point(site.x, site.y) : HardData.circle(site.x, site.y, radius, 32);
                    })
                    .toList()
                    .stream();
        }
    }
}
