package io.gptree.writer.internal.patch;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import java.util.ArrayList;
import java.util.List;

/** What is left of a base once some parts are gone. The work follows their number, and not the base's size. */
final class Survivors {
    /** A node with fewer gone parts at home is not worth a search's asking about. */
    private static final int WORTH_NOTING = 16;

    /** For west, south, east and north, the quadrants from that side on. */
    private static final int[][] OUTERMOST_FIRST = {{0, 2, 1, 3}, {0, 1, 2, 3}, {1, 3, 0, 2}, {2, 3, 0, 1}};

    private final IndexFile base;
    private final Packed gone;
    private final Cursor cursor;
    private final Leaf leaf;
    private final Run run = new Run();
    private final Box box = new Box();
    private final List<Long> dead = new ArrayList<>();

    /** Takes the ordinals in ascending order. */
    Survivors(IndexFile base, Packed gone) {
        this.base = base;
        this.gone = gone;
        this.cursor = new Cursor(base.tree);
        this.leaf = new Leaf(base.tree);
    }

    private int goneBelow(int ordinal) {
        return (int) gone.countUpTo(ordinal - 1L);
    }

    /** The highest nodes below which nothing is left, ascending. */
    long[] deadNodes() {
        for (int root = 0; root < base.tree.rootCount(); root++) {
            cursor.on(base.tree).moveToRoot(root);
            noteDead(false);
        }
        return dead.stream().mapToLong(Long::longValue).sorted().toArray();
    }

    /** Returns whether the cursor's node is dead, or false if neither that nor its parent is worth finding out. */
    private boolean noteDead(boolean parentMayBeDead) {
        int homes = cursor.endHome() - cursor.firstHome();
        int goneHomes = goneBelow(cursor.endHome()) - goneBelow(cursor.firstHome());
        boolean isDead = goneHomes == homes;
        if (goneHomes < WORTH_NOTING && !(isDead && parentMayBeDead)) {
            return false;
        }
        int before = dead.size();
        isDead = isDead && (!cursor.isLeaf() || leaf.read(cursor).ordinals().allMatch(gone::contains));
        for (int left = cursor.children(); left != 0; left &= left - 1) {
            cursor.moveToChild(Integer.numberOfTrailingZeros(left));
            isDead &= noteDead(isDead);
            cursor.moveToParent();
        }
        if (isDead && homes > 0) {
            dead.subList(before, dead.size()).clear();
            dead.add(cursor.node());
        }
        return isDead;
    }

    /** Grows a box round all that is left. */
    void extend(Box extent) {
        for (int side = 0; side < OUTERMOST_FIRST.length; side++) {
            for (int root = 0; root < base.tree.rootCount(); root++) {
                cursor.on(base.tree).moveToRoot(root);
                extend(extent, side);
            }
        }
    }

    private void extend(Box extent, int side) {
        if (reach(extent, side) >= Math.min(reach(cursor.cell(box), side), reach(base.summary.extent(), side))) {
            return;
        } else if (cursor.isLeaf()) {
            addLeaf(extent);
        }
        for (int quadrant : OUTERMOST_FIRST[side]) {
            if (cursor.hasChild(quadrant)) {
                cursor.moveToChild(quadrant);
                extend(extent, side);
                cursor.moveToParent();
            }
        }
    }

    private static double reach(Box of, int side) {
        return side == 0 ? -of.minX : side == 1 ? -of.minY : side == 2 ? of.maxX : of.maxY;
    }

    private void addLeaf(Box extent) {
        leaf.read(cursor);
        for (int ordinal = leaf.firstHome(); ordinal < leaf.endPoint(); ordinal++) {
            if (!gone.contains(ordinal)) {
                extent.add(run.load(base.vertices, base.parts.firstVertex(ordinal), 0)
                        .bounds(box));
            }
        }
        for (int i = 0; i < leaf.entryCount(); i++) {
            if (!gone.contains(leaf.ordinal(i))) {
                extent.add(leaf.entry(i).load(base.vertices, run).bounds(box));
            }
        }
    }
}
