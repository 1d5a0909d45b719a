package io.gptree.reader.internal.shape;

import io.gptree.format.internal.geometry.Box;
import java.util.Arrays;

/**
 * The query on a fine grid over its own box: one bit a cell for "an edge may touch this", and one for "inside". It
 * settles most points and boxes with a few loads.
 *
 * <p>Rounding does no harm. The map from coordinates to columns and rows never goes backwards, so a short edge stays
 * within the cells between its ends, and a long one is traced with a margin far above the error. An unmarked cell then
 * lies wholly on one side of every edge.
 */
public final class Raster {
    /** The bits of a cell's state. In a marked cell the other bit means nothing. */
    public static final int INSIDE = 1;

    public static final int MARKED = 2;

    private static final int MAX_SIDE = 1024;
    private static final int EDGES_PER_TICK = 64;
    private static final double MARGIN = 1e-6;

    /** An edge whose box is no thicker than this, in cells, marks all of its box. */
    private static final int THIN = 2;

    private final Box bounds = new Box();
    private long[] marked = new long[0];
    private long[] inside = new long[0];
    private long[] crossings = new long[0];
    private int side;
    private int words;
    private double scaleX;
    private double scaleY;

    /** The rows in which the polygon being drawn has crossings. */
    private int lowRow = MAX_SIDE;

    private int highRow = -1;

    void draw(Shape shape) {
        bounds.set(shape.bounds.minX, shape.bounds.minY, shape.bounds.maxX, shape.bounds.maxY);
        words = Math.min(
                MAX_SIDE / Long.SIZE, 1 + (int) Math.sqrt(shape.vertexCount() / 80.0) + shape.vertexCount() / 400);
        side = words * Long.SIZE;
        scaleX = Shape.gridScale(side, bounds.maxX - bounds.minX);
        scaleY = Shape.gridScale(side, bounds.maxY - bounds.minY);
        if (marked.length < side * words) {
            marked = new long[side * words];
            inside = new long[side * words];
            crossings = new long[side * words];
        }
        Arrays.fill(marked, 0, side * words, 0);
        Arrays.fill(inside, 0, side * words, 0);
        // The last drawing may have been cut off.
        Arrays.fill(crossings, 0, side * words, 0);
        lowRow = MAX_SIDE;
        highRow = -1;
        int polygon = 0;
        for (int path = 0; path < shape.pathCount(); path++) {
            int owner = shape.pathOwner(path);
            if (owner > polygon) {
                fill();
                polygon = owner;
            }
            for (int from = shape.pathStart(path); from < shape.pathEnd(path); from += 2 * EDGES_PER_TICK) {
                shape.deadline.tick();
                trace(shape.xy, from, Math.min(shape.pathEnd(path), from + 2 * EDGES_PER_TICK), owner >= 0);
            }
        }
        fill();
    }

    /** Marks a path's cells. For a ring, also notes where it passes into each row. */
    private void trace(double[] xy, int from, int to, boolean ring) {
        int column = column(xy[from]);
        int row = row(xy[from + 1]);
        int low = Math.min(lowRow, row);
        int high = Math.max(highRow, row);
        for (int at = from; at < to; at += 2) {
            int nextColumn = column(xy[at + 2]);
            int nextRow = row(xy[at + 3]);
            int left = Math.min(column, nextColumn);
            int right = Math.max(column, nextColumn);
            int bottom = Math.min(row, nextRow);
            int top = Math.max(row, nextRow);
            if (top - bottom <= THIN && (left ^ right) < Long.SIZE) {
                markShort(bottom, top, left, right, ring ? 1L : 0);
            } else if (right - left > THIN && top - bottom > THIN) {
                traceLong(xy, at, bottom, top, ring);
            } else {
                for (int r = bottom; r <= top; r++) {
                    mark(r, left, right, ring && r > bottom);
                }
            }
            low = Math.min(low, bottom);
            high = Math.max(high, top);
            column = nextColumn;
            row = nextRow;
        }
        if (ring) {
            lowRow = low;
            highRow = high;
        }
    }

    /**
     * The usual edge, in one word of up to three rows, with no loop whose length would have to be guessed. A ring's edge
     * from column 3 of row 5 to column 4 of row 7 gives:
     *
     * <pre>
     *          marked      crossings
     * row 7    ...##...    ...x....    last
     * row 6    ...##...    ...x....    second
     * row 5    ...##...    ........    first: an edge passes into every row but its lowest
     * </pre>
     *
     * In two rows, second and last are one word, and only the last line crosses. In one row, neither does.
     */
    private void markShort(int bottom, int top, int left, int right, long crossing) {
        long bits = -1L << left & -1L >>> ~right;
        int first = bottom * words + (left >>> 6);
        int second = Math.min(bottom + 1, top) * words + (left >>> 6);
        int last = top * words + (left >>> 6);
        marked[first] |= bits;
        marked[second] |= bits;
        marked[last] |= bits;
        crossings[second] ^= (crossing & (top - bottom) >> 1) << left;
        crossings[last] ^= (crossing & (bottom - top) >>> 31) << left;
    }

    private void traceLong(double[] xy, int at, int bottom, int top, boolean ring) {
        double u = (xy[at] - bounds.minX) * scaleX;
        double v = (xy[at + 1] - bounds.minY) * scaleY;
        double endU = (xy[at + 2] - bounds.minX) * scaleX;
        double slope = (endU - u) / ((xy[at + 3] - bounds.minY) * scaleY - v);
        int left = (int) Math.min(u, endU);
        int right = (int) Math.max(u, endU);
        for (int row = bottom; row <= top; row++) {
            double enters = u + (row - v) * slope;
            int from = (int) (Math.min(enters, enters + slope) - MARGIN);
            int to = (int) (Math.max(enters, enters + slope) + MARGIN);
            mark(row, Math.max(left, from), Math.min(right, to), ring && row > bottom);
        }
    }

    /** A crossing may be noted at any column of the span, since only unmarked cells are ever looked up. */
    private void mark(int row, int left, int right, boolean crossing) {
        int word = row * words + (left >>> 6);
        int last = row * words + (right >>> 6);
        crossings[word] ^= crossing ? 1L << left : 0;
        long bits = -1L << left;
        for (; word < last; word++) {
            marked[word] |= bits;
            bits = -1L;
        }
        marked[last] |= bits & -1L >>> ~right;
    }

    /** Turns one polygon's crossings into its inside, by a running parity along each row, and clears them. */
    private void fill() {
        long carry = 0;
        // Each row has an even number of crossings, so the carry is clear again at its end.
        for (int word = lowRow * words; word < (highRow + 1) * words; word++) {
            long parity = crossings[word];
            crossings[word] = 0;
            for (int shift = 1; shift < Long.SIZE; shift *= 2) {
                parity ^= parity << shift;
            }
            parity ^= carry;
            inside[word] |= parity;
            carry = parity >> 63;
        }
        lowRow = MAX_SIDE;
        highRow = -1;
    }

    /** For a point within the shape's bounds. */
    public int stateAt(double x, double y) {
        int column = column(x);
        int word = row(y) * words + (column >>> 6);
        return (int) (inside[word] >>> column & 1 | (marked[word] >>> column & 1) << 1);
    }

    /** The x of a point due east, in an unmarked cell, or infinity. */
    public double clearPointEastOf(double x, double y) {
        int column = column(x);
        int row = row(y) * words;
        long clear = ~marked[row + (column >>> 6)] & -1L << column;
        int found = (column & -Long.SIZE) + Long.numberOfTrailingZeros(clear);
        double east = bounds.minX + (found + 0.5) / scaleX;
        // Where the bounds are only a few doubles wide, the cell may hold none.
        boolean valid = east > x && east <= bounds.maxX && stateAt(east, y) < MARKED;
        return valid ? east : Double.POSITIVE_INFINITY;
    }

    /** A box that sticks out of the grid takes in a cell of the rim, and those are never inside and unmarked. */
    public Verdict classify(Box box) {
        if (!bounds.intersects(box)) {
            return Verdict.OUTSIDE;
        }
        int left = column(Math.max(box.minX, bounds.minX));
        int right = column(Math.min(box.maxX, bounds.maxX));
        int bottom = row(Math.max(box.minY, bounds.minY)) * words;
        int top = row(Math.min(box.maxY, bounds.maxY)) * words;
        long bits = -1L << left;
        for (int word = left >>> 6; word <= right >>> 6; word++) {
            // Most boxes are a few rows high, and these are read with no loop whose length would have to be guessed.
            long marks = marked[bottom + word]
                    | marked[Math.min(bottom + words, top) + word]
                    | marked[Math.max(top - words, bottom) + word]
                    | marked[top + word];
            long mask = word == right >>> 6 ? bits & -1L >>> ~right : bits;
            for (int row = bottom + 2 * words; row < top - words && (marks & mask) == 0; row += words) {
                marks |= marked[row + word];
            }
            if ((marks & mask) != 0) {
                return Verdict.CROSSES;
            }
            bits = -1L;
        }
        return (inside[bottom + (left >>> 6)] >>> left & 1) != 0 ? Verdict.INSIDE : Verdict.OUTSIDE;
    }

    /** The cells across a box's narrower side. */
    public double span(Box box) {
        return Math.min((box.maxX - box.minX) * scaleX, (box.maxY - box.minY) * scaleY);
    }

    private int column(double x) {
        return (int) ((x - bounds.minX) * scaleX);
    }

    private int row(double y) {
        return (int) ((y - bounds.minY) * scaleY);
    }
}
