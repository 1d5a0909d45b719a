package io.gptree.format.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.storage.MappedFile;
import io.gptree.format.internal.storage.Mappings;
import io.gptree.format.internal.storage.Region;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegionTest {
    /** A sparse file, so that offsets past 2 and 4 GiB cost no disk. */
    @Test
    void recordsAreReadAcrossChunksAndPastFourGibibytes(@TempDir Path folder) throws IOException {
        long[] boundaries = {1L << 30, 1L << 31, 1L << 32};
        Set<StandardOpenOption> options = Set.of(
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.SPARSE);
        try (FileChannel channel = FileChannel.open(folder.resolve("big"), options);
                Mappings mappings = Mappings.create()) {
            for (long boundary : boundaries) {
                ByteBuffer doubles = ByteBuffer.allocate(8000).order(ByteOrder.LITTLE_ENDIAN);
                IntStream.range(0, 1000).forEach(i -> doubles.putDouble(boundary + i));
                channel.write(doubles.flip(), 64 + boundary - 16);
            }
            Region region = new MappedFile("big", channel, 0, channel.size(), mappings, MappedFile.DEFAULT_CHUNK_SHIFT)
                    .region("test", 64, channel.size() - 64);
            for (long boundary : boundaries) {
                double[] expected =
                        IntStream.range(0, 1000).mapToDouble(i -> boundary + i).toArray();
                long vertex = boundary / 16 - 1;
                assertArrayEquals(
                        expected, Vertices.read(region, Vertices.RAW, false).readAll(vertex, vertex + 500));
                double[] copied = new double[1000];
                ByteBuffer.wrap(region.getBytes(boundary - 16, 8000))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asDoubleBuffer()
                        .get(copied);
                assertArrayEquals(expected, copied);
            }
            assertThrows(CorruptIndexException.class, () -> region.getLong(region.length() - 7));
            assertThrows(CorruptIndexException.class, () -> region.getInt(-1));
            assertThrows(CorruptIndexException.class, () -> region.getBytes(region.length() - 7, Integer.MAX_VALUE));
        }
    }
}
