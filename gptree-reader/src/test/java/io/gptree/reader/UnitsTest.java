package io.gptree.reader;

import static io.gptree.reader.Fixtures.line;
import static io.gptree.reader.Fixtures.point;
import static io.gptree.reader.Fixtures.sorted;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** Metres on coordinates that are neither degrees nor metres. */
class UnitsTest {
    private static final double WEB_RADIUS = 6_378_137;

    @TempDir
    Path folder;

    private GpTree index(CoordinateUnit unit, List<Geometry> features) throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(
                folder.resolve("f.gpt"), WriterOptions.defaults().withSeg(2))) {
            writer.setCrs("any", unit);
            IntStream.range(0, features.size()).forEach(id -> writer.add(id, features.get(id)));
            writer.commit();
        }
        return GpTree.open(folder.resolve("f.gpt"), OpenMode.VERIFY);
    }

    @ParameterizedTest
    @CsvSource({"FEET, 0.3048", "US_SURVEY_FEET, 0.3048006096012192", "METRES, 1"})
    void feetAreConverted(CoordinateUnit unit, double metresEach) throws IOException {
        RandomShapes shapes = new RandomShapes(1, RandomShapes.Style.ARBITRARY);
        try (GpTree index = index(unit, shapes.list(200))) {
            for (Geometry query : shapes.list(30)) {
                List<Neighbor> inMetres = index.nearestInMetres(query, 40);
                assertEquals(
                        index.nearest(query, 40).stream()
                                .map(near -> new Neighbor(near.id(), near.distance() * metresEach))
                                .toList(),
                        inMetres);
                Neighbor last = inMetres.get(39);
                assertTrue(LongStream.of(index.withinMetres(query, last.distance()))
                        .anyMatch(id -> id == last.id()));
                assertTrue(last.distance() == 0
                        || LongStream.of(index.withinMetres(query, Math.nextDown(last.distance())))
                                .noneMatch(id -> id == last.id()));
            }
        }
    }

    /** The spread is a fraction of the whole map, and the centre is at 60 degrees north or on the antimeridian. */
    @ParameterizedTest
    @CsvSource({
        "GRADS, 0.001, 0.1",
        "GRADS, 0.3, 0.6",
        "WEB_MERCATOR, 0.00005, 0.1",
        "WEB_MERCATOR, 0.003, 1",
        "WEB_MERCATOR, 0.3, 0.5"
    })
    void gradsAndWebMercatorAreMeasuredOnTheSphere(CoordinateUnit unit, double spread, double centre)
            throws IOException {
        Random random = new Random(2);
        double side = unit == CoordinateUnit.GRADS ? 200 : Math.PI * WEB_RADIUS;
        UnaryOperator<Coordinate> toDegrees = c -> new Coordinate(
                180 * c.x / side,
                unit == CoordinateUnit.GRADS ? 0.9 * c.y : Math.toDegrees(Math.asin(Math.tanh(c.y / WEB_RADIUS))));
        IntFunction<Geometry> shape = i -> {
            double x = Math.IEEEremainder(side * (centre + spread * random.nextDouble(-1, 1)), 2 * side);
            double y = side * (0.42 - spread * random.nextDouble());
            return i % 2 == 0
                    ? point(x, y)
                    : line(
                            x,
                            y,
                            x + side * spread * random.nextDouble(-0.3, 0.3),
                            y - side * spread * random.nextDouble(0.3));
        };
        List<Geometry> features = IntStream.range(0, 60).mapToObj(shape).toList();
        try (GpTree index = index(unit, features)) {
            for (int i : new int[] {0, 2, 4, 6, 8, 10, 1}) {
                Geometry query = shape.apply(i);
                double[] truth = features.stream()
                        .mapToDouble(feature ->
                                feature.intersects(query) ? 0 : SphereOracle.metres(feature, query, toDegrees))
                        .toArray();
                double[] ascending = DoubleStream.of(truth).sorted().toArray();
                List<Neighbor> found = index.nearestInMetres(query, 25);
                for (int rank = 0; rank < 25; rank++) {
                    assertEquals(
                            ascending[rank],
                            found.get(rank).distance(),
                            Math.max(0.001, 1e-7 * ascending[rank]),
                            query::toText);
                }
                assertArrayEquals(
                        found.stream().mapToLong(Neighbor::id).sorted().toArray(),
                        sorted(index.withinMetres(query, found.get(24).distance())));
            }
            assertThrows(IllegalArgumentException.class, () -> index.withinMetres(point(3 * side, 0), 1));
        }
    }

    @Test
    void overlapsAreInSquareMetres() throws IOException {
        double radius = 6_371_008.8;
        double mercator = 6_378_137;
        assertEquals(0.3048 * 0.3048 * 100, area(CoordinateUnit.FEET, 10, 10), 1e-9);
        assertEquals(Math.PI / 2 * Math.sin(Math.PI / 4), area(CoordinateUnit.GRADS, 100, 50) / radius / radius, 1e-9);
        double latitude = Math.atan(Math.sinh(1));
        assertEquals(Math.sin(latitude), area(CoordinateUnit.WEB_MERCATOR, mercator, mercator) / radius / radius, 1e-9);
    }

    private double area(CoordinateUnit unit, double width, double height) throws IOException {
        try (GpTree index = index(unit, List.of(Fixtures.box(-width, -height, width, height)));
                FeatureCursor found = index.features(
                        Query.range(Fixtures.box(0, 0, 1.5 * width, 1.5 * height), Relation.INTERSECTS))) {
            assertTrue(found.next());
            return found.overlap();
        }
    }
}
