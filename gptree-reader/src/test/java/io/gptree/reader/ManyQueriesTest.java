package io.gptree.reader;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;

/** Arrays of points, queries that are asked again, and the quick way to the nearest. */
class ManyQueriesTest {
    @TempDir
    Path folder;

    /** Towns of very different sizes, with some by the antimeridian and the pole. */
    private static Coordinate place(Random random) {
        double[][] towns = {
            {13, 52, 0.01}, {13.2, 52.1, 1}, {179.5, 0, 0.1}, {-179.5, 0, 0.1}, {40, 87, 0.5}, {0, 0, 15}
        };
        double[] town = towns[random.nextInt(towns.length)];
        return new Coordinate(town[0] + town[2] * random.nextGaussian(), town[1] + town[2] * random.nextDouble(-3, 3));
    }

    private static List<Geometry> features(String kind, int count) {
        Random random = new Random(kind.hashCode());
        return Stream.generate(() -> {
                    Coordinate at = place(random);
                    Coordinate other = place(random);
                    double size = random.nextDouble(0.02);
                    return switch (kind) {
                        case "points" -> Fixtures.point(at.x, at.y);
                        case "rounded" -> Fixtures.point(Math.rint(at.x * 100) / 100, Math.rint(at.y * 100) / 100);
                        case "pairs" -> Fixtures.FACTORY.createMultiPointFromCoords(new Coordinate[] {at, other});
                        case "lines" -> Fixtures.line(at.x, at.y, at.x + size, at.y - size, at.x + 0.01, at.y);
                        default -> Fixtures.point(at.x, at.y).buffer(size, 7);
                    };
                })
                .limit(count)
                .toList();
    }

    /** A k of 65 goes by the search that serves every shape, which the other tests hold to the oracles. */
    @ParameterizedTest
    @ValueSource(strings = {"points", "rounded", "pairs", "lines", "discs"})
    void theFewNearestAreTheFirstOfMany(String kind) throws IOException {
        Random random = new Random(1);
        try (GpTree index = Fixtures.index(folder, features(kind, 6000))) {
            for (int round = 0; round < 600; round++) {
                Coordinate at = place(random);
                Point point = Fixtures.point(at.x + (round % 7 == 0 ? 9 : 0), at.y);
                IntFunction<Query> query =
                        round % 2 == 0 ? k -> Query.nearest(point, k) : k -> Query.nearestInMetres(point, k);
                List<Neighbor> many = index.neighbors(query.apply(65));
                for (int k : new int[] {1, 2, 20, 64}) {
                    assertEquals(many.subList(0, k), index.neighbors(query.apply(k)), point + ", k " + k);
                }
                assertEquals(
                        many.subList(0, 5),
                        index.neighbors(query.apply(20).maxDistance(many.get(4).distance()))
                                .subList(0, 5));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rounded", "lines", "discs"})
    void arraysOfPointsGiveWhatSinglePointsDo(String kind) throws IOException {
        Random random = new Random(2);
        List<Coordinate> points =
                Stream.generate(() -> place(random)).limit(5000).toList();
        double[] xs = points.stream()
                .mapToDouble(point -> Math.rint(point.x * 100) / 100)
                .toArray();
        double[] ys = points.stream()
                .mapToDouble(point -> Math.rint(point.y * 100) / 100)
                .toArray();
        long[][] ids = new long[2][3 * xs.length];
        double[][] distances = new double[2][3 * xs.length];
        try (GpTree index = Fixtures.index(folder, features(kind, 2000))) {
            long[] holders = index.idsAt(xs, ys, -1);
            assertEquals(3, index.nearest(xs, ys, 3, ids[0], distances[0]));
            assertEquals(3, index.nearestInMetres(xs, ys, 3, ids[1], distances[1]));
            for (int i = 0; i < xs.length; i++) {
                Point point = Fixtures.point(xs[i], ys[i]);
                assertEquals(index.idAt(xs[i], ys[i], -1), holders[i]);
                List<List<Neighbor>> singly = List.of(index.nearest(point, 3), index.nearestInMetres(point, 3));
                for (int at = 0; at < 6; at++) {
                    assertEquals(
                            singly.get(at / 3).get(at % 3),
                            new Neighbor(ids[at / 3][3 * i + at % 3], distances[at / 3][3 * i + at % 3]));
                }
            }
        }
    }

    @Test
    void arraysThatDoNotFitAreRefused() throws IOException {
        double[] two = {1, 2};
        long[] ids = {-1, -1, -1, -1};
        try (GpTree index = Fixtures.index(folder, List.of(Fixtures.point(0, 0)))) {
            assertEquals(1, index.nearest(two, two, 2, ids, new double[4]));
            assertArrayEquals(new long[] {0, -1, 0, -1}, ids);
            assertThrows(IllegalArgumentException.class, () -> index.nearest(two, two, 2, ids, new double[3]));
            assertThrows(IllegalArgumentException.class, () -> index.nearest(two, two, 0, ids, new double[4]));
            assertThrows(
                    IllegalArgumentException.class, () -> index.nearest(two, new double[1], 1, ids, new double[4]));
            double[] many = new double[5000];
            many[4321] = Double.NaN;
            assertThrows(IllegalArgumentException.class, () -> index.idsAt(many, many, -1));
        }
    }

    @Test
    void moreThanAMillionPointsAllocateOnlyTheirOrder() throws IOException {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[] xs = new Random(3).doubles(1_200_000, 0, 99).toArray();
        double[] ys = new Random(4).doubles(xs.length, 0, 1).toArray();
        long[] ids = new long[xs.length];
        double[] distances = new double[xs.length];
        List<Geometry> row = IntStream.range(0, 100)
                .<Geometry>mapToObj(x -> Fixtures.point(x, 0))
                .toList();
        try (GpTree index = Fixtures.index(folder, row)) {
            index.nearest(new double[1], new double[1], 1, ids, distances);
            long before = threads.getCurrentThreadAllocatedBytes();
            index.nearest(xs, ys, 1, ids, distances);
            assertTrue(threads.getCurrentThreadAllocatedBytes() - before < (8 << 20) + 100_000);
            assertArrayEquals(DoubleStream.of(xs).mapToLong(Math::round).toArray(), ids);
        }
    }

    @Test
    void aQueryReadsItsGeometryOnceForAllIndexesAndThreads() throws IOException {
        Geometry disc = Fixtures.point(13, 52).buffer(3, 10);
        AtomicInteger reads = new AtomicInteger();
        Polygon counted = Fixtures.FACTORY.createPolygon(new PackedCoordinateSequence.Double(disc.getCoordinates(), 2) {
            @Override
            public double getX(int index) {
                reads.incrementAndGet();
                return super.getX(index);
            }
        });
        List<Function<Geometry, Query>> kinds = List.of(
                area -> Query.range(area, Relation.INTERSECTS),
                area -> Query.range(area, Relation.WITHIN),
                area -> Query.withinDistance(area, 0.1),
                area -> Query.withinMetres(area, 9000),
                area -> Query.nearestInMetres(area, 700));
        Path other = Fixtures.write(folder.resolve("other.gpt"), features("lines", 900), 20, 8);
        try (GpTree first = Fixtures.index(folder, features("discs", 900));
                GpTree second = GpTree.open(other)) {
            for (Function<Geometry, Query> kind : kinds) {
                Query query = kind.apply(counted);
                assertTrue(first.count(query) > 100);
                reads.set(0);
                IntStream.range(0, 40).parallel().forEach(round -> {
                    GpTree index = round % 2 == 0 ? first : second;
                    assertArrayEquals(index.ids(kind.apply(disc)), index.ids(query.where(id -> true)));
                    assertEquals(
                            1,
                            index.nearest(Fixtures.box(0, 0, round + 1, 1), 1).size());
                });
                assertEquals(0, reads.get());
            }
        }
    }
}
