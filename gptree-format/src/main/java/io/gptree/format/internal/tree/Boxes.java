package io.gptree.format.internal.tree;

import io.gptree.format.internal.geometry.Box;

/**
 * The boxes of up to 64 entries of a leaf. A box is four bytes, in 256ths of the leaf's side: its first column and row, and its
 * last. It never leaves out a point of the entry that lies in the leaf. In the leaf from (8, 8) to (12, 12) a step is 1/64, so a
 * run from (9, 10) to (13, 10.5) has the columns 64 to 255, cut off at the side, and the rows 128 to 160.
 *
 * <p>Each side of eight boxes fills one word, so one subtraction compares all eight, to within two steps: the lowest bit gives way
 * to one that takes the borrow. Answers are masks, with a bit for each entry.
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

    /** The boxes that may have one of these columns and one of these rows. */
    public long meeting(int minColumn, int minRow, int maxColumn, int maxRow) {
        return compare(2, minColumn, minRow, maxColumn, maxRow);
    }

    /** Only boxes that lie clear of the leaf's west side, and west of a column. */
    public long westOf(int column) {
        return column < 2 ? 0 : compare(0, 2, 0, column - 2, LAST);
    }

    /**
     * Steps never fall as coordinates rise, so where two differ, the coordinates differ the same way. A run that lies between two
     * sides of the rectangle, and reaches past each of the other two, must meet it.
     */
    public void compareWith(Box rectangle, Overlaps into) {
        long west = lanes(firstStep(rectangle.minX, x, size)) + ONES;
        long south = lanes(firstStep(rectangle.minY, y, size)) + ONES;
        long east = lanes(column(rectangle.maxX)) + TOP_BITS - ONES;
        long north = lanes(row(rectangle.maxY)) + TOP_BITS - ONES;
        long nearWest = lanes(column(rectangle.minX));
        long nearSouth = lanes(row(rectangle.minY));
        long nearEast = lanes(firstStep(rectangle.maxX, x, size)) + TOP_BITS;
        long nearNorth = lanes(firstStep(rectangle.maxY, y, size)) + TOP_BITS;
        long coversWest = signs(x - rectangle.minX);
        long coversSouth = signs(y - rectangle.minY);
        long coversEast = signs(rectangle.maxX - (x + size));
        long coversNorth = signs(rectangle.maxY - (y + size));
        long near = 0;
        long inside = 0;
        long piercing = 0;
        for (int at = 0; 2 * at < count; at += 4) {
            long left = sides[at] >>> 1 & ~TOP_BITS;
            long right = sides[at + 2] >>> 1 & ~TOP_BITS;
            long bottom = sides[at + 1] >>> 1 & ~TOP_BITS;
            long top = sides[at + 3] >>> 1 & ~TOP_BITS;
            long pastWest = right + TOP_BITS - nearWest;
            long pastSouth = top + TOP_BITS - nearSouth;
            long inWest = left + TOP_BITS - west;
            long inSouth = bottom + TOP_BITS - south;
            near |= gather(pastWest & nearEast - left & pastSouth & nearNorth - bottom) << 2 * at;
            inside |= gather((inWest | coversWest)
                            & (east - right | coversEast)
                            & (inSouth | coversSouth)
                            & (north - top | coversNorth))
                    << 2 * at;
            piercing |= gather(pastWest - ONES & nearEast - left - ONES & inSouth & north - top
                            | pastSouth - ONES & nearNorth - bottom - ONES & inWest & east - right)
                    << 2 * at;
        }
        into.inside = inside & all();
        into.piercing = piercing & ~inside & all();
        into.crossing = near & ~inside & ~piercing & all();
    }

    /** All ones unless a value is negative. */
    private static long signs(double value) {
        return ~Double.doubleToRawLongBits(value + 0.0) >> 63;
    }

    /** The boxes that may meet the way from the leaf's corner north to one of these rows, and then east to a column. */
    public long onWayFromCorner(int column, int lowRow, int highRow) {
        return meeting(0, 0, 0, highRow) | meeting(0, lowRow, column, highRow);
    }

    /** The boxes whose two sides from {@code raised} on are at least the minima, and whose other two are at most the maxima. */
    private long compare(int raised, int minColumn, int minRow, int maxColumn, int maxRow) {
        long mask = 0;
        for (int at = 0; 2 * at < count; at += 4) {
            int low = at + raised;
            int high = low ^ 2;
            long passed = (sides[low] >>> 1 | TOP_BITS) - lanes(minColumn)
                    & (sides[low + 1] >>> 1 | TOP_BITS) - lanes(minRow)
                    & lanes(maxColumn) + TOP_BITS - (sides[high] >>> 1 & ~TOP_BITS)
                    & lanes(maxRow) + TOP_BITS - (sides[high + 1] >>> 1 & ~TOP_BITS);
            mask |= gather(passed) << 2 * at;
        }
        return mask & all();
    }

    /** Half a step in each byte. */
    private static long lanes(int step) {
        return (step >> 1) * ONES;
    }

    private static long gather(long topBits) {
        return (topBits & TOP_BITS) * GATHER >>> 56;
    }

    /** The leaf's own cell. */
    public Box cell(Box into) {
        return into.setSquare(x, y, size);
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

    /** Which is 0 for a box's first column, 1 for its first row, 2 for its last column and 3 for its last row. */
    public int side(int index, int which) {
        return (int) (sides[(index >> 3 & 7) * 4 + which] >>> 8 * index) & LAST;
    }
}
