package io.gptree.reader;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueKinds;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Holds cursors and features to the methods that take an id. */
class CursorTest {

    @TempDir
    Path folder;

    static List<Path> releasedFiles() throws IOException {
        try (Stream<Path> golden = Files.list(Fixtures.ROOT.resolve("spec/golden"));
                Stream<Path> released = Files.walk(Fixtures.ROOT.resolve("gptree-reader/src/test/resources"))) {
            return Stream.concat(golden, released)
                    .filter(file -> file.toString().endsWith(".gpt"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releasedFiles")
    void everyReleasedFileReadsAsItDoesById(Path file) throws IOException {
        try (GpTree index = Fixtures.openInTinyChunks(file)) {
            check(index, new Random(1));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"INTEGERS", "TENTHS", "ARBITRARY"})
    void soDoRandomFilesAndTheirPatches(RandomShapes.Style style) throws IOException {
        RandomShapes shapes = new RandomShapes(5, style);
        Random random = new Random(5);
        Supplier<Map<String, Object>> values = () -> Map.of(
                "n",
                random.nextInt(9),
                "f" + random.nextInt(30),
                "t" + random.nextInt(5),
                "mixed",
                random.nextBoolean() ? "a" : 1.5);
        Path base = Fixtures.write(
                folder.resolve("base.gpt"),
                shapes.list(120),
                Stream.generate(values).limit(120).toList(),
                WriterOptions.defaults());
        try (PatchWriter patch = PatchWriter.on(base).writeTo(folder.resolve("live.gpt"))) {
            LongStream.range(0, 25).forEach(i -> patch.add(7 * i, shapes.any(), Map.of("n", 0.5, "late", i % 2 == 0)));
            LongStream.range(0, 30).forEach(i -> patch.delete(7 * i + 1));
            patch.commit();
        }
        for (Path file : List.of(base, folder.resolve("live.gpt"))) {
            try (GpTree index = GpTree.open(file)) {
                check(index, random);
                assertEquals(
                        index.join(index, Relation.INTERSECTS)
                                .map(pair -> List.of(index.feature(pair.id()), index.feature(pair.matchId())))
                                .limit(500)
                                .toList(),
                        index.join(index, Relation.INTERSECTS, (row, matches) -> {
                                    List<List<Feature>> pairs = new ArrayList<>();
                                    while (matches.next()) {
                                        pairs.add(List.of(row.feature(), matches.feature()));
                                    }
                                    return pairs;
                                })
                                .flatMap(List::stream)
                                .limit(500)
                                .toList());
            }
        }
    }

    private static void check(GpTree index, Random random) {
        List<Long> all = new ArrayList<>();
        index.forEachId(all::add);
        assertEquals(all, idsOf(index, index.allFeatures(null), 2000));
        Collections.shuffle(all, random);
        assertEquals(
                all,
                idsOf(index, index.features(all.stream().mapToLong(id -> id).toArray())));
        for (long id : all.subList(0, Math.min(3, all.size()))) {
            Geometry shape = index.geometry(id);
            if (shape != null && !shape.isEmpty()) {
                checkQueries(index, shape);
            }
        }
    }

    private static void checkQueries(GpTree index, Geometry shape) {
        double reach = index.extent().getWidth() / 20;
        List<Query> queries = new ArrayList<>(List.of(
                Query.nearest(shape, 7),
                Query.withinDistance(shape, reach),
                Query.nearest(shape, 70).where(id -> id % 2 == 0).toEdges()));
        Stream.of(Relation.values())
                .forEach(relation ->
                        queries.add(Query.range(relation == Relation.WITHIN ? shape.getEnvelope() : shape, relation)));
        for (Query query : queries) {
            List<Long> expected = new ArrayList<>();
            index.forEach(query, expected::add);
            assertEquals(expected, idsOf(index, index.features(query)));
            assertEquals(
                    expected.stream().sorted().toList(),
                    idsOf(index, index.features(query).sortById()));
            Set<Neighbor> measured = new HashSet<>();
            List<Snap> snaps = new ArrayList<>();
            try (FeatureCursor found = index.features(query);
                    FeatureCursor snapped = index.features(query.snapped())) {
                assertEquals(OptionalLong.of(expected.size()), found.size());
                while (found.next() && snapped.next()) {
                    measured.add(new Neighbor(found.id(), found.distance()));
                    assertEquals(snapped.id(), snapped.snap().id());
                    snaps.add(snapped.snap());
                }
            }
            assertEquals(Set.copyOf(index.neighbors(query)), measured);
            assertEquals(
                    measured,
                    index.stream(query)
                            .map(feature -> new Neighbor(feature.id(), feature.distance()))
                            .collect(Collectors.toSet()));
            assertEquals(index.snap(query), snaps);
        }
        Coordinate at = shape.getCoordinate();
        assertEquals(
                LongStream.of(index.intersecting(Fixtures.point(at.x, at.y)))
                        .boxed()
                        .toList(),
                idsOf(index, index.featuresAt(at.x, at.y)));
    }

    private static List<Long> idsOf(GpTree index, FeatureCursor found) {
        return idsOf(index, found, 2);
    }

    /** Checks so many of the features on the way. */
    private static List<Long> idsOf(GpTree index, FeatureCursor found, int checked) {
        List<Long> ids = new ArrayList<>();
        try (found) {
            while (found.next()) {
                long id = found.id();
                ids.add(id);
                if (ids.size() > checked) {
                    continue;
                }
                Feature copy = found.feature();
                assertEquals(index.key(id), found.key());
                assertEquals(index.geometry(id), found.geometry());
                assertEquals(index.feature(id), copy);
                assertEquals(pathsOf(index.geometry(id)), pathsOf(found));
                Map<String, Object> values = index.properties(id);
                for (String name : index.fields()) {
                    assertArrayEquals(
                            new Object[] {values.get(name), index.propertyAsWritten(id, name)},
                            new Object[] {index.property(id, name), found.propertyAsWritten(index.field(name))});
                    checkGetter(found, index.field(name), values.get(name));
                    checkGetter(copy, index.field(name), values.get(name));
                }
            }
        }
        return ids;
    }

    private static void checkGetter(FeatureView feature, Field field, Object value) {
        assertEquals(value == null, feature.isNull(field));
        if (value == null) {
            return;
        }
        String text = value.toString();
        switch (field.type().map(FieldType::kind).orElse(ValueKinds.of(value))) {
            case INTEGER -> assertEquals(value, feature.getLong(field));
            case DOUBLE -> assertEquals(((Number) value).doubleValue(), feature.getDouble(field));
            case BOOLEAN -> assertEquals(value, feature.getBoolean(field));
            case BINARY -> assertArrayEquals((byte[]) value, feature.getBytes(field));
            case DECIMAL -> assertEquals(0, new BigDecimal(text).compareTo(feature.getBigDecimal(field)));
            case DATE -> assertEquals(LocalDate.parse(text), feature.getLocalDate(field));
            case TIMESTAMP -> assertEquals(timeOf(text).toLocalDateTime(), feature.getLocalDateTime(field));
            case TIMESTAMPTZ -> assertEquals(timeOf(text).toInstant(), feature.getInstant(field));
            default -> assertEquals(text, feature.getString(field));
        }
    }

    private static OffsetDateTime timeOf(String iso) {
        String time = iso.matches(".*\\d[T ]\\d.*") ? iso.replace(' ', 'T') : iso + "T00:00";
        String withColon =
                time.replaceFirst("(T.*[-+]\\d\\d)(\\d\\d)$", "$1:$2").replace("23:59:60", "23:59:59");
        return OffsetDateTime.parse(time.matches(".*T.*[-+Z].*") ? withColon : time + "Z")
                .plusSeconds(time.contains("23:59:60") ? 1 : 0);
    }

    private static List<String> pathsOf(FeatureCursor found) {
        List<String> paths = new ArrayList<>();
        while (found.nextPath()) {
            paths.add(found.pathKind() + " "
                    + IntStream.range(0, found.vertexCount())
                            .mapToObj(i -> new Coordinate(found.x(i), found.y(i)))
                            .toList());
        }
        return paths;
    }

    private static List<String> pathsOf(Geometry geometry) {
        List<String> paths = new ArrayList<>();
        if (geometry instanceof Polygon polygon && !polygon.isEmpty()) {
            paths.add("SHELL " + List.of(polygon.getExteriorRing().getCoordinates()));
            IntStream.range(0, polygon.getNumInteriorRing())
                    .forEach(i -> paths.add(
                            "HOLE " + List.of(polygon.getInteriorRingN(i).getCoordinates())));
        } else if (geometry instanceof GeometryCollection) {
            IntStream.range(0, geometry.getNumGeometries())
                    .forEach(i -> paths.addAll(pathsOf(geometry.getGeometryN(i))));
        } else if (geometry != null && !geometry.isEmpty()) {
            paths.add((geometry instanceof Point ? "POINT " : "LINE ") + List.of(geometry.getCoordinates()));
        }
        return paths;
    }

    private GpTree grid(int size, LongFunction<Map<String, ?>> values) throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("grid.gpt"))) {
            LongStream.range(0, size)
                    .forEach(id -> writer.add(
                            id, Fixtures.line(id % 300, id / 300, id % 300 + 0.5, id / 300), values.apply(id)));
            writer.commit();
        }
        return GpTree.open(folder.resolve("grid.gpt"));
    }

    @Test
    void numbersBooleansAndCoordinatesAllocateNothingForAHit() throws IOException {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (GpTree index = grid(60_000, id -> Map.of("n", 1000 * id, "r", id + 0.25, "b", id % 2 == 0))) {
            Field n = index.field("n");
            Field r = index.field("r");
            Field b = index.field("b");
            Query all = Query.range(Fixtures.box(-1, -1, 999, 999), Relation.INTERSECTS);
            long allocated = 0;
            for (int round = 0; round < 2; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                int right = 0;
                try (FeatureCursor found = index.features(all)) {
                    while (found.next() && found.nextPath()) {
                        long id = found.id();
                        right += found.getLong(n) == 1000 * id
                                        && found.getDouble(r) == id + 0.25
                                        && found.getBoolean(b) == (id % 2 == 0)
                                        && !found.isNull(n)
                                        && found.x(0) == id % 300
                                ? 1
                                : 0;
                    }
                }
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
                assertEquals(60_000, right);
            }
            assertTrue(allocated < 8_000, allocated + " bytes");
        }
    }

    @Test
    void theStringsOfADictionaryAreKeptUpToABound() throws IOException {
        try (GpTree index = grid(8000, id -> Map.of("text", (id / 2 + "x").repeat(50)))) {
            Field text = index.field("text");
            Set<String> first = Collections.newSetFromMap(new IdentityHashMap<>());
            LongStream.range(0, 8000).forEach(id -> first.add(index.feature(id).getString(text)));
            long kept = LongStream.range(0, 4000)
                    .mapToObj(id -> index.feature(2 * id).getString(text))
                    .filter(first::contains)
                    .mapToLong(word -> 2L * word.length())
                    .sum();

            assertTrue(kept > 100_000 && kept <= 512 << 10, kept + " bytes");
        }
    }

    @Test
    void mistakesAreNamed() throws IOException {
        try (GpTree index = grid(2, id -> id == 0 ? Map.of("name", "a", "n", 1, "mixed", 1) : Map.of("mixed", "b"));
                FeatureCursor found = index.features(1, 0)) {
            assertThrows(IllegalStateException.class, found::id);
            found.next();
            for (FeatureView feature : List.of(found, found.feature())) {
                assertEquals(
                        "the field 'name' is of type text, which getLong cannot read",
                        assertThrows(IllegalArgumentException.class, () -> feature.getLong(index.field("name")))
                                .getMessage());
                assertThrows(IllegalArgumentException.class, () -> feature.getString(index.field("n")));
                assertTrue(assertThrows(IllegalArgumentException.class, () -> feature.getDouble(index.field("mixed")))
                        .getMessage()
                        .contains("'mixed' has no type, and in feature 1 holds text"));
                assertThrows(NoSuchElementException.class, () -> feature.getLong(index.field("n")));
                assertNull(feature.getString(index.field("name")));
            }
            assertThrows(IllegalStateException.class, () -> found.x(0));
            assertThrows(IllegalStateException.class, found::snap);
            assertThrows(IllegalStateException.class, found::sortById);
            found.nextPath();
            assertThrows(IndexOutOfBoundsException.class, () -> found.x(2));
            assertThrows(NoSuchElementException.class, () -> index.field("nome"));
            assertThrows(NoSuchElementException.class, () -> index.features(0, 9));
            FeatureCursor escaped = index.join(index, Relation.EQUALS, (row, matches) -> row)
                    .findFirst()
                    .orElseThrow();
            assertThrows(IllegalStateException.class, escaped::id);
        }
    }

    @Test
    void aBoxAmongPointsIsExactInTheFilesIntegers() throws IOException {
        Random random = new Random(3);
        List<Geometry> points = Stream.<Geometry>generate(
                        () -> Fixtures.point(random.nextInt(-40, 40) / 100.0, random.nextInt(-40, 40) / 100.0))
                .limit(2000)
                .toList();
        DoubleSupplier side = () -> {
            double edge = random.nextInt(-41, 41) / 100.0;
            return List.of(edge, Math.nextUp(edge), Math.nextDown(edge), edge * 1e200)
                    .get(random.nextInt(4));
        };
        try (GpTree index = Fixtures.index(folder, points)) {
            for (int round = 0; round < 500; round++) {
                Envelope box =
                        new Envelope(side.getAsDouble(), side.getAsDouble(), side.getAsDouble(), side.getAsDouble());
                Fixtures.assertIds(
                        index.intersecting(Fixtures.FACTORY.toGeometry(box)),
                        LongStream.range(0, 2000)
                                .filter(id -> box.covers(points.get((int) id).getCoordinate()))
                                .toArray());
            }
        }
    }
}
