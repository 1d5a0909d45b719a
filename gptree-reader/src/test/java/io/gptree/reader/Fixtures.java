package io.gptree.reader;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layers;
import io.gptree.writer.BuildListener;
import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.patch.PatchBuilder;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

/** Builds and opens indexes for tests. */
final class Fixtures {
    static final GeometryFactory FACTORY = new GeometryFactory();
    static final Path ROOT = Path.of(System.getProperty("gptree.root", ".."));

    private Fixtures() {}

    static Geometry wkt(String text) {
        try {
            return new WKTReader().read(text);
        } catch (ParseException e) {
            throw new IllegalArgumentException(text, e);
        }
    }

    static Point point(double x, double y) {
        return FACTORY.createPoint(new Coordinate(x, y));
    }

    static Geometry box(double minX, double minY, double maxX, double maxY) {
        return FACTORY.toGeometry(new Envelope(minX, maxX, minY, maxY));
    }

    static LineString line(double... xy) {
        Coordinate[] coordinates = new Coordinate[xy.length / 2];
        Arrays.setAll(coordinates, i -> new Coordinate(xy[2 * i], xy[2 * i + 1]));
        return FACTORY.createLineString(coordinates);
    }

    /** Writes features whose ids are their positions. With an odd SEG the file is compact, so tests that vary it get both. */
    static Path write(Path file, List<Geometry> features, int seg, int leafCapacity) throws IOException {
        Settings settings =
                new Settings(WriterOptions.defaults().withSeg(seg).withCompact(seg % 2 == 1), leafCapacity, 12);
        try (IndexBuilder builder = new IndexBuilder(file, settings, new UnsyncedDisk())) {
            for (int id = 0; id < features.size(); id++) {
                builder.add(id, features.get(id), Map.of());
            }
            builder.commit();
        }
        return file;
    }

    /** As above, with properties, in leaves of a few parts. */
    static Path write(
            Path file, List<Geometry> features, List<? extends Map<String, ?>> properties, WriterOptions options)
            throws IOException {
        try (IndexBuilder builder = new IndexBuilder(file, new Settings(options, 4, 12), new UnsyncedDisk())) {
            for (int id = 0; id < features.size(); id++) {
                builder.add(id, features.get(id), properties.get(id));
            }
            builder.commit();
        }
        return file;
    }

    /** A patch in leaves of a few parts. */
    static PatchBuilder patch(Path index, Path patch) throws IOException {
        return PatchBuilder.open(
                index,
                patch,
                new Settings(WriterOptions.defaults().withThreads(1).withListener(new Warnings()), 4, 12),
                new UnsyncedDisk());
    }

    static GpTree index(Path folder, List<Geometry> features) throws IOException {
        Path file = write(folder.resolve("test.gpt"), features, 20, Settings.DEFAULT_LEAF_CAPACITY);
        return GpTree.open(file, OpenMode.VERIFY);
    }

    /** Opens with chunks of 64 bytes, so that nearly every record straddles two. */
    static GpTree openInTinyChunks(Path file) throws IOException {
        IndexFile top = inTinyChunks(file);
        return new GpTree(
                new Layers(top.patch == null ? top : inTinyChunks(Layers.basePathOf(file, top.patch)), top), null);
    }

    private static IndexFile inTinyChunks(Path file) throws IOException {
        return IndexFile.open(file, Files.size(file) < 100_000 ? 6 : 12);
    }

    static long[] sorted(long[] ids) {
        return LongStream.of(ids).sorted().toArray();
    }

    static void assertIds(long[] actual, long... expected) {
        assertArrayEquals(expected, sorted(actual));
    }

    /** Runs a class of the tests in a JVM of its own. */
    static ProcessBuilder java(Class<?> main, String... args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(args));
        return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    }

    static final class Warnings implements BuildListener {
        final List<String> heard = new ArrayList<>();

        @Override
        public void progress(String phase, long done, long total) {}

        @Override
        public void warn(String message) {
            heard.add(message);
        }
    }

    /** Thousands of builds would spend most of their time waiting for the disk. */
    static class UnsyncedDisk extends Disk {
        @Override
        public void sync(FileChannel channel) throws IOException {}
    }
}
