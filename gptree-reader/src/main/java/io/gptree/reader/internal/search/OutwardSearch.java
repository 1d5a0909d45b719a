package io.gptree.reader.internal.search;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Run;
import io.gptree.reader.internal.filter.Screen;
import io.gptree.reader.internal.metric.FlatMap;
import io.gptree.reader.internal.metric.Metric;

/**
 * kNN from a point, for a small k. It starts in the point's own leaf and works outwards, on a {@link FlatMap}, and keeps a
 * shortlist of whatever may be among the nearest. Only that is measured exactly. Where too many tie, or the map ends too soon,
 * it gives up and leaves the query to the {@link NearestSearch}.
 */
abstract class OutwardSearch {
    static final int SHORTLIST = 320;

    /** From so many times a tree's width away, the estimates are apt to tie. */
    private static final double FAR = 1024;

    final IndexFile file;
    final Screen screen;
    final FlatMap map;
    final Run run = new Run();

    /** Nothing with a greater estimate matters. Negative once the search has given up. */
    double bound;

    private final Nodes nodes;
    private final Descent descent;

    private long visited;

    OutwardSearch(IndexFile file, Screen screen) {
        double magnitude = 0;
        for (NodeCell root : file.subRoots) {
            magnitude = Math.max(magnitude, Math.abs(root.x()) + Math.abs(root.y()) + 2 * root.size());
        }
        this.file = file;
        this.nodes = file.nodes;
        this.descent = new Descent(nodes);
        this.screen = screen;
        this.map = new FlatMap(magnitude);
    }

    /** Empties the shortlist. The list holds the features that are known to touch the point. */
    abstract void start(NearestList best);

    /** Whether so few features pass the filter that all have been taken, with no walk. */
    boolean takesAll() {
        return false;
    }

    /** Whether a node, with this estimate, has been dealt with or need not be. */
    abstract boolean settles(long node, long link, double estimate);

    /** Takes a cell, to {@link #visit} now or later. The offsets are those of its middle. */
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
        if (!takesAll()) {
            walk();
        }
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
        if (nearest == null || least > bound) {
            return;
        }
        double far = FAR * nearest.size();
        if (least > far * far) {
            giveUp();
            return;
        }
        if (walkOutwards(nearest)) {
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
        descent.descend(root, map.x, map.y);
        for (int level = descent.depth(); level >= 0; level--) {
            double half = descent.size(level) / 2;
            double east = descent.west(level) + half - map.x;
            double north = descent.south(level) + half - map.y;
            if (level < descent.depth()) {
                reachOthers(nodes.link(descent.node(level)), descent.turn(level), east, north, half / 2);
            } else {
                reach(descent.node(level), east, north, half, map.toBox(east, north, half, half));
            }
            // The square of the way to the cell's nearest side, and negative from outside it.
            double room = Math.min((half - Math.abs(east)) * map.stretch, half - Math.abs(north));
            room *= Math.abs(room);
            catchUp(room);
            if (room > bound) {
                return true;
            }
        }
        return false;
    }

    /** By sign bits, since which way a descent turns cannot be predicted. */
    private static int nearQuadrant(double east, double north) {
        return (int) (Double.doubleToRawLongBits(east) >>> 63 | Double.doubleToRawLongBits(north) >>> 63 << 1);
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
            reachChild(link, nearQuadrant(east, north), east, north, half / 2);
            reachOthers(link, nearQuadrant(east, north), east, north, half / 2);
        }
    }

    /** Takes the three quadrants other than the nearest, in order of distance. */
    private void reachOthers(long link, int nearest, double east, double north, double childHalf) {
        int second = Math.abs(east) * map.stretch < Math.abs(north) ? 1 : 2;
        reachChild(link, nearest ^ second, east, north, childHalf);
        reachChild(link, nearest ^ second ^ 3, east, north, childHalf);
        reachChild(link, nearest ^ 3, east, north, childHalf);
    }

    private void reachChild(long link, int quadrant, double east, double north, double childHalf) {
        double childEast = east + ((quadrant & 1) * 2 - 1) * childHalf;
        double childNorth = north + ((quadrant & 2) - 1) * childHalf;
        double estimate = map.toBox(childEast, childNorth, childHalf, childHalf);
        if (estimate <= bound && Nodes.hasChild(link, quadrant)) {
            reach(Nodes.child(link, quadrant), childEast, childNorth, childHalf, estimate);
        }
    }
}
