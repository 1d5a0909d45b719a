package io.gptree.reader;

import static io.gptree.reader.Fixtures.point;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.RepeatedIdException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.OptionalLong;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Geometry;

class KeysTest {
    @TempDir
    Path folder;

    @Test
    void eachKeyFindsItsFeatureAndEachFeatureItsKey() throws IOException {
        Random random = new Random(26);
        List<String> keys = IntStream.range(0, 3000)
                .mapToObj(i -> switch (i % 4) {
                    case 0 -> "way/" + i;
                    case 1 -> new UUID(random.nextLong(), i).toString();
                    case 2 -> "00" + i;
                    default -> i == 3 ? "" : "東京".repeat(i % 200) + i;
                })
                .toList();
        List<Geometry> shapes = new RandomShapes(26, RandomShapes.Style.INTEGERS).list(50);
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("a.gpt"))) {
            for (int i = 0; i < keys.size(); i++) {
                writer.addByKey(
                        keys.get(i), i % 9 == 0 ? null : shapes.get(i % 50), Map.of("name", keys.get(i), "n", i));
            }
            writer.commit();
        }
        try (GpTree index = GpTree.open(folder.resolve("a.gpt"), OpenMode.VERIFY)) {
            assertTrue(index.hasKeys());
            for (int i = 0; i < keys.size(); i++) {
                assertEquals(keys.get(i), index.key(i));
                assertEquals(OptionalLong.of(i), index.idOf(keys.get(i)));
                assertEquals(OptionalLong.empty(), index.idOf(keys.get(i) + "x"));
                assertEquals(Map.of("name", keys.get(i), "n", (long) i), index.properties(i));
            }
            assertThrows(NoSuchElementException.class, () -> index.key(keys.size()));
        }
    }

    @Test
    void oneKeyMakesKeysOfTheNumbersBeforeIt() throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("a.gpt"))) {
            writer.add(70, point(3, 3));
            writer.add(7, "007", point(2, 2), Map.of());
            writer.add(7, point(1, 1));
            writer.addByKey("x", point(0, 0), Map.of());
            writer.commit();
        }
        try (GpTree index = GpTree.open(folder.resolve("a.gpt"), OpenMode.VERIFY)) {
            assertEquals(
                    List.of("70", "007", "7", "x"),
                    IntStream.range(0, 4).mapToObj(index::key).toList());
            assertEquals(1, index.idAt(2, 2, -1));
        }
    }

    @Test
    void withoutKeysAnIdStandsForItself() throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("a.gpt"))) {
            writer.add(7, "007", point(2, 2), Map.of());
            writer.commit();
        }
        try (GpTree index = GpTree.open(folder.resolve("a.gpt"), OpenMode.VERIFY)) {
            assertFalse(index.hasKeys());
            assertEquals("7", index.key(7));
            assertEquals(OptionalLong.of(7), index.idOf("7"));
            assertEquals(OptionalLong.empty(), index.idOf("8"));
            assertEquals(OptionalLong.empty(), index.idOf("seven"));
        }
    }

    @Test
    void aRepeatedKeyIsRefusedWithBothItsRecords() throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("a.gpt"))) {
            List.of("a", "b", "c", "b").forEach(key -> writer.addByKey(key, point(1, 1), Map.of()));
            RepeatedIdException refusal = assertThrows(RepeatedIdException.class, writer::commit);
            assertEquals(List.of("b", 1L, 3L), List.of(refusal.key(), refusal.firstRecord(), refusal.secondRecord()));
        }
    }
}
