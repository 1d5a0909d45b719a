package io.gptree.reader.internal.search;

import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.Leaf;

/** Finds the holes that start under a node. A range of ordinals misses them, since their shells may start elsewhere. */
public abstract class HoleWalk implements Cursor.Visitor {
    protected final SearchContext context;
    private final Leaf leaf;

    /** Not a lambda, since the first in a JVM takes milliseconds to link. */
    private final Cursor.Visitor eachHole = new Cursor.Visitor() {
        @Override
        public boolean enter(Cursor cell) {
            return cell.hasHoles() && takeHoles(cell);
        }
    };

    protected HoleWalk(SearchContext context) {
        this.context = context;
        this.leaf = new Leaf(context.tree);
    }

    /** Takes the one part under a node that has holes, and returns whether to be told where they start. */
    protected abstract boolean takeSolePart(int ordinal);

    protected abstract void takeHole(int ordinal, long firstVertex);

    @Override
    public final boolean enter(Cursor cell) {
        if (!cell.hasHoles()) {
            return false;
        } else if (cell.hasSolePart() || cell.hasOneHoledPart()) {
            if (takeSolePart(firstHoledPart(cell))) {
                cell.walkFromHere(eachHole);
            }
            return false;
        }
        return takeHoles(cell);
    }

    /** Follows one way down, and comes back. */
    private int firstHoledPart(Cursor cell) {
        if (cell.hasSolePart()) {
            return cell.solePart();
        }
        for (int base = 0, clipped = cell.isLeaf() ? leaf.read(cell).clippedCount() : 0;
                base < clipped;
                base += Boxes.PAGE) {
            long starts = leaf.startingHoles(base);
            if (starts != 0) {
                return leaf.ordinal(base + Long.numberOfTrailingZeros(starts));
            }
        }
        for (int left = cell.children(); left != 0; left &= left - 1) {
            cell.moveToChild(Integer.numberOfTrailingZeros(left));
            int part = cell.hasHoles() ? firstHoledPart(cell) : -1;
            cell.moveToParent();
            if (part >= 0) {
                return part;
            }
        }
        throw cell.corrupt("it is wrong about whether a hole starts in it");
    }

    private boolean takeHoles(Cursor cell) {
        for (int base = 0, clipped = cell.isLeaf() ? leaf.read(cell).clippedCount() : 0;
                base < clipped;
                base += Boxes.PAGE) {
            for (long left = leaf.startingHoles(base); left != 0; left &= left - 1) {
                context.deadline.tick();
                Entry entry = leaf.entry(base + Long.numberOfTrailingZeros(left));
                takeHole(entry.ordinal(), entry.firstVertex());
            }
        }
        return true;
    }
}
