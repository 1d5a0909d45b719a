package io.gptree.reader;

import static io.gptree.reader.Fixtures.sorted;
import static io.gptree.reader.Fixtures.wkt;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.IntersectionMatrix;
import org.locationtech.jts.operation.relateng.RelateNG;

class RelationTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "NONE, 1, 4, 200",
        "NONE, 20, 32, 200",
        "DENSE, 3, 4, 120",
        "WARPED, 2, 2, 120",
        "HUGE, 3, 4, 40",
        "TINY, 20, 4, 25"
    })
    void relationsFollowTheirDefinitionsOnAnyShape(Disguise disguise, int seg, int leafCapacity, int count)
            throws IOException {
        int rounds = Integer.getInteger("gptree.rounds", 4);
        for (int round = 0; round < Math.max(1, rounds / 4); round++) {
            Random random = new Random(100L * round + seg + disguise.name().hashCode());
            List<LatticeShape> shapes = Stream.generate(() -> new LatticeShape(random))
                    .limit(count * Math.min(rounds, 4L) / 4)
                    .toList();
            List<Geometry> features = shapes.stream()
                    .map(shape -> disguise.apply(shape.geometry, random))
                    .toList();
            try (GpTree index = GpTree.open(
                    Fixtures.write(folder.resolve("f.gpt"), features, seg, leafCapacity), OpenMode.VERIFY)) {
                assertRelations(index, shapes, geometry -> disguise.apply(geometry, random));
            }
        }
    }

    /** Asks each shape of the index of them all. */
    static void assertRelations(GpTree index, List<LatticeShape> shapes, UnaryOperator<Geometry> disguise) {
        for (Relation relation : Relation.values()) {
            boolean needsInterior = !Set.of(Relation.INTERSECTS, Relation.COVERS, Relation.COVERED_BY, Relation.EQUALS)
                    .contains(relation);
            int matches = 0;
            for (LatticeShape query : shapes) {
                Geometry asked = disguise.apply(query.geometry);
                long[] found = sorted(index.range(asked, relation));
                assertEquals(found.length, LongStream.of(found).distinct().count());
                matches += found.length;
                for (int id = 0; id < shapes.size(); id++) {
                    LatticeShape feature = shapes.get(id);
                    boolean actual = Arrays.binarySearch(found, id) >= 0;
                    if (!(needsInterior && (feature.hasBareRing || query.hasBareRing))
                            && actual != feature.relates(relation, query)) {
                        throw new AssertionError(index.geometry(id) + " " + relation + " " + asked + ": " + actual);
                    }
                }
            }
            assertTrue(matches >= shapes.size() * shapes.size() / 200, relation + " is hardly exercised");
        }
    }

    /** What the manual says of collections and invalid shapes, and gaps that lie far from where the boundaries meet. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((2 0,4 0,4 2,2 2,2 0))) | POLYGON((0 0,4 0,4 2,0 2,0 0)) | WITHIN COVERED_BY CONTAINS COVERS EQUALS
            MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((2 0,4 0,4 2,2 2,2 0))) | POINT(2 1) | CONTAINS COVERS
            GEOMETRYCOLLECTION(POLYGON((0 0,2 0,2 2,0 2,0 0)),LINESTRING(0 0,2 0)) | POINT(1 0) | COVERS TOUCHES
            GEOMETRYCOLLECTION(POLYGON((0 0,2 0,2 2,0 2,0 0)),POINT(9 9)) | POLYGON((8 8,10 8,10 10,8 8)) | TOUCHES
            GEOMETRYCOLLECTION(POLYGON((0 0,2 0,2 2,0 2,0 0)),POINT(9 8.5)) | POLYGON((8 8,10 8,10 10,8 8)) | OVERLAPS
            MULTILINESTRING((0 0,1 0),(1 0,2 0)) | POINT(1 0) | CONTAINS COVERS
            MULTILINESTRING((0 0,1 0),(1 0,2 0),(1 0,1 1)) | POINT(1 0) | COVERS TOUCHES
            LINESTRING(1 1,1 1) | POINT(1 1) | WITHIN COVERED_BY CONTAINS COVERS EQUALS
            POLYGON((1 1,2 2,1 1,1 1)) | LINESTRING(1 1,2 2) | COVERED_BY COVERS TOUCHES EQUALS
            POLYGON((1 1,2 2,1 1,1 1)) | POLYGON((0 0,9 0,0 9,0 0)) | WITHIN COVERED_BY
            POLYGON((1 1,2 1,1 2,1 1),(20 20,21 20,20 21,20 20)) | POLYGON((0 0,9 0,0 9,0 0)) | OVERLAPS
            MULTIPOLYGON(((0 0,9 0,9 4,0 4,0 0)),((0 5,9 5,9 9,0 9,0 5)),((0 0,4 0,4 9,0 9,0 0)),((5 0,9 0,9 9,5 9,5 0))) | POLYGON((1 1,8 1,8 8,1 8,1 1)) | OVERLAPS
            MULTIPOLYGON(((0 0,9 0,9 9,0 9,0 0),(4 4,5 4,4 5,4 4)),((4 4,5 4,4 5,4 4))) | POLYGON((1 1,8 1,8 8,1 8,1 1)) | CONTAINS COVERS
            """)
    void oddShapesMeanWhatTheManualSays(String a, String b, String holding) throws IOException {
        Set<Relation> expected = Stream.of(("INTERSECTS " + holding).split(" "))
                .map(Relation::valueOf)
                .collect(Collectors.toSet());
        Map<Relation, Relation> converse = Map.of(
                Relation.WITHIN,
                Relation.CONTAINS,
                Relation.CONTAINS,
                Relation.WITHIN,
                Relation.COVERS,
                Relation.COVERED_BY,
                Relation.COVERED_BY,
                Relation.COVERS);
        try (GpTree index = Fixtures.index(folder, List.of(wkt(a), wkt(b)))) {
            for (Relation relation : Relation.values()) {
                assertEquals(
                        expected.contains(relation),
                        LongStream.of(index.range(wkt(b), relation)).anyMatch(id -> id == 0),
                        relation::name);
                assertEquals(
                        expected.contains(relation),
                        LongStream.of(index.range(wkt(a), converse.getOrDefault(relation, relation)))
                                .anyMatch(id -> id == 1),
                        relation::name);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"INTEGERS", "EIGHTHS", "ARBITRARY"})
    void relationsAgreeWithJtsOnValidShapes(RandomShapes.Style style) throws IOException {
        List<Geometry> features = new RandomShapes(8, style)
                .list(900).stream().filter(RelationTest::isPlain).toList();
        try (GpTree index = GpTree.open(Fixtures.write(folder.resolve("f.gpt"), features, 4, 4))) {
            assertAgreesWithJts(index, features, features.subList(0, 200));
        }
    }

    static boolean isPlain(Geometry shape) {
        return shape.getClass() != GeometryCollection.class && shape.isValid() && shape.isSimple();
    }

    /** Only for the features that JTS can be trusted with. */
    static void assertAgreesWithJts(GpTree index, List<Geometry> features, List<Geometry> queries) {
        BitSet plain = new BitSet();
        IntStream.range(0, features.size())
                .filter(id -> isPlain(features.get(id)))
                .forEach(plain::set);
        for (Geometry query : queries) {
            RelateNG prepared = RelateNG.prepare(query);
            Map<Integer, IntersectionMatrix> matrices = plain.stream()
                    .boxed()
                    .filter(id -> features.get(id).getEnvelopeInternal().intersects(query.getEnvelopeInternal()))
                    .collect(Collectors.toMap(
                            id -> id, id -> prepared.evaluate(features.get(id)).transpose()));
            for (Relation relation : Relation.values()) {
                long[] expected = matrices.keySet().stream()
                        .filter(id -> follows(relation, matrices.get(id)))
                        .mapToLong(id -> id)
                        .sorted()
                        .toArray();
                long[] found = LongStream.of(index.range(query, relation))
                        .filter(id -> plain.get((int) id))
                        .sorted()
                        .toArray();
                assertArrayEquals(expected, found, () -> relation + " " + query.getEnvelopeInternal());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 20})
    void conformanceTablePasses(int seg) throws IOException {
        Path table = Fixtures.ROOT.resolve("../shared/conformance/relate.tsv");
        assumeTrue(Files.exists(table), "the conformance table is not beside the project");
        List<String[]> rows =
                Files.readAllLines(table).stream().map(line -> line.split("\t")).toList();
        List<String> columns = List.of(rows.get(0));
        List<String[]> cases = rows.subList(1, rows.size());
        List<Geometry> features = cases.stream().map(row -> wkt(row[1])).toList();
        List<String> failures = new ArrayList<>();
        try (GpTree index = GpTree.open(Fixtures.write(folder.resolve("f.gpt"), features, seg, 8), OpenMode.VERIFY)) {
            for (int id = 0; id < cases.size(); id++) {
                String[] row = cases.get(id);
                for (Relation relation : Relation.values()) {
                    int column = columns.indexOf(
                            relation.name().toLowerCase(Locale.ROOT).replace('_', '-'));
                    boolean expected = column >= 0
                            ? Boolean.parseBoolean(row[column])
                            : follows(relation, new IntersectionMatrix(row[3]));
                    if (expected != Arrays.binarySearch(sorted(index.range(wkt(row[2]), relation)), id) >= 0) {
                        failures.add(row[1] + " " + relation + " " + row[2] + " should be " + expected);
                    }
                }
            }
        }
        assertTrue(cases.size() > 300);
        assertEquals(List.of(), failures);
    }

    /** A shape's dimension is the highest that its interior has in the matrix. */
    private static boolean follows(Relation relation, IntersectionMatrix matrix) {
        int feature = IntStream.range(0, 3).map(i -> matrix.get(0, i)).max().orElseThrow();
        int query = IntStream.range(0, 3).map(i -> matrix.get(i, 0)).max().orElseThrow();
        return matrix.isIntersects()
                && switch (relation) {
                    case INTERSECTS -> true;
                    case WITHIN -> matrix.isWithin();
                    case COVERED_BY -> matrix.isCoveredBy();
                    case CONTAINS -> matrix.isContains();
                    case COVERS -> matrix.isCovers();
                    case TOUCHES -> matrix.isTouches(feature, query);
                    case CROSSES -> matrix.isCrosses(feature, query);
                    case OVERLAPS -> matrix.isOverlaps(feature, query);
                    case EQUALS -> matrix.isEquals(feature, query);
                };
    }
}
