package io.gptree.format.internal.tree;

import java.util.Arrays;

/** Cells that a search has put off, for a cursor to come back to. */
public final class CellList {
    /** The x, y, size and node of each. A node's index is exact as a double. */
    private double[] cells = new double[4 * 16];

    private int length;

    public void clear() {
        length = 0;
    }

    public int size() {
        return length / 4;
    }

    /** Returns its index. */
    public int add(Cursor cell) {
        return add(cell.x(), cell.y(), cell.size(), cell.node());
    }

    /** As {@link #add}, for a child that exists. Its node is not read. */
    public int addChild(Cursor parent, int quadrant) {
        double half = parent.size() / 2;
        return add(
                parent.x() + (quadrant & 1) * half,
                parent.y() + (quadrant >> 1) * half,
                half,
                Nodes.child(parent.link(), quadrant));
    }

    private int add(double x, double y, double size, long node) {
        if (length == cells.length) {
            cells = Arrays.copyOf(cells, 2 * length);
        }
        cells[length++] = x;
        cells[length++] = y;
        cells[length++] = size;
        cells[length++] = (double) node;
        return length / 4 - 1;
    }

    /** Puts a cursor on a cell, which it then takes for a root. */
    public Cursor visit(int index, Cursor cursor) {
        int at = 4 * index;
        cursor.jump((long) cells[at + 3], cells[at], cells[at + 1], cells[at + 2]);
        return cursor;
    }
}
