package io.gptree.writer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.internal.storage.Limits;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;

class GpTreeWriterTest {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    @TempDir
    Path folder;

    static Point point(double x, double y) {
        return FACTORY.createPoint(new Coordinate(x, y));
    }

    static List<String> names(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    @Test
    void theBytesDoNotDependOnMemoryThreadsOrTheTempFolder(@TempDir Path elsewhere) throws IOException {
        byte[] reference = build(WriterOptions.defaults().withThreads(1));
        assertArrayEquals(
                reference,
                build(WriterOptions.defaults()
                        .withThreads(7)
                        .withMemory(1 << 20)
                        .withTempDir(elsewhere)));
        assertArrayEquals(
                reference, build(WriterOptions.defaults().withThreads(2).withMemory(5 << 20)));
        assertFalse(Arrays.equals(reference, build(WriterOptions.defaults().withSeg(3))));
        WriterOptions compact = WriterOptions.defaults().withCompact(true);
        assertArrayEquals(
                build(compact.withThreads(1)), build(compact.withThreads(3).withMemory(1 << 20)));
        assertEquals(List.of(), names(elsewhere));
    }

    /** Enough for many runs and subtrees, with repeated places, long lines, and polygons over everything. */
    private byte[] build(WriterOptions options) throws IOException {
        Random random = new Random(1);
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"), options)) {
            for (int i = 0; i < 60_000; i++) {
                Point at = point(Math.rint(random.nextGaussian() * 300), Math.rint(random.nextGaussian() * 300));
                Geometry geometry = i % 5000 == 0
                        ? at.buffer(2000, 200)
                        : i % 3 == 0
                                ? FACTORY.createLineString(new Coordinate[] {
                                    at.getCoordinate(),
                                    new Coordinate(at.getX() + i % 7, i % 300 == 0 ? 0 : at.getY() + 2)
                                })
                                : i % 50 == 1 ? at.buffer(4, 2) : at;
                writer.add(
                        random.nextLong(),
                        geometry,
                        Map.of("b", i, "a", "text", "rare" + i % 40, "way/" + i, "c", i / 8.0));
            }
            writer.commit();
        }
        return Files.readAllBytes(folder.resolve("f.gpt"));
    }

    @Test
    void closingWithoutACommitLeavesNothing() throws IOException {
        GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"));
        writer.add(1, point(1, 1));
        assertFalse(Files.exists(folder.resolve("f.gpt")));
        writer.close();
        assertEquals(List.of(), names(folder));
        assertThrows(IllegalStateException.class, writer::commit);
    }

    @Test
    void aRefusedFeatureIsNamedAndLeavesNoTrace() throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            writer.add(7, point(1, 1));
            for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY, 1e301}) {
                String message = assertThrows(IllegalArgumentException.class, () -> writer.add(8, point(0, bad)))
                        .getMessage();
                assertTrue(message.startsWith("record 1 (id 8): coordinate " + bad), message);
            }
            assertThrows(
                    IllegalArgumentException.class,
                    () -> writer.add(8, point(9, 9), Map.of("a", 1, "when", new Object())));
            Geometry nested = point(0, 0);
            for (int depth = 0; depth <= Limits.MAX_NESTING; depth++) {
                nested = FACTORY.createGeometryCollection(new Geometry[] {nested});
            }
            Geometry tooDeep = nested;
            assertThrows(IllegalArgumentException.class, () -> writer.add(8, tooDeep));
            writer.commit();
        }
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("clean.gpt"))) {
            writer.add(7, point(1, 1));
            writer.commit();
        }
        assertEquals(-1, Files.mismatch(folder.resolve("f.gpt"), folder.resolve("clean.gpt")));
    }

    @Test
    void aPathPastTheVertexLimitIsRefusedBeforeItIsRead() throws IOException {
        CoordinateSequence endless = new PackedCoordinateSequence.Double(2, 2, 0) {
            @Override
            public int size() {
                return Limits.MAX_FEATURE_VERTICES + 1;
            }
        };
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            String message = assertThrows(
                            IllegalArgumentException.class, () -> writer.add(1, FACTORY.createLineString(endless)))
                    .getMessage();
            assertTrue(message.contains("at most 100000000 vertices"), message);
        }
    }

    @Test
    void aRepeatedIdNamesBothRecordsAndKeepsTheEarlierFile() throws IOException {
        Path file = Files.writeString(folder.resolve("f.gpt"), "earlier");
        try (GpTreeWriter writer = GpTreeWriter.create(file)) {
            LongStream.of(5, 6, 7, 6).forEach(id -> writer.add(id, id == 6 ? null : point(id, 0)));
            assertEquals(
                    "id 6 is repeated: records 1 and 3, counting from 0",
                    assertThrows(IllegalArgumentException.class, writer::commit).getMessage());
        }
        assertEquals("earlier", Files.readString(file));
        assertEquals(List.of("f.gpt"), names(folder));
    }

    @Test
    void theSummaryCountsEmptyAndFlattenedFeatures() throws IOException {
        Set<String> phases = new LinkedHashSet<>();
        WriterOptions options = WriterOptions.defaults().withListener((phase, done, total) -> phases.add(phase));
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"), options)) {
            writer.add(1, FACTORY.createPoint(new Coordinate(1, 2, 3)));
            writer.add(2, point(1, 2));
            writer.add(3, null);
            writer.add(4, FACTORY.createMultiPolygon());
            BuildSummary summary = writer.commit();
            assertEquals(
                    List.of(4L, 2L, 1L, Files.size(folder.resolve("f.gpt"))),
                    List.of(summary.features(), summary.emptyFeatures(), summary.flattenedFeatures(), summary.bytes()));
        }
        assertTrue(phases.contains("building the tree"));
    }

    @Test
    void aBadPathOrOptionFailsAtOnce(@TempDir Path temp) {
        assertThrows(NoSuchFileException.class, () -> GpTreeWriter.create(folder.resolve("absent/f.gpt")));
        assertThrows(
                NoSuchFileException.class,
                () -> GpTreeWriter.create(
                        folder.resolve("absent/f.gpt"), WriterOptions.defaults().withTempDir(temp)));
        assertThrows(FileSystemException.class, () -> GpTreeWriter.create(folder));
        assertThrows(
                IllegalArgumentException.class, () -> WriterOptions.defaults().withSeg(0));
        assertThrows(
                IllegalArgumentException.class, () -> WriterOptions.defaults().withMemory(1000));
        assertThrows(
                IllegalArgumentException.class, () -> WriterOptions.defaults().withThreads(0));
    }
}
