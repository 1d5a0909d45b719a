package io.gptree.reader;

import static io.gptree.reader.Fixtures.point;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/**
 * The property tests, on files that releases wrote, held to the inputs that they were written from. Each folder was made by
 * {@link #main} on that release's jars, and never changes. Those of 0.1.0 (commit 141d9c3) are split by another rule.
 * 0.2.0 is commit 11ad392.
 */
class ReleasedFilesTest {
    private static final int SEG = 3;

    /** Argument: the folder to write to. */
    public static void main(String[] args) throws IOException {
        WriterOptions options = WriterOptions.defaults().withSeg(SEG);
        write(Path.of(args[0], "lattice.gpt"), options, lattice(), List.of());
        write(Path.of(args[0], "random.gpt"), options, shapes(), List.of());
        write(Path.of(args[0], "fields.gpt"), options.withIndexedFields("a", "b"), shapes(), properties());
        try (GpTreeWriter writer = GpTreeWriter.create(Path.of(args[0], "mercator.gpt"), options)) {
            writer.setCrs("EPSG:3857", CoordinateUnit.WEB_MERCATOR);
            List<Geometry> features = inMercator(9, 60);
            IntStream.range(0, features.size()).forEach(id -> writer.add(id, features.get(id)));
            writer.commit();
        }
        write(Path.of(args[0], "compact.gpt"), options.withCompact(true), shapes(), properties());
        writeKeyed(Path.of(args[0], "keyed.gpt"), Path.of(args[0], "keyed-patch.gpt"), options);
    }

    private static void write(Path file, WriterOptions options, List<Geometry> features, List<Map<String, Object>> rows)
            throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(file, options)) {
            IntStream.range(0, features.size())
                    .forEach(id -> writer.add(id, features.get(id), rows.isEmpty() ? Map.of() : rows.get(id)));
            writer.commit();
        }
    }

    /** The patch deletes every third feature, gives the one after it the next shape, and adds one. */
    private static void writeKeyed(Path base, Path patch, WriterOptions options) throws IOException {
        List<Geometry> features = shapes();
        List<Map<String, Object>> rows = properties();
        try (GpTreeWriter writer = GpTreeWriter.create(base, options.withIndexedFields("a"))) {
            IntStream.range(0, features.size()).forEach(i -> writer.addByKey("way/" + i, features.get(i), rows.get(i)));
            writer.commit();
        }
        try (PatchWriter writer = PatchWriter.create(base, patch, options)) {
            for (int i = 0; i + 2 < features.size(); i += 3) {
                writer.deleteByKey("way/" + i);
                writer.addByKey("way/" + (i + 1), features.get(i + 2), rows.get(i + 2));
            }
            writer.addByKey("new", point(1, 1), Map.of("late", true));
            writer.commit();
        }
    }

    private static Path fileOf(String release, String name) {
        return Fixtures.ROOT
                .resolve("gptree-reader/src/test/resources")
                .resolve(release)
                .resolve(name);
    }

    private static List<Geometry> lattice() {
        Random random = new Random(7);
        return Stream.generate(() -> new LatticeShape(random).geometry)
                .limit(100)
                .toList();
    }

    private static List<Geometry> shapes() {
        return new RandomShapes(7, RandomShapes.Style.EIGHTHS).list(200);
    }

    private static List<Map<String, Object>> properties() {
        return Stream.generate(new RandomFilters(7)::properties).limit(200).toList();
    }

    /** Short lines round Oslo, in full doubles. */
    private static List<Geometry> inMercator(long seed, int count) {
        Random random = new Random(seed);
        return Stream.generate(() -> new double[] {random.nextDouble(1.1e6, 1.3e6), random.nextDouble(8.3e6, 8.5e6)})
                .<Geometry>map(xy -> Fixtures.line(
                        xy[0], xy[1], xy[0] + random.nextDouble(-9000, 9000), xy[1] + random.nextDouble(9000)))
                .limit(count)
                .toList();
    }

    private static GpTree open(String release, String name, List<Geometry> inputs) throws IOException {
        GpTree index = GpTree.open(fileOf(release, name), OpenMode.VERIFY);
        assertEquals(inputs.size(), index.size());
        for (int id = 0; id < inputs.size(); id++) {
            assertTrue(inputs.get(id).equalsExact(index.geometry(id)), "feature " + id);
        }
        return index;
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1.0", "b20683c", "0.2.0"})
    @Tag("long")
    void relationsFollowTheirDefinitions(String release) throws IOException {
        try (GpTree index = open(release, "lattice.gpt", lattice())) {
            RelationTest.assertRelations(
                    index, lattice().stream().map(LatticeShape::new).toList(), UnaryOperator.identity());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1.0", "b20683c", "0.2.0"})
    void queriesAgreeWithBruteForce(String release) throws IOException {
        List<Geometry> features = shapes();
        try (GpTree index = open(release, "random.gpt", features)) {
            List<Geometry> queries = new RandomShapes(8, RandomShapes.Style.EIGHTHS).list(40);
            List<Oracle> oracles = features.stream().map(Oracle::new).toList();
            for (Geometry query : queries) {
                QueryPropertyTest.checkIntersects(index, oracles, query);
                QueryPropertyTest.checkDistances(index, oracles, query, 5);
            }
            RelationTest.assertAgreesWithJts(
                    index,
                    features,
                    Stream.concat(queries.stream(), features.stream())
                            .filter(RelationTest::isPlain)
                            .toList());
        }
    }

    @ParameterizedTest
    @CsvSource({"b20683c, fields.gpt", "0.2.0, fields.gpt", "0.2.0, compact.gpt"})
    void propertiesComeBackAndFieldsFilter(String release, String name) throws IOException {
        List<Map<String, Object>> rows = properties();
        RandomFilters filters = new RandomFilters(8);
        try (GpTree index = open(release, name, shapes())) {
            for (int id = 0; id < rows.size(); id++) {
                Map<String, Object> found = index.properties(id);
                assertEquals(rows.get(id).keySet(), found.keySet());
                rows.get(id).forEach((field, value) -> assertTrue(Objects.deepEquals(value, found.get(field)), field));
            }
            for (Geometry query : new RandomShapes(8, RandomShapes.Style.EIGHTHS).list(40)) {
                RandomFilters.Case sql = filters.next(2);
                FilterTest.checkQueries(index, query, Filter.parse(sql.text()), id -> sql.passes(rows.get((int) id)));
            }
        }
    }

    @Test
    void aPatchOpensBesideItsBaseAndCanBePatchedAgain(@TempDir Path folder) throws IOException {
        Files.copy(fileOf("0.2.0", "keyed.gpt"), folder.resolve("keyed.gpt"));
        Path live = Files.copy(fileOf("0.2.0", "keyed-patch.gpt"), folder.resolve("live.gpt"));
        List<Geometry> shapes = shapes();
        List<Geometry> features = new ArrayList<>(shapes);
        for (int i = 0; i + 2 < shapes.size(); i += 3) {
            features.set(i, null);
            features.set(i + 1, shapes.get(i + 2));
        }
        features.add(point(1, 1));
        assertHolds(live, features);
        try (PatchWriter writer = PatchWriter.create(live, live)) {
            writer.addByKey("newer", point(2, 2), Map.of());
            writer.commit();
        }
        features.add(point(2, 2));
        assertHolds(live, features);
    }

    private static void assertHolds(Path patch, List<Geometry> features) throws IOException {
        try (GpTree index = GpTree.open(patch, OpenMode.VERIFY)) {
            assertEquals(features.stream().filter(Objects::nonNull).count(), index.size());
            assertEquals(true, index.property(index.idOf("new").orElseThrow(), "late"));
            assertEquals("way/4", index.key(4));
            List<Oracle> oracles = features.stream().map(Oracle::new).toList();
            for (Geometry query : new RandomShapes(8, RandomShapes.Style.EIGHTHS).list(20)) {
                QueryPropertyTest.checkIntersects(index, oracles, query);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"b20683c", "0.2.0"})
    void webMercatorIsMeasuredOnTheSphere(String release) throws IOException {
        List<Geometry> features = inMercator(9, 60);
        double radius = 6_378_137;
        UnaryOperator<Coordinate> toDegrees =
                c -> new Coordinate(Math.toDegrees(c.x / radius), Math.toDegrees(Math.asin(Math.tanh(c.y / radius))));
        try (GpTree index = open(release, "mercator.gpt", features)) {
            assertEquals(Optional.of("EPSG:3857"), index.crs());
            for (Geometry query : List.of(point(1.2e6, 8.4e6), point(1.05e6, 8.31e6))) {
                double[] ascending = features.stream()
                        .mapToDouble(feature -> SphereOracle.metres(feature, query, toDegrees))
                        .sorted()
                        .limit(10)
                        .toArray();
                assertArrayEquals(
                        ascending,
                        index.nearestInMetres(query, 10).stream()
                                .mapToDouble(Neighbor::distance)
                                .toArray(),
                        0.01);
            }
        }
    }
}
