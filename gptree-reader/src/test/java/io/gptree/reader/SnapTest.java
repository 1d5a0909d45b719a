package io.gptree.reader;

import static io.gptree.reader.Fixtures.line;
import static io.gptree.reader.Fixtures.point;
import static io.gptree.reader.Fixtures.sorted;
import static io.gptree.reader.Fixtures.wkt;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryComponentFilter;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.MultiLineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.linearref.LengthIndexedLine;

/** Closest points, edges and greatest distances, against brute force. */
class SnapTest {
    private static final int ROUNDS = Integer.getInteger("gptree.rounds", 4);

    @TempDir
    Path folder;

    private static Geometry paths(Geometry shape, Predicate<Geometry> wanted) {
        List<Geometry> paths = new ArrayList<>();
        shape.apply((GeometryComponentFilter) member -> {
            if ((member instanceof LineString || member instanceof Point) && wanted.test(member)) {
                paths.add(member);
            }
        });
        return Fixtures.FACTORY.buildGeometry(paths);
    }

    @ParameterizedTest
    @EnumSource(names = {"INTEGERS", "ARBITRARY", "HUGE"})
    void aSnapIsOnItsFeatureAndAtItsDistance(RandomShapes.Style style) throws IOException {
        boolean huge = style == RandomShapes.Style.HUGE;
        for (int seed = 0; seed < (huge ? 1 : ROUNDS); seed++) {
            RandomShapes shapes = new RandomShapes(seed, style);
            List<Geometry> features = shapes.list(huge ? 15 : 60);
            try (GpTree index = GpTree.open(Fixtures.write(folder.resolve("f.gpt"), features, 1 + 6 * seed, 3))) {
                for (Geometry geometry : shapes.list(huge ? 5 : 12)) {
                    check(index, features, geometry, seed % 2 == 1, huge ? 0x1p560 : 1e-11);
                }
            }
        }
    }

    private static void check(
            GpTree index, List<Geometry> features, Geometry geometry, boolean toEdges, double tolerance) {
        Oracle from = new Oracle(geometry);
        List<Oracle> targets = features.stream()
                .map(feature -> new Oracle(toEdges ? paths(feature, path -> true) : feature))
                .toList();
        List<Neighbor> expected = IntStream.range(0, targets.size())
                .mapToObj(id -> new Neighbor(id, targets.get(id).distance(from)))
                .sorted(Comparator.comparingDouble(Neighbor::distance))
                .toList();
        UnaryOperator<Query> measured = query -> toEdges ? query.toEdges() : query;
        for (double most : new double[] {
            0,
            expected.get(5).distance(),
            Math.max(0, Math.nextDown(expected.get(5).distance()))
        }) {
            List<Neighbor> within =
                    expected.stream().filter(near -> near.distance() <= most).toList();
            assertEquals(
                    within.stream().limit(9).toList(),
                    index.neighbors(measured.apply(Query.nearest(geometry, 9).maxDistance(most))),
                    geometry::toText);
            assertEquals(
                    within, index.neighbors(measured.apply(Query.withinDistance(geometry, most))), geometry::toText);
            assertArrayEquals(
                    within.stream().mapToLong(Neighbor::id).sorted().toArray(),
                    sorted(index.ids(measured.apply(Query.withinDistance(geometry, most)))));
        }
        List<Snap> snaps = index.snap(measured.apply(Query.nearest(geometry, 12)));
        assertEquals(
                expected.subList(0, 12),
                snaps.stream()
                        .map(snap -> new Neighbor(snap.id(), snap.distance()))
                        .toList());
        for (Snap snap : snaps) {
            Geometry feature = features.get((int) snap.id());
            Supplier<String> what = () -> snap + " of " + feature + " from " + geometry;
            Oracle foot = new Oracle(point(snap.x(), snap.y()));
            assertEquals(0, targets.get((int) snap.id()).distance(foot), tolerance, what);
            assertEquals(snap.distance(), from.distance(foot), tolerance, what);
            Geometry lines = paths(feature, path -> path.getGeometryType().equals(Geometry.TYPENAME_LINESTRING));
            assertTrue(
                    !Double.isNaN(snap.along())
                            || !(feature instanceof LineString || feature instanceof MultiLineString),
                    what);
            if (!Double.isNaN(snap.along()) && tolerance < 1) {
                // Where one line ends and the next starts, both are at the same length.
                LengthIndexedLine indexed = new LengthIndexedLine(lines);
                assertTrue(
                        DoubleStream.of(-1e-10, 1e-10)
                                        .anyMatch(nudge -> indexed.extractPoint(Math.max(0, snap.along() + nudge))
                                                        .distance(new Coordinate(snap.x(), snap.y()))
                                                < 1e-9)
                                || lines.getNumGeometries() > 1
                                        && IntStream.range(0, lines.getNumGeometries())
                                                .anyMatch(i ->
                                                        lines.getGeometryN(i).getLength() == 0),
                        what);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0.001, 60", "0.5, -35", "25, 50"})
    void inMetresTheFootIsOnTheSphere(double spread, double latitude) throws IOException {
        Random random = new Random(3);
        IntFunction<double[]> path = count -> IntStream.range(0, 2 * count)
                .mapToDouble(i -> (i % 2 == 0 ? 179 : latitude) + spread * random.nextDouble(-1, 1))
                .toArray();
        List<Geometry> features =
                Stream.<Geometry>generate(() -> line(path.apply(3))).limit(12).toList();
        try (GpTree index = Fixtures.index(folder, features)) {
            for (int i = 0; i < 12; i++) {
                double[] xy = path.apply(2);
                Geometry query = i % 4 == 0 ? line(xy) : point(xy[0], xy[1]);
                for (Snap snap : index.snap(Query.nearestInMetres(query, 6))) {
                    Point foot = point(snap.x(), snap.y());
                    Coordinate[] vertices = features.get((int) snap.id()).getCoordinates();
                    assertEquals(0, features.get((int) snap.id()).distance(foot), 1e-12);
                    assertEquals(
                            snap.distance(), SphereOracle.metres(query, foot), Math.max(0.001, 1e-7 * snap.distance()));
                    boolean onFirst = line(vertices[0].x, vertices[0].y, vertices[1].x, vertices[1].y)
                                    .distance(foot)
                            < 1e-12;
                    double along = onFirst
                            ? length(vertices[0], foot.getCoordinate())
                            : length(vertices[0], vertices[1]) + length(vertices[1], foot.getCoordinate());
                    assertEquals(along, snap.along(), 1e-6 + 1e-7 * along);
                }
            }
        }
    }

    private static double length(Coordinate from, Coordinate to) {
        IntFunction<Point> at = i -> point(from.x + (to.x - from.x) * i / 4000, from.y + (to.y - from.y) * i / 4000);
        return IntStream.range(0, 4000)
                .mapToDouble(i -> SphereOracle.metres(at.apply(i), at.apply(i + 1)))
                .sum();
    }

    @Test
    void alongIsTheSameOnALongLineWhateverWasAskedBefore() throws IOException {
        Geometry zigzag = line(IntStream.range(0, 20_000)
                .mapToDouble(i -> i % 2 == 0 ? 1.5 * i : 2 * (i % 4 - 1))
                .toArray());
        try (GpTree index =
                Fixtures.index(folder, List.of(Fixtures.FACTORY.buildGeometry(List.of(line(0, 90, 7, 90), zigzag))))) {
            for (int vertex : new int[] {9000, 2, 252, 9998, 254, 9000}) {
                assertEquals(
                        List.of(new Snap(0, 1, 3 * vertex, 0, 7 + 5 * vertex)),
                        index.snap(Query.nearest(point(3 * vertex, -1), 1)));
            }
        }
    }

    @Test
    void aRangeGivesSharedPointsAndHasNoDistanceToLimit() throws IOException {
        try (GpTree index = Fixtures.index(
                folder,
                List.of(
                        wkt("LINESTRING(0 0,4 0,4 4)"),
                        wkt("POINT(3 1)"),
                        wkt("POLYGON((-9 -9,9 -9,9 9,-9 9,-9 -9))")))) {
            Query crossing = Query.range(wkt("LINESTRING(3 1,5 1)"), Relation.CROSSES);
            assertEquals(List.of(new Snap(0, 0, 4, 1, 5)), index.snap(crossing));
            assertEquals(
                    List.of(new Snap(2, 0, 1, 1, Double.NaN)),
                    index.snap(Query.range(point(1, 1), Relation.INTERSECTS)));
            assertThrows(IllegalStateException.class, () -> crossing.maxDistance(1));
            assertThrows(IllegalStateException.class, crossing::toEdges);
            assertThrows(
                    IllegalArgumentException.class,
                    () -> Query.nearest(point(0, 0), 1).maxDistance(Double.NaN));
            assertEquals(
                    0,
                    index.explain(Query.nearest(point(99, 99), 1).maxDistance(1))
                            .nodesVisited());
        }
    }
}
