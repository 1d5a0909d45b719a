package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Geometry;

/** Builds one overlapping set from memory, and records the time, the file's size and the peak of temporary space. */
public final class HardBuild {
    private HardBuild() {}

    /** Argument: the data set. */
    public static void main(String[] args) throws IOException {
        DataSet data = new DataSet(args[0]);
        List<Geometry> features = data.load();
        Path file = Cache.file("hard-build.gpt");
        Meter meter = new Meter();
        double seconds = Processes.seconds(() -> {
            try (IndexBuilder builder = new IndexBuilder(file, Settings.of(WriterOptions.defaults()), meter)) {
                for (int id = 0; id < features.size(); id++) {
                    builder.add(id, features.get(id), Map.of());
                }
                builder.commit();
            }
        });
        Results.record(seconds, "hard", data.name(), "build");
        Results.record(Files.size(file), "hard", data.name(), "bytes");
        Results.record(meter.peak, "hard", data.name(), "temporary");
        // Less the length that stands before each geometry, and the one that ends the file.
        Results.record(Files.size(data.wkb()) - 4.0 * (features.size() + 1), "hard", data.name(), "wkb");
        Files.delete(file);
    }

    private static final class Meter extends Disk {
        private final Map<FileChannel, Long> sizes = new HashMap<>();
        private long peak;

        @Override
        public synchronized FileChannel create(Path path, boolean temporary, FileAttribute<?>... attributes)
                throws IOException {
            FileChannel channel = super.create(path, temporary, attributes);
            if (temporary) {
                sizes.put(channel, 0L);
            }
            return channel;
        }

        @Override
        public void write(FileChannel channel, ByteBuffer bytes, long position) throws IOException {
            grow(channel, position + bytes.remaining());
            super.write(channel, bytes, position);
        }

        private synchronized void grow(FileChannel channel, long size) {
            sizes.replace(channel, size);
            sizes.keySet().removeIf(other -> !other.isOpen());
            peak = Math.max(
                    peak, sizes.values().stream().mapToLong(Long::longValue).sum());
        }
    }
}
