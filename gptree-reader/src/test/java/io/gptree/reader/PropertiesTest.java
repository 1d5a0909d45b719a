package io.gptree.reader;

import static io.gptree.reader.Fixtures.box;
import static io.gptree.reader.Fixtures.point;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.column.PropertyColumns;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Geometry;

/** Every value comes back bit for bit, whichever way its column is stored. */
class PropertiesTest {
    private static final int ROWS = 4000;
    private static final List<Object> ODDITIES = Arrays.asList(
            null,
            true,
            false,
            -0.0,
            0.0,
            Double.NaN,
            Double.MIN_VALUE,
            1e300,
            Double.NEGATIVE_INFINITY,
            Long.MIN_VALUE,
            Long.MAX_VALUE,
            "",
            "007",
            "a00",
            "0",
            "9999999999999999999999",
            "é".repeat(400),
            new byte[0],
            new byte[] {-1, 0});

    @TempDir
    Path folder;

    private static Map<String, Object> row(Random random, long id) {
        Map<String, Object> row = new HashMap<>();
        row.put("id", id);
        row.put("nearly id", random.nextInt(500) == 0 ? -id : id);
        row.put("kind", List.of("shop", "fuel", "東京").get(random.nextInt(3)));
        row.put("integer", random.nextLong() >> random.nextInt(64));
        row.put("height", random.nextInt(50_000) / 100.0);
        row.put("double", Double.longBitsToDouble(random.nextLong() >>> 2));
        row.put("key", "way/" + "0".repeat(random.nextInt(3)) + random.nextInt(1 << 30));
        row.put("uuid", new java.util.UUID(random.nextLong(), random.nextLong()).toString());
        row.put("mixed", ODDITIES.get(random.nextInt(ODDITIES.size())));
        row.keySet().removeIf(field -> !field.equals("id") && random.nextInt(10) == 0);
        row.put(
                "tag" + random.nextInt(300),
                random.nextBoolean()
                        ? ODDITIES.get(random.nextInt(ODDITIES.size()))
                        : (Object) (long) random.nextInt());
        return row;
    }

    @Test
    void everyValueComesBack() throws IOException {
        Random random = new Random(1);
        RandomShapes shapes = new RandomShapes(1, RandomShapes.Style.EIGHTHS);
        List<Geometry> features = new ArrayList<>(shapes.list(ROWS));
        IntStream.range(0, 40).forEach(i -> features.set(i * 7, null));
        List<Map<String, Object>> rows =
                IntStream.range(0, ROWS).mapToObj(id -> row(random, id)).toList();
        try (GpTree index = GpTree.open(
                Fixtures.write(folder.resolve("f.gpt"), features, rows, WriterOptions.defaults()), OpenMode.VERIFY)) {
            for (int id = 0; id < ROWS; id++) {
                Map<String, Object> found = index.properties(id);
                assertEquals(rows.get(id).keySet(), found.keySet());
                for (String field : rows.get(id).keySet()) {
                    assertTrue(Objects.deepEquals(rows.get(id).get(field), found.get(field)), field);
                    assertTrue(Objects.deepEquals(rows.get(id).get(field), index.property(id, field)), field);
                }
            }
        }
    }

    /** Enough rows for a check to learn the range of numbers that passes, and then to judge by that alone. */
    @Test
    void aComparisonOnAColumnOfNumbersIsExact() throws IOException {
        List<Geometry> points = IntStream.range(0, ROWS)
                .<Geometry>mapToObj(i -> point(i % 61, i % 67))
                .toList();
        List<Map<String, Object>> rows = IntStream.range(0, ROWS)
                .mapToObj(id -> Map.<String, Object>of("n", id % 41 - 20L, "d", (id % 41 - 20) / 4.0))
                .toList();
        Map<String, IntPredicate> operators = Map.of(
                "<",
                c -> c < 0,
                "<=",
                c -> c <= 0,
                "=",
                c -> c == 0,
                "<>",
                c -> c != 0,
                ">=",
                c -> c >= 0,
                ">",
                c -> c > 0);
        Query all = Query.range(box(-1, -1, 70, 70), Relation.INTERSECTS);
        try (GpTree index =
                GpTree.open(Fixtures.write(folder.resolve("f.gpt"), points, rows, WriterOptions.defaults()))) {
            for (String field : List.of("n", "d")) {
                for (double limit : new double[] {-1e30, -5, 0, 2.25, 2.3, 1e30}) {
                    operators.forEach((operator, holds) -> assertEquals(
                            rows.stream()
                                    .filter(row ->
                                            holds.test(Double.compare(((Number) row.get(field)).doubleValue(), limit)))
                                    .count(),
                            index.count(all.where(Filter.parse(field + operator + limit))),
                            field + operator + limit));
                }
                assertThrows(
                        IllegalArgumentException.class,
                        () -> index.count(all.where(Filter.parse(field + " <> 'word'"))));
            }
        }
    }

    @Test
    void aFieldCostsWhatItsValuesNeed() throws IOException {
        Random random = new Random(2);
        List<Geometry> points = IntStream.range(0, ROWS)
                .<Geometry>mapToObj(i -> point(i % 61, i % 67))
                .toList();
        List<Map<String, Object>> rows =
                IntStream.range(0, ROWS).mapToObj(id -> row(random, id)).toList();
        try (IndexFile file =
                IndexFile.open(Fixtures.write(folder.resolve("f.gpt"), points, rows, WriterOptions.defaults()))) {
            ToLongFunction<String> bytes = field -> ((PropertyColumns) file.properties())
                    .bytesOf(file.metadata().fields().indexOf(field));
            assertTrue(bytes.applyAsLong("id") < ROWS / 8);
            assertTrue(bytes.applyAsLong("kind") < ROWS / 2);
            assertTrue(bytes.applyAsLong("height") < 3 * ROWS);
            assertTrue(bytes.applyAsLong("tag7") < ROWS / 2);
        }
    }
}
