package io.gptree.format.internal.tree;

import io.gptree.format.CorruptIndexException;
import java.util.function.IntConsumer;

/**
 * What one leaf lists. One instance is reused from leaf to leaf.
 *
 * <p>Its entries come in three groups. The <em>clipped</em> are runs of large parts, and those of one part are adjacent. Then come
 * the small parts at home here, and last the <em>visitors</em>: small parts of other leaves whose box reaches in. Both of those are
 * listed whole. Beside the entries, it may have points, and polygons that cover it.
 */
public final class Leaf {
    private static final long NO_RECORD = -1;

    private final Boxes boxes = new Boxes();
    private final Entry entry = new Entry();
    private final LeafRecord record = new LeafRecord();
    private Tree tree;
    private long offset = NO_RECORD;
    private int firstPoint;
    private int endPoint;

    public Leaf(Tree tree) {
        this.tree = tree;
    }

    /** Becomes the leaf that a cursor stands on. */
    public Leaf read(Cursor cell) {
        moveTo(cell);
        return read();
    }

    /** The first half of {@link #read(Cursor)}, which reads nothing. */
    public void moveTo(Cursor cell) {
        long link = cell.link();
        if (tree != cell.tree()) {
            tree = cell.tree();
        }
        offset = Nodes.hasLists(link) ? Nodes.target(link) : NO_RECORD;
        firstPoint = cell.firstHome();
        endPoint = Nodes.isPointLeaf(link) ? cell.endHome() : firstPoint;
        boxes.setCell(cell.x(), cell.y(), cell.size());
    }

    /** Brings the start of the lists into the cache. The result means nothing, but must be used. */
    public int touch() {
        return offset == NO_RECORD ? 0 : LeafRecord.touch(tree, offset);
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
    public int firstPoint() {
        return firstPoint;
    }

    public int endPoint() {
        return endPoint;
    }

    public int entryCount() {
        return record.count;
    }

    public int clippedCount() {
        return record.clipped;
    }

    public int firstVisitor() {
        return record.firstVisitor;
    }

    /** The boxes of up to {@link Boxes#PAGE} entries from a multiple of that. The result is good until the next call. */
    public Boxes boxes(int base) {
        record.readBoxes(tree, base, boxes);
        return boxes;
    }

    /** The result is good until the next call. */
    public Entry entry(int index) {
        entry.ordinal = record.ordinal(tree.lists, index);
        entry.run = record.run(tree.lists, index);
        return entry;
    }

    /** The ordinal of an entry alone. */
    public int ordinal(int index) {
        return record.ordinal(tree.lists, index);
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
        long holding = 0;
        for (long left = among; left != 0; left &= left - 1) {
            holding |= Long.lowestOneBit(left)
                    * entry(base + Long.numberOfTrailingZeros(left)).cornerInside();
        }
        return holding;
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
