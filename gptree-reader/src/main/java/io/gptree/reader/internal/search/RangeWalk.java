package io.gptree.reader.internal.search;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.reader.internal.filter.Screen;
import io.gptree.reader.internal.shape.Verdict;
import io.gptree.reader.internal.zone.RectangleZone;
import io.gptree.reader.internal.zone.Zone;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parts that meet a zone.
 *
 * <p>A part meets the zone in one of three ways: one of its paths starts in the zone, or its edges enter the zone, or it
 * is a polygon round a whole path of the query. A part's first vertex is in its home leaf, so a cell inside the zone is
 * just its run of ordinals, and its lists are read only where holes start. The second way is seen in a leaf that the
 * zone's rim crosses, which goes to the {@link LeafScan}. The third is a point look-up, which the caller makes first.
 */
final class RangeWalk implements HoleWalk.Visitor {
    private final IndexFile file;
    private final Nodes nodes;
    private final Matches matches;
    private final Screen screen;
    private final LeafScan leaves;
    private final HoleWalk holes;
    private final Descent descent;
    private final Box box = new Box();
    private long visited;
    private double zoneExtent;
    private Zone zone = new RectangleZone();
    private @Nullable Trace trace;

    RangeWalk(IndexFile file, Matches matches, Screen screen) {
        this.screen = screen;
        this.file = file;
        this.nodes = file.nodes;
        this.matches = matches;
        this.leaves = new LeafScan(file, matches);
        this.descent = new Descent(nodes);
        this.holes = new HoleWalk(file, this);
    }

    void walk(Zone queryZone, int focus, @Nullable Trace tracing) {
        zone = queryZone;
        trace = tracing;
        visited = 0;
        zoneExtent = zone.bounds.extent();
        matches.beginWalk();
        holes.start();
        leaves.start(zone, trace);
        Box bounds = zone.bounds;
        // A rim that lies along a cell's west or south side crosses the cell beyond it too.
        double west = Math.nextDown(bounds.minX);
        double south = Math.nextDown(bounds.minY);
        for (NodeCell root : file.subRoots) {
            if (trace == null && root.contains(west, south) && root.contains(bounds.maxX, bounds.maxY)) {
                descent.descend(root, west, south);
                int level = descent.levelHolding(bounds.maxX, bounds.maxY);
                visit(descent.node(level), descent.west(level), descent.south(level), descent.size(level), focus);
            } else if (bounds.intersects(box.setSquare(root.x(), root.y(), root.size()))) {
                visit(root.node(), root.x(), root.y(), root.size(), focus);
            }
        }
        leaves.finish();

        trace = null;
    }

    private void visit(long node, double x, double y, double size, int parentFocus) {
        long link = nodes.link(node);
        if (Nodes.hasSolePart(link) ? matches.isSettled(nodes.solePart(node)) : !screen.mayHaveMatch(node)) {
            return;
        }
        // A cell that is larger than the zone cannot be inside it, and there are at most four to a level.
        boolean onTheWay = size > zoneExtent && !Nodes.isLeaf(link);
        int focus = onTheWay ? parentFocus : zone.narrow(parentFocus, box.setSquare(x, y, size));
        Verdict verdict = onTheWay ? Verdict.CROSSES : classify(link, focus);
        if (trace != null) {
            trace.cell(x, y, size, verdict);
        }
        if (verdict == Verdict.INSIDE) {
            addSubtree(node);
            holes.walk(node);
        } else if (verdict == Verdict.CROSSES && Nodes.isLeaf(link)) {
            leaves.add(node, link, x, y, size, focus);
        } else if (verdict == Verdict.CROSSES) {
            nodes.checkProgress(node, size, ++visited);
            double half = size / 2;
            for (int left = Nodes.children(link) & zone.bounds.quadrantsReached(x + half, y + half);
                    left != 0 && !matches.isStopped();
                    left &= left - 1) {
                int quadrant = Integer.numberOfTrailingZeros(left);
                visit(Nodes.child(link, quadrant), x + (quadrant & 1) * half, y + (quadrant >> 1) * half, half, focus);
            }
        }
    }

    private Verdict classify(long link, int focus) {
        zone.focusOn(focus);
        return Nodes.isLeaf(link) ? zone.classifyLeaf(box) : zone.classifySubtree(box);
    }

    private void addSubtree(long node) {
        long homes = nodes.checkedHomes(node, matches.endOfSubtrees(), file.parts.count());
        int first = Nodes.first(homes);
        int end = Nodes.end(homes);

        if (first < end) {
            matches.addSubtree(first, end);
            if (trace != null) {
                trace.subtree(first, end);
            }
        }
    }

    @Override
    public boolean takeSolePart(int ordinal) {
        addHoleOf(ordinal);
        return false;
    }

    @Override
    public void takeHole(int ordinal, long firstVertex) {
        addHoleOf(ordinal);
    }

    private void addHoleOf(int ordinal) {
        screen.deadline.tick();
        matches.accept(ordinal);
        if (trace != null) {
            trace.part(ordinal, Trace.Outcome.TRUE_HIT);
        }
    }
}
