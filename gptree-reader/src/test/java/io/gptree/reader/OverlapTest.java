package io.gptree.reader;

import static io.gptree.reader.Fixtures.box;
import static io.gptree.reader.Fixtures.line;
import static io.gptree.reader.Fixtures.point;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.workspace.Settings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;

/** Data that a split mostly copies. Holds the manual to what it says of a file's size and of temporary space. */
class OverlapTest {
    @TempDir
    Path folder;

    enum Data {
        ZONES(4000),
        SCENES(20_000),
        SQUARES(20_000),
        TRACKS(1000),
        FLIGHTS(20_000),
        /** Long lines that end in one tiny town, which is many levels down. */
        SPOKES(20_000),
        /** Polygons round such a town, each of which is in the interior list of all its leaves. */
        SHIRES(60_000),
        POINTS(50_000);

        final int count;

        Data(int count) {
            this.count = count;
        }

        Geometry next(Random random) {
            double x = random.nextDouble();
            double y = random.nextDouble();
            return switch (this) {
                case ZONES -> point(13 + 0.3 * x, 52 + 0.3 * y).buffer(random.nextDouble(0.03, 0.07), 16);
                case SCENES -> box(random.nextInt(3) + x / 500, y / 500, 4 + y / 500, 1 + x / 500);
                case SQUARES -> box(20 * x, 15 * y, 20 * x + 2.4, 15 * y + 2.4);
                case TRACKS ->
                    line(IntStream.range(0, 400)
                            .mapToDouble(i ->
                                    (i % 2 == 0 ? 100 : 60) * (x + Math.floorDiv(i, 2)) + 3 * random.nextGaussian())
                            .toArray());
                case FLIGHTS ->
                    line(
                            Math.rint(50 * x) * Math.PI,
                            Math.rint(50 * y),
                            random.nextInt(50) * Math.PI,
                            random.nextInt(50));
                case SPOKES -> line(0.3 + x / 1e9, 0.3 + y / 1e9, random.nextGaussian(), random.nextGaussian());
                case SHIRES ->
                    random.nextBoolean() ? point(0.3 + x / 1e9, 0.3 + y / 1e9) : box(-1 - x, -1 - y, 1 + y, 1 + x);
                case POINTS -> point(x, y);
            };
        }
    }

    @ParameterizedTest
    @EnumSource(Data.class)
    @Tag("long")
    void theFileAndTheTemporarySpaceFollowTheInput(Data data) throws IOException {
        Random random = new Random(1);
        List<Geometry> features =
                Stream.generate(() -> data.next(random)).limit(data.count).toList();
        Meter meter = new Meter();
        Path file = folder.resolve("f.gpt");
        try (IndexBuilder builder = new IndexBuilder(
                file, Settings.of(WriterOptions.defaults().withThreads(2).withMemory(256 << 20)), meter)) {
            IntStream.range(0, features.size()).forEach(id -> builder.add(id, features.get(id), Map.of()));
            builder.commit();
        }
        long wkb = features.stream()
                .mapToLong(feature -> new WKBWriter().write(feature).length)
                .sum();
        long vertices = features.stream().mapToLong(Geometry::getNumPoints).sum();
        assertTrue(Files.size(file) <= 3 * wkb, Files.size(file) + " bytes for " + wkb + " of WKB");
        assertTrue(meter.peak <= 32 * vertices + 150L * features.size(), meter.peak + " temporary bytes");
        List<Oracle> oracles = features.stream().limit(1000).map(Oracle::new).toList();
        try (GpTree index = GpTree.open(file, OpenMode.VERIFY)) {
            for (int i = 0; i < 10; i++) {
                Geometry query = i % 2 == 0
                        ? features.get(i).getInteriorPoint()
                        : features.get(i).getCentroid().buffer(0.02, 1);
                Oracle oracle = new Oracle(query);
                assertArrayEquals(
                        IntStream.range(0, oracles.size())
                                .filter(id -> oracles.get(id).intersects(oracle))
                                .asLongStream()
                                .toArray(),
                        LongStream.of(index.intersecting(query))
                                .filter(id -> id < oracles.size())
                                .sorted()
                                .toArray());
            }
        }
    }

    @Test
    void aTownUnderManyLongLinesIsStillSplit() throws IOException {
        Random random = new Random(2);
        Stream<Geometry> town = Stream.generate(() -> point(70 + random.nextDouble(), 20 + random.nextDouble()));
        try (GpTree index = Fixtures.index(
                folder,
                Stream.concat(Stream.generate(() -> Data.FLIGHTS.next(random)).limit(1000), town.limit(200_000))
                        .toList())) {
            QueryStats stats = index.explain(Query.range(point(70.5, 20.5), Relation.INTERSECTS));
            assertTrue(stats.falseHits() + stats.uncertain() < 1000, stats::toString);
        }
    }

    private static final class Meter extends Fixtures.UnsyncedDisk {
        private final List<FileChannel> files = new ArrayList<>();
        long peak;

        @Override
        public synchronized FileChannel create(Path path, boolean temporary, FileAttribute<?>... attributes)
                throws IOException {
            FileChannel channel = super.create(path, temporary, attributes);
            files.addAll(temporary ? List.of(channel) : List.of());
            return channel;
        }

        @Override
        public synchronized void write(FileChannel channel, ByteBuffer bytes, long position) throws IOException {
            super.write(channel, bytes, position);
            long total = 0;
            for (FileChannel file : files) {
                total += file.isOpen() ? file.size() : 0;
            }
            peak = Math.max(peak, total);
        }
    }
}
