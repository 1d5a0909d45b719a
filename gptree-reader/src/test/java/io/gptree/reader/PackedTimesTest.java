package io.gptree.reader;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.FieldType;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.column.PropertyColumns;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dates and times that are stored as numbers, against the texts that were given. */
class PackedTimesTest {
    private static final Query ALL = Query.range(Fixtures.box(-1, -1, 999, 999), Relation.INTERSECTS);

    @TempDir
    Path folder;

    /** Each in one of several spellings, with its instant. */
    static Map.Entry<String, Instant> time(Random random) {
        Instant instant = Instant.ofEpochSecond(random.nextLong(-2_000_000_000L, 2_000_000_000L));
        String clock = instant.toString().substring(0, 19);
        return switch (random.nextInt(8)) {
            case 0 -> Map.entry(clock.substring(0, 10), Instant.parse(clock.substring(0, 10) + "T00:00:00Z"));
            case 1 -> Map.entry(clock.substring(0, 16), Instant.parse(clock.substring(0, 16) + ":00Z"));
            case 2 -> Map.entry(clock + ".250Z", instant.plusMillis(250));
            case 3 -> Map.entry(clock + "+05:30", instant.minusSeconds(19_800));
            case 4 ->
                Map.entry(clock + ".000000007-08", instant.plusSeconds(28_800).plusNanos(7));
            case 5 -> Map.entry(clock + "-0100", instant.plusSeconds(3600));
            default -> Map.entry(clock.replace('T', ' '), instant);
        };
    }

    private static void add(GpTreeWriter writer, List<Map.Entry<String, Instant>> times) throws IOException {
        for (int id = 0; id < times.size(); id++) {
            writer.add(
                    id,
                    Fixtures.point(id % 97, id / 97 % 900),
                    Map.of("at", times.get(id).getKey()));
        }
        writer.setFieldType("at", FieldType.parse("timestamptz(9)"));
        writer.commit();
    }

    private static List<Map.Entry<String, Instant>> times(int count) {
        Random random = new Random(count);
        return Stream.generate(() -> time(random)).limit(count).toList();
    }

    private static int versionOf(Path file) throws IOException {
        return Files.readAllBytes(file)[8];
    }

    @ParameterizedTest
    @CsvSource({"3000, false", "3000, true", "70000, false"})
    void theyKeepTheirSpellingAndAreFilteredByTheirInstant(int count, boolean indexed) throws IOException {
        List<Map.Entry<String, Instant>> times = times(count);
        Path file = folder.resolve("times.gpt");
        WriterOptions options = indexed ? WriterOptions.defaults().withIndexedFields("at") : WriterOptions.defaults();
        try (GpTreeWriter writer = GpTreeWriter.create(file, options)) {
            add(writer, times);
        }
        assertEquals(3, versionOf(file));
        try (GpTree index = GpTree.open(file, OpenMode.VERIFY);
                FeatureCursor all = index.features(ALL)) {
            while (all.next()) {
                Map.Entry<String, Instant> given = times.get((int) all.id());
                assertEquals(Map.of("at", given.getKey()), all.properties());
                assertEquals(given.getKey(), index.property(all.id(), "at"));
                assertEquals(given.getValue(), all.getInstant(index.field("at")));
            }
            BiConsumer<String, Predicate<Map.Entry<String, Instant>>> check = (filter, passes) -> assertArrayEquals(
                    IntStream.range(0, count)
                            .filter(id -> passes.test(times.get(id)))
                            .asLongStream()
                            .toArray(),
                    Fixtures.sorted(index.ids(ALL.where(Filter.parse(filter)))),
                    filter);
            for (Map.Entry<String, Instant> bound : times.subList(count - 8, count)) {
                check.accept(
                        "at < '" + bound.getValue() + "'",
                        time -> time.getValue().isBefore(bound.getValue()));
                check.accept(
                        "at >= '" + bound.getKey() + "'",
                        time -> !time.getValue().isBefore(bound.getValue()));
                check.accept(
                        "at = '" + bound.getValue() + "'",
                        time -> time.getValue().equals(bound.getValue()));
                check.accept(
                        "at IN ('" + bound.getKey() + "', '0001-01-01')",
                        time -> time.getValue().equals(bound.getValue()));
            }
            check.accept("at LIKE '19%:30'", time -> time.getKey().matches("19.*:30"));
        }
    }

    @Test
    void aFewTimesStayCodesInVersion2AndSuchAFileTakesAPatchOfVersion3() throws IOException {
        Path base = folder.resolve("base.gpt");
        try (GpTreeWriter writer = GpTreeWriter.create(base)) {
            add(
                    writer,
                    Collections.nCopies(20, times(500)).stream()
                            .flatMap(List::stream)
                            .toList());
        }
        Path live = folder.resolve("live.gpt");
        List<Map.Entry<String, Instant>> changed = times(3000);
        try (PatchWriter patch = PatchWriter.on(base).writeTo(live)) {
            add(patch, changed);
        }
        try (PatchWriter patch = PatchWriter.on(live).writeTo(live)) {
            patch.delete(0);
            patch.commit();
        }
        assertEquals(List.of(2, 3), List.of(versionOf(base), versionOf(live)));
        try (GpTree index = GpTree.open(live, OpenMode.VERIFY)) {
            IntStream.range(1, 3000).forEach(id -> assertEquals(changed.get(id).getKey(), index.property(id, "at")));
            assertEquals(times(500).get(0).getKey(), index.property(3000, "at"));
        }
    }

    @Test
    void aTimestampOfAYearTakesUnderFourBytes() throws IOException {
        Random random = new Random(4);
        Path file = folder.resolve("year.gpt");
        try (GpTreeWriter writer = GpTreeWriter.create(file)) {
            for (int id = 0; id < 200_000; id++) {
                writer.add(
                        id, Fixtures.point(id, 0), Map.of("at", Instant.ofEpochSecond(random.nextInt(365 * 86_400))));
            }
            writer.commit();
        }
        try (IndexFile stored = IndexFile.open(file)) {
            long bytes = ((PropertyColumns) stored.properties()).bytesOf(0);
            assertTrue(bytes < 4 * 200_000, bytes + " bytes");
        }
    }
}
