package io.gptree.format.internal;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.NotAnIndexException;
import io.gptree.format.UnsupportedFormatException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * The start of the file: 32 bytes, then 32 for each section.
 *
 * <pre>
 * header   0 magic (8)   8 version (4)  12 section count (4)  16 file length (8)  24 zero (4)  28 CRC32C (4)
 * section  0 type (4)    4 flags (4)     8 offset (8)         16 length (8)       24 CRC32C (4)  28 zero (4)
 * </pre>
 */
public record Header(int version, long fileLength, List<Slot> slots) {
    /** The latest that is read. */
    public static final int VERSION = 3;

    /** The one that is written where no time is packed, so that older readers open the file too. */
    public static final int VERSION_WITHOUT_TIMES = 2;

    public static final int ALIGNMENT = 64;

    /** A reader that does not know the section's type must refuse the file. */
    public static final int REQUIRED = 1;

    private static final long MAGIC = 0x0A1A0A0D54504789L;
    private static final int VERSION_OFFSET = Long.BYTES;
    private static final int COUNT_OFFSET = VERSION_OFFSET + Integer.BYTES;
    private static final int LENGTH_OFFSET = COUNT_OFFSET + Integer.BYTES;
    static final int CHECKSUM_OFFSET = LENGTH_OFFSET + Long.BYTES + Integer.BYTES;
    private static final int FIXED_BYTES = CHECKSUM_OFFSET + Integer.BYTES;
    private static final int SLOT_BYTES = 32;
    private static final int MAX_SECTIONS = 1024;

    /** One row of the section table. */
    public record Slot(int type, int flags, long offset, long length, int checksum) {
        public String label() {
            Section section = Section.ofType(type, VERSION);
            return section == null ? "type-" + Integer.toUnsignedString(type) : section.label();
        }
    }

    /** The size of a header with so many sections. */
    public static int bytes(int sections) {
        return FIXED_BYTES + sections * SLOT_BYTES;
    }

    public static long align(long offset) {
        return (offset + ALIGNMENT - 1) & -ALIGNMENT;
    }

    public ByteBuffer encode() {
        ByteBuffer out = ByteBuffer.allocate(bytes(slots.size())).order(ByteOrder.LITTLE_ENDIAN);
        out.putLong(MAGIC)
                .putInt(version)
                .putInt(slots.size())
                .putLong(fileLength)
                .putLong(0);
        for (Slot slot : slots) {
            out.putInt(slot.type).putInt(slot.flags).putLong(slot.offset).putLong(slot.length);
            out.putInt(slot.checksum).putInt(0);
        }
        return out.putInt(CHECKSUM_OFFSET, checksum(out, slots.size())).flip();
    }

    /** Reads the header and checks it against itself and the file's length. */
    public static Header read(FileChannel channel, String file) throws IOException {
        long actualLength = channel.size();
        ByteBuffer in = readStart(channel, FIXED_BYTES);
        if (in.limit() < Long.BYTES || in.getLong(0) != MAGIC) {
            throw new NotAnIndexException(file + " is not a GP-Tree index");
        }
        if (in.limit() < FIXED_BYTES) {
            throw corrupt(file, in.limit(), "the file is cut short");
        }
        int version = in.getInt(VERSION_OFFSET);
        if (Integer.compareUnsigned(version, VERSION) > 0) {
            throw new UnsupportedFormatException(file + " is too new: it has format version "
                    + Integer.toUnsignedString(version) + ", and this release reads up to " + VERSION);
        }
        int count = in.getInt(COUNT_OFFSET);
        if (version == 0 || count < 0 || count > MAX_SECTIONS) {
            throw corrupt(file, VERSION_OFFSET, "version " + version + " with " + count + " sections");
        }
        in = readStart(channel, bytes(count));
        if (in.limit() < bytes(count)) {
            throw corrupt(file, in.limit(), "the file is cut short");
        }
        if (in.getInt(CHECKSUM_OFFSET) != checksum(in, count)) {
            throw corrupt(file, CHECKSUM_OFFSET, "the checksum does not match");
        }
        long length = in.getLong(LENGTH_OFFSET);
        if (length != actualLength) {
            throw corrupt(file, LENGTH_OFFSET, "expected " + length + " bytes, found " + actualLength);
        }
        return new Header(version, length, readSlots(in, version, count, length, file));
    }

    private static List<Slot> readSlots(ByteBuffer in, int version, int count, long fileLength, String file) {
        List<Slot> slots = new ArrayList<>(count);
        long end = bytes(count);
        for (int i = 0; i < count; i++) {
            in.position(bytes(i));
            Slot slot = new Slot(in.getInt(), in.getInt(), in.getLong(), in.getLong(), in.getInt());
            if (slot.offset != align(end) || slot.length < 0 || slot.length > fileLength - slot.offset) {
                throw corrupt(file, bytes(i), "section " + slot.label() + " is out of place");
            }
            if ((slot.flags & REQUIRED) != 0 && Section.ofType(slot.type, version) == null) {
                throw new UnsupportedFormatException(
                        file + " is too new: it needs section " + slot.label() + ", which this release does not know");
            }
            end = slot.offset + slot.length;
            slots.add(slot);
        }
        if (end != fileLength) {
            throw corrupt(file, LENGTH_OFFSET, "the last section does not end the file");
        }
        return List.copyOf(slots);
    }

    private static ByteBuffer readStart(FileChannel channel, int length) throws IOException {
        ByteBuffer in = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        int read = 0;
        while (in.hasRemaining() && read >= 0) {
            read = channel.read(in, in.position());
        }
        return in.flip();
    }

    private static int checksum(ByteBuffer header, int sections) {
        CRC32C crc = new CRC32C();
        crc.update(header.array(), header.arrayOffset(), CHECKSUM_OFFSET);
        crc.update(header.array(), header.arrayOffset() + FIXED_BYTES, sections * SLOT_BYTES);
        return (int) crc.getValue();
    }

    static CorruptIndexException corrupt(String file, long offset, String problem) {
        return new CorruptIndexException(file + " is corrupt: header, offset " + offset + ": " + problem);
    }
}
