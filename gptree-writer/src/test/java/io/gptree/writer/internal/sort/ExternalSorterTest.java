package io.gptree.writer.internal.sort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.internal.workspace.Workspace;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExternalSorterTest {

    @TempDir
    Path folder;

    private record Item(long key1, long key2, String payload) {}

    @ParameterizedTest
    @CsvSource({
        "0, 4096, false",
        "1, 4096, true",
        "20000, 65536, false",
        "20000, 65536, true",
        "20000, 100000000, false"
    })
    void itSortsAsAStableSortDoesInAnyBudget(int count, long budget, boolean withHelper) throws IOException {
        Random random = new Random(count + budget);
        List<Item> items = IntStream.range(0, count)
                .mapToObj(i -> new Item(
                        random.nextInt(-30, 30),
                        random.nextInt(-3, 3),
                        i + "x".repeat(i % 5000 == 1 ? 100_000 : random.nextInt(20))))
                .toList();
        ExternalSorter.KeyOrder order = (a1, a2, b1, b2) -> a1 != b1 ? Long.compare(a1, b1) : Long.compare(a2, b2);
        List<Item> sorted = new ArrayList<>();

        try (Workspace workspace = new Workspace(folder, Settings.of(WriterOptions.defaults()), new Disk());
                ExternalSorter sorter = new ExternalSorter(workspace, budget, order, withHelper)) {
            for (Item item : items) {
                sorter.begin(item.key1, item.key2);
                sorter.reserve(Integer.BYTES).putInt(item.payload.length());
                sorter.put(ByteBuffer.wrap(item.payload.getBytes(UTF_8)));
                sorter.end();
            }
            sorter.drain((key1, key2, runs, at) -> sorted.add(new Item(
                    key1, key2, new String(runs.getBytes(at + Integer.BYTES, runs.getInt(at)), UTF_8))));
        }

        assertEquals(
                items.stream()
                        .sorted(Comparator.comparingLong(Item::key1).thenComparingLong(Item::key2))
                        .toList(),
                sorted);
        assertEquals(List.of(), List.of(folder.toFile().list()));
    }
}
