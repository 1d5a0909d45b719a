package io.gptree.reader.internal.search;

import io.gptree.format.internal.Limits;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;

/**
 * The way down from a sub-root towards a point, for up to 30 levels. The turns are the bits of the point's column and row in
 * the finest of them, so none need be predicted, and the levels that it shares with the last point are not read again.
 */
final class Descent {
    private static final int MAX_LEVELS = 30;

    private final Nodes nodes;
    private final long[] path = new long[MAX_LEVELS + 1];
    private NodeCell root = new NodeCell(0, 0, 1, -1);
    private int levels;

    /** The side of a cell of the finest level. */
    private double step;

    private double stepsPerUnit;
    private int column;
    private int row;
    private int depth;

    Descent(Nodes nodes) {
        this.nodes = nodes;
    }

    /** Goes as far down as there are nodes. From outside the sub-root, it goes towards the nearest point in it. */
    @SuppressWarnings("ReferenceEquality") // A file has one object for each sub-root.
    void descend(NodeCell from, double x, double y) {
        if (from != root) {
            startAt(from);
        }
        int newColumn = stepOf(x, root.x());
        int newRow = stepOf(y, root.y());
        int level = levelSharedWith(newColumn, newRow);
        column = newColumn;
        row = newRow;
        // In case a damaged link throws.
        depth = level;
        long node = path[level];
        for (long link = nodes.link(node);
                level < levels && Nodes.hasChild(link, turn(level));
                link = nodes.link(node)) {
            node = Nodes.child(link, turn(level));
            path[++level] = node;
        }
        depth = level;
    }

    /** Takes only so many levels that the side of every cell is an exact double. */
    private void startAt(NodeCell from) {
        double precision = Math.ulp(Math.max(Math.abs(from.x()), Math.abs(from.y())) + from.size());
        double finest = Math.max(precision, Limits.MIN_CELL_SIZE);
        root = from;
        levels = Math.max(0, Math.min(MAX_LEVELS, Math.getExponent(from.size()) - Math.getExponent(finest)));
        step = from.size() / (1 << levels);
        stepsPerUnit = 1 / step;
        path[0] = from.node();
        column = 0;
        row = 0;
        depth = 0;
    }

    /** Rounding can only make the first guess one too high. */
    private int stepOf(double coordinate, double min) {
        int guess = Math.max(0, Math.min((1 << levels) - 1, (int) ((coordinate - min) * stepsPerUnit)));
        return min + guess * step > coordinate && guess > 0 ? guess - 1 : guess;
    }

    /** The lowest level of the way whose cell also holds another point of the sub-root. */
    int levelHolding(double x, double y) {
        return levelSharedWith(stepOf(x, root.x()), stepOf(y, root.y()));
    }

    private int levelSharedWith(int otherColumn, int otherRow) {
        return Math.min(
                depth, Integer.numberOfLeadingZeros(otherColumn ^ column | otherRow ^ row) - Integer.SIZE + levels);
    }

    /** The level at which the way ends. The sub-root's is 0. */
    int depth() {
        return depth;
    }

    long node(int level) {
        return path[level];
    }

    /** The quadrant in which the way goes on from a level. */
    int turn(int level) {
        return (column >> levels - 1 - level & 1) | (row >> levels - 1 - level & 1) << 1;
    }

    double size(int level) {
        return (1 << levels - level) * step;
    }

    double west(int level) {
        return root.x() + (column & -1 << levels - level) * step;
    }

    double south(int level) {
        return root.y() + (row & -1 << levels - level) * step;
    }
}
