package io.gptree.reader;

import static io.gptree.reader.Fixtures.box;
import static io.gptree.reader.Fixtures.line;
import static io.gptree.reader.Fixtures.point;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Queries whose work must follow their answer and their own shape. Work is counted in nodes and bytes, never in time. */
class HardQueryTest {
    private static final int MILLION = 1_000_000;

    @TempDir
    Path folder;

    private static Polygon circle(double x, double y, double radius, int vertices) {
        return (Polygon) point(x, y).buffer(radius, vertices / 4);
    }

    private static Geometry collect(Stream<? extends Geometry> members) {
        return Fixtures.FACTORY.buildGeometry(members.toList());
    }

    private void write(String name, IntFunction<Geometry> feature, int count) throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve(name))) {
            // The smallest ids come last, so that each displaces an earlier one.
            IntStream.range(0, count).forEach(i -> writer.add(count - 1 - i, feature.apply(i)));
            writer.commit();
        }
    }

    @Test
    @Tag("long")
    void tiesAndHugeFeaturesFitASmallHeap() throws Exception {
        write("points.gpt", i -> point(1, 1), MILLION);
        write("lines.gpt", i -> line(1, 1, 1, 2), MILLION);
        write("multi.gpt", i -> collect(Stream.of(point(1, 1), point(0, 1))), MILLION);
        write("huge.gpt", i -> circle(0, 0, 10, 2 * MILLION), 1);
        Process small = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx16m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        InSmallHeap.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(small.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, small.waitFor(), output);
    }

    static final class InSmallHeap {
        public static void main(String[] args) throws IOException {
            for (String ties : List.of("points.gpt", "lines.gpt", "multi.gpt")) {
                try (GpTree index = GpTree.open(Path.of(args[0], ties))) {
                    for (Geometry query :
                            List.of(point(1, 1), point(2, 1), box(0, 0, 3, 3), box(0.5, 0, 1, 1), line(2, 0, 2, 3))) {
                        assertArrayEquals(new long[] {0, 1, 2}, index.ids(Query.nearest(query, 3)));
                    }
                    assertArrayEquals(new long[] {0, 1, 2}, index.ids(Query.nearestInMetres(point(2, 1), 3)));
                }
            }
            try (GpTree index = GpTree.open(Path.of(args[0], "points.gpt"))) {
                assertEquals(MILLION, index.count(Query.range(box(0, 0, 1, 1), Relation.TOUCHES)));
                assertEquals(MILLION, index.count(Query.range(box(0, 0, 2, 2), Relation.WITHIN)));
            }
            try (GpTree index = GpTree.open(Path.of(args[0], "huge.gpt"))) {
                assertEquals(1, index.count(Query.range(point(10, 0), Relation.TOUCHES)));
                assertEquals(0, index.count(Query.range(point(10, 0), Relation.CONTAINS)));
                assertEquals(1, index.count(Query.range(line(10, 0, 0, 10), Relation.CONTAINS)));
                assertEquals(1, index.count(Query.range(box(-10, -10, 10, 10), Relation.WITHIN)));
                assertEquals(1, index.count(Query.range(box(0, 0, 10, 10), Relation.OVERLAPS)));
            }
        }
    }

    @Test
    void aLargeAnswerAllocatesTwiceItsSize() throws IOException {
        int count = 140_000;
        write("grid.gpt", i -> point(i % 400, Math.floorDiv(i, 400)), count);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (GpTree index = GpTree.open(folder.resolve("grid.gpt"))) {
            for (int rows : new int[] {100, 50, 1}) {
                assertArrayEquals(
                        LongStream.range(count - 400 * rows, count).toArray(),
                        Fixtures.sorted(index.intersecting(box(0, 0, 400, rows - 1))));
            }
            long before = threads.getCurrentThreadAllocatedBytes();
            assertEquals(count, index.intersecting(box(0, 0, 400, 400)).length);
            long allocated = threads.getCurrentThreadAllocatedBytes() - before;
            assertTrue(allocated < 2.1 * Long.BYTES * count, allocated + " bytes");
        }
    }

    @Test
    void moreTiesThanTheFrontierHoldsComeInOrder() throws IOException {
        Random random = new Random(1);
        List<Geometry> features = IntStream.range(0, 40_000)
                .<Geometry>mapToObj(i -> {
                    // Each is tangent to one circle, to within rounding, so every cell on the circle must be opened.
                    double angle = random.nextInt(20_000) * Math.PI / 10_000;
                    double x = Math.cos(angle);
                    double y = Math.sin(angle);
                    return i % 2 == 0 ? point(x, y) : line(x, y, x - y / 9999, y + x / 9999);
                })
                .toList();
        Oracle centre = new Oracle(point(0, 0));
        List<Neighbor> expected = IntStream.range(0, features.size())
                .mapToObj(id -> new Neighbor(id, new Oracle(features.get(id)).distance(centre)))
                .sorted(Comparator.comparingDouble(Neighbor::distance).thenComparingLong(Neighbor::id))
                .toList();
        try (GpTree index = GpTree.open(Fixtures.write(folder.resolve("f.gpt"), features, 20, 2))) {
            for (int k : new int[] {1, 50, 30_000}) {
                assertEquals(expected.subList(0, k), index.nearest(point(0, 0), k));
            }
        }
    }

    @Test
    void aFarQueryOpensAFewCells() throws IOException {
        Random random = new Random(2);
        List<Geometry> town = Stream.<Geometry>generate(
                        () -> point(-3.7 + random.nextGaussian() / 10, 40.4 + random.nextGaussian() / 10))
                .limit(100_000)
                .toList();
        try (GpTree index = Fixtures.index(folder, town)) {
            Point projected = point(440_000, 4_470_000);
            assertTrue(index.explain(Query.nearest(projected, 10)).nodesVisited() < 100);
            assertNearest(town, feature -> feature.distance(projected), index.nearest(projected, 10));
            for (Point far : List.of(point(174.78, -41.29), point(176.3, -40.4), point(90, 0), point(0, -90))) {
                assertTrue(index.explain(Query.nearestInMetres(far, 10)).nodesVisited() < 100, far::toText);
                assertNearest(town, feature -> SphereOracle.metres(feature, far), index.nearestInMetres(far, 10));
            }
        }
    }

    private static void assertNearest(
            List<Geometry> features, ToDoubleFunction<Geometry> distance, List<Neighbor> found) {
        double[] distances = features.stream().mapToDouble(distance).toArray();
        assertEquals(
                IntStream.range(0, features.size())
                        .boxed()
                        .sorted(Comparator.comparingDouble(id -> distances[id]))
                        .limit(found.size())
                        .toList(),
                found.stream().map(neighbor -> (int) neighbor.id()).toList());
    }

    @Test
    void aScatteredQueryAgreesWithBruteForce() throws IOException {
        RandomShapes shapes = new RandomShapes(3, RandomShapes.Style.EIGHTHS);
        List<Geometry> features = shapes.list(1500).stream()
                .filter(shape -> shape.getEnvelopeInternal().getDiameter() < 5)
                .toList();
        List<Oracle> oracles = features.stream().map(Oracle::new).toList();
        Random random = new Random(4);
        try (GpTree index = GpTree.open(Fixtures.write(folder.resolve("f.gpt"), features, 3, 4))) {
            for (int members : new int[] {2, 5, 17, 40}) {
                Geometry points = collect(
                        Stream.generate(() -> shapes.point(random.nextDouble(-32, 32), random.nextDouble(-32, 32)))
                                .limit(members));
                for (int k : new int[] {1, 60, 200}) {
                    QueryPropertyTest.checkDistances(index, oracles, points, k);
                }
            }
        }
    }

    /** Shapes on a lattice that all overlap, so that leaves are crowded and points lie on many edges and vertices. */
    @Test
    void aCrowdedLeafAgreesWithBruteForce() throws IOException {
        Random random = new Random(7);
        List<Geometry> features = IntStream.range(0, 1500)
                .mapToObj(i -> {
                    double[] xy = random.ints(8, -8, 9).asDoubleStream().toArray();
                    LineString path = line(xy[0], xy[1], xy[2], xy[3], xy[4], xy[5], xy[6], xy[7], xy[0], xy[1]);
                    return i % 4 == 0 ? path : Fixtures.FACTORY.createPolygon(path.getCoordinates());
                })
                .toList();
        List<Oracle> oracles = features.stream().map(Oracle::new).toList();
        try (GpTree index = Fixtures.index(folder, features)) {
            for (int i = 0; i < 120; i++) {
                QueryPropertyTest.checkIntersects(
                        index, oracles, point(random.nextInt(-16, 17) / 2.0, random.nextInt(-16, 17) / 2.0));
            }
        }
    }

    /** So many that the sieve is not used, and rays leave out the rings that lie east. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aQueryOfManyRingsAgreesWithJts(boolean asHoles) throws IOException {
        List<Polygon> rings = new ArrayList<>(IntStream.range(0, 2500)
                .mapToObj(i -> circle(i % 50 * 1.25 - 31, Math.floorDiv(i, 50) * 1.25 - 31, 0.5, 4))
                .toList());
        Collections.shuffle(rings, new Random(5));
        Geometry query = asHoles
                ? Fixtures.FACTORY.createPolygon(
                        ((Polygon) box(-32, -32, 32, 32)).getExteriorRing(),
                        rings.stream().map(Polygon::getExteriorRing).toArray(LinearRing[]::new))
                : collect(rings.stream());
        List<Geometry> features = new ArrayList<>(new RandomShapes(6, RandomShapes.Style.EIGHTHS).list(600));
        features.addAll(rings.subList(0, 50));
        features.add(query);
        try (GpTree index = Fixtures.index(folder, features)) {
            RelationTest.assertAgreesWithJts(index, features, List.of(query, rings.get(0), box(-9, -9, 9, 9)));
        }
    }

    /** Each leaf is far smaller than a cell of the query's raster. The lattice puts many a feature exactly on an edge. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "POLYGON((-9000 -9000,9000 9000,-9000 9000,-9000 -9000))",
                "POLYGON((20 20,9000 4510,9000 9000,-4470 9000,20 20),(30 40,40 9000,30 9000,30 40))",
                "MULTIPOLYGON(((32 -9000,32 9000,-9000 0,32 -9000)),((-9000 24,9000 24,0 9000,-9000 24)))",
                "GEOMETRYCOLLECTION(LINESTRING(-9000 9040,9040 -9000),POINT(50 50),POLYGON((8 8,8 -9000,9000 8,8 8)))"
            })
    void aHugeQueryOverFineDataRefinesOnlyWhatItsEdgesComeNear(String text) throws IOException {
        Random random = new Random(2);
        List<Geometry> features = IntStream.range(0, 8000)
                .mapToObj(i -> {
                    double x = random.nextInt(512) / 8.0;
                    double y = random.nextInt(512) / 8.0;
                    return i % 2 == 0 ? box(x, y, x + 0.125, y + 0.25) : line(x, y + 0.125, x + 0.25, y);
                })
                .toList();
        Geometry query = Fixtures.wkt(text);
        Oracle oracle = new Oracle(query);
        try (GpTree index = Fixtures.index(folder, features)) {
            Fixtures.assertIds(
                    index.intersecting(query),
                    LongStream.range(0, features.size())
                            .filter(id -> oracle.intersects(new Oracle(features.get((int) id))))
                            .toArray());
            long refined =
                    index.explain(Query.range(query, Relation.INTERSECTS)).uncertain();
            assertTrue(refined < 250, refined + " features were refined");
        }
    }

    @Test
    void aRelationAllocatesNothingForTheFeaturesThatItReads() throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (GpTree index = Fixtures.index(folder, List.of(circle(0, 0, 10, 100_000)))) {
            long allocated = 0;
            // The first round loads the classes.
            for (int round = 0; round < 2; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (Relation relation : Relation.values()) {
                    index.range(point(10, 0), relation);
                    index.range(box(-10, -10, 10, 10), relation);
                }
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
            }
            assertTrue(allocated < 100_000, allocated + " bytes, where the feature has 1,600,000");
        }
    }
}
