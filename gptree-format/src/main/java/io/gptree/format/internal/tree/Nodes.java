package io.gptree.format.internal.tree;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;

/**
 * The flat node array. Siblings are adjacent, in Z-order, and come before their parent. Empty cells have no node.
 *
 * <pre>
 * 0 link (8)   8 first ordinal (4)   12 end ordinal (4)
 * link: bits 0-3 which children exist   4 point leaf   5 has lists   6 a hole starts in the cell
 *       7 sole part   8-62 first child, or offset of the lists   63 all holes that start in the cell are of one part
 * </pre>
 *
 * The ordinals are those of the parts whose first vertex lies in the cell: the parts at <em>home</em> there. Where
 * none is at home and only one part has entries below, as along a coast, that <em>sole part</em> stands in place of the
 * end ordinal. A search that has already found it can then pass the subtree by.
 */
public final class Nodes {
    public static final int BYTES = 16;

    public static final int HAS_HOLES = 1 << 6;

    public static final long ONE_HOLED_PART = 1L << 63;

    private static final int CHILDREN = 0xF;
    private static final int POINT_LEAF = 1 << 4;
    private static final int HAS_LISTS = 1 << 5;
    private static final int SOLE_PART = 1 << 7;
    private static final int TARGET_SHIFT = 8;
    private static final int ORDINALS_OFFSET = Long.BYTES;

    private final Region region;

    public Nodes(Region region) {
        this.region = region;
    }

    public long count() {
        return region.length() / BYTES;
    }

    public long link(long node) {
        return region.getLong(node * BYTES);
    }

    /** Both ordinals, for {@link #first} and {@link #end}. */
    long homes(long node, long link) {
        long ordinals = region.getLong(node * BYTES + ORDINALS_OFFSET);
        return hasSolePart(link) ? homes(first(ordinals), first(ordinals)) : ordinals;
    }

    public int solePart(long node) {
        int ordinal = end(region.getLong(node * BYTES + ORDINALS_OFFSET));
        if (ordinal < 0) {
            throw corrupt(node, "a negative ordinal");
        }
        return ordinal;
    }

    public static void write(Sink out, long link, long homes) throws IOException {
        out.reserve(BYTES).putLong(link).putLong(homes);
    }

    public static boolean hasSolePart(long link) {
        return (link & SOLE_PART) != 0;
    }

    public static long withSolePart(long link) {
        return link | SOLE_PART;
    }

    public static long homes(int first, int end) {
        return first | (long) end << 32;
    }

    public static int first(long homes) {
        return (int) homes;
    }

    public static int end(long homes) {
        return (int) (homes >>> 32);
    }

    public static long innerLink(int children, long firstChild, boolean hasHoles) {
        return children | (hasHoles ? HAS_HOLES : 0) | firstChild << TARGET_SHIFT;
    }

    /** The link of a leaf, with a negative offset where it has no lists. */
    public static long leafLink(boolean pointLeaf, long listsOffset) {
        return (pointLeaf ? POINT_LEAF : 0) | (listsOffset < 0 ? 0 : HAS_LISTS | listsOffset << TARGET_SHIFT);
    }

    /** The link of a node whose subtree was built apart and has now been given its place. */
    public static long relocate(long link, long firstNode, long listsOffset) {
        return link + ((isLeaf(link) ? (hasLists(link) ? listsOffset : 0) : firstNode) << TARGET_SHIFT);
    }

    public static boolean isLeaf(long link) {
        return (link & CHILDREN) == 0;
    }

    /** One bit for each quadrant that has a node. */
    public static int children(long link) {
        return (int) link & CHILDREN;
    }

    /** Quadrant bit 0 is east and bit 1 is north. */
    public static boolean hasChild(long link, int quadrant) {
        return (link >>> quadrant & 1) != 0;
    }

    public static long child(long link, int quadrant) {
        return target(link) + Integer.bitCount((int) link & ((1 << quadrant) - 1));
    }

    /** All parts at home in the leaf are points. They are on its boundary list without having entries. */
    public static boolean isPointLeaf(long link) {
        return (link & (POINT_LEAF | CHILDREN)) == POINT_LEAF;
    }

    public static boolean hasLists(long link) {
        return (link & (HAS_LISTS | CHILDREN)) == HAS_LISTS;
    }

    public static boolean hasHoles(long link) {
        return (link & HAS_HOLES) != 0;
    }

    public static long target(long link) {
        return (link & ~ONE_HOLED_PART) >>> TARGET_SHIFT;
    }

    CorruptIndexException corrupt(long node, String problem) {
        return region.corrupt(node * BYTES, problem);
    }
}
