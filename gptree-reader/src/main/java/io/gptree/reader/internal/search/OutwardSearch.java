package io.gptree.reader.internal.search;

import io.gptree.reader.internal.metric.FlatMap;
import io.gptree.format.internal.IndexFile;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Run;
import io.gptree.reader.internal.filter.Screen;
/**
 * kNN from a point, for a small k. It starts in the point's own leaf and works outwards, on a {@link FlatMap}, and keeps a
 * shortlist of whatever may be among the nearest. Only that is measured exactly. Where too many tie, or the map ends too soon,
 * it gives up and leaves the query to the {@link NearestSearch}.
 */
abstract class OutwardSearch {
    static final int SHORTLIST = 320;

    private static final int MAX_PATH = 40;

    final IndexFile file;
    final Screen screen;
    final FlatMap map;
    final Run run = new Run();

    /** Nothing with a greater estimate matters. Negative once the search has given up. */
    double bound;

    private final Nodes nodes;
    private final long[] pathLinks = new long[MAX_PATH];

    /** The offsets of the middle of each cell on the way down. */
    private final double[] pathMiddles = new double[2 * MAX_PATH];

    private long visited;

    OutwardSearch(IndexFile file, Screen screen) {
        double magnitude = 0;
        for (NodeCell root : file.subRoots) {
            magnitude = Math.max(magnitude, Math.abs(root.x()) + Math.abs(root.y()) + 2 * root.size());
        }
        this.file = file;
        this.nodes = file.nodes;
        this.screen = screen;
        this.map = new FlatMap(magnitude);
    }

    /** Empties the shortlist. The list holds the features that are known to touch the point. */
    abstract void start(NearestList best);

    /** Whether a node, with this estimate, has been dealt with or need not be. */
    abstract boolean settles(long node, long link, double estimate);

    /** Takes a cell within the bound, to {@link #visit} now or later. The offsets are those of its middle. */
    abstract void reach(long node, double east, double north, double half, double estimate);

    /** Deals with whatever has been put off and has at most this estimate. */
    abstract void catchUp(double estimate);

    /** Takes a leaf. */
    abstract void scan(long node, long link, double east, double north, double half, double estimate);

    /** Brings the bound down as far as the shortlist allows. */
    abstract void tighten();

    abstract void measureExactly(Metric metric, NearestList best);

    /** Returns false, with the list as it was, if it gave up. */
    final boolean search(double x, double y, Metric metric, NearestList best) {
        if (!metric.flatten(x, y, best.limit(), map)) {
            return false;
        }
        bound = Math.min(map.wanted, map.edge);
        visited = 0;
        start(best);
        walk();
        tighten();
        if (bound < 0 || (bound == map.edge && bound < Double.POSITIVE_INFINITY)) {
            return false;
        }
        measureExactly(metric, best);
        return true;
    }

    final void giveUp() {
        bound = -1;
    }

    private void walk() {
        NodeCell nearest = null;
        double least = Double.POSITIVE_INFINITY;
        for (NodeCell root : file.subRoots) {
            double estimate = estimate(root);
            if (estimate < least) {
                least = estimate;
                nearest = root;
            }
        }
        if (nearest == null || least > bound || walkOutwards(nearest)) {
            return;
        }
        for (NodeCell root : file.subRoots) {
            double half = root.size() / 2;
            if (root.node() != nearest.node() && estimate(root) <= bound) {
                reach(root.node(), root.x() + half - map.x, root.y() + half - map.y, half, estimate(root));
            }
        }
        catchUp(Double.POSITIVE_INFINITY);
    }

    private double estimate(NodeCell cell) {
        double half = cell.size() / 2;
        return map.toBox(cell.x() + half - map.x, cell.y() + half - map.y, half, half);
    }

    /** Returns true if nothing outside the root can matter. */
    private boolean walkOutwards(NodeCell root) {
        double half = root.size() / 2;
        double east = root.x() + half - map.x;
        double north = root.y() + half - map.y;
        long node = root.node();
        int depth = 0;
        for (long link = nodes.link(node);
                depth < MAX_PATH && Nodes.hasChild(link, nearQuadrant(east, north));
                link = nodes.link(node)) {
            pathLinks[depth] = link;
            pathMiddles[2 * depth] = east;
            pathMiddles[2 * depth++ + 1] = north;
            node = Nodes.child(link, nearQuadrant(east, north));
            half /= 2;
            east -= Math.copySign(half, east);
            north -= Math.copySign(half, north);
        }
        double estimate = map.toBox(east, north, half, half);
        if (estimate <= bound) {
            reach(node, east, north, half, estimate);
        }
        while (!isDoneWithin(east, north, half)) {
            if (--depth < 0) {
                return false;
            }
            east = pathMiddles[2 * depth];
            north = pathMiddles[2 * depth + 1];
            visitFarChildren(pathLinks[depth], east, north, half);
            half *= 2;
        }
        return true;
    }

    /** By sign bits, since which way a descent turns cannot be predicted. */
    private static int nearQuadrant(double east, double north) {
        return (int) (Double.doubleToRawLongBits(east) >>> 63 | Double.doubleToRawLongBits(north) >>> 63 << 1);
    }

    /** Catches up as far as the sides of a cell round the point, and returns whether that is enough. */
    private boolean isDoneWithin(double east, double north, double half) {
        double room = Math.min((half - Math.abs(east)) * map.stretch, half - Math.abs(north));
        catchUp(room * Math.abs(room));
        return room * Math.abs(room) > bound;
    }

    final void visit(long node, double east, double north, double half, double estimate) {
        long link = nodes.link(node);
        nodes.checkProgress(node, 2 * half, ++visited);
        screen.deadline.tick();
        if (settles(node, link, estimate)) {
            return;
        }
        if (Nodes.isLeaf(link)) {
            scan(node, link, east, north, half, estimate);
        } else {
            visitChild(link, 0, east, north, half / 2);
            visitFarChildren(link, east, north, half / 2);
        }
    }

    private void visitFarChildren(long link, double east, double north, double childHalf) {
        int second = Math.abs(east) * map.stretch < Math.abs(north) ? 1 : 2;
        visitChild(link, second, east, north, childHalf);
        visitChild(link, second ^ 3, east, north, childHalf);
        visitChild(link, 3, east, north, childHalf);
    }

    /** Bit 0 of {@code far} picks the column that is farther from the point, and bit 1 the row. */
    private void visitChild(long link, int far, double east, double north, double childHalf) {
        int quadrant = nearQuadrant(east, north) ^ far;
        double childEast = east + ((quadrant & 1) * 2 - 1) * childHalf;
        double childNorth = north + ((quadrant & 2) - 1) * childHalf;
        double estimate = map.toBox(childEast, childNorth, childHalf, childHalf);
        if (estimate <= bound && Nodes.hasChild(link, quadrant)) {
            reach(Nodes.child(link, quadrant), childEast, childNorth, childHalf, estimate);
        }
    }
}
