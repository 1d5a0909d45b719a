package io.gptree.format.internal;

/**
 * The box of an entry within its leaf, in 256ths of the leaf's side: one byte each for the first column and row and
 * the last column and row. It never leaves out a point of the entry that lies in the leaf.
 *
 * <p>In the leaf from (8, 8) to (12, 12) a step is 1/64. A run from (9, 10) to (13, 10.5) has the columns 64 to 255, cut
 * off at the side, and the rows 128 to 160, so it is stored as {@code 0xA0_FF_80_40}. For a query from (8, 8) to (9.5,
 * 11), {@link #reaching} asks for a last column and row of at least 0 and 0, and a first column and row of at most 96 and
 * 192. {@link #passes} flips the bits of the box's first column and row, which turns "at most" into "at least", and then
 * makes all four comparisons in one subtraction.
 */
public final class CellBox {
    public static final int STEPS = 256;

    /** Limits that no box is within. */
    public static final long NONE = limits(STEPS, STEPS, 0, 0);

    private static final long GUARDS = 0x8000_8000_8000_8000L;

    private CellBox() {}

    public static int encode(Box box, double cellX, double cellY, double size) {
        return firstStep(box.minX, cellX, size)
                | firstStep(box.minY, cellY, size) << 8
                | step(box.maxX, cellX, size) << 16
                | step(box.maxY, cellY, size) << 24;
    }

    /** The column or row of a coordinate. It rises with the coordinate, and rounding can only make it one too high. */
    public static int step(double coordinate, double cellMin, double size) {
        return Math.max(0, Math.min(STEPS - 1, (int) ((coordinate - cellMin) * (STEPS / size))));
    }

    private static int firstStep(double coordinate, double cellMin, double size) {
        int step = step(coordinate, cellMin, size);
        return step > 0 && cellMin + step * (size / STEPS) > coordinate ? step - 1 : step;
    }

    /** Exact, because the writer never makes a cell whose steps are not doubles. */
    public static void decode(int box, double cellX, double cellY, double size, Box into) {
        double step = size / STEPS;
        into.set(
                cellX + minX(box) * step,
                cellY + minY(box) * step,
                cellX + (maxX(box) + 1) * step,
                cellY + (maxY(box) + 1) * step);
    }

    /** Limits for {@link #passes}: every box that may meet a rectangle passes. */
    public static long reaching(Box rectangle, double cellX, double cellY, double size) {
        return limits(
                step(rectangle.minX, cellX, size),
                step(rectangle.minY, cellY, size),
                STEPS - 1 - step(rectangle.maxX, cellX, size),
                STEPS - 1 - step(rectangle.maxY, cellY, size));
    }

    /** Limits for {@link #passes}: the boxes that contain a column and a row pass. */
    public static long at(int column, int row) {
        return limits(column, row, STEPS - 1 - column, STEPS - 1 - row);
    }

    /** Limits for {@link #passes}: the boxes that touch the west side by this row pass. */
    public static long onWestSide(int row) {
        return limits(0, 0, STEPS - 1, STEPS - 1 - row);
    }

    /** Limits for {@link #passes}: the boxes that meet a row by this column pass. */
    public static long inRow(int column, int row) {
        return limits(0, row, STEPS - 1 - column, STEPS - 1 - row);
    }

    /** Limits for {@link #passesWithin}: only boxes inside a rectangle pass. */
    public static long within(Box rectangle, double cellX, double cellY, double size) {
        return limits(
                rectangle.minX <= cellX ? 0 : step(rectangle.minX, cellX, size) + 1,
                rectangle.minY <= cellY ? 0 : step(rectangle.minY, cellY, size) + 1,
                rectangle.maxX >= cellX + size ? 0 : STEPS - firstStep(rectangle.maxX, cellX, size),
                rectangle.maxY >= cellY + size ? 0 : STEPS - firstStep(rectangle.maxY, cellY, size));
    }

    /** 1 if the box ends no sooner, and starts no later, than the limits ask; otherwise 0. */
    public static long passes(int box, long limits) {
        return allAtLeast(Integer.rotateLeft(box, 16) ^ 0xFFFF_0000, limits);
    }

    /** 1 if the box starts no sooner, and ends no later, than the limits ask; otherwise 0. */
    public static long passesWithin(int box, long limits) {
        return allAtLeast(box ^ 0xFFFF_0000, limits);
    }

    /** Compares four bytes at once, each in a 16-bit lane whose top bit survives the subtraction if the byte does. */
    private static long allAtLeast(int bytes, long limits) {
        long lanes = bytes & 0x00FF_00FFL | (bytes & 0xFF00_FF00L) << 24;
        long failed = ~((lanes | GUARDS) - limits) & GUARDS;
        return (failed >>> 1) - 1 >>> 63;
    }

    private static long limits(long first, long second, long third, long fourth) {
        return first | third << 16 | second << 32 | fourth << 48;
    }

    /** Whether the box touches no side of its leaf, so that what it holds reaches no other leaf. */
    public static boolean isClearOfSides(int box) {
        return passesWithin(box, limits(1, 1, 1, 1)) != 0;
    }

    public static boolean contains(int box, int column, int row) {
        return ((column - minX(box)) | (maxX(box) - column) | (row - minY(box)) | (maxY(box) - row)) >= 0;
    }

    /** Whether a box may meet the way from the leaf's corner north to one of these rows, and then east to a column. */
    public static boolean isOnWayFromCorner(int box, int column, int lowRow, int highRow) {
        return minY(box) <= highRow && (minX(box) == 0 || (minX(box) <= column && maxY(box) >= lowRow));
    }

    public static int minX(int box) {
        return box & 0xFF;
    }

    public static int minY(int box) {
        return box >>> 8 & 0xFF;
    }

    public static int maxX(int box) {
        return box >>> 16 & 0xFF;
    }

    public static int maxY(int box) {
        return box >>> 24;
    }
}
