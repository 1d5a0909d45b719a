package io.gptree.format.internal.storage;

import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;

/**
 * A range of a file, mapped once. A buffer holds less than 2 GiB, so a larger range is mapped in chunks. Each reaches nearly to
 * the end of the next, and a short record lies whole in the chunk where it starts.
 */
public final class MappedFile {
    public static final int DEFAULT_CHUNK_SHIFT = 30;

    /** The longest record that is read through one chunk. It matters only for the tiny chunks of tests. */
    static final int MAX_RECORD = 2048;

    /** From Java 22, a mapping must be no longer than an array to be seen as a buffer. */
    private static final int MAX_BUFFER = Integer.MAX_VALUE - 8;

    final String name;
    private final int shift;
    private final MappedByteBuffer[] chunks;

    /** The name is what errors call the file. */
    public MappedFile(String name, FileChannel channel, long offset, long length, Mappings mappings, int chunkShift)
            throws IOException {
        this.name = name;
        this.shift = chunkShift;
        this.chunks = new MappedByteBuffer[Math.toIntExact((length >>> shift) + 1L)];
        long reach = Math.min(MAX_BUFFER, (2L << shift) + MAX_RECORD);
        for (int i = 0; i < chunks.length; i++) {
            long start = (long) i << shift;
            chunks[i] = mappings.map(
                    channel, FileChannel.MapMode.READ_ONLY, offset + start, (int) Math.min(length - start, reach));
        }
    }

    public Region region(String label, long offset, long length) {
        return new Region(this, label, offset, length);
    }

    MappedByteBuffer chunkAt(long offset) {
        return chunks[(int) (offset >>> shift)];
    }

    int indexOf(long offset) {
        return (int) offset & (1 << shift) - 1;
    }

    /** Brings every page into memory. */
    public void preload() {
        for (MappedByteBuffer chunk : chunks) {
            chunk.load();
        }
    }
}
