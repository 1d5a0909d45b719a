package io.gptree.reader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The cursors that read much of a file: split among threads, and in the file's own order. */
class SharedCursorTest {
    private static List<String> read(FeatureCursor cursor) {
        List<String> all = new ArrayList<>();
        try (cursor) {
            while (cursor.next()) {
                all.add(cursor.key() + " " + cursor.distance() + " " + cursor.geometry() + " "
                        + cursor.properties().keySet());
            }
        }
        return all;
    }

    @ParameterizedTest
    @MethodSource("io.gptree.reader.GoldenTest#goldenFiles")
    void thePiecesOfASplitCursorAreTheWhole(Path file) throws IOException {
        try (GpTree index = GpTree.open(file)) {
            for (Supplier<FeatureCursor> answer : List.<Supplier<FeatureCursor>>of(
                    () -> index.allFeatures(null),
                    () -> index.features(Query.nearest(Fixtures.point(1, 1), 700)),
                    () -> index.features(Query.withinDistance(Fixtures.point(1, 1), 400))
                            .sortById())) {
                List<String> pieces = new ArrayList<>();
                try (FeatureCursor whole = answer.get()) {
                    Supplier<List<String>> next = () -> Optional.ofNullable(whole.split(100))
                            .map(SharedCursorTest::read)
                            .orElse(List.of());
                    boolean hasMore = true;
                    while (hasMore) {
                        hasMore = pieces.addAll(
                                CompletableFuture.supplyAsync(next).join());
                    }
                }
                assertEquals(read(answer.get()), pieces);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("io.gptree.reader.GoldenTest#goldenFiles")
    void theFilesOrderIsThatOfItsGeometriesAndThenTheRestById(Path file) throws IOException {
        try (GpTree index = GpTree.open(file)) {
            Set<Long> ids = new LinkedHashSet<>(
                    index.geometries().map(Map.Entry::getKey).toList());
            index.forEachId(id -> ids.add(id) || ids.contains(id));
            assertEquals(
                    read(index.features(ids.stream().mapToLong(Long::longValue).toArray())),
                    read(index.featuresInFileOrder()));
        }
    }

    @Test
    void aCursorIsSplitOnlyWhileItIsNewAndItsIndexIsOpen() throws IOException {
        GpTree index = GpTree.open(Fixtures.ROOT.resolve("spec/golden/v2-many.gpt"));
        try (FeatureCursor started = index.allFeatures(null);
                FeatureCursor fresh = index.allFeatures(null)) {
            started.next();
            assertThrows(IllegalStateException.class, () -> started.split(1));
            assertThrows(IllegalArgumentException.class, () -> fresh.split(0));
            index.close();
            assertThrows(IllegalStateException.class, () -> fresh.split(1));
        }
    }
}
