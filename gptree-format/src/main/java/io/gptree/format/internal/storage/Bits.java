package io.gptree.format.internal.storage;

import java.io.IOException;

/** Unsigned numbers of any width up to 64, end to end, the lowest bit first. Eight bytes can be read at the start of any of them. */
public final class Bits {
    /** What one load gives, wherever in a byte it starts. */
    public static final int ONE_LOAD = 57;

    private final Sink out;
    private long word;
    private int used;

    public Bits(Sink out) {
        this.out = out;
    }

    /** The width that an unsigned number needs. */
    public static int widthOf(long greatest) {
        return Long.SIZE - Long.numberOfLeadingZeros(greatest);
    }

    public static long read(Region region, long bit, int width) {
        long low = region.getLong(bit >> 3) >>> (bit & 7);
        return width <= ONE_LOAD ? low & (1L << width) - 1 : readWide(region, bit, width, low);
    }

    private static long readWide(Region region, long bit, int width, long low) {
        if (width > Long.SIZE) {
            throw region.corrupt(bit >> 3, "a number of " + width + " bits");
        }
        long high = (bit & 7) == 0 ? 0 : (long) region.getByte((bit >> 3) + Long.BYTES) << -(bit & 7);
        return (low | high) & -1L >>> -width;
    }

    /** For a value that fits the width. */
    public void put(long value, int width) throws IOException {
        word |= value << used;
        used += width;
        if (used >= Long.SIZE) {
            out.reserve(Long.BYTES).putLong(word);
            used -= Long.SIZE;
            word = used == 0 ? 0 : value >>> width - used;
        }
    }

    /** Fills the last byte with zeros. */
    public void flush() throws IOException {
        for (; used > 0; used -= Byte.SIZE, word >>>= Byte.SIZE) {
            out.reserve(1).put((byte) word);
        }
        used = 0;
    }
}
