package io.gptree.format.internal.geometry;

import io.gptree.format.internal.storage.Bits;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.nio.MappedByteBuffer;

/**
 * The vertices of a compact file: blocks of 16, each with an origin and a width for each axis. What is packed is the stored number of
 * a coordinate: its scaled integer, or the bits of its double.
 *
 * <pre>
 * section  0 count (8)   8 the offset of each group of 1,024 blocks (8 each), a word for each block (4 each), the blocks
 * word     bits 0-6 width of x   7-13 width of y   14-31 half the block's offset within its group
 * block    origin: x and y (4 each, or 8 for doubles), then the bits of each vertex's x and y
 * </pre>
 */
public final class VertexBlocks {
    private static final int SHIFT = 4;
    private static final int SIZE = 1 << SHIFT;
    private static final int GROUP_SHIFT = 10;
    private static final int WIDTH_BITS = 7;
    private static final int WIDTH_MASK = (1 << WIDTH_BITS) - 1;

    final long count;
    private final Region region;
    private final boolean raw;
    private final long words;

    VertexBlocks(Region region, boolean raw) {
        this.region = region;
        this.raw = raw;
        this.count = region.getLong(0);
        this.words = wordsOffset(count);
        if (count < 0 || count / SIZE > region.length() / (Integer.BYTES + Long.BYTES)) {
            throw region.corrupt(0, count + " vertices do not fit");
        }
    }

    private static long blockCount(long vertices) {
        return vertices + SIZE - 1 >> SHIFT;
    }

    private static long wordsOffset(long vertices) {
        return Long.BYTES * (1 + (blockCount(vertices) + (1 << GROUP_SHIFT) - 1 >> GROUP_SHIFT));
    }

    private int wordOf(long vertex) {
        if (vertex < 0 || vertex >= count) {
            throw region.corrupt(0, "there is no vertex " + vertex);
        }
        return region.getInt(words + (vertex >> SHIFT) * Integer.BYTES);
    }

    private long offsetOf(long vertex, int word) {
        return region.getLong(Long.BYTES * (1 + (vertex >> SHIFT + GROUP_SHIFT))) + 2L * (word >>> 2 * WIDTH_BITS);
    }

    /** The stored number of x, for axis 0, or of y. */
    long get(long vertex, int axis) {
        int word = wordOf(vertex);
        long block = offsetOf(vertex, word);
        int widthX = word & WIDTH_MASK;
        int widthY = word >> WIDTH_BITS & WIDTH_MASK;
        long bit =
                (block + (raw ? 16 : 8)) * Byte.SIZE + (vertex & SIZE - 1) * (widthX + widthY) + (long) axis * widthX;
        long origin = raw
                ? region.getLong(block + (long) axis * Long.BYTES)
                : region.getInt(block + (long) axis * Integer.BYTES);
        return origin + Bits.read(region, bit, axis == 0 ? widthX : widthY);
    }

    /** Reads x, y pairs, still scaled. */
    void read(long first, int length, double[] into, int at) {
        for (int done = 0; done < length; ) {
            long vertex = first + done;
            int inBlock = (int) vertex & SIZE - 1;
            int some = Math.min(length - done, SIZE - inBlock);
            int word = wordOf(vertex);
            int widthX = word & WIDTH_MASK;
            int width = widthX + (word >> WIDTH_BITS & WIDTH_MASK);
            if (raw || width > Bits.ONE_LOAD) {
                for (int i = 0; i < 2 * some; i++) {
                    long stored = get(vertex + i / 2, i & 1);
                    into[at + 2 * done + i] = raw ? Double.longBitsToDouble(stored) : (int) stored;
                }
            } else {
                unpack(offsetOf(vertex, word), inBlock, some, widthX, width, into, at + 2 * done);
            }
            done += some;
        }
    }

    private void unpack(long block, int from, int length, int widthX, int width, double[] into, int at) {
        int bytes = 2 * Long.BYTES + 2 * width;
        MappedByteBuffer chunk = region.chunk(block, bytes);
        int index = region.indexOf(block, bytes);
        long origin = chunk.getLong(index);
        for (int i = 0, bit = Long.SIZE + from * width; i < length; i++, bit += width) {
            long pair = chunk.getLong(index + (bit >> 3)) >>> (bit & 7) & (1L << width) - 1;
            into[at + 2 * i] = (int) origin + (int) (pair & (1L << widthX) - 1);
            into[at + 2 * i + 1] = (int) (origin >> 32) + (int) (pair >>> widthX);
        }
    }

    int touch(long vertex) {
        long block = vertex >= 0 && vertex < count ? offsetOf(vertex, wordOf(vertex)) : 0;
        return region.touch(block) + region.touch(block + Long.SIZE);
    }

    /** Packs the vertices of a plain section. */
    public static void write(Sink out, Vertices plain) throws IOException {
        Block block = new Block(plain);
        long blocks = blockCount(plain.count());
        out.reserve(Long.BYTES).putLong(plain.count());
        long offset = wordsOffset(plain.count()) + blocks * Integer.BYTES;
        for (long i = 0; i < blocks; offset += block.read(i++).bytes()) {
            if (i % (1 << GROUP_SHIFT) == 0) {
                out.reserve(Long.BYTES).putLong(offset);
            }
        }
        int inGroup = 0;
        for (long i = 0; i < blocks; i++) {
            inGroup = i % (1 << GROUP_SHIFT) == 0 ? 0 : inGroup + block.bytes();
            out.reserve(Integer.BYTES)
                    .putInt(block.read(i).widths[0] | block.widths[1] << WIDTH_BITS | inGroup / 2 << 2 * WIDTH_BITS);
        }
        Bits bits = new Bits(out);
        for (long i = 0; i < blocks; i++) {
            block.read(i).write(bits);
        }
        bits.flush();
        out.reserve(Long.BYTES).putLong(0);
    }

    /** A block that is being written. The last is filled up with copies of the last vertex. */
    private static final class Block {
        final int[] widths = new int[2];
        private final Vertices plain;
        private final int originBits;
        private final long[] origin = new long[2];
        private final long[] stored = new long[2 * SIZE];

        Block(Vertices plain) {
            this.plain = plain;
            this.originBits = plain.isRaw() ? Long.SIZE : Integer.SIZE;
        }

        Block read(long number) {
            for (int axis = 0; axis < 2; axis++) {
                long greatest = Long.MIN_VALUE;
                origin[axis] = Long.MAX_VALUE;
                for (int i = 0; i < SIZE; i++) {
                    stored[2 * i + axis] = plain.stored(Math.min(number * SIZE + i, plain.count() - 1), axis);
                    origin[axis] = Math.min(origin[axis], stored[2 * i + axis]);
                    greatest = Math.max(greatest, stored[2 * i + axis]);
                }
                widths[axis] = Bits.widthOf(greatest - origin[axis]);
            }
            return this;
        }

        int bytes() {
            return (2 * originBits + SIZE * (widths[0] + widths[1])) / Byte.SIZE;
        }

        void write(Bits bits) throws IOException {
            bits.put(origin[0] & -1L >>> -originBits, originBits);
            bits.put(origin[1] & -1L >>> -originBits, originBits);
            for (int i = 0; i < stored.length; i++) {
                bits.put(stored[i] - origin[i & 1], widths[i & 1]);
            }
        }
    }
}
