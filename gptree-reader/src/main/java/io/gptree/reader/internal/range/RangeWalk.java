package io.gptree.reader.internal.range;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.reader.internal.search.HoleWalk;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.Verdict;
import io.gptree.reader.internal.zone.RectangleZone;
import io.gptree.reader.internal.zone.Zone;
import java.util.Arrays;

/**
 * Finds the parts that meet a zone.
 * It is the paper's Algorithm 4, and over a {@code BufferZone} its Algorithm 5.
 *
 * <p>A part meets the zone in one of three ways: one of its paths starts in the zone, or its edges enter the zone, or it
 * is a polygon round a whole path of the query. A part's first vertex is in its home leaf, so a cell inside the zone is
 * just its range of ordinals, and its lists are read only where holes start. The second way is seen in a leaf that the
 * zone's rim crosses, which goes to the {@link LeafScan}. The third is a point look-up, which the caller makes first.
 */
final class RangeWalk implements Cursor.Visitor {
    private final SearchContext context;
    private final AcceptedParts accepted;
    private final Cursor cursor;
    private final LeafScan leaves;
    private final Holes holes;
    private final Box box = new Box();
    private Zone zone = new RectangleZone();
    private double zoneExtent;
    /** The {@link Zone#narrow focus} that each level inherits. */
    private int[] foci = new int[40];

    private int firstFocus;
    private int firstDepth;

    RangeWalk(SearchContext context, AcceptedParts accepted) {
        this.context = context;
        this.accepted = accepted;
        this.cursor = new Cursor(context.tree);
        this.leaves = new LeafScan(context, accepted);
        this.holes = new Holes();
    }

    void walk(Zone queryZone, int focus) {
        zone = queryZone;
        zoneExtent = zone.bounds.extent();
        firstFocus = focus;
        firstDepth = Integer.MAX_VALUE;

        leaves.start(zone);
        cursor.on(context.tree).walk(zone.bounds, this);
        leaves.finish();
    }

    @Override
    public boolean enter(Cursor cell) {
        firstDepth = Math.min(firstDepth, cell.depth());
        if (accepted.isStopped()
                || (cell.hasSolePart() ? accepted.isSettled(cell.solePart()) : !context.filter.mayHaveMatch(cell))) {
            return false;
        }
        int focus = cell.depth() == firstDepth ? firstFocus : foci[cell.depth()];
        Verdict verdict = Verdict.CROSSES;
        // A cell that is larger than the zone cannot be inside it, and there are at most four to a level.
        if (cell.size() <= zoneExtent || cell.isLeaf()) {
            focus = zone.narrow(focus, cell.cell(box));
            zone.focusOn(focus);
            verdict = zone.classifyCell(box, cell.isLeaf());
        }
        context.traceCell(cell, verdict);
        if (verdict == Verdict.INSIDE) {
            takeWhole(cell);
        } else if (verdict == Verdict.CROSSES && cell.isLeaf()) {
            leaves.add(cell, focus);
        } else if (verdict == Verdict.CROSSES) {
            if (cell.depth() + 1 == foci.length) {
                foci = Arrays.copyOf(foci, 2 * foci.length);
            }
            foci[cell.depth() + 1] = focus;
            return true;
        }
        return false;
    }

    private void takeWhole(Cursor cell) {
        if (cell.firstHome() < cell.endHome()) {
            accepted.addSubtree(cell);
        }
        if (cell.hasHoles()) {
            cell.walkFromHere(holes);
        }
    }

    private final class Holes extends HoleWalk {
        Holes() {
            super(RangeWalk.this.context);
        }

        @Override
        protected boolean takeSolePart(int ordinal) {
            takeHole(ordinal, 0);
            return false;
        }

        @Override
        protected void takeHole(int ordinal, long firstVertex) {
            context.deadline.tick();
            accepted.accept(ordinal);
            context.tracePart(ordinal, true, false);
        }
    }
}
