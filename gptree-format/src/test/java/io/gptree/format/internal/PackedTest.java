package io.gptree.format.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.MappedFile;
import io.gptree.format.internal.storage.Mappings;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackedTest {
    @TempDir
    Path folder;

    private final Mappings mappings = Mappings.create();

    @AfterEach
    void unmap() {
        mappings.close();
    }

    /** In chunks of 64 bytes, so that many reads straddle two. */
    private Packed written(long[] values, long step, Consumer<ByteBuffer> damage) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        Sink sink = new Sink() {
            @Override
            public ByteBuffer reserve(int length) {
                return bytes;
            }

            @Override
            public long position() {
                return bytes.position();
            }
        };
        Packed.write(sink, values.length, step, i -> values[(int) i]);
        damage.accept(bytes);
        Path file = Files.write(Files.createTempFile(folder, "", ""), Arrays.copyOf(bytes.array(), bytes.position()));
        try (FileChannel channel = FileChannel.open(file)) {
            return new Packed(
                    new MappedFile("f", channel, 0, channel.size(), mappings, 6).region("test", 0, channel.size()), 0);
        }
    }

    @Test
    void everyWidthComesBackFlatAndInBlocks() throws IOException {
        Random random = new Random(1);
        for (int width = 0; width <= Long.SIZE; width++) {
            for (long blockApart : new long[] {0, Long.MAX_VALUE / 3}) {
                long[] values = new long[random.nextInt(400)];
                long mask = width == 0 ? 0 : -1L >>> -width;
                Arrays.setAll(values, i -> (i >> 6) * blockApart - 77 + (random.nextLong() & mask));
                Packed packed = written(values, width % 3, bytes -> {});
                assertArrayEquals(
                        values,
                        LongStream.range(0, packed.count()).map(packed::get).toArray(),
                        "width " + width);
                for (int from = 0; from < values.length; from += Long.SIZE) {
                    int first = from;
                    long picked = (random.nextLong() | 1) & -1L >>> -Math.min(Long.SIZE, values.length - first);
                    long[] copied = new long[Long.bitCount(picked)];
                    packed.gather(first, picked, copied, 0);
                    assertArrayEquals(
                            BitSet.valueOf(new long[] {picked}).stream()
                                    .mapToLong(i -> values[first + i])
                                    .toArray(),
                            copied,
                            "width " + width);
                }
                assertThrows(CorruptIndexException.class, () -> packed.get(values.length));
            }
        }
    }

    @Test
    void consecutiveNumbersTakeNoBits() throws IOException {
        assertEquals(
                56, written(LongStream.range(5, 5000).toArray(), 1, bytes -> {}).end());
    }

    @Test
    void anAscendingArrayIsSearched() throws IOException {
        long[] values = new long[700];
        Arrays.setAll(values, i -> (long) i * i * i - 1000);
        Packed packed = written(values, 1, bytes -> {});
        for (int i = 0; i < values.length; i++) {
            assertEquals(i, packed.countUpTo(values[i] - 1));
            assertEquals(i + 1, packed.countUpTo(values[i]));
        }
    }

    @Test
    void aBadWidthOrOffsetIsCorruption() {
        long[] flat = {1, 9, 4};
        long[] inBlocks =
                LongStream.range(0, 500).map(i -> (i >> 6 << 40) + i % 5).toArray();
        for (long[] values : List.of(flat, inBlocks)) {
            assertThrows(
                    CorruptIndexException.class,
                    () -> written(values, 0, bytes -> bytes.put(40, (byte) 65)).get(0));
            assertThrows(
                    CorruptIndexException.class,
                    () -> written(values, 0, bytes -> bytes.put(45, (byte) 1)).get(0));
            assertThrows(CorruptIndexException.class, () -> written(values, 0, bytes -> bytes.put(5, (byte) 1)));
        }
    }
}
