package io.gptree.reader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.FieldType;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.RefusedFeatureException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is written as one of Java's own values is read back as that. */
class JavaValuesTest {

    @TempDir
    Path folder;

    private static Map<String, Object> values(long seed) {
        Random random = new Random(seed);
        Instant instant = Instant.ofEpochSecond(
                random.nextLong() >> random.nextInt(14, 40), seed % 3 == 0 ? 0 : random.nextInt(1_000_000_000));
        return Map.of(
                "day", LocalDate.ofInstant(instant, ZoneOffset.UTC),
                "clock", LocalDateTime.ofInstant(instant, ZoneOffset.UTC),
                "instant", instant,
                "offset",
                        instant.atOffset(
                                ZoneOffset.ofTotalSeconds(random.nextInt(-50, 50) * (seed % 2 == 0 ? 900 : 7))),
                "price",
                        new BigDecimal(
                                new BigInteger(random.nextInt(100), random)
                                        .multiply(BigInteger.valueOf(seed % 2 * 2 - 1)),
                                3),
                "uuid", new UUID(random.nextLong(), seed),
                "weekday", DayOfWeek.of(1 + (int) seed % 7),
                "tags",
                        List.of(
                                seed,
                                Map.of(
                                        "b",
                                        "\"",
                                        "a",
                                        Arrays.asList(
                                                null, true, 0.5f, new BigDecimal("2.50"), LocalDate.of(2026, 3, 1)))));
    }

    @Test
    void eachComesBackFromAnIndexAndFromAPatch() throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("base.gpt"))) {
            LongStream.range(0, 500).forEach(id -> writer.add(id, null, values(id)));
            writer.commit();
        }
        try (PatchWriter patch = PatchWriter.on(folder.resolve("base.gpt")).writeTo(folder.resolve("live.gpt"))) {
            LongStream.range(400, 600).forEach(id -> patch.add(id, null, values(id)));
            patch.commit();
        }
        try (GpTree index = GpTree.open(folder.resolve("live.gpt"), OpenMode.VERIFY);
                FeatureCursor found = index.allFeatures(null)) {
            assertEquals(600, found.size().orElseThrow());
            while (found.next()) {
                Map<String, Object> written = values(found.id());
                assertEquals(written.get("day"), found.getLocalDate(index.field("day")));
                assertEquals(written.get("clock"), found.getLocalDateTime(index.field("clock")));
                assertEquals(written.get("instant"), found.getInstant(index.field("instant")));
                assertEquals(written.get("instant"), found.getInstant(index.field("offset")));
                assertEquals(written.get("price"), found.getBigDecimal(index.field("price")));
                assertEquals(written.get("uuid").toString(), found.getString(index.field("uuid")));
                assertEquals(written.get("weekday").toString(), found.getString(index.field("weekday")));
                assertEquals(
                        "[" + found.id() + ",{\"a\":[null,true,0.5,2.50,\"2026-03-01\"],\"b\":\"\\\"\"}]",
                        found.getString(index.field("tags")));
            }
            assertEquals("json", index.fieldType("tags").orElseThrow().toString());
        }
    }

    @Test
    void theyShareAFieldWithOtherValues() throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            writer.setFieldType("comma", FieldType.parse("double:comma"));
            writer.add(0, null, Map.of("comma", new BigDecimal("1.200"), "price", 7, "day", "soon", "any", 1));
            writer.add(
                    1,
                    null,
                    Map.of(
                            "comma",
                            "1.200",
                            "price",
                            new BigDecimal("2.50"),
                            "day",
                            LocalDate.of(2026, 3, 1),
                            "any",
                            List.of()));
            writer.commit();
        }
        try (GpTree index = GpTree.open(folder.resolve("f.gpt"))) {
            assertEquals(
                    List.of(1.2, 1200.0),
                    Stream.of(0, 1)
                            .map(id -> index.feature(id).getDouble(index.field("comma")))
                            .toList());
            assertEquals(new BigDecimal("7.00"), index.feature(0).getBigDecimal(index.field("price")));
            assertEquals("2026-03-01", index.feature(1).getString(index.field("day")));
            assertEquals("json", index.fieldType("any").orElseThrow().toString());
        }
    }

    @Test
    void whatNoFieldCanHoldIsRefusedAndTheWriterGoesOn() throws IOException {
        List<Object> endless = new ArrayList<>();
        endless.add(endless);
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            for (Object value : List.of(
                    endless,
                    List.of(new Object()),
                    Map.of(1, "a", "1", "b"),
                    new BigDecimal("1e999999999"),
                    Instant.MAX,
                    Set.of())) {
                assertTrue(assertThrows(RefusedFeatureException.class, () -> writer.add(0, null, Map.of("odd", value)))
                        .getMessage()
                        .contains("field 'odd' holds"));
            }
            assertEquals(0, writer.commit().features());
        }
    }
}
