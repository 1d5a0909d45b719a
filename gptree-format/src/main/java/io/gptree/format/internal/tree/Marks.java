package io.gptree.format.internal.tree;

/**
 * Where in the tree a part is listed, as numbers that rise in Z-order. A part's home has the odd mark after twice its
 * ordinal. A leaf that it visits has the even mark at twice that leaf's first ordinal. So all marks in a subtree lie from
 * twice its first ordinal to twice its end, and one search of a sorted list tells whether it may hold a part of that list.
 */
public final class Marks {
    /** Above every mark. */
    public static final long NONE = 1L << 32;

    public interface Visitor {
        void visit(int ordinal, long mark);
    }

    private Marks() {}

    public static long ofHome(int ordinal) {
        return 2L * ordinal + 1;
    }

    /** The least mark of a subtree from its first ordinal, or the greatest from its end. */
    public static long ofEdge(int ordinal) {
        return 2L * ordinal;
    }

    /** The first ordinal whose home is not before a mark. */
    public static long ordinalAt(long mark) {
        return mark >> 1;
    }

    /** Visits every mark of every part, in ascending order. One may come more than once. */
    public static void forEach(Tree tree, Visitor visitor) {
        Leaf leaf = new Leaf(tree);
        new Cursor(tree).walk(cell -> {
            if (cell.isLeaf()) {
                visitLeaf(leaf.read(cell), cell.firstHome(), cell.endHome(), visitor);
            }
            return true;
        });
    }

    private static void visitLeaf(Leaf leaf, int first, int end, Visitor visitor) {
        int previous = -1;
        for (int i = 0; i < leaf.entryCount(); i++) {
            int ordinal = leaf.entry(i).ordinal();
            if (ordinal != previous && (ordinal < first || ordinal >= end)) {
                visitor.visit(ordinal, ofEdge(first));
            }
            previous = ordinal;
        }
        for (int ordinal = first; ordinal < end; ordinal++) {
            visitor.visit(ordinal, ofHome(ordinal));
        }
    }
}
