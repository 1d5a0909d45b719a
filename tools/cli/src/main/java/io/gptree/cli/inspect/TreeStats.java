package io.gptree.cli.inspect;

import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.format.internal.tree.Tree;

/** The shape of a tree, from one walk over all of it. */
final class TreeStats {
    int height;
    long nodes;
    long leaves;
    long boundaryEntries;
    long uncertainEntries;

    /** As the leaves see them: a shared block counts once for each leaf that links to it. */
    long interiorEntries;

    long fullestLeaf;

    TreeStats(Tree tree) {
        Leaf leaf = new Leaf(tree);
        new Cursor(tree).walk(cell -> {
            nodes++;
            height = Math.max(height, cell.depth() + 1);
            if (cell.isLeaf()) {
                count(leaf.read(cell));
            }
            return true;
        });
    }

    /** The mean length of a leaf's boundary and uncertain lists together. */
    double meanLeaf() {
        return (boundaryEntries + uncertainEntries) / (double) Math.max(1, leaves);
    }

    private void count(Leaf leaf) {
        long entries = (long) leaf.endPoint() - leaf.firstHome() + leaf.entryCount();
        int uncertain = leaf.entryCount() - leaf.firstReplica();
        leaf.forEachCovering(polygon -> interiorEntries++);
        leaves++;
        boundaryEntries += entries - uncertain;
        uncertainEntries += uncertain;
        fullestLeaf = Math.max(fullestLeaf, entries);
    }
}
