package io.gptree.format.internal.tree;

import io.gptree.format.CorruptIndexException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * What one leaf lists. One instance is reused from leaf to leaf.
 * The replicas are our UL, and the other entries the paper's BL.
 *
 * <p>Its entries come in three groups. The <em>clipped</em> are runs of large parts, and those of one part are adjacent. Then come
 * the small parts at home here, and last the <em>replicas</em>: small parts of other leaves whose box reaches in. Both of those are
 * listed whole. Beside the entries, it may have points, and polygons that cover it.
 */
public final class Leaf {
    private static final long NO_RECORD = -1;

    private final Boxes boxes = new Boxes();
    private final Entry entry = new Entry();
    private final LeafRecord record = new LeafRecord();
    private Tree tree;
    private long offset = NO_RECORD;
    private int firstHome;
    private int endPoint;
    private int endHome;

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the touch.
    private int touched;

    public Leaf(Tree tree) {
        this.tree = tree;
    }

    /** Becomes the leaf that a cursor stands on. */
    public Leaf read(Cursor cell) {
        moveTo(cell);
        touched = touch();
        return read();
    }

    /** The first half of {@link #read(Cursor)}, which reads nothing. */
    public void moveTo(Cursor cell) {
        long link = cell.link();
        if (tree != cell.tree()) {
            tree = cell.tree();
        }
        offset = Nodes.hasLists(link) ? Nodes.target(link) : NO_RECORD;
        firstHome = cell.firstHome();
        endHome = cell.endHome();
        endPoint = Nodes.isPointLeaf(link) ? endHome : firstHome;
        boxes.setCell(cell.x(), cell.y(), cell.size());
    }

    /** Brings the start of the lists into the cache. The result means nothing, but must be used. */
    public int touch() {
        return offset == NO_RECORD ? 0 : tree.lists.touchLines(offset);
    }

    /** The second half. */
    public Leaf read() {
        if (offset == NO_RECORD) {
            record.clear();
        } else {
            record.read(tree, offset);
        }
        return this;
    }

    /** Where all parts at home are points, they have no entries, and are those from this ordinal up to {@link #endPoint}. */
    public int firstHome() {
        return firstHome;
    }

    public int endPoint() {
        return endPoint;
    }

    public int endHome() {
        return endHome;
    }

    public int entryCount() {
        return record.count;
    }

    public int clippedCount() {
        return record.clipped;
    }

    public int firstReplica() {
        return record.firstReplica;
    }

    /** The boxes of up to {@link Boxes#PAGE} entries from a multiple of that. The result is good until the next call. */
    public Boxes boxes(int base) {
        record.readBoxes(tree, base, boxes);
        return boxes;
    }

    /** The result is good until the next call. */
    public Entry entry(int index) {
        record.readEntry(tree.lists, index, entry);
        return entry;
    }

    /** The ordinal of an entry alone. */
    public int ordinal(int index) {
        return record.ordinal(tree.lists, index);
    }

    /** Those of its points, and then that of each entry. */
    public IntStream ordinals() {
        return IntStream.concat(
                IntStream.range(firstHome, endPoint),
                IntStream.range(0, record.count).map(this::ordinal));
    }

    /**
     * Those of a page's entries that {@link #homeBits} can take: the whole ones, unless more than 64 parts are at home.
     */
    public long plainHomes(int base) {
        return endHome - firstHome > Long.SIZE
                ? 0
                : Boxes.first(record.firstReplica - base) & ~Boxes.first(record.clipped - base);
    }

    /** A bit for the part of each of those entries, counted from the first part at home. */
    public long homeBits(int base, long entries) {
        return record.ordinalBits(tree.lists, base, entries, firstHome) & Boxes.first(endHome - firstHome);
    }

    /** The entries of a page that start a hole. */
    public long startingHoles(int base) {
        return record.flagged(tree.lists, base, Math.min(Boxes.PAGE, record.clipped - base), Runs.STARTS_HOLE);
    }

    /** Of some clipped entries from a base on, as bits, at least one of each polygon that holds the leaf's corner. */
    public long holdingCorner(int base, long among) {
        if (among == 0) {
            return 0;
        }
        // Most leaves have one large part, which shows at once.
        int last = entry(base + Long.SIZE - 1 - Long.numberOfLeadingZeros(among)).ordinal;
        if (entry(base + Long.numberOfTrailingZeros(among)).ordinal == last) {
            return Long.lowestOneBit(among) * entry.cornerInside();
        }
        return among
                & record.flagged(tree.lists, base, Long.SIZE - Long.numberOfLeadingZeros(among), Runs.CORNER_INSIDE);
    }

    /** Whether any polygon covers the whole leaf. */
    public boolean isCovered() {
        return offset != NO_RECORD && !InteriorList.isEmpty(tree.lists, offset);
    }

    /** Gives the ordinals of the interior list: the polygons that cover the whole leaf, and have no entry. */
    public void forEachCovering(IntConsumer receiver) {
        if (offset != NO_RECORD) {
            InteriorList.forEach(tree.lists, offset, receiver);
        }
    }

    public CorruptIndexException corrupt(String problem) {
        return tree.lists.corrupt(offset, problem);
    }
}
