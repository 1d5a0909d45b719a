package io.gptree.reader.internal.view;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.search.SearchContext;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.LongArrayList;

/** Asks one layer's tree which runs of the long parts a {@link PartCutter} must look at. */
final class Marking {
    /** With more holes than this in the box, it is quicker to go through all that a part has than to find each. */
    private static final int MOST_HOLES = 4096;

    /** In a leaf that so many lines of a grid cross, nearly every run is on one. */
    private static final int MOST_LINES = 16;

    /** With more along its lines, a grid is made coarser, by up to so many times. */
    private static final int MOST_LEAVES = 1 << 14;

    private static final int MOST_COARSENING = 8;

    private final SearchContext context;
    private final Box box;
    private final Box frame;
    private final Leaf leaf;
    private final Run run = new Run();
    private final Box bounds = new Box();
    private final LongArrayList runs = new LongArrayList();

    /** By ordinal, where the first hole of a long part starts. For any other part, that is beyond every vertex. */
    private final Long2LongHashMap firstHoles = new Long2LongHashMap(Long.MAX_VALUE);

    Marking(SearchContext context, Box box, Box frame) {
        this.context = context;
        this.box = box;
        this.frame = frame;
        this.leaf = new Leaf(context.tree);
    }

    /** Takes the width or height below which no hole is wanted: a power of two, or 0. */
    PartCutter.Marks mark(IntArrayList longParts, double leastHole) {
        longParts.forEachInt(ordinal -> {
            if (context.parts.hasHoles(ordinal)) {
                long hole = context.parts.firstHoleAfter(context.parts.firstVertex(ordinal));
                firstHoles.put(ordinal, context.parts.holeStart(hole));
            }
        });
        double side = leastHole;
        boolean listsHoles = firstHoles.isEmpty() || addStartsOfHoles();
        if (!listsHoles) {
            runs.clear();
        }
        if (!listsHoles && leastHole > 0) {
            side = addLargeHoles(leastHole);
            listsHoles = true;
        }
        addRunsAtFrame();
        long[] sorted = runs.toLongArray();
        Arrays.sort(sorted);
        return new PartCutter.Marks(sorted, listsHoles, side);
    }

    /** Returns false if they are too many. */
    private boolean addStartsOfHoles() {
        new Cursor(context.tree).walk(frame, cell -> {
            boolean goesOn = cell.hasHoles() && runs.size() <= MOST_HOLES;
            for (int base = 0; goesOn && cell.isLeaf() && base < leaf.read(cell).clippedCount(); base += Boxes.PAGE) {
                addRuns(base, leaf.startingHoles(base));
            }
            return goesOn;
        });
        return runs.size() <= MOST_HOLES;
    }

    /**
     * A hole that is as large as a grid's squares meets a line of it, so no cell between the lines is entered. Returns the side of the
     * squares: the least at which few enough leaves lie along the lines.
     */
    private double addLargeHoles(double leastSide) {
        double side = leastSide;
        while (side < MOST_COARSENING * leastSide && hasManyLeavesOnLines(side)) {
            side *= 2;
        }
        double chosen = side;
        new Cursor(context.tree).walk(frame, cell -> isOnLines(cell, chosen) && addHolesOnLines(cell, chosen));
        return side;
    }

    private boolean hasManyLeavesOnLines(double side) {
        int[] left = {MOST_LEAVES};
        new Cursor(context.tree).walk(frame, cell -> isOnLines(cell, side) && (left[0] -= cell.isLeaf() ? 1 : 0) >= 0);
        return left[0] < 0;
    }

    private boolean isOnLines(Cursor cell, double side) {
        context.deadline.tick();
        return (hasLine(cell, cell.x(), side) || hasLine(cell, cell.y(), side))
                && (!cell.hasSolePart() || firstHoles.containsKey(cell.solePart()));
    }

    /** Takes the cell's least x or y. */
    private static boolean hasLine(Cursor cell, double least, double side) {
        return cell.size() >= side || Thinning.floor(least, side) == least;
    }

    private boolean addHolesOnLines(Cursor cell, double side) {
        boolean hasColumns = hasLine(cell, cell.x(), side);
        boolean hasRows = hasLine(cell, cell.y(), side);
        for (int base = 0; cell.isLeaf() && base < leaf.read(cell).clippedCount(); base += Boxes.PAGE) {
            long onLines = cell.size() > MOST_LINES * side
                    ? -1
                    : meetingLines(leaf.boxes(base), (int) Math.max(1, cell.size() / side), hasColumns, hasRows);
            for (long left = onLines & Boxes.first(leaf.clippedCount() - base); left != 0; left &= left - 1) {
                Entry entry = leaf.entry(base + Long.numberOfTrailingZeros(left));
                if (entry.firstVertex() >= firstHoles.get(entry.ordinal()) && !isSmallRing(entry, side)) {
                    runs.addLong(PartCutter.markOf(entry.firstVertex(), 0));
                }
            }
        }
        return true;
    }

    /** So many lines run each way through a leaf, of which the first are its west and south sides. */
    private static long meetingLines(Boxes boxes, int lines, boolean hasColumns, boolean hasRows) {
        long meeting = 0;
        for (int step = 0; step < Boxes.STEPS; step += Boxes.STEPS / lines) {
            meeting |= (hasColumns ? boxes.meeting(step, 0, step, Boxes.LAST) : 0)
                    | (hasRows ? boxes.meeting(0, step, Boxes.LAST, step) : 0);
        }
        return meeting;
    }

    /** Most holes are one run. */
    private boolean isSmallRing(Entry entry, double side) {
        if (!entry.startsPath()) {
            return false;
        }
        double[] xy = entry.load(context.vertices, run).xy;
        return xy[0] == xy[run.end()]
                && xy[1] == xy[run.end() + 1]
                && run.bounds(bounds).extent() < side;
    }

    private void addRunsAtFrame() {
        new Cursor(context.tree).walk(frame, cell -> {
            context.deadline.tick();
            boolean isCrossed = !box.contains(cell.cell(bounds));
            for (int base = 0;
                    isCrossed && cell.isLeaf() && base < leaf.read(cell).clippedCount();
                    base += Boxes.PAGE) {
                addRuns(base, leaf.boxes(base).meeting(frame) & Boxes.first(leaf.clippedCount() - base));
            }
            return isCrossed;
        });
    }

    private void addRuns(int base, long entries) {
        for (long left = entries; left != 0; left &= left - 1) {
            Entry entry = leaf.entry(base + Long.numberOfTrailingZeros(left));
            runs.addLong(PartCutter.markOf(entry.firstVertex(), entry.segments()));
        }
    }
}
