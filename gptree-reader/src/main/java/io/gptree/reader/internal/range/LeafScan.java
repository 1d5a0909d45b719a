package io.gptree.reader.internal.range;

import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.EntryList;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.format.internal.tree.Overlaps;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.zone.RectangleZone;
import io.gptree.reader.internal.zone.Zone;

/**
 * Decides the parts of the leaves that a zone's rim crosses: by their boxes where it can, and else by refinement.
 * This is the refinement of the paper's Algorithm 4.
 *
 * <p>Much of the time goes in waiting for memory. So leaves, and then runs, are gathered in batches, and each batch is
 * first touched in a tight loop, whose cache misses overlap.
 */
final class LeafScan {
    private static final int LEAF_BATCH = 32;
    private static final int RUN_BATCH = 64;

    private static final int POINTS_PER_TOUCH = 8;

    private final SearchContext context;
    private final AcceptedParts accepted;
    private final Overlaps overlaps = new Overlaps();
    private final Run run = new Run();
    private final Leaf[] leaves = new Leaf[LEAF_BATCH];
    private final int[] leafFoci = new int[LEAF_BATCH];
    private int leafCount;
    private final EntryList undecided = new EntryList();
    private final int[] undecidedFoci = new int[RUN_BATCH];
    private int focus;
    private Zone zone = new RectangleZone();

    LeafScan(SearchContext context, AcceptedParts accepted) {
        this.context = context;
        this.accepted = accepted;
        for (int i = 0; i < LEAF_BATCH; i++) {
            leaves[i] = new Leaf(context.tree);
        }
    }

    void start(Zone queryZone) {
        zone = queryZone;
        leafCount = 0;
        undecided.clear();
    }

    void add(Cursor cell, int leafFocus) {
        leafFoci[leafCount] = leafFocus;
        leaves[leafCount].moveTo(cell);
        if (++leafCount == LEAF_BATCH) {
            scanLeaves();
        }
    }

    void finish() {
        scanLeaves();
        refine();
    }

    private void scanLeaves() {
        touchLeaves();
        for (int i = 0; i < leafCount; i++) {
            Leaf leaf = leaves[i].read();
            context.traceLeaf(leaf);
            focus = leafFoci[i];
            zone.focusOn(focus);
            for (int base = leaf.firstHome(); base < leaf.endPoint() && !accepted.isStopped(); base += Long.SIZE) {
                scanPoints(base, Math.min(leaf.endPoint() - base, Long.SIZE));
            }
            for (int base = 0; base < leaf.entryCount() && !accepted.isStopped(); base += Boxes.PAGE) {
                scanEntries(leaf, base);
            }
        }
        leafCount = 0;
    }

    private void touchLeaves() {
        long sum = 0;
        for (int i = 0; i < leafCount; i++) {
            sum += leaves[i].touch();
        }
        for (int i = 0; i < leafCount; i++) {
            Leaf leaf = leaves[i];
            int points = Math.min(leaf.endPoint() - leaf.firstHome(), Long.SIZE);
            long vertex = points > 0 ? context.parts.firstVertex(leaf.firstHome()) : 0;
            for (int point = 0; point < points; point += POINTS_PER_TOUCH) {
                sum += context.vertices.touch(vertex + point);
            }
            sum += context.parts.touchId(leaf.firstHome()) + context.parts.touchId(leaf.endHome());
        }
        context.touched = sum;
    }

    private void scanPoints(int first, int count) {
        long covered = zone.covered(context.vertices, context.parts.firstVertex(first), count, run.xy);
        accepted.addHomes(first, covered, true);
        for (int i = 0; context.trace != null && i < count; i++) {
            context.tracePart(first + i, (covered >>> i & 1) != 0, (zone.refined >>> i & 1) != 0);
        }
    }

    private void scanEntries(Leaf leaf, int base) {
        zone.compare(leaf.boxes(base), overlaps);
        long homes = (overlaps.inside | overlaps.piercing) & leaf.plainHomes(base);
        if (homes != 0) {
            accepted.addHomes(leaf.firstHome(), leaf.homeBits(base, homes), false);
        }
        for (long left = context.trace == null ? 0 : homes; left != 0; left &= left - 1) {
            context.tracePart(leaf.ordinal(base + Long.numberOfTrailingZeros(left)), true, false);
        }
        // Only a vertex in the box proves a hit. Without one, the part will be met elsewhere if it is a hit.
        for (long left = (overlaps.inside & Boxes.first(leaf.firstReplica() - base) | overlaps.piercing) & ~homes;
                left != 0;
                left &= left - 1) {
            Entry entry = leaf.entry(base + Long.numberOfTrailingZeros(left));
            if (entry.startsPath() || (overlaps.piercing & Long.lowestOneBit(left)) != 0) {
                addHit(entry, false);
            }
        }
        for (long left = overlaps.crossing; left != 0; left &= left - 1) {
            putOff(leaf.entry(base + Long.numberOfTrailingZeros(left)));
        }
        if (zone.learnsFromLeaf()) {
            refine();
        }
    }

    private void putOff(Entry entry) {
        if (!accepted.isSettled(entry.ordinal())) {
            undecidedFoci[undecided.add(entry)] = focus;
            if (undecided.size() == RUN_BATCH) {
                refine();
                zone.focusOn(focus);
            }
        }
    }

    private void refine() {
        context.touched = undecided.touch(context.vertices);
        for (int i = 0; i < undecided.size() && !accepted.isStopped(); i++) {
            Entry entry = undecided.get(i);
            if (!accepted.isSettled(entry.ordinal())) {
                zone.focusOn(undecidedFoci[i]);
                if (zone.isProvenHit(entry.load(context.vertices, run), entry.startsPath())) {
                    addHit(entry, true);
                } else {
                    context.tracePart(entry.ordinal(), false, true);
                }
            }
        }
        undecided.clear();
    }

    private void addHit(Entry entry, boolean refined) {
        if (entry.startsPart()) {
            accepted.addHome(entry.ordinal());
        } else {
            accepted.accept(entry.ordinal());
        }
        context.tracePart(entry.ordinal(), true, refined);
    }
}
