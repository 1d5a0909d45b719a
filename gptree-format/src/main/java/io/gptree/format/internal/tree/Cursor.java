package io.gptree.format.internal.tree;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.storage.Limits;
import java.util.Arrays;

/**
 * Stands on one node of a tree, and knows its cell, which includes its west and south sides only. Quadrants are numbered in
 * Z-order: bit 0 is east, and bit 1 north. A cursor serves one thread and any number of trees, and stops a walk that a damaged
 * link has sent round in a circle.
 */
public final class Cursor {
    /** What a walk does at each cell. */
    public interface Visitor {
        /** Returns whether to go on to the cell's children. It must leave the cursor where it was. */
        boolean enter(Cursor cell);
    }

    private static final Box EVERYWHERE =
            new Box().set(-Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE);

    private final Box scratch = new Box();
    private Tree tree;
    /** For each level of the way here, the node, and in the two low bits its quadrant. */
    private long[] path = new long[32];

    private int depth;
    private long link;
    private int firstHome;
    private int endHome;
    private double x;
    private double y;
    private double size;
    private long moves;

    /** The last descent, whose first levels the next need not read again. -1 if it is of no use. */
    private int lastRoot = -1;

    private int lastColumn;
    private int lastRow;
    private int lastDepth;

    public Cursor(Tree tree) {
        this.tree = tree;
    }

    /** Makes ready for a new walk, of this tree or another. */
    public Cursor on(Tree next) {
        if (next != tree) {
            tree = next;
            lastRoot = -1;
        }
        moves = 0;
        return this;
    }

    /** Visits the whole tree, parents first and in Z-order. */
    public void walk(Visitor visitor) {
        walk(EVERYWHERE, visitor);
    }

    /** Visits the cells whose closed squares meet a box, from the lowest that holds it all. */
    public void walk(Box bounds, Visitor visitor) {
        // A side of the box that lies along a cell's west or south side meets the cell beyond it too.
        double west = Math.nextDown(bounds.minX);
        double south = Math.nextDown(bounds.minY);
        for (int i = 0; i < tree.roots.length; i++) {
            SubRoot root = tree.roots[i];
            if (root.contains(west, south) && root.contains(bounds.maxX, bounds.maxY)) {
                int column = root.column(west);
                int row = root.row(south);
                descend(
                        i,
                        column,
                        row,
                        root.levelShared(column ^ root.column(bounds.maxX) | row ^ root.row(bounds.maxY)));
                visit(bounds, visitor);
                return;
            } else if (bounds.intersects(tree.rootCell(i, scratch))) {
                moveToRoot(i);
                visit(bounds, visitor);
            }
        }
    }

    /** Visits this cell and those below it. */
    public void walkFromHere(Visitor visitor) {
        int start = depth;
        visit(EVERYWHERE, visitor);
        while (depth > start) {
            moveToParent();
        }
    }

    /** Goes from one child straight to the next, and ends at the last cell that it visited. */
    private void visit(Box bounds, Visitor visitor) {
        if (visitor.enter(this) && !isLeaf()) {
            int level = depth;
            long parent = link;
            double west = x;
            double south = y;
            double half = size / 2;
            for (int left = children() & bounds.quadrantsReached(west + half, south + half);
                    left != 0;
                    left &= left - 1) {
                moveBelow(level, parent, west, south, half, Integer.numberOfTrailingZeros(left));
                visit(bounds, visitor);
            }
        }
    }

    /** Goes to the leaf that holds a point. Returns false if none does. */
    public boolean seek(double px, double py) {
        for (int i = 0; i < tree.roots.length; i++) {
            if (tree.roots[i].contains(px, py)) {
                seekTowards(i, px, py);
                return isLeaf();
            }
        }
        return false;
    }

    /** Goes down from a sub-root as far as there are nodes, towards the point of it that is nearest to this one. */
    public void seekTowards(int root, double px, double py) {
        SubRoot from = tree.roots[root];
        descend(root, from.column(px), from.row(py), from.levels);
        while (depth >= from.levels && hasChild(quadrantOf(px, py))) {
            moveToChild(quadrantOf(px, py));
        }
    }

    /** The turns are the bits of a column and a row, so none need be predicted. */
    private void descend(int rootIndex, int column, int row, int lowestLevel) {
        SubRoot root = tree.roots[rootIndex];
        int level = rootIndex == lastRoot
                ? Math.min(Math.min(lastDepth, lowestLevel), root.levelShared(column ^ lastColumn | row ^ lastRow))
                : 0;
        lastRoot = -1;
        path[0] = root.node << 2;
        long at = tree.nodes.link(path[level] >> 2);
        for (; level < lowestLevel; level++) {
            int shift = root.levels - 1 - level;
            int quadrant = (column >> shift & 1) | (row >> shift & 1) << 1;
            if (!Nodes.hasChild(at, quadrant)) {
                break;
            }
            long child = Nodes.child(at, quadrant);
            path[level + 1] = child << 2 | quadrant;
            at = tree.nodes.link(child);
        }
        int steps = 1 << root.levels - level;
        x = root.x + (column & -steps) * root.step;
        y = root.y + (row & -steps) * root.step;
        size = steps * root.step;
        depth = level;
        lastRoot = rootIndex;
        lastColumn = column;
        lastRow = row;
        lastDepth = level;
        read();
    }

    public void moveToRoot(int root) {
        SubRoot cell = tree.roots[root];
        jump(cell.node, cell.x, cell.y, cell.size);
    }

    void jump(long node, double west, double south, double side) {
        lastRoot = -1;
        depth = 0;
        path[0] = node << 2;
        x = west;
        y = south;
        size = side;
        arrive();
    }

    /** For a child that exists. */
    public void moveToChild(int quadrant) {
        moveBelow(depth, link, x, y, size / 2, quadrant);
    }

    /** Goes to a child of the node at some level of the way here, given that one's link and corner. */
    private void moveBelow(int level, long parent, double west, double south, double half, int quadrant) {
        if (level + 1 == path.length) {
            path = Arrays.copyOf(path, 2 * path.length);
        }
        lastDepth = Math.min(lastDepth, level);
        depth = level + 1;
        path[depth] = Nodes.child(parent, quadrant) << 2 | quadrant;
        size = half;
        x = west + (quadrant & 1) * half;
        y = south + (quadrant >> 1) * half;
        arrive();
    }

    /** Returns the quadrant that it came from. */
    public int moveToParent() {
        int quadrant = (int) path[depth--] & 3;
        x -= (quadrant & 1) * size;
        y -= (quadrant >> 1) * size;
        size *= 2;
        read();
        return quadrant;
    }

    /** No walk comes to a node more than three times. */
    private void arrive() {
        if (size < Limits.MIN_CELL_SIZE / 2 || ++moves > 3 * tree.nodes.count()) {
            throw corrupt("the links do not form a tree");
        }
        read();
    }

    private void read() {
        link = tree.nodes.link(node());
        long homes = tree.nodes.homes(node(), link);
        firstHome = Nodes.first(homes);
        endHome = Nodes.end(homes);
        if ((firstHome | endHome | endHome - firstHome | tree.partCount - endHome) < 0) {
            throw corrupt("the ordinals are out of order");
        }
    }

    public double x() {
        return x;
    }

    public double y() {
        return y;
    }

    public double size() {
        return size;
    }

    public Box cell(Box into) {
        return into.setSquare(x, y, size);
    }

    /** The cell of a quadrant, whether or not it has a node. */
    public Box childCell(int quadrant, Box into) {
        return into.setSquare(x + (quadrant & 1) * (size / 2), y + (quadrant >> 1) * (size / 2), size / 2);
    }

    public int quadrantOf(double px, double py) {
        return (px >= x + size / 2 ? 1 : 0) | (py >= y + size / 2 ? 2 : 0);
    }

    /** The levels above this node, up to where the cursor started. */
    public int depth() {
        return depth;
    }

    /** A number that no other node has, below {@link Tree#nodeCount}. */
    public long node() {
        return path[depth] >> 2;
    }

    long link() {
        return link;
    }

    Tree tree() {
        return tree;
    }

    public boolean isLeaf() {
        return Nodes.isLeaf(link);
    }

    /** A bit for each quadrant that has a node. Any other holds no point of any part. */
    public int children() {
        return Nodes.children(link);
    }

    public boolean hasChild(int quadrant) {
        return Nodes.hasChild(link, quadrant);
    }

    /** The parts whose first vertex lies in the cell are those from this ordinal up to {@link #endHome}. */
    public int firstHome() {
        return firstHome;
    }

    public int endHome() {
        return endHome;
    }

    /** Whether the first vertex of some hole lies in the cell. */
    public boolean hasHoles() {
        return Nodes.hasHoles(link);
    }

    /** Yes only if holes start in the cell, and are all of one part. */
    public boolean hasOneHoledPart() {
        return (link & Nodes.ONE_HOLED_PART) != 0;
    }

    /** Whether no part is at home here, and all entries below are of the {@link #solePart}. */
    public boolean hasSolePart() {
        return Nodes.hasSolePart(link);
    }

    public int solePart() {
        return tree.nodes.solePart(node());
    }

    public CorruptIndexException corrupt(String problem) {
        return tree.corrupt(node(), problem);
    }
}
