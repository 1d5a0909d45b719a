package io.gptree.reader.internal.search;

import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.Leaf;

/** Finds the holes that start under a node. A range of ordinals misses them, since their shells may start elsewhere. */
public abstract class HoleWalk implements Cursor.Visitor {
    private final SearchContext context;
    private final Leaf leaf;

    protected HoleWalk(SearchContext context) {
        this.context = context;
        this.leaf = new Leaf(context.tree);
    }

    /** Takes the one part under a node that has holes, and returns whether to be told where they start. */
    protected abstract boolean takeSolePart(int ordinal);

    protected abstract void takeHole(int ordinal, long firstVertex);

    @Override
    public final boolean enter(Cursor cell) {
        if (!cell.hasHoles() || (cell.hasSolePart() && !takeSolePart(cell.solePart()))) {
            return false;
        }
        for (int i = 0, clipped = cell.isLeaf() ? leaf.read(cell).clippedCount() : 0; i < clipped; i++) {
            context.deadline.tick();
            Entry entry = leaf.entry(i);
            if (entry.startsHole()) {
                takeHole(entry.ordinal(), entry.firstVertex());
            }
        }
        return true;
    }
}
