package io.gptree.format.internal.tree;

import io.gptree.format.internal.geometry.Box;

/**
 * The boxes of up to 64 entries of a leaf. A box is four bytes, in 256ths of the leaf's side: its first column and row, and its
 * last. It never leaves out a point of the entry that lies in the leaf. In the leaf from (8, 8) to (12, 12) a step is 1/64, so a
 * run from (9, 10) to (13, 10.5) has the columns 64 to 255, cut off at the side, and the rows 128 to 160.
 *
 * <p>Each side of eight boxes fills one word, so a few operations compare all eight. Answers are masks, with a bit for each entry.
 */
public final class Boxes {
    public static final int PAGE = Long.SIZE;
    public static final int STEPS = 256;
    public static final int LAST = STEPS - 1;

    private static final long ONES = 0x0101_0101_0101_0101L;
    private static final long TOP_BITS = ONES << 7;
    /** Multiplying by this moves the top bit of each byte into the highest byte. */
    private static final long GATHER = 0x0002_0408_1020_4081L;

    /** For each eight boxes: their first columns, first rows, last columns and last rows. */
    final long[] sides = new long[PAGE / 2];

    int count;

    private double x;
    private double y;
    private double size;
    private double stepsPerUnit;

    /** The four bytes of a box in a cell, the first column lowest. */
    public static int encode(Box box, double cellX, double cellY, double size) {
        double scale = STEPS / size;
        return firstStep(box.minX, cellX, size)
                | firstStep(box.minY, cellY, size) << 8
                | step(box.maxX, cellX, scale) << 16
                | step(box.maxY, cellY, scale) << 24;
    }

    /** It rises with the coordinate, and rounding can only make it one too high. */
    private static int step(double coordinate, double cellMin, double scale) {
        return Math.max(0, Math.min(LAST, (int) ((coordinate - cellMin) * scale)));
    }

    private static int firstStep(double coordinate, double cellMin, double size) {
        int step = step(coordinate, cellMin, STEPS / size);
        return step > 0 && cellMin + step * (size / STEPS) > coordinate ? step - 1 : step;
    }

    /** A bit for each of the first so many entries. The count may be negative, or more than a page. */
    public static long first(int count) {
        return count >= PAGE ? -1 : (1L << Math.max(0, count)) - 1;
    }

    void setCell(double west, double south, double side) {
        x = west;
        y = south;
        size = side;
        stepsPerUnit = STEPS / side;
    }

    public int column(double px) {
        return step(px, x, stepsPerUnit);
    }

    public int row(double py) {
        return step(py, y, stepsPerUnit);
    }

    public long all() {
        return -1L >>> -count;
    }

    /** The boxes that may meet a rectangle. */
    public long meeting(Box rectangle) {
        return meeting(column(rectangle.minX), row(rectangle.minY), column(rectangle.maxX), row(rectangle.maxY));
    }

    /** The boxes that have one of these columns and one of these rows. */
    public long meeting(int minColumn, int minRow, int maxColumn, int maxRow) {
        return compare(2, minColumn, minRow, maxColumn, maxRow);
    }

    /** Only boxes that lie inside a rectangle. */
    public long within(Box rectangle) {
        return within(
                rectangle.minX <= x ? 0 : column(rectangle.minX) + 1,
                rectangle.minY <= y ? 0 : row(rectangle.minY) + 1,
                rectangle.maxX >= x + size ? LAST : firstStep(rectangle.maxX, x, size) - 1,
                rectangle.maxY >= y + size ? LAST : firstStep(rectangle.maxY, y, size) - 1);
    }

    /** The boxes that have only these columns and rows. */
    public long within(int minColumn, int minRow, int maxColumn, int maxRow) {
        return minColumn > maxColumn || minRow > maxRow ? 0 : compare(0, minColumn, minRow, maxColumn, maxRow);
    }

    /**
     * Only boxes whose runs must meet a rectangle. A box that is clear of the leaf's sides is tight, so if it lies between two sides
     * of the rectangle and reaches well into it, so does the run.
     */
    public long piercing(Box rectangle) {
        int west = rectangle.minX <= x ? 1 : column(rectangle.minX) + 1;
        int south = rectangle.minY <= y ? 1 : row(rectangle.minY) + 1;
        int east = rectangle.maxX >= x + size ? LAST - 1 : firstStep(rectangle.maxX, x, size) - 1;
        int north = rectangle.maxY >= y + size ? LAST - 1 : firstStep(rectangle.maxY, y, size) - 1;
        if (west >= east || south >= north) {
            return 0;
        }
        // A last step may be one too high.
        return meeting(west + 1, 0, east, LAST) & within(1, south, LAST - 1, north)
                | meeting(0, south + 1, LAST, north) & within(west, 1, east, LAST - 1);
    }

    /** The boxes that may meet the way from the leaf's corner north to one of these rows, and then east to a column. */
    public long onWayFromCorner(int column, int lowRow, int highRow) {
        return meeting(0, 0, 0, highRow) | meeting(0, lowRow, column, highRow);
    }

    /** The boxes whose two sides from {@code raised} on are at least the minima, and whose other two are at most the maxima. */
    private long compare(int raised, int minColumn, int minRow, int maxColumn, int maxRow) {
        long mask = 0;
        for (int group = 0; group < count + 7 >> 3; group++) {
            int low = 4 * group + raised;
            int high = low ^ 2;
            long passed = atLeast(sides[low], minColumn * ONES)
                    & atLeast(sides[low + 1], minRow * ONES)
                    & atLeast(maxColumn * ONES, sides[high])
                    & atLeast(maxRow * ONES, sides[high + 1]);
            mask |= (passed & TOP_BITS) * GATHER >>> 56 << 8 * group;
        }
        return mask & all();
    }

    /** In the top bit of each byte. Where the top bits are equal the other seven decide, and their difference borrows nothing. */
    private static long atLeast(long a, long b) {
        return a & ~b | ~(a ^ b) & (a | TOP_BITS) - (b & ~TOP_BITS);
    }

    /** Exact, because the writer never makes a cell whose steps are not doubles. */
    public Box get(int index, Box into) {
        double step = size / STEPS;
        return into.set(
                x + side(index, 0) * step,
                y + side(index, 1) * step,
                x + (side(index, 2) + 1) * step,
                y + (side(index, 3) + 1) * step);
    }

    /** Whether a box is the one that the writer makes of these bounds. */
    public boolean isEncodingOf(int index, Box bounds) {
        return (side(index, 0) | side(index, 1) << 8 | side(index, 2) << 16 | side(index, 3) << 24)
                == encode(bounds, x, y, size);
    }

    private int side(int index, int which) {
        return (int) (sides[(index >> 3 & 7) * 4 + which] >>> 8 * index) & LAST;
    }
}
