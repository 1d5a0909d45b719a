package io.gptree.format.internal;

import io.gptree.format.CorruptIndexException;
import java.io.IOException;
import java.nio.LongBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32C;

/**
 * A read-only range of a file, addressed by 64-bit offsets. It is mapped in chunks that overlap, so a short record
 * lies whole in the chunk where it starts. A read outside the range means that the file is damaged, and says so.
 *
 * <p>Bytes leave only as copies. On Java 22 to 24, whatever asks a shared arena's buffer for its address fails, as
 * {@code CRC32C} does (JDK-8357145). The buffer's own methods never ask.
 */
public final class Region {
    public static final int DEFAULT_CHUNK_SHIFT = 30;

    /** The longest record that is read through one chunk: a run of vertices. */
    private static final int OVERLAP = (Entry.MAX_SEGMENTS + 1) * 2 * Double.BYTES;

    private static final int COPY_BYTES = 1 << 14;

    private final String file;
    private final String label;
    private final long length;
    private final int shift;
    private final long mask;
    private final MappedByteBuffer[] chunks;
    private final LongBuffer[] chunksAsLongs;
    private final MappedByteBuffer first;
    private final long lastQuick;

    /** Where the bytes are, and what to call them in an error. */
    public record Source(String file, FileChannel channel, Mappings mappings, int chunkShift) {
        public Region map(String label, long offset, long length) throws IOException {
            return new Region(this, label, offset, length);
        }
    }

    private Region(Source source, String label, long offset, long length) throws IOException {
        this.file = source.file;
        this.label = label;
        this.length = length;
        this.shift = source.chunkShift;
        this.mask = (1L << shift) - 1;
        this.chunks = new MappedByteBuffer[Math.toIntExact((length >>> shift) + 1L)];
        this.chunksAsLongs = new LongBuffer[chunks.length];
        for (int i = 0; i < chunks.length; i++) {
            long start = (long) i << shift;
            int size = (int) Math.min(length - start, mask + 1 + OVERLAP);
            chunks[i] = source.mappings.map(source.channel, FileChannel.MapMode.READ_ONLY, offset + start, size);
            chunksAsLongs[i] = chunks[i].asLongBuffer();
        }
        this.first = chunks[0];
        this.lastQuick = first.limit() - (long) Long.BYTES;
    }

    public long length() {
        return length;
    }

    public byte getByte(long offset) {
        return isQuick(offset)
                ? first.get((int) offset)
                : chunk(offset, Byte.BYTES).get(indexOf(offset));
    }

    public int getInt(long offset) {
        return isQuick(offset)
                ? first.getInt((int) offset)
                : chunk(offset, Integer.BYTES).getInt(indexOf(offset));
    }

    public long getLong(long offset) {
        return isQuick(offset)
                ? first.getLong((int) offset)
                : chunk(offset, Long.BYTES).getLong(indexOf(offset));
    }

    public double getDouble(long offset) {
        return Double.longBitsToDouble(getLong(offset));
    }

    /** Reads the ends and the middle of a range, to bring it into the cache. The result means nothing. */
    int touch(long offset, long bytes) {
        long last = Math.min(offset + bytes, length) - Integer.BYTES;
        return last < offset ? 0 : getInt(offset) + getInt((offset + last) / 2) + getInt(last);
    }

    /** Whether eight bytes from here lie in the first chunk. */
    private boolean isQuick(long offset) {
        return offset >= 0 && offset <= lastQuick;
    }

    /** The chunk that holds a short record, for loops that read it from {@link #indexOf} on. */
    MappedByteBuffer chunk(long offset, int bytes) {
        require(offset, bytes);
        return offset <= mask ? first : chunks[(int) (offset >>> shift)];
    }

    int indexOf(long offset) {
        return (int) (offset & mask);
    }

    /** Copies 64-bit values from an offset that is a multiple of 8. */
    public void getLongs(long offset, long[] into, int at, int count) {
        require(offset, (long) count * Long.BYTES);
        int done = 0;
        while (done < count) {
            long from = offset + (long) done * Long.BYTES;
            LongBuffer chunk = chunksAsLongs[(int) (from >>> shift)];
            int index = indexOf(from) / Long.BYTES;
            int step = Math.min(count - done, chunk.limit() - index);
            chunk.get(index, into, at + done, step);
            done += step;
        }
    }

    public byte[] getBytes(long offset, int count) {
        require(offset, count);
        byte[] bytes = new byte[count];
        getBytes(offset, bytes, 0, count);
        return bytes;
    }

    public void getBytes(long offset, byte[] into, int at, int count) {
        require(offset, count);
        int done = 0;
        while (done < count) {
            MappedByteBuffer chunk = chunk(offset + done, 1);
            int index = indexOf(offset + done);
            int step = Math.min(count - done, chunk.limit() - index);
            chunk.get(index, into, at + done, step);
            done += step;
        }
    }

    public int checksum() {
        CRC32C crc = new CRC32C();
        byte[] copy = new byte[(int) Math.min(length, COPY_BYTES)];
        for (long offset = 0; offset < length; offset += copy.length) {
            int step = (int) Math.min(length - offset, copy.length);
            getBytes(offset, copy, 0, step);
            crc.update(copy, 0, step);
        }
        return (int) crc.getValue();
    }

    /** Brings every page into memory. */
    public void preload() {
        for (MappedByteBuffer chunk : chunks) {
            chunk.load();
        }
    }

    /** Checks a length found in the file, before anything is allocated or looped for it. */
    public void require(long offset, long bytes) {
        if ((offset | bytes) < 0 || offset > length - bytes) {
            throw outside(offset, bytes);
        }
    }

    private CorruptIndexException outside(long offset, long bytes) {
        return corrupt(offset, "a record of " + bytes + " bytes lies outside the section's " + length);
    }

    public CorruptIndexException corrupt(long offset, String problem) {
        return new CorruptIndexException(
                file + " is corrupt: section " + label + ", offset " + offset + ": " + problem);
    }
}
