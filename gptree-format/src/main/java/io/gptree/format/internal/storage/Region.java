package io.gptree.format.internal.storage;

import io.gptree.format.CorruptIndexException;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.util.zip.CRC32C;

/**
 * A read-only range of a mapped file, addressed by 64-bit offsets. A read outside the range means that the file is damaged,
 * and says so.
 *
 * <p>Bytes leave only as copies. On Java 22 to 24, whatever asks a shared arena's buffer for its address fails, as
 * {@code CRC32C} does (JDK-8357145). The buffer's own methods never ask.
 */
public final class Region {
    private static final int COPY_BYTES = 1 << 14;
    private static final int CACHE_LINE = 64;

    private final MappedFile file;
    private final String label;
    private final long start;
    private final long length;
    /** The part of the range that lies in its first chunk, which is nearly always all of it. */
    private final MappedByteBuffer first;

    private final long lastQuick;

    Region(MappedFile file, String label, long start, long length) {
        MappedByteBuffer chunk = file.chunkAt(start);
        int index = file.indexOf(start);
        this.file = file;
        this.label = label;
        this.start = start;
        this.length = length;
        this.first = chunk.slice(index, (int) Math.min(length, chunk.limit() - index));
        this.lastQuick = first.order(ByteOrder.LITTLE_ENDIAN).limit() - (long) Long.BYTES;
    }

    /** The rest of this range from an offset on. */
    public Region from(long offset) {
        require(offset, 0);
        return new Region(file, label, start + offset, length - offset);
    }

    public long length() {
        return length;
    }

    public byte getByte(long offset) {
        return isQuick(offset)
                ? first.get((int) offset)
                : chunk(offset, Byte.BYTES).get(indexOf(offset, Byte.BYTES));
    }

    public int getInt(long offset) {
        return isQuick(offset)
                ? first.getInt((int) offset)
                : chunk(offset, Integer.BYTES).getInt(indexOf(offset, Integer.BYTES));
    }

    public long getLong(long offset) {
        return isQuick(offset)
                ? first.getLong((int) offset)
                : chunk(offset, Long.BYTES).getLong(indexOf(offset, Long.BYTES));
    }

    public double getDouble(long offset) {
        return Double.longBitsToDouble(getLong(offset));
    }

    /** Brings a byte into the cache, if there is such a one. The result means nothing, but must be used. */
    public int touch(long offset) {
        return isQuick(offset) ? first.get((int) offset) : offset >= 0 && offset < length ? getByte(offset) : 0;
    }

    /** As {@link #touch}, for the next eight cache lines, with one check. Their misses overlap only if little comes between them. */
    public int touchLines(long offset) {
        if (!isInFirst(offset, 8 * CACHE_LINE)) {
            return touch(offset);
        }
        int sum = 0;
        for (int line = 0; line < 8; line++) {
            sum += first.get((int) offset + line * CACHE_LINE);
        }
        return sum;
    }

    /** Whether eight bytes from here lie in the first chunk. */
    private boolean isQuick(long offset) {
        return offset >= 0 && offset <= lastQuick;
    }

    /** The chunk that holds a short record, for loops that read it from {@link #indexOf} on. */
    public MappedByteBuffer chunk(long offset, int bytes) {
        if (isInFirst(offset, bytes)) {
            return first;
        }
        require(offset, bytes);
        return file.chunkAt(start + offset);
    }

    public int indexOf(long offset, int bytes) {
        return isInFirst(offset, bytes) ? (int) offset : file.indexOf(start + offset);
    }

    public boolean isInFirst(long offset, int bytes) {
        return (offset | bytes) >= 0 && offset <= lastQuick + Long.BYTES - bytes;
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
            int index = indexOf(offset + done, 1);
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
                file.name + " is corrupt: section " + label + ", offset " + offset + ": " + problem);
    }
}
