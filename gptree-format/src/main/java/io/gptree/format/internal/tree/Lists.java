package io.gptree.format.internal.tree;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.Region;
import java.util.function.IntConsumer;

/**
 * The boundary (BL), uncertain (UL) and interior (IL) lists of the leaves.
 *
 * <pre>
 * leaf      0 link to the IL (4)   4 clipped (4)   8 whole (4)   12 uncertain (4)   16 boxes (4 each), entries (12 each)
 * entry     0 ordinal (4)          4 run (8)
 * IL block  0 link to the rest (4) 4 count (4)     8 ordinals (4 each)
 * </pre>
 *
 * The BL is the clipped entries, which are runs of large parts, then the small parts at home, listed whole. The UL
 * follows: small parts of other leaves whose box reaches into this one. The boxes stand apart so that a scan reads
 * few cache lines. Leaves share the IL blocks of their ancestors; a link counts 4-byte words backwards, 0 for none.
 */
public final class Lists {
    public static final long NONE = -1;

    /** The counts, the boxes and the first entries of a usual leaf. */
    private static final int TOUCHED_BYTES = 260;

    private static final int CLIPPED_OFFSET = Integer.BYTES;
    private static final int WHOLE_OFFSET = CLIPPED_OFFSET + Integer.BYTES;
    private static final int UNCERTAIN_OFFSET = WHOLE_OFFSET + Integer.BYTES;
    private static final int BOXES_OFFSET = UNCERTAIN_OFFSET + Integer.BYTES;
    private static final int RUN_OFFSET = Integer.BYTES;
    private static final int ENTRY_BYTES = RUN_OFFSET + Long.BYTES;
    private static final int INTERIOR_COUNT_OFFSET = Integer.BYTES;
    private static final int INTERIOR_ORDINALS_OFFSET = INTERIOR_COUNT_OFFSET + Integer.BYTES;

    private static final long HALVES = 0xFFFF_FFFFL;
    private static final long PAIRS = 0x0000_FFFF_0000_FFFFL;
    private static final long BYTES = 0x00FF_00FF_00FF_00FFL;

    private final Region region;

    Lists(Region region) {
        this.region = region;
    }

    int touch(long leaf) {
        return region.touch(leaf, TOUCHED_BYTES);
    }

    int clippedCount(long leaf) {
        return region.getInt(leaf + CLIPPED_OFFSET);
    }

    int visitorCount(long leaf) {
        return region.getInt(leaf + UNCERTAIN_OFFSET);
    }

    int entryCount(long leaf) {
        int whole = region.getInt(leaf + WHOLE_OFFSET);
        long count = (long) clippedCount(leaf) + whole + visitorCount(leaf);
        if ((clippedCount(leaf) | whole | visitorCount(leaf)) < 0 || count > Integer.MAX_VALUE - Boxes.PAGE) {
            throw corrupt(leaf, "the counts are out of range");
        }
        region.require(leaf + BOXES_OFFSET, count * (Integer.BYTES + ENTRY_BYTES));
        return (int) count;
    }

    /** Turns each eight boxes of four bytes into four words of eight. */
    void readBoxes(long leaf, int entryCount, int base, Boxes into) {
        long at = leaf + BOXES_OFFSET + (long) base * Integer.BYTES;
        long last = leaf + BOXES_OFFSET + (long) entryCount * Integer.BYTES;
        into.count = Math.min(Boxes.PAGE, entryCount - base);
        for (int side = 0; 2 * side < into.count; side += 4, at += 8 * Integer.BYTES) {
            long a = region.getLong(at);
            long b = region.getLong(Math.min(last, at + 8));
            long c = region.getLong(Math.min(last, at + 16));
            long d = region.getLong(Math.min(last, at + 24));
            long evenLow = lows(lows(a, c, 32, HALVES), lows(b, d, 32, HALVES), 16, PAIRS);
            long evenHigh = highs(lows(a, c, 32, HALVES), lows(b, d, 32, HALVES), 16, PAIRS);
            long oddLow = lows(highs(a, c, 32, HALVES), highs(b, d, 32, HALVES), 16, PAIRS);
            long oddHigh = highs(highs(a, c, 32, HALVES), highs(b, d, 32, HALVES), 16, PAIRS);
            into.sides[side] = lows(evenLow, oddLow, 8, BYTES);
            into.sides[side + 1] = highs(evenLow, oddLow, 8, BYTES);
            into.sides[side + 2] = lows(evenHigh, oddHigh, 8, BYTES);
            into.sides[side + 3] = highs(evenHigh, oddHigh, 8, BYTES);
        }
    }

    /** The even lanes of two words, interleaved. */
    private static long lows(long a, long b, int width, long even) {
        return a & even | (b & even) << width;
    }

    private static long highs(long a, long b, int width, long even) {
        return a >>> width & even | b & ~even;
    }

    void readEntry(long leaf, int entryCount, int index, Entry into) {
        long at = leaf + BOXES_OFFSET + (long) entryCount * Integer.BYTES + (long) index * ENTRY_BYTES;
        into.ordinal = ordinal(at);
        into.run = region.getLong(at + RUN_OFFSET);
    }

    private int ordinal(long at) {
        int ordinal = region.getInt(at);
        if (ordinal < 0) {
            throw corrupt(at, "a negative ordinal");
        }
        return ordinal;
    }

    public static int encodeLink(long from, long block) {
        return block == NONE ? 0 : Math.toIntExact((from - block) / Integer.BYTES);
    }

    void forEachCovering(long leaf, IntConsumer receiver) {
        long block = leaf;
        for (int back = region.getInt(block); back != 0; back = region.getInt(block)) {
            block -= Integer.toUnsignedLong(back) * Integer.BYTES;
            for (int i = 0, count = region.getInt(block + INTERIOR_COUNT_OFFSET); i < count; i++) {
                receiver.accept(ordinal(block + INTERIOR_ORDINALS_OFFSET + (long) i * Integer.BYTES));
            }
        }
    }

    CorruptIndexException corrupt(long offset, String problem) {
        return region.corrupt(offset, problem);
    }
}
