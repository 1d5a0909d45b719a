package io.gptree.reader;

import static io.gptree.reader.Fixtures.box;
import static io.gptree.reader.Fixtures.line;
import static io.gptree.reader.Fixtures.point;
import static io.gptree.reader.Fixtures.sorted;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.gptree.format.FieldType;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** Filters, with and without indexed fields, against brute force. */
class FilterTest {
    private static final int ROUNDS = Integer.getInteger("gptree.rounds", 4);
    private static final WriterOptions PLAIN = WriterOptions.defaults().withSeg(3);

    @TempDir
    Path folder;

    private GpTree open(
            String name, List<Geometry> features, List<? extends Map<String, ?>> properties, String... indexed)
            throws IOException {
        return GpTree.open(
                Fixtures.write(
                        folder.resolve(name),
                        features,
                        properties,
                        PLAIN.withIndexedFields(indexed).withCompact(indexed.length > 0)),
                OpenMode.VERIFY);
    }

    private static long[] ids(Function<LongPredicate, Boolean> walk) {
        LongStream.Builder ids = LongStream.builder();
        assertTrue(walk.apply(id -> ids.add(id) != null));
        return ids.build().sorted().toArray();
    }

    @Test
    void theLanguageMeansWhatSqlDoes() throws IOException {
        RandomFilters filters = new RandomFilters(1);
        List<Map<String, Object>> rows =
                Stream.generate(filters::properties).limit(2500).toList();
        List<Geometry> points = IntStream.range(0, rows.size())
                .<Geometry>mapToObj(i -> point(i % 50, i * 7 % 53))
                .toList();
        try (GpTree index = open("f.gpt", points, rows, RandomFilters.fields())) {
            for (int i = 0; i < 120 * ROUNDS; i++) {
                RandomFilters.Case sql = filters.next(i % 3);
                long[] expected = LongStream.range(0, rows.size())
                        .filter(id -> sql.passes(rows.get((int) id)))
                        .toArray();
                Filter filter = Filter.parse(sql.text());
                assertArrayEquals(expected, ids(each -> index.forEachId(filter, each)), sql.text());
                Query all = Query.range(box(-1, -1, 99, 99), Relation.INTERSECTS);
                assertArrayEquals(expected, sorted(index.ids(all.where(filter))), sql.text());
                assertArrayEquals(
                        expected, sorted(index.ids(all.where(Filter.parse(filter.toString())))), filter.toString());
            }
        }
    }

    /** The unfiltered answers are held to their oracles elsewhere. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyQueryGivesThoseOfItsAnswersThatPass(boolean onlyPoints) throws IOException {
        for (int seed = 0; seed < ROUNDS; seed++) {
            RandomShapes shapes =
                    new RandomShapes(seed, seed % 2 == 0 ? RandomShapes.Style.INTEGERS : RandomShapes.Style.EIGHTHS);
            RandomFilters filters = new RandomFilters(seed);
            List<Geometry> features = shapes.list(onlyPoints ? 2000 : 300).stream()
                    .map(shape -> onlyPoints ? shape.getEnvelope().getCentroid() : shape)
                    .toList();
            List<Map<String, Object>> rows =
                    Stream.generate(filters::properties).limit(features.size()).toList();
            try (GpTree plain = open("a.gpt", features, rows);
                    GpTree indexed = open("b.gpt", features, rows, "a", RandomFilters.fields()[1 + seed % 2])) {
                for (Geometry geometry : Stream.concat(
                                shapes.list(30).stream(), features.stream().limit(10))
                        .toList()) {
                    RandomFilters.Case sql = filters.next(2);
                    for (GpTree index : List.of(plain, indexed)) {
                        checkQueries(index, geometry, Filter.parse(sql.text()), id -> sql.passes(rows.get((int) id)));
                    }
                }
            }
        }
    }

    static void checkQueries(GpTree index, Geometry geometry, Filter filter, LongPredicate passes) {
        Supplier<String> what = () -> filter + " " + geometry;
        LongPredicate both = passes.and(id -> id % 5 != 0);
        List<Query> queries = new ArrayList<>(List.of(
                Query.withinDistance(geometry, 3),
                Query.withinDistance(geometry, 2).toEdges()));
        // Now and then a random shape passes a pole.
        if (index.isLonLat() && box(-180, -90, 180, 90).covers(geometry.getEnvelope())) {
            queries.add(Query.withinMetres(geometry, 200_000));
        }
        Stream.of(Relation.values()).forEach(relation -> queries.add(Query.range(geometry, relation)));
        for (Query query : queries) {
            long[] expected =
                    LongStream.of(index.ids(query)).filter(both).sorted().toArray();
            Query narrowed = query.where(id -> id % 5 != 0).where(filter);
            assertArrayEquals(expected, sorted(index.ids(narrowed)), what);
            assertEquals(expected.length, index.explain(narrowed).results(), what);
            assertArrayEquals(
                    expected,
                    index.neighbors(narrowed).stream()
                            .mapToLong(Neighbor::id)
                            .sorted()
                            .toArray(),
                    what);
        }
        List<Neighbor> all = index.nearest(geometry, 9999).stream()
                .filter(near -> passes.test(near.id()))
                .toList();
        for (int k : new int[] {1, 7, 70}) {
            assertEquals(
                    all.stream().limit(k).toList(),
                    index.neighbors(Query.nearest(geometry, k).where(filter)),
                    what);
        }
        Coordinate at = geometry.getCoordinate();
        long[] holders = LongStream.of(index.intersecting(point(at.x, at.y)))
                .filter(passes)
                .sorted()
                .toArray();
        assertArrayEquals(holders, ids(each -> index.forEachAt(at.x, at.y, filter, each)), what);
        assertEquals(holders.length == 0 ? -1 : holders[0], index.idAt(at.x, at.y, filter, -1), what);
        assertEquals(
                index.idAt(at.x, at.y, filter, -1),
                index.idsAt(new double[] {at.x}, new double[] {at.y}, filter, -1)[0]);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRareValueOpensFewCells(boolean lines) throws IOException {
        Random random = new Random(1);
        List<Geometry> features = Stream.generate(() -> new double[] {random.nextDouble(), random.nextDouble()})
                .<Geometry>map(xy -> lines ? line(xy[0], xy[1], xy[0] + 0.004, xy[1] + 0.002) : point(xy[0], xy[1]))
                .limit(40_000)
                .toList();
        List<Map<String, Integer>> rows = IntStream.range(0, features.size())
                .mapToObj(i -> Map.of("n", i, "kind", i % 2000))
                .toList();
        try (GpTree index = open("f.gpt", features, rows, "kind", "n")) {
            for (String sql : List.of(
                    "kind = 7",
                    "kind IN (7, 8) AND n > 3",
                    "n BETWEEN 100 AND 130",
                    "kind = 7 OR n = 9",
                    "kind = -1")) {
                for (Query query : List.of(
                        Query.nearest(point(0.5, 0.5), 5),
                        Query.withinDistance(point(0.5, 0.5), 0.4),
                        Query.range(point(0.5, 0.5).buffer(0.4), Relation.WITHIN))) {
                    assertTrue(index.explain(query.where(Filter.parse(sql))).nodesVisited() < 150, sql);
                }
            }
        }
    }

    @Test
    void aFieldWithNoIndexAllocatesNothingForEachCandidate() throws IOException {
        List<Geometry> points = IntStream.range(0, 20_000)
                .<Geometry>mapToObj(i -> point(i % 200, i % 199))
                .toList();
        List<Map<String, Object>> rows = IntStream.range(0, points.size())
                .mapToObj(i -> Map.<String, Object>of(
                        "name",
                        "Zürich " + i,
                        "price",
                        i + ".50",
                        "n",
                        i,
                        "at",
                        Instant.ofEpochMilli(999L * i).toString()))
                .toList();
        Query query = Query.range(box(0, 0, 200, 200), Relation.INTERSECTS)
                .where(
                        Filter.parse(
                                "name ILIKE '%RICH 7' OR name IN ('a', 'b') OR price = 8.5 OR n LIKE '9999_' OR at < '1970-01-01T00:00:01'"));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (GpTree index = open("f.gpt", points, rows)) {
            assertEquals(4, index.count(query));
            long before = threads.getCurrentThreadAllocatedBytes();
            assertEquals(4, index.count(query));
            assertTrue(threads.getCurrentThreadAllocatedBytes() - before < 2000);
        }
    }

    @Test
    void valuesAreNeverParsed() throws IOException {
        List<Map<String, Object>> rows = List.of(
                Map.of("a", "x' OR a <> '"),
                Map.of("a", "50%_\\"),
                Map.of("a", "500"),
                Map.of("a", "2026-01-02T01:00:00+01:00"),
                Map.of());
        try (GpTree index = open("f.gpt", Collections.nCopies(5, null), rows, "a")) {
            BiConsumer<Filter, long[]> check = (filter, expected) -> {
                assertArrayEquals(expected, ids(each -> index.forEachId(filter, each)), filter::toString);
                assertArrayEquals(
                        expected,
                        ids(each -> index.forEachId(Filter.parse(filter.toString()), each)),
                        filter::toString);
            };
            check.accept(Filter.equal("a", "x' OR a <> '"), new long[] {0});
            check.accept(Filter.startsWith("a", "50%").and(Filter.contains("a", "_\\")), new long[] {1});
            check.accept(Filter.between("a", 499.5, 500).or(Filter.isNull("a")), new long[] {2, 4});
            check.accept(Filter.in("a", List.of(LocalDate.of(2026, 1, 2), 500)), new long[] {2, 3});
            check.accept(Filter.in("a", List.of()).negate(), new long[] {0, 1, 2, 3});
            check.accept(Filter.lessThan("a", 500).or(Filter.greaterThan("a", 500)), new long[0]);
        }
        assertThrows(IllegalArgumentException.class, () -> Filter.equal("a", new Object()));
        assertThrows(IllegalArgumentException.class, () -> Filter.equal("a", Double.NaN));
        assertThrows(NullPointerException.class, () -> Filter.equal("a", null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            `` | 1 | a field
            a = | 4 | a number, or text
            a = fuel | 5 | single quotes
            a = "fuel" | 5 | single quotes
            a = 'fuel | 5 | never closed
            a = 1 b = 2 | 7 | AND, OR or the end
            a = 1; DROP TABLE | 6 | AND, OR or the end
            (a = 1 | 7 | ')'
            a IN (1,) | 9 | a number
            a BETWEEN 1 OR 2 | 13 | AND
            a IS 3 | 6 | NULL
            a LIKE 'x!' ESCAPE '!' | 8 | escape
            a = 12345678901234567890 | 5 | 64 bits
            a = 1x | 5 | a number
            'a' = 1 | 7 | a field
            lower(a) = 'x' | 6 | functions, such as lower, are not supported
            a = 1 AND knid = 2 | 11 | no field is named 'knid'
            """)
    void aFaultIsPlaced(String sql, int place, String reason) throws IOException {
        try (GpTree index = open("f.gpt", List.of(point(0, 0)), List.of(Map.of("a", 1)))) {
            String message = assertThrows(
                            IllegalArgumentException.class,
                            () -> index.count(Query.nearest(point(0, 0), 1).where(Filter.parse(sql))))
                    .getMessage();
            assertTrue(message.contains("character " + place + ":") && message.contains(reason), message);
            assertEquals(0, index.idAt(0, 0, -1));
        }
    }

    @Test
    void lengthAndNestingHaveLimits() {
        Filter.parse("(".repeat(64) + "a IN (" + "1,".repeat(9999) + "1)" + ")".repeat(64));
        for (String sql : List.of(
                "(".repeat(100_000),
                "NOT ".repeat(100_000),
                "a IN (" + "1,".repeat(10_000) + "1)",
                "a = 1" + " ".repeat(1_000_000),
                "a LIKE '" + "%a".repeat(501) + "'")) {
            assertTrue(assertThrows(IllegalArgumentException.class, () -> Filter.parse(sql))
                    .getMessage()
                    .matches(".*(more than|at most).*"));
        }
        for (UnaryOperator<Filter> grow : List.<UnaryOperator<Filter>>of(
                filter -> filter.or(filter),
                filter -> filter.and(Filter.isNull("a")).negate())) {
            assertThrows(
                    IllegalArgumentException.class,
                    () -> Stream.iterate(Filter.isNull("a"), grow).limit(100).toList());
        }
    }

    @Test
    void theBytesDoNotDependOnMemoryAndAMisspeltFieldIsRefused() throws IOException {
        RandomFilters filters = new RandomFilters(2);
        List<Map<String, Object>> rows =
                Stream.generate(filters::properties).limit(30_000).toList();
        List<Geometry> points = IntStream.range(0, rows.size())
                .<Geometry>mapToObj(i -> point(i % 200, i % 199))
                .toList();
        WriterOptions options = PLAIN.withIndexedFields(RandomFilters.fields());
        assertEquals(
                -1,
                Files.mismatch(
                        Fixtures.write(folder.resolve("a.gpt"), points, rows, options),
                        Fixtures.write(
                                folder.resolve("b.gpt"),
                                points,
                                rows,
                                options.withMemory(1 << 20).withThreads(1))));
        assertTrue(assertThrows(IllegalArgumentException.class, () -> open("c.gpt", points.subList(0, 9), rows, "knid"))
                .getMessage()
                .contains("'knid'"));
        open("d.gpt", List.of(), List.of(), "any").close();
    }

    @Test
    void threadsShareAQuery() throws IOException {
        List<Map<String, Integer>> rows =
                IntStream.range(0, 400).mapToObj(i -> Map.of("n", i)).toList();
        Query query = Query.range(point(0, 0).buffer(20), Relation.INTERSECTS)
                .where(Filter.parse("n BETWEEN '50' AND 300.5 AND n NOT IN (70, 80)"));
        try (GpTree index = open("f.gpt", new RandomShapes(1, RandomShapes.Style.EIGHTHS).list(400), rows, "n")) {
            assertEquals(
                    1,
                    IntStream.range(0, 500)
                            .parallel()
                            .mapToObj(i -> Arrays.toString(index.ids(query)))
                            .distinct()
                            .count());
        }
    }

    @Test
    void manyOrsOfOneFieldAreTestedAsOneList() {
        String ors = IntStream.range(0, 1000).mapToObj(i -> "v = " + i).collect(Collectors.joining(" OR "));
        assertEquals(
                1,
                Filter.parse(ors + " OR v IN (-1, -2)")
                        .condition
                        .simplified()
                        .fields()
                        .count());
        assertEquals(
                2,
                Filter.parse("NOT (" + ors + ") AND w <> 1 AND w <> 2")
                        .condition
                        .simplified()
                        .fields()
                        .count());
    }

    @Test
    void aRowPassesAsItsFeatureWould() {
        RandomFilters filters = new RandomFilters(3);
        List<Map<String, Object>> rows =
                Stream.generate(filters::properties).limit(200).toList();
        Map<String, FieldType> fields = new HashMap<>();
        rows.forEach(row -> row.keySet().forEach(field -> fields.put(field, null)));
        for (int round = 0; round < 300; round++) {
            RandomFilters.Case sql = filters.next(2);
            Predicate<Map<String, ?>> test = Filter.parse(sql.text()).forRows(fields, warning -> {});
            rows.forEach(row -> assertEquals(sql.passes(row), test.test(row), () -> sql.text() + " of " + row));
        }
    }
}
