package io.gptree.format.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Where in the tree a part is listed, as numbers that rise in Z-order. A part's home has the odd mark after twice its
 * ordinal. A leaf that it visits has the even mark at twice that leaf's first ordinal. So all marks in a subtree lie from
 * twice its first ordinal to twice its end, and one search of a sorted list tells whether it may hold a part of that list.
 */
public final class Marks {
    /** Above every mark. */
    public static final long NONE = 1L << 32;

    public interface Visitor<E extends Exception> {
        void visit(int ordinal, long mark) throws E;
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
    public static <E extends Exception> void forEach(
            List<NodeCell> subRoots, Nodes nodes, Lists lists, Visitor<E> visitor) throws E {
        Deque<Long> pending = new ArrayDeque<>();
        subRoots.forEach(root -> pending.addLast(root.node()));
        for (Long node = pending.poll(); node != null; node = pending.poll()) {
            long link = nodes.link(node);
            for (int child = Integer.bitCount(Nodes.children(link)) - 1; child >= 0; child--) {
                pending.push(Nodes.target(link) + child);
            }
            if (Nodes.isLeaf(link)) {
                visitLeaf(link, Nodes.first(nodes.homes(node)), Nodes.end(nodes.homes(node)), lists, visitor);
            }
        }
    }

    private static <E extends Exception> void visitLeaf(long link, int first, int end, Lists lists, Visitor<E> visitor)
            throws E {
        int count = Nodes.hasLists(link) ? lists.entryCount(Nodes.target(link)) : 0;
        int previous = -1;
        for (int i = 0; i < count; i++) {
            int ordinal = lists.ordinal(Lists.entry(Nodes.target(link), count, i));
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
