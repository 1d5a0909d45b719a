package io.gptree.reader;

import static io.gptree.reader.Fixtures.assertIds;
import static io.gptree.reader.Fixtures.line;
import static io.gptree.reader.Fixtures.point;
import static io.gptree.reader.Fixtures.sorted;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

class MetresTest {
    @TempDir
    Path folder;

    /** Where the features and the queries lie, how far they scatter, and how long their edges are, in degrees. */
    enum Setting {
        TOWN(13.4, 52.5, 13.4, 52.5, 0.02, 0.004),
        REGION(-70, -40, -70, -40, 3, 0.7),
        NORTH_POLE(0, 89.9, 0, 89.9, 0.3, 0.1),
        SOUTH_POLE(0, -88, 0, -88, 3, 2),
        ANTIMERIDIAN(180, 10, 180, 10, 0.5, 0.1),
        LONG_EDGES(0, 0, 0, 0, 170, 120),
        ANTIPODES(30, 20, -150, -20, 0.001, 0.001),
        NEAR_ANTIPODES(30, 20, -150, -20, 5, 2);

        final double[] centres;
        final double scatter;
        final double edge;

        Setting(double x, double y, double queryX, double queryY, double scatter, double edge) {
            this.centres = new double[] {x, y, queryX, queryY};
            this.scatter = scatter;
            this.edge = edge;
        }

        Geometry shape(Random random, boolean query, int vertices) {
            boolean polar = Math.abs(centres[1]) > 80;
            double x = Math.IEEEremainder(
                    centres[query ? 2 : 0] + random.nextDouble(-1, 1) * (polar ? 180 : scatter), 360);
            double y = centres[query ? 3 : 1] + random.nextDouble(-1, 1) * Math.min(90, scatter);
            Coordinate[] path = new Coordinate[vertices];
            Arrays.setAll(
                    path,
                    i -> new Coordinate(
                            Math.max(-180, Math.min(180, x + random.nextDouble(-1, 1) * (polar ? 60 : edge))),
                            Math.max(-90, Math.min(90, y + random.nextDouble(-1, 1) * edge))));
            if (vertices == 4) {
                path[3] = path[0];
                return Fixtures.FACTORY.createPolygon(path);
            }
            return vertices == 1 ? Fixtures.FACTORY.createPoint(path[0]) : Fixtures.FACTORY.createLineString(path);
        }
    }

    @ParameterizedTest
    @EnumSource(Setting.class)
    void distancesAgreeWithDenseSampling(Setting setting) throws IOException {
        for (int seed = 0; seed < Math.max(1, Integer.getInteger("gptree.rounds", 4) / 4); seed++) {
            Random random = new Random(seed + setting.name().hashCode());
            List<Geometry> features = IntStream.range(0, 40)
                    .mapToObj(i -> setting.shape(random, false, 1 + i % 4))
                    .toList();
            try (GpTree index = GpTree.open(Fixtures.write(folder.resolve("f.gpt"), features, 2, 2))) {
                for (int vertices : new int[] {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 4}) {
                    check(index, features, setting.shape(random, true, vertices));
                }
            }
        }
    }

    private static void check(GpTree index, List<Geometry> features, Geometry query) {
        double[] truth = features.stream()
                .mapToDouble(feature ->
                        new Oracle(feature).intersects(new Oracle(query)) ? 0 : SphereOracle.metres(feature, query))
                .toArray();
        List<Neighbor> all = index.nearestInMetres(query, features.size());
        assertEquals(
                features.size(), all.stream().mapToLong(Neighbor::id).distinct().count());
        for (Neighbor neighbor : all) {
            double expected = truth[(int) neighbor.id()];
            assertEquals(
                    expected,
                    neighbor.distance(),
                    tolerance(expected),
                    () -> features.get((int) neighbor.id()) + " from " + query);
        }
        for (int k : new int[] {1, features.size() / 6 + 1, features.size() * 5 / 8}) {
            double kth = all.get(k - 1).distance();
            assertEquals(kth, index.nearestInMetres(query, k).get(k - 1).distance(), tolerance(kth));
            long[] found = sorted(index.withinMetres(query, kth));

            assertTrue(Arrays.binarySearch(found, all.get(k - 1).id()) >= 0, "a reported distance finds its feature");
            for (int id = 0; id < truth.length; id++) {
                if (Math.abs(truth[id] - kth) > tolerance(kth)) {
                    assertEquals(
                            truth[id] < kth, Arrays.binarySearch(found, id) >= 0, features.get(id) + " from " + query);
                }
            }
        }
    }

    private static double tolerance(double metres) {
        return Math.max(0.001, metres * 1e-7);
    }

    private GpTree amongOthers(boolean crowded, Geometry... features) throws IOException {
        Random random = new Random(1);
        Stream<Geometry> crowd = Stream.generate(
                () -> point(random.nextDouble(-180, 180), random.nextDouble(1, 59) * (random.nextBoolean() ? 1 : -1)));
        return Fixtures.index(
                folder,
                Stream.concat(Arrays.stream(features), crowd.limit(crowded ? 5000 : 0))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void knownDistancesAreMet(boolean crowded) throws IOException {
        try (GpTree index = amongOthers(crowded, null, line(0, 0, 10, 0), point(1, 0.05))) {
            List<Neighbor> nearest = index.nearestInMetres(point(1, 0.01), 2);
            assertEquals(List.of(1L, 2L), nearest.stream().map(Neighbor::id).toList());
            assertEquals(1111.95, nearest.get(0).distance(), 0.005);
            assertEquals(4447.80, nearest.get(1).distance(), 0.005);
        }
        try (GpTree index = amongOthers(crowded, null, point(-179.99, 0), point(179.9, 0))) {
            assertIds(index.withinMetres(point(179.99, 0), 3000), 1);
            assertEquals(
                    2223.90, index.nearestInMetres(point(179.99, 0), 1).get(0).distance(), 0.005);
        }
        try (GpTree index = amongOthers(crowded, line(-45, 60, 45, 60))) {
            assertEquals(List.of(new Neighbor(0, 0)), index.nearestInMetres(point(0, 60), 1));
            assertEquals(
                    30 * 111_195.0802,
                    index.nearestInMetres(point(17, 90), 1).get(0).distance(),
                    0.01);
            assertEquals(index.size(), index.withinMetres(point(0, 0), 2.1e7).length);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "POINT(180 10), POINT(-180 10)",
        "POINT(20 90), POINT(-70 90)",
        "'LINESTRING(180 0,180 20)', POINT(-180 10)",
        "'POLYGON((0 -90,9 -80,0 -80,0 -90))', 'LINESTRING(100 -90,100 -89)'",
        "POINT(200 5), POINT(-160 5)"
    })
    void onePlaceUnderTwoNamesIsWithinNoMetres(String feature, String query) throws IOException {
        try (GpTree index = amongOthers(true, Fixtures.wkt(feature), Fixtures.wkt(query))) {
            assertIds(index.withinMetres(Fixtures.wkt(query), 0), 0, 1);
            assertEquals(0, index.nearestInMetres(Fixtures.wkt(query), 2).get(1).distance(), 0.001);
        }
    }

    @Test
    void ofTwoNamesForOnePlaceTheSmallerIdIsNearest() throws IOException {
        try (GpTree index = amongOthers(true, point(180, 10), point(-180, 10), Fixtures.box(0, 0, 1, 1))) {
            assertEquals(List.of(new Neighbor(0, 0)), index.nearestInMetres(point(-180, 10), 1));
        }
    }

    @Test
    void withinNoMetresHasAllThatIntersects() throws IOException {
        Random random = new Random(2);
        Geometry[] lines = Stream.generate(
                        () -> line(-180, random.nextInt(-90, 91), random.nextInt(-179, 181), random.nextInt(-90, 91)))
                .limit(300)
                .toArray(Geometry[]::new);
        try (GpTree index = amongOthers(false, lines)) {
            for (int id = 0; id < lines.length; id++) {
                Coordinate[] ends = lines[id].getCoordinates();
                Geometry query = Fixtures.FACTORY.createMultiPointFromCoords(new Coordinate[] {
                    new Coordinate((ends[0].x + 3 * ends[1].x) / 4, (ends[0].y + 3 * ends[1].y) / 4),
                    new Coordinate(180, 0.5)
                });
                assertTrue(Arrays.binarySearch(sorted(index.withinMetres(query, 0)), id) >= 0, query::toText);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {90.000_001, -90.000_9})
    void aLatitudeThatRoundingPutBeyondThePoleIsMeasured(double beyond) throws IOException {
        double pole = Math.copySign(90, beyond);
        List<Geometry> features =
                List.of(point(10, beyond), line(0, 0.9 * pole, 20, beyond), point(-170, 0.99999 * pole), point(0, 0));
        try (GpTree index = GpTree.open(Fixtures.write(folder.resolve("f.gpt"), features, 1, 1))) {
            for (Geometry query : List.of(
                    point(0, pole),
                    point(-170, 0.9999 * pole),
                    point(50, beyond),
                    point(3, 4),
                    line(-9, 0.99 * pole, -90, beyond))) {
                check(index, features, query);
            }
        }
    }

    @Test
    void aLatitudeWellBeyondThePoleIsRefused() throws IOException {
        try (GpTree index = amongOthers(false, point(0, 90.002))) {
            assertThrows(IllegalArgumentException.class, () -> index.nearestInMetres(point(0, 0), 1));
        }
    }

    @Test
    void otherCoordinateSystemsGetThePlainAnswerOrAnError() throws IOException {
        for (CoordinateUnit unit : new CoordinateUnit[] {CoordinateUnit.METRES, CoordinateUnit.OTHER, null}) {
            try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
                writer.add(1, point(500_003, 5_000_004));
                if (unit != null) {
                    writer.setCrs("local", unit);
                }
                writer.commit();
            }
            try (GpTree index = GpTree.open(folder.resolve("f.gpt"))) {
                Supplier<List<Neighbor>> ask = () -> index.nearestInMetres(point(500_000, 5_000_000), 1);
                if (unit == CoordinateUnit.METRES) {
                    assertEquals(List.of(new Neighbor(1, 5)), ask.get());
                } else {
                    assertTrue(assertThrows(IllegalArgumentException.class, ask::get)
                            .getMessage()
                            .contains("not in longitude"));
                }
            }
        }
        try (GpTree index = amongOthers(false, point(1, 1))) {
            assertThrows(IllegalArgumentException.class, () -> index.withinMetres(point(40, 140), 5));
        }
    }
}
