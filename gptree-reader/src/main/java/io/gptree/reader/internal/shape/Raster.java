package io.gptree.reader.internal.shape;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Overlaps;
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
    private static final int THIN = 3;

    /** The marks are held once more for each of 2, 4 and 8 rows together, so that two loads cover a box's rows. */
    private static final int LEVELS = 4;

    private static final int TALLEST = 1 << LEVELS - 1;

    /** Columns and rows in fixed point have so many bits of fraction, of which the lower half may be wrong. */
    private static final int FRACTION = 32;

    private static final long DOUBT = 1L << FRACTION / 2;
    private static final int MAX_LEAF_CELLS = 1 << 24;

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
                MAX_SIDE / Long.SIZE, 1 + (int) Math.sqrt(shape.vertexCount() / 200.0) + shape.vertexCount() / 600);
        side = words * Long.SIZE;
        scaleX = Shape.gridScale(side, bounds.maxX - bounds.minX);
        scaleY = Shape.gridScale(side, bounds.maxY - bounds.minY);
        if (inside.length < side * words) {
            marked = new long[LEVELS * side * words];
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
        for (int level = 1; level < LEVELS; level++) {
            joinRows(level * side * words, (level - 1) * side * words, words << level - 1);
        }
    }

    private void joinRows(int to, int from, int apart) {
        for (int word = 0; word < side * words - apart; word++) {
            marked[to + word] = marked[from + word] | marked[from + word + apart];
        }
    }

    /** Marks a path's cells. For a ring, also notes where it passes into each column. */
    private void trace(double[] xy, int from, int to, boolean ring) {
        int column = column(xy[from]);
        int row = row(xy[from + 1]);
        int low = Math.min(lowRow, row);
        int high = Math.max(highRow, row);
        for (int at = from; at < to; at += 2) {
            int nextColumn = column(xy[at + 2]);
            int nextRow = row(xy[at + 3]);
            int bottom = Math.min(row, nextRow);
            int top = Math.max(row, nextRow);
            if (top - bottom <= THIN && (column ^ nextColumn) < Long.SIZE) {
                markShort(bottom, top, Math.min(column, nextColumn), Math.max(column, nextColumn), ring ? -1L : 0);
            } else {
                traceLong(xy, at, bottom, top, ring ? -1L : 0);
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
     * The usual edge, in one word of up to four rows, with no loop whose length would have to be guessed. A ring's edge from column 3
     * of row 5 to column 5 of row 6 gives:
     *
     * <pre>
     *          marked      crossings
     * row 6    ...###..    ....xx..    it passes into every column but its first
     * row 5    ...###..    ........
     * </pre>
     */
    private void markShort(int bottom, int top, int left, int right, long ring) {
        long bits = -1L << left & -1L >>> ~right;
        int first = bottom * words + (left >>> 6);
        int last = top * words + (left >>> 6);
        marked[first] |= bits;
        marked[Math.min(first + words, last)] |= bits;
        marked[Math.max(last - words, first)] |= bits;
        marked[last] |= bits;
        crossings[last] ^= bits & bits - 1 & ring;
    }

    /** A crossing may be noted at any marked row of its column, since only unmarked cells are ever looked up. */
    private void traceLong(double[] xy, int at, int bottom, int top, long ring) {
        double u = (xy[at] - bounds.minX) * scaleX;
        double v = (xy[at + 1] - bounds.minY) * scaleY;
        double endU = (xy[at + 2] - bounds.minX) * scaleX;
        double slope = (endU - u) / ((xy[at + 3] - bounds.minY) * scaleY - v);
        int left = Math.min((int) u, (int) endU);
        int right = Math.max((int) u, (int) endU);
        boolean isFlat = top - bottom <= 1;
        boolean goesEast = slope >= 0;
        double west = isFlat ? left : (goesEast ? 0 : slope) - MARGIN + u + (bottom - v) * slope;
        double width = isFlat ? right - left : Math.abs(slope) + 2 * MARGIN;
        int crossed = goesEast ? left : right;
        for (int row = bottom; row <= top; row++) {
            double enters = isFlat ? west : west + (row - bottom) * slope;
            int from = Math.max(left, (int) enters);
            int to = Math.min(right, (int) (enters + width));
            mark(row, from, to, goesEast ? crossed : from, goesEast ? to : crossed, ring);
            crossed = goesEast ? to : from;
        }
    }

    /** Marks a span, and notes crossings in its columns after one, up to another. */
    private void mark(int row, int left, int right, int after, int upTo, long ring) {
        if ((left ^ right) < Long.SIZE) {
            marked[row * words + (left >>> 6)] |= -1L << left & -1L >>> ~right;
            crossings[row * words + (left >>> 6)] ^= (-2L << after ^ -2L << upTo) & ring;
            return;
        }
        for (int first = left & -Long.SIZE; first <= right; first += Long.SIZE) {
            int word = row * words + (first >>> 6);
            marked[word] |= columnsFrom(left - first) & ~columnsFrom(right + 1 - first);
            crossings[word] ^= (columnsFrom(after + 1 - first) ^ columnsFrom(upTo + 1 - first)) & ring;
        }
    }

    /** The bits of a word from one on, which may lie before or after it. */
    private static long columnsFrom(int column) {
        return -1L << Math.max(0, column) & column - Long.SIZE >> 31;
    }

    /** Turns one polygon's crossings into its inside, by a running parity up each column, and clears them. */
    private void fill() {
        for (int column = 0; column < words; column++) {
            long parity = 0;
            for (int word = lowRow * words + column; word < (highRow + 1) * words; word += words) {
                parity ^= crossings[word];
                crossings[word] = 0;
                inside[word] |= parity;
            }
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
        int state = stateOf(held(column(box.minX)), held(row(box.minY)), held(column(box.maxX)), held(row(box.maxY)));
        return state >= MARKED ? Verdict.CROSSES : state == INSIDE ? Verdict.INSIDE : Verdict.OUTSIDE;
    }

    /** As {@link #classify}, for a page of a leaf's entries, whose steps become columns and rows in integers alone. */
    public void compare(Boxes boxes, Box leaf, Overlaps into) {
        long near = boxes.meeting(bounds);
        double across = (leaf.maxX - leaf.minX) * scaleX;
        double up = (leaf.maxY - leaf.minY) * scaleY;
        long west = toFixed((leaf.minX - bounds.minX) * scaleX);
        long south = toFixed((leaf.minY - bounds.minY) * scaleY);
        long stepX = toFixed(across / Boxes.STEPS);
        long stepY = toFixed(up / Boxes.STEPS);
        boolean usable = across + up < MAX_LEAF_CELLS && scaleX > 0 && scaleY > 0 && leaf.intersects(bounds);
        long within = 0;
        long crossing = usable ? 0 : near;
        for (long left = near & ~crossing; left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);

            long state = stateOf(
                    held((int) (west - DOUBT + boxes.side(i, 0) * stepX >> FRACTION)),
                    held((int) (south - DOUBT + boxes.side(i, 1) * stepY >> FRACTION)),
                    held((int) (west + DOUBT + stepX + boxes.side(i, 2) * stepX >> FRACTION)),
                    held((int) (south + DOUBT + stepY + boxes.side(i, 3) * stepY >> FRACTION)));
            within |= (state & INSIDE) << i;
            crossing |= state >> 1 << i;
        }
        into.inside = within & ~crossing;
        into.piercing = 0;
        into.crossing = crossing;
    }

    private static long toFixed(double cells) {
        return (long) (cells * (1L << FRACTION));
    }

    private int held(int cell) {
        return Math.max(0, Math.min(side - 1, cell));
    }

    /** Marked if any of a range of cells is. */
    private int stateOf(int left, int bottom, int right, int lastRow) {
        // A damaged box may be upside down.
        int top = Math.max(bottom, lastRow);
        int level = Math.min(LEVELS - 1, Integer.SIZE - 1 - Integer.numberOfLeadingZeros(top - bottom + 1));
        int lowest = (level * side + bottom) * words;
        int highest = (level * side + top + 1 - (1 << level)) * words;
        long found = 0;
        int word = left >>> 6;
        long bits = -1L << left;
        for (; word < right >>> 6; word++, bits = -1L) {
            found |= marksIn(lowest + word, highest + word) & bits;
        }
        found |= marksIn(lowest + word, highest + word) & bits & -1L >>> ~right;
        return (int) (inside[bottom * words + word] >>> right & 1 | (found | -found) >>> 63 << 1);
    }

    private long marksIn(int lowest, int highest) {
        long marks = marked[lowest] | marked[highest];
        for (int word = lowest + TALLEST * words; word < highest; word += TALLEST * words) {
            marks |= marked[word];
        }
        return marks;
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
