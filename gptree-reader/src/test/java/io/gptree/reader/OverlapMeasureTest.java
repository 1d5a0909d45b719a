package io.gptree.reader;

import static io.gptree.reader.Fixtures.box;
import static io.gptree.reader.Fixtures.wkt;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.internal.patch.PatchBuilder;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** The area or length that a query, or a join's row, shares with each of its matches. */
class OverlapMeasureTest {
    private static final int ROUNDS = Integer.getInteger("gptree.rounds", 4);
    private static final double RADIUS = 6_371_008.8;

    /** Keeps an index with no coordinate system from passing for longitude and latitude. */
    private static final Geometry FAR = Fixtures.point(200, 100);

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(names = {"INTEGERS", "EIGHTHS", "ARBITRARY"})
    void randomShapesAgreeWithBruteForce(RandomShapes.Style style) throws IOException {
        int partial = 0;
        for (int seed = 0; seed < ROUNDS; seed++) {
            RandomShapes shapes = new RandomShapes(seed, style);
            partial += check(
                    shapes.list(60),
                    shapes.list(40).stream().filter(row -> !isSliver(row)).toList(),
                    2 + seed % 7,
                    1 + seed % 5);
        }
        assertTrue(partial > 20 * ROUNDS, partial + " pairs were cut");
    }

    @ParameterizedTest
    @EnumSource(names = {"INTEGERS", "ARBITRARY"})
    void soDoManySmallRowsAmongAFewLargeShapes(RandomShapes.Style style) throws IOException {
        for (int seed = 0; seed < ROUNDS; seed++) {
            RandomShapes shapes = new RandomShapes(seed, style);
            List<Geometry> large = Stream.generate(shapes::any)
                    .filter(shape -> shape.getLength() > 80 && shape.getNumPoints() < 30)
                    .limit(5)
                    .toList();
            Random random = new Random(seed);
            List<Geometry> rows = IntStream.range(0, 900)
                    .mapToObj(i -> {
                        Point at = shapes.point(i % 30 * 2 - 30, i / 30 * 2 - 30);
                        double side = 0.25 * random.nextInt(1, 5);
                        return i % 9 == 0
                                ? box(at.getX(), at.getY(), at.getX() + side, at.getY() + side)
                                : Fixtures.line(at.getX(), at.getY(), at.getX() + side, at.getY() - side);
                    })
                    .toList();
            assertTrue(check(large, rows, 2 + seed % 3, 16) > 0);
        }
    }

    /** Its size is all rounding, and so are its shares. */
    private static boolean isSliver(Geometry row) {
        OverlapOracle own = new OverlapOracle(row);
        double size = own.sharedWith(own);
        return size > 0 && size < 1e-6;
    }

    @Test
    void soDoShapesThatShareEdgesAndCorners() throws IOException {
        for (int seed = 0; seed < ROUNDS; seed++) {
            Random random = new Random(seed);
            List<Geometry> shapes = Stream.generate(() -> new LatticeShape(random).geometry)
                    .limit(50)
                    .toList();
            assertTrue(check(shapes.subList(0, 30), shapes.subList(30, 50), 2 + seed % 3, 2) > 0);
        }
    }

    /** Returns how many matches hold only a part of their row. */
    private int check(List<Geometry> shapes, List<Geometry> rows, int seg, int leafCapacity) throws IOException {
        List<Geometry> features = Stream.concat(shapes.stream(), Stream.of(FAR)).toList();
        Files.deleteIfExists(folder.resolve("live.gpt"));
        Path file = Fixtures.write(folder.resolve("features.gpt"), features, seg, leafCapacity);
        try (PatchBuilder patch = Fixtures.patch(file, folder.resolve("live.gpt"))) {
            for (int id = 0; id < shapes.size(); id += 3) {
                patch.add(id, null, shapes.get(id), Map.of());
            }
            patch.commit();
        }
        Map<List<Long>, Double> expected = new HashMap<>();
        int partial = 0;
        try (GpTree index = GpTree.open(file);
                GpTree patched = GpTree.open(folder.resolve("live.gpt"));
                GpTree ofRows = GpTree.open(Fixtures.write(folder.resolve("rows.gpt"), rows, seg + 1, 4))) {
            for (int row = 0; row < rows.size(); row++) {
                OverlapOracle own = new OverlapOracle(rows.get(row));
                double size = own.sharedWith(own);
                Query query = Query.range(rows.get(row), Relation.INTERSECTS);
                TreeMap<Long, Double> overlaps = new TreeMap<>();
                try (FeatureCursor found = index.features(query)) {
                    while (found.next()) {
                        OverlapOracle feature = new OverlapOracle(features.get((int) found.id()));
                        double overlap = own.sharedWith(feature);
                        String pair = rows.get(row) + " with " + found.geometry();
                        assertEquals(overlap, found.overlap(), 1e-7, pair);
                        assertEquals(
                                feature.dimension < own.dimension || size == 0 ? Double.NaN : overlap / size,
                                found.share(),
                                1e-7,
                                pair);
                        partial += found.share() > 0 && found.share() < 1 ? 1 : 0;
                        overlaps.put(found.id(), overlap);
                        expected.put(List.of((long) row, found.id()), overlap);
                    }
                }
                try (FeatureCursor found = patched.features(query).keepLargestOverlap()) {
                    double most =
                            overlaps.values().stream().max(Double::compare).orElse(0.0);
                    assertEquals(
                            overlaps.keySet().stream()
                                    .filter(id -> overlaps.get(id) > most - 1e-8)
                                    .findFirst()
                                    .orElse(null),
                            found.next() ? found.id() : null,
                            rows.get(row) + " " + overlaps);
                    assertFalse(found.next());
                }
            }
            patched.join(ofRows, Relation.INTERSECTS, (row, matches) -> {
                        while (matches.next()) {
                            assertEquals(expected.remove(List.of(row.id(), matches.id())), matches.overlap(), 1e-7);
                        }
                        return row.id();
                    })
                    .forEach(id -> {});
        }
        assertEquals(Map.of(), expected);
        return partial;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            POLYGON((0 0,4 0,4 4,0 4,0 0)) | POLYGON((4 0,9 0,4 4,4 0)) | 0 | 0
            POLYGON((0 0,0.3 0.7,0 0.7,0 0)) | POLYGON((0 0,0.3 0,0.3 0.7,0 0)) | 0 | 0
            POLYGON((0 0,4 0,4 4,0 4,0 0)) | POLYGON((0 0,4 4,4 0,0 4,0 0)) | 8 | 1
            MULTIPOLYGON(((0 0,3 0,3 1,0 1,0 0)),((1 0,4 0,4 1,1 1,1 0))) | POLYGON((0 0,8 0,8 1,0 1,0 0)) | 4 | 0.5
            POLYGON((0 0,4 0,4 4,0 4,0 0)) | LINESTRING(2 0,10 0) | 2 | 0.25
            POLYGON((0 0,4 0,4 4,0 4,0 0)) | LINESTRING(5 3,3 5) | 0 | 0
            POLYGON((0 0,4 0,4 4,0 4,0 0)) | LINESTRING(1 1,3 1,1 1) | 4 | 1
            POLYGON((0 0,4 0,4 4,0 4,0 0)) | POINT(4 4) | 1 | 1
            POLYGON((0 0,4 0,4 4,0 4,0 0)) | MULTIPOINT(1 1,9 9) | 1 | 0.5
            LINESTRING(-1 2,9 2) | POLYGON((0 0,4 0,4 4,0 4,0 0)) | 4 | NaN
            LINESTRING(0 0,4 4) | LINESTRING(0 4,4 0) | 0 | 0
            """)
    void theAwkwardCasesMeanWhatTheManualSays(String feature, String row, double overlap, double share)
            throws IOException {
        try (GpTree index = Fixtures.index(folder, List.of(wkt(feature), FAR))) {
            assertArrayEquals(new double[] {overlap, share}, measure(index, wkt(row)));
        }
    }

    private static double[] measure(GpTree index, Geometry row) {
        try (FeatureCursor found = index.features(Query.range(row, Relation.INTERSECTS))) {
            assertTrue(found.next());
            return new double[] {found.overlap(), found.share()};
        }
    }

    @Test
    void onLongitudeAndLatitudeItIsInMetres() throws IOException {
        try (GpTree index = Fixtures.index(folder, List.of(box(0, 0, 90, 90)))) {
            assertEquals(1, measure(index, box(-180, -90, 180, 90))[0] / (Math.PI / 2 * RADIUS * RADIUS), 1e-9);
            assertEquals(0.5, measure(index, box(10, -30, 20, 30))[1], 1e-9);
            // Under the line where latitude equals longitude, the area is the integral of the sine.
            assertEquals(1, measure(index, wkt("POLYGON((0 0,90 0,90 90,0 0))"))[0] / (RADIUS * RADIUS), 1e-9);
            assertEquals(1, measure(index, Fixtures.line(-20, 60, 90, 60))[0] / (Math.PI / 4 * RADIUS), 1e-6);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0.0045", "89.99, -0.0089"})
    void theSphereErrsByWhatTheManualSays(double latitude, double error) throws IOException {
        double squaredEccentricity = 0.00669437999014;
        double middle = Math.toRadians(latitude + 0.005);
        double onEllipsoid = Math.pow(
                        6_378_137 * Math.toRadians(0.01) / (1 - squaredEccentricity * Math.pow(Math.sin(middle), 2)), 2)
                * (1 - squaredEccentricity)
                * Math.cos(middle);
        try (GpTree index = Fixtures.index(folder, List.of(box(-1, -1, 1, 90)))) {
            assertEquals(error, measure(index, box(0, latitude, 0.01, latitude + 0.01))[0] / onEllipsoid - 1, 5e-5);
        }
    }

    @Test
    void aZoneOfManyVerticesIsReadOnlyNearTheRow() throws IOException {
        // A saw whose teeth are 1 wide and 1 high, so that half of any whole number of them is inside.
        int teeth = 100_000;
        Coordinate[] ring = new Coordinate[2 * teeth + 4];
        Arrays.setAll(ring, i -> new Coordinate(i / 2.0, i % 2));
        ring[2 * teeth + 1] = new Coordinate(teeth, -teeth);
        ring[2 * teeth + 2] = new Coordinate(0, -teeth);
        ring[2 * teeth + 3] = ring[0];
        com.sun.management.ThreadMXBean thread = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (GpTree index = Fixtures.index(folder, List.of(Fixtures.FACTORY.createPolygon(ring)))) {
            assertEquals(1, measure(index, box(7, 0, 9, 1))[0], 1e-9);
            long before = thread.getCurrentThreadAllocatedBytes();
            assertArrayEquals(new double[] {60, 0.75}, measure(index, box(5000, -1, 5040, 1)), 1e-9);
            assertArrayEquals(new double[] {30, 0.75}, measure(index, Fixtures.line(70, 0.25, 110, 0.25)), 1e-9);
            assertTrue(thread.getCurrentThreadAllocatedBytes() - before < 16L * teeth, "the zone was loaded");
            assertEquals(teeth * 1.5, measure(index, box(-1, -1, teeth + 1, 2))[0], 1e-6);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            LINESTRING(%s) | 1
            GEOMETRYCOLLECTION(POINT(2 2),LINESTRING(%s)) | 2
            MULTILINESTRING((%s),(2 1,2 4)) | 3
            """)
    void aLineOfZeroLengthIsItsPointHoweverManyVerticesItHas(String feature, double overlap) throws IOException {
        Geometry shape = wkt(feature.formatted("1 1,".repeat(2000) + "1 1"));
        try (GpTree index = Fixtures.index(folder, List.of(shape, FAR))) {
            assertEquals(overlap, measure(index, box(0, 0, 5, 5))[0]);
        }
    }

    @Test
    void whatIsOnlyNearSharesNothing() throws IOException {
        try (GpTree index = Fixtures.index(folder, List.of(wkt("POLYGON((0 0,900 0,0 900,0 0))")));
                FeatureCursor near = index.features(Query.nearest(box(800, 800, 801, 801), 1))) {
            assertTrue(near.next());
            assertEquals(0, near.overlap());
        }
    }

    @Test
    void onlyWhatWasSearchedForHasAnOverlap() throws IOException {
        try (GpTree index = Fixtures.index(folder, List.of(box(0, 0, 2, 2), box(1, 1, 3, 3)));
                FeatureCursor listed = index.features(0);
                FeatureCursor holders = index.featuresAt(1.5, 1.5).keepLargestOverlap()) {
            assertThrows(IllegalStateException.class, listed::keepLargestOverlap);
            assertTrue(listed.next() && holders.next());
            assertThrows(IllegalStateException.class, listed::overlap);
            assertEquals(List.of(0L, 1.0, 1.0), List.of(holders.id(), holders.overlap(), holders.share()));
            assertThrows(IllegalStateException.class, holders::keepLargestOverlap);
        }
    }
}
