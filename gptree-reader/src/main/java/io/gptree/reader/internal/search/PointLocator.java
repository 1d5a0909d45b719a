package io.gptree.reader.internal.search;

import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Predicates;
import io.gptree.format.internal.Run;
import io.gptree.format.internal.Summary;
import io.gptree.reader.internal.shape.Verdict;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Finds the parts that hold or touch a point, by one descent and one leaf. Allocates nothing. */
public final class PointLocator {

    private final IndexFile file;
    private final Nodes nodes;
    private final Lists lists;
    private final IntPredicate doneWith;
    private final Run run = new Run();
    private final Descent descent;
    private final CrowdScan crowd;
    private final boolean hasPolygons;
    private double x;
    private double y;
    private double cellX;
    private double cellY;
    private int column;
    private int row;
    private @Nullable Trace trace;

    /** In a series, what is left of the last leaf: the first entry of each part, or the complement of an IL ordinal. */
    private final IntArrayList pending = new IntArrayList();

    private long lastLeaf;
    private boolean isListed;

    public PointLocator(IndexFile file, IntPredicate doneWith) {
        this.doneWith = doneWith;
        this.file = file;
        this.nodes = file.nodes;
        this.lists = file.lists;
        this.descent = new Descent(nodes);
        this.crowd = new CrowdScan(file);
        this.hasPolygons = file.summary.has(Summary.HAS_POLYGONS);
    }

    /** Gives each ordinal once. */
    public void locate(double px, double py, IntConsumer found, @Nullable Trace tracing) {
        startSeries();
        locateNext(px, py, false, found, tracing);
    }

    /**
     * Starts a series of look-ups that need not give a part once the caller is done with it. Where many points fall in one
     * crowded leaf, each then scans only what the earlier ones have left.
     */
    public void startSeries() {
        lastLeaf = Lists.NONE;
    }

    public long wordsHeld() {
        return pending.capacity();
    }

    /** With {@code polygonsOnly}, points and lines may be passed over. */
    public void locateNext(double px, double py, boolean polygonsOnly, IntConsumer found, @Nullable Trace tracing) {
        x = px;
        y = py;
        trace = tracing;
        for (NodeCell root : file.subRoots) {
            if (root.contains(x, y)) {
                descend(root, polygonsOnly, found);
                break;
            }
        }
        trace = null;
    }

    private void descend(NodeCell root, boolean polygonsOnly, IntConsumer found) {
        descent.descend(root, x, y);
        // The loop is for the few trees that are deeper than a descent goes, and for a trace, which wants every cell.
        int level = trace == null ? descent.depth() : 0;
        double left = descent.west(level);
        double bottom = descent.south(level);
        double size = descent.size(level);
        long node = descent.node(level);
        long link = nodes.link(node);
        while (true) {
            if (trace != null) {
                trace.cell(left, bottom, size, Verdict.CROSSES);
            }
            if (Nodes.isLeaf(link)) {
                break;
            }
            size /= 2;
            int quadrant = (x >= left + size ? 1 : 0) | (y >= bottom + size ? 2 : 0);
            if (!Nodes.hasChild(link, quadrant)) {
                return;
            }
            left += (quadrant & 1) * size;
            bottom += (quadrant >> 1) * size;
            nodes.checkProgress(node, size, 0);
            node = Nodes.child(link, quadrant);
            link = nodes.link(node);
        }
        if (Nodes.isPointLeaf(link) && !polygonsOnly) {
            scanPoints(nodes.homes(node), found);
        }
        if (Nodes.hasLists(link)) {

            cellX = left;
            cellY = bottom;
            column = CellBox.step(x, left, size);
            row = CellBox.step(y, bottom, size);
            if (hasPolygons && isRevisited(Nodes.target(link))) {
                scanPending(Nodes.target(link), polygonsOnly, found);
            } else if (hasPolygons || trace != null) {
                scanInterior(Nodes.target(link), found);
                scanEntries(Nodes.target(link), polygonsOnly, found);
            } else {
                scanLines(Nodes.target(link), CellBox.at(column, row), found);
            }
        }
    }

    private void scanPoints(long homes, IntConsumer found) {
        long vertex = file.parts.firstVertex(Nodes.first(homes));
        for (int ordinal = Nodes.first(homes); ordinal < Nodes.end(homes); ordinal++, vertex++) {
            report(ordinal, file.vertices.x(vertex) == x && file.vertices.y(vertex) == y, true, found);
        }
    }

    private void scanInterior(long leaf, IntConsumer found) {
        for (long block = lists.nextInteriorBlock(leaf); block != Lists.NONE; block = lists.nextInteriorBlock(block)) {
            int count = lists.interiorCount(block);
            for (int i = 0; i < count; i++) {
                report(lists.interiorOrdinal(block, i), true, false, found);
            }
        }
    }

    /** With no corners to account for, only the boxes round the point matter. A leaf of long lines can have thousands. */
    private void scanLines(long leaf, long limits, IntConsumer found) {
        int count = lists.entryCount(leaf);
        int lastFound = -1;
        for (int base = 0; base < count; base += Long.SIZE) {
            for (long near = lists.passing(leaf, base, count, limits); near != 0; near &= near - 1) {
                long entry = Lists.entry(leaf, count, base + Long.numberOfTrailingZeros(near));
                if (run.loadShort(file.vertices, lists.run(entry)).passesThrough(x, y)
                        && lists.ordinal(entry) != lastFound) {
                    lastFound = lists.ordinal(entry);
                    found.accept(lastFound);
                }
            }
        }
    }

    private void scanEntries(long leaf, boolean polygonsOnly, IntConsumer found) {
        int count = lists.entryCount(leaf);
        int clipped = lists.clippedCount(leaf);
        int index = 0;
        if (clipped > CrowdScan.FEW_ENTRIES && trace == null) {
            crowd.scan(leaf, cellX, cellY, column, row, x, y, found);
            index = clipped;
        }
        while (index < clipped) {
            index = scanClippedPart(leaf, count, index, clipped, polygonsOnly, found);
        }
        for (; index < count; index++) {
            scanWholePart(leaf, count, index, polygonsOnly, found);
        }
    }

    private void scanWholePart(long leaf, int count, int index, boolean polygonsOnly, IntConsumer found) {
        long entry = Lists.entry(leaf, count, index);
        if (CellBox.contains(lists.box(leaf, index), column, row)) {
            long whole = lists.run(entry);
            boolean ring = Entry.has(whole, Entry.RING);
            if (ring || !polygonsOnly) {
                int cast = run.load(file.vertices, whole).castRay(x, y);
                report(lists.ordinal(entry), ring ? cast != 0 : cast == Predicates.ON_SEGMENT, true, found);
            }
        } else if (trace != null) {
            trace.part(lists.ordinal(entry), Trace.Outcome.FALSE_HIT);
        }
    }

    private boolean isRevisited(long leaf) {
        boolean again = leaf == lastLeaf;
        isListed &= again;
        lastLeaf = leaf;
        return again;
    }

    private void scanPending(long leaf, boolean polygonsOnly, IntConsumer found) {
        int count = lists.entryCount(leaf);
        int clipped = lists.clippedCount(leaf);
        if (!isListed) {
            pending.clear();
            lists.forEachPart(
                    leaf,
                    (ordinal, firstEntry) -> pending.addInt(firstEntry == Lists.INTERIOR ? ~ordinal : firstEntry));
            isListed = true;
        }
        for (int i = pending.size() - 1; i >= 0; i--) {
            int item = pending.getInt(i);
            if (doneWith.test(item < 0 ? ~item : lists.ordinal(Lists.entry(leaf, count, item)))) {
                pending.fastUnorderedRemove(i);
            } else if (item < 0) {
                report(~item, true, false, found);
            } else if (item < clipped) {
                scanClippedPart(leaf, count, item, clipped, polygonsOnly, found);
            } else {
                scanWholePart(leaf, count, item, polygonsOnly, found);
            }
        }
    }

    /**
     * Tests the runs of one large part. The leaf knows whether its corner is inside, so only the segments that cross
     * the way from there to the point matter. Returns the index of the next part's first entry.
     */
    private int scanClippedPart(long leaf, int count, int first, int end, boolean polygonsOnly, IntConsumer found) {
        int ordinal = lists.ordinal(Lists.entry(leaf, count, first));
        long firstRun = lists.run(Lists.entry(leaf, count, first));
        boolean ring = Entry.has(firstRun, Entry.RING);
        int next = endOfPart(leaf, count, first, end);
        long limits = ring ? CellBox.inRow(column, row) : polygonsOnly ? CellBox.NONE : CellBox.at(column, row);
        long orLimits = ring ? CellBox.onWestSide(row) : CellBox.NONE;
        boolean inside = Entry.has(firstRun, Entry.CORNER_INSIDE);
        boolean touched = false;
        boolean refined = false;
        for (int base = first; base < next; base += Long.SIZE) {
            for (long near = lists.passing(leaf, base, next, limits, orLimits); near != 0; near &= near - 1) {
                int index = base + Long.numberOfTrailingZeros(near);
                int meeting = meetWay(lists.box(leaf, index), lists.run(Lists.entry(leaf, count, index)));
                inside ^= ring && (meeting & 1) != 0;
                touched |= meeting >= Predicates.ON_SEGMENT;
                refined = true;
            }
        }
        report(ordinal, inside || touched, refined, found);
        return next;
    }

    /** Most leaves have one large part, which shows at once. */
    private int endOfPart(long leaf, int count, int first, int end) {
        int ordinal = lists.ordinal(Lists.entry(leaf, count, first));
        int next = lists.ordinal(Lists.entry(leaf, count, end - 1)) == ordinal ? end : first + 1;
        while (next < end && lists.ordinal(Lists.entry(leaf, count, next)) == ordinal) {
            next++;
        }
        return next;
    }

    /** As {@link Run#meetWay}, from the leaf's corner to the point. */
    private int meetWay(int box, long entryRun) {
        if (CellBox.minX(box) > 0 && CellBox.maxX(box) < column) {
            // Wholly between the west side and the point, so its ends alone tell how often it crosses the way.
            long start = Entry.firstVertex(entryRun);
            return (file.vertices.y(start) > y) != (file.vertices.y(start + Entry.segments(entryRun)) > y) ? 1 : 0;
        }
        run.load(file.vertices, entryRun);
        return (run.flips(cellX, cellY, x, y) ? 1 : 0)
                | (CellBox.contains(box, column, row) ? run.castRay(x, y) & Predicates.ON_SEGMENT : 0);
    }

    private void report(int ordinal, boolean hit, boolean refined, IntConsumer found) {
        if (hit) {
            found.accept(ordinal);
        }
        if (trace != null) {
            trace.part(ordinal, Trace.Outcome.of(hit, refined));
        }
    }
}
