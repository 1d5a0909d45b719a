package io.gptree.cli.inspect;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;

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

    private final IndexFile file;

    TreeStats(IndexFile file) {
        this.file = file;
        for (NodeCell root : file.subRoots) {
            visit(root, 1);
        }
    }

    /** The mean length of a leaf's boundary and uncertain lists together. */
    double meanLeaf() {
        return (boundaryEntries + uncertainEntries) / (double) Math.max(1, leaves);
    }

    private void visit(NodeCell cell, int depth) {
        file.nodes.checkProgress(cell.node(), cell.size(), ++nodes);
        height = Math.max(height, depth);
        long link = file.nodes.link(cell.node());
        if (!Nodes.isLeaf(link)) {
            cell.children(file.nodes).forEach(child -> visit(child, depth + 1));
            return;
        }
        long homes = file.nodes.homes(cell.node());
        long entries = Nodes.isPointLeaf(link) ? Nodes.end(homes) - Nodes.first(homes) : 0;
        long uncertain = 0;
        if (Nodes.hasLists(link)) {
            Lists lists = file.lists;
            long leaf = Nodes.target(link);
            entries += lists.entryCount(leaf);
            uncertain = lists.uncertainCount(leaf);
            for (long block = lists.nextInteriorBlock(leaf);
                    block != Lists.NONE;
                    block = lists.nextInteriorBlock(block)) {
                interiorEntries += lists.interiorCount(block);
            }
        }
        leaves++;
        boundaryEntries += entries - uncertain;
        uncertainEntries += uncertain;
        fullestLeaf = Math.max(fullestLeaf, entries);
    }
}
