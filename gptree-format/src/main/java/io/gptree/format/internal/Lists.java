package io.gptree.format.internal;

import io.gptree.format.CorruptIndexException;
import java.nio.MappedByteBuffer;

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

    /** In place of the index of an entry, for a polygon of the IL. */
    public static final int INTERIOR = -1;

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

    private final Region region;

    public interface PartVisitor {
        void visit(int ordinal, int firstEntry);
    }

    public Lists(Region region) {
        this.region = region;
    }

    /** Brings the start of a leaf's lists into the cache. The result means nothing, but must be used. */
    public int touch(long leaf) {
        return region.touch(leaf, TOUCHED_BYTES);
    }

    public int clippedCount(long leaf) {
        return region.getInt(leaf + CLIPPED_OFFSET);
    }

    public int uncertainCount(long leaf) {
        return region.getInt(leaf + UNCERTAIN_OFFSET);
    }

    public int entryCount(long leaf) {
        return clippedCount(leaf) + region.getInt(leaf + WHOLE_OFFSET) + uncertainCount(leaf);
    }

    public int box(long leaf, int index) {
        return region.getInt(leaf + BOXES_OFFSET + (long) index * Integer.BYTES);
    }

    /** A bit for each of up to 64 entries from {@code base} on whose box {@link CellBox#passes}. */
    public long passing(long leaf, int base, int entryCount, long limits) {
        return passing(leaf, base, entryCount, limits, limits);
    }

    /** The same for a box that passes either of two limits. */
    public long passing(long leaf, int base, int entryCount, long limits, long orLimits) {
        int count = Math.min(Long.SIZE, entryCount - base);
        long offset = leaf + BOXES_OFFSET + (long) base * Integer.BYTES;
        MappedByteBuffer chunk = region.chunk(offset, count * Integer.BYTES);
        int index = region.indexOf(offset);
        long bits = 0;
        for (int i = 0; i < count; i++) {
            int box = chunk.getInt(index + i * Integer.BYTES);
            bits |= (CellBox.passes(box, limits) | CellBox.passes(box, orLimits)) << i;
        }
        return bits;
    }

    /** The offset of an entry, for {@link #ordinal} and {@link #run}. */
    public static long entry(long leaf, int entryCount, int index) {
        return leaf + BOXES_OFFSET + (long) entryCount * Integer.BYTES + (long) index * ENTRY_BYTES;
    }

    /** Reads up to 64 entries from this one on. */
    public void readEntries(long entry, int count, int[] ordinals, long[] runs) {
        MappedByteBuffer chunk = region.chunk(entry, count * ENTRY_BYTES);
        int index = region.indexOf(entry);
        int all = 0;
        for (int i = 0; i < count; i++, index += ENTRY_BYTES) {
            ordinals[i] = chunk.getInt(index);
            runs[i] = chunk.getLong(index + RUN_OFFSET);
            all |= ordinals[i];
        }
        if (all < 0) {
            throw corrupt(entry, "a negative ordinal");
        }
    }

    public int ordinal(long entry) {
        int ordinal = region.getInt(entry);
        if (ordinal < 0) {
            throw corrupt(entry, "a negative ordinal");
        }
        return ordinal;
    }

    public long run(long entry) {
        return region.getLong(entry + RUN_OFFSET);
    }

    public static int encodeLink(long from, long block) {
        return block == NONE ? 0 : Math.toIntExact((from - block) / Integer.BYTES);
    }

    /** The IL block that a leaf or another block links to, or {@link #NONE}. */
    public long nextInteriorBlock(long from) {
        long back = Integer.toUnsignedLong(region.getInt(from)) * Integer.BYTES;
        return back == 0 ? NONE : from - back;
    }

    public int interiorCount(long block) {
        return region.getInt(block + INTERIOR_COUNT_OFFSET);
    }

    public int interiorOrdinal(long block, int index) {
        return ordinal(block + INTERIOR_ORDINALS_OFFSET + (long) index * Integer.BYTES);
    }

    /** Visits the parts that a leaf lists: those with entries, and then the polygons that cover it. */
    public void forEachPart(long leaf, PartVisitor visitor) {
        int count = entryCount(leaf);
        int previous = -1;
        for (int i = 0; i < count; i++) {
            int ordinal = ordinal(entry(leaf, count, i));
            if (ordinal != previous) {
                visitor.visit(ordinal, i);
            }
            previous = ordinal;
        }
        for (long block = nextInteriorBlock(leaf); block != NONE; block = nextInteriorBlock(block)) {
            for (int i = 0; i < interiorCount(block); i++) {
                visitor.visit(interiorOrdinal(block, i), INTERIOR);
            }
        }
    }

    public CorruptIndexException corrupt(long offset, String problem) {
        return region.corrupt(offset, problem);
    }
}
