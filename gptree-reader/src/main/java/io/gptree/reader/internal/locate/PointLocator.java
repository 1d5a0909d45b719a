package io.gptree.reader.internal.locate;

import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.Verdict;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parts that hold or touch a point, by one descent and one leaf.
 *
 * <p>A small polygon is listed whole, and a ray tells whether the point is in it. Of a large one the leaf has only the runs that
 * pass through, but it knows whether its own corner is inside. So only the segments that cross the way from there to the point matter.
 */
public final class PointLocator {
    private static final long NO_LEAF = -1;

    /** What is known of a large part: the way flips sides, the point is on its boundary, and the corner is inside. */
    private static final int FLIPS = 1;

    private static final int ON = Predicates.ON_SEGMENT;
    private static final int CORNER = 4;

    /** A bit for each state in which the part has the point. */
    private static final int HOLDING = 0xFF ^ 1 ^ 1 << (FLIPS | CORNER);

    private final SearchContext context;
    private final Cursor cursor;
    private final Leaf leaf;
    private final Run run = new Run();
    private final Covering covering = new Covering();

    private final int[] holders = new int[Boxes.PAGE + 1];
    private double x;
    private double y;
    /** The large part being scanned. */
    private int part;

    private int state;

    /** The line that was last found, whose other runs need no test. */
    private int lastLine;

    private @Nullable IntPredicate doneWith;
    private long lastLeaf = NO_LEAF;
    /** In a series, a bit for each entry of the last leaf whose part the caller is done with. */
    private long[] done = new long[1];

    public PointLocator(SearchContext context) {
        this.context = context;
        this.cursor = new Cursor(context.tree);
        this.leaf = new Leaf(context.tree);
    }

    /** Gives each ordinal once. */
    public void locate(double px, double py, IntConsumer found) {
        lastLeaf = NO_LEAF;
        locateNext(px, py, false, found);
    }

    /**
     * Starts a series of look-ups that need not give a part once the caller is done with it. Where many points fall in one
     * crowded leaf, each then scans only what the earlier ones have left.
     */
    public void startSeries(IntPredicate isDoneWith) {
        doneWith = isDoneWith;
        lastLeaf = NO_LEAF;
    }

    /** With {@code polygonsOnly}, points and lines may be passed over. */
    public void locateNext(double px, double py, boolean polygonsOnly, IntConsumer found) {
        x = px;
        y = py;
        if (!cursor.on(context.tree).seek(x, y)) {
            return;
        }
        boolean again = cursor.node() == lastLeaf && context.hasPolygons;
        lastLeaf = cursor.node();
        context.traceCell(cursor, Verdict.CROSSES);
        context.traceLeaf(leaf.read(cursor));
        if (again) {
            dropWhatIsDone(Objects.requireNonNull(doneWith));
        } else {
            startLeaf();
        }
        for (int i = 0; i < covering.count; i++) {
            report(covering.ordinals[i], true, false, found);
        }
        if (!polygonsOnly) {
            scanPoints(found);
        }
        part = -1;
        state = 0;
        lastLine = -1;
        for (int base = 0; base < leaf.entryCount(); base += Boxes.PAGE) {
            scanEntries(base, ~done[base / Boxes.PAGE], polygonsOnly, found);
        }
        if ((HOLDING >> state & 1) != 0) {
            report(part, true, false, found);
        }
    }

    private void startLeaf() {
        int pages = leaf.entryCount() / Boxes.PAGE + 1;
        if (done.length < pages) {
            done = new long[2 * pages];
        }
        Arrays.fill(done, 0, pages, 0);
        covering.count = 0;
        leaf.forEachCovering(covering);
    }

    private void dropWhatIsDone(IntPredicate isDone) {
        for (int base = 0; base < leaf.entryCount(); base += Boxes.PAGE) {
            for (long left = Boxes.first(leaf.entryCount() - base) & ~done[base / Boxes.PAGE];
                    left != 0;
                    left &= left - 1) {
                context.deadline.tick();
                if (isDone.test(
                        leaf.entry(base + Long.numberOfTrailingZeros(left)).ordinal())) {
                    done[base / Boxes.PAGE] |= Long.lowestOneBit(left);
                }
            }
        }
        for (int i = covering.count - 1; i >= 0; i--) {
            if (isDone.test(covering.ordinals[i])) {
                covering.ordinals[i] = covering.ordinals[--covering.count];
            }
        }
    }

    private void scanPoints(IntConsumer found) {
        long vertex = leaf.firstHome() < leaf.endPoint() ? context.parts.firstVertex(leaf.firstHome()) : 0;
        for (int ordinal = leaf.firstHome(); ordinal < leaf.endPoint(); ordinal++, vertex++) {
            report(ordinal, context.vertices.x(vertex) == x && context.vertices.y(vertex) == y, true, found);
        }
    }

    private void scanEntries(int base, long wanted, boolean polygonsOnly, IntConsumer found) {
        if ((wanted & Boxes.first(leaf.entryCount() - base)) == 0) {
            return;
        }
        context.deadline.tick();
        Boxes boxes = leaf.boxes(base);
        int column = boxes.column(x);
        int row = boxes.row(y);
        long around = boxes.meeting(column, row, column, row) & wanted;
        long clipped = context.hasPolygons ? Boxes.first(leaf.clippedCount() - base) & wanted : 0;
        if (clipped != 0) {
            scanLargeParts(base, boxes, clipped, around, found);
        }
        for (long left = around & ~clipped; left != 0; left &= left - 1) {
            Entry entry = leaf.entry(base + Long.numberOfTrailingZeros(left));
            if (entry.isRing()) {
                context.touched = context.parts.touchId(entry.ordinal());
                report(entry.ordinal(), entry.load(context.vertices, run).castRay(x, y) != 0, true, found);
            } else if (!polygonsOnly && entry.ordinal() != lastLine) {
                boolean hit = entry.load(context.vertices, run).passesThrough(x, y);
                lastLine = hit ? entry.ordinal() : lastLine;
                report(entry.ordinal(), hit, true, found);
            }
        }
    }

    /** Where features overlap, nothing about the next entry can be predicted. So each loop is of one kind of entry. */
    private void scanLargeParts(int base, Boxes boxes, long clipped, long around, IntConsumer found) {
        int column = boxes.column(x);
        int row = boxes.row(y);
        long onWay = boxes.onWayFromCorner(column, row, row) & clipped;
        long between = (onWay & ~around) == 0 ? 0 : boxes.westOf(column) & onWay & ~around;
        long flipping = 0;
        long touching = 0;
        for (long left = onWay & ~between; left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);
            long meeting = meetWay(leaf.entry(base + i), (around >>> i & 1) != 0);
            flipping |= (meeting & FLIPS) << i;
            touching |= meeting / ON << i;
        }
        for (long left = between; left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);
            flipping |= flipsBetween(leaf.entry(base + i)) << i;
        }
        long corners = leaf.holdingCorner(base, clipped);
        int held = 0;
        for (long left = flipping | touching | corners; left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);
            long known = (flipping >>> i & 1) * FLIPS | (touching >>> i & 1) * ON | (corners >>> i & 1) * CORNER;
            held = addToPart(leaf.ordinal(base + i), (int) known, held);
        }
        for (int i = 0; i < held; i++) {
            report(holders[i], true, false, found);
        }
    }

    private int meetWay(Entry entry, boolean isAround) {
        context.tracePart(entry.ordinal(), false, true);
        if (entry.isRing()) {
            return entry.load(context.vertices, run).meetWay(cursor.x(), cursor.y(), x, y);
        }
        return isAround && entry.load(context.vertices, run).passesThrough(x, y) ? ON : 0;
    }

    /** A run that lies wholly between the west side and the point crosses the way as often as its ends tell. */
    private long flipsBetween(Entry entry) {
        context.tracePart(entry.ordinal(), false, true);
        long first = entry.firstVertex();
        return entry.isRing() && (context.vertices.y(first) > y) != (context.vertices.y(first + entry.segments()) > y)
                ? 1
                : 0;
    }

    /** Adds to a part's state, with no branch. If the last part has ended and has the point, it joins the holders. */
    private int addToPart(int ordinal, int known, int held) {
        int isNext = (ordinal - part | part - ordinal) >> 31;
        int lastHolds = HOLDING >> state & isNext & 1;
        holders[held] = part;
        state &= ~isNext;
        state = state ^ known & FLIPS | known & (ON | CORNER);
        part = ordinal;
        return held + lastHolds;
    }

    private void report(int ordinal, boolean hit, boolean refined, IntConsumer found) {
        context.deadline.tick();
        if (hit) {
            found.accept(ordinal);
        }
        if (context.trace != null) {
            context.tracePart(ordinal, hit, refined || context.trace.outcomeOf(ordinal) == Trace.Outcome.REFINED_MISS);
        }
    }

    /** The polygons that cover the leaf. */
    private final class Covering implements IntConsumer {
        int[] ordinals = new int[8];
        int count;

        @Override
        public void accept(int ordinal) {
            if (count == ordinals.length) {
                if (count > context.parts.count()) {
                    throw leaf.corrupt("more polygons cover a leaf than the file has");
                }
                ordinals = Arrays.copyOf(ordinals, 2 * count);
            }
            ordinals[count++] = ordinal;
        }
    }
}
