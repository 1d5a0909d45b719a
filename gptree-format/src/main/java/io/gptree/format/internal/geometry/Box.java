package io.gptree.format.internal.geometry;

/** A closed rectangle. Mutable, so that a walk can reuse one for every cell. */
public final class Box {
    public double minX;
    public double minY;
    public double maxX;
    public double maxY;

    public Box() {
        clear();
    }

    public Box set(double minX, double minY, double maxX, double maxY) {
        this.minX = minX;
        this.minY = minY;
        this.maxX = maxX;
        this.maxY = maxY;
        return this;
    }

    public Box setSquare(double x, double y, double size) {
        return set(x, y, x + size, y + size);
    }

    /** Becomes the box of the segment that starts at {@code xy[at]}. */
    public Box setSegment(double[] xy, int at) {
        return set(
                Math.min(xy[at], xy[at + 2]),
                Math.min(xy[at + 1], xy[at + 3]),
                Math.max(xy[at], xy[at + 2]),
                Math.max(xy[at + 1], xy[at + 3]));
    }

    /** Becomes the box of the x, y pairs from {@code xy[at]} on. */
    public Box setPath(double[] xy, int at, int vertices) {
        double left = xy[at];
        double bottom = xy[at + 1];
        double right = left;
        double top = bottom;
        for (int i = at + 2; i < at + 2 * vertices; i += 2) {
            left = Math.min(left, xy[i]);
            right = Math.max(right, xy[i]);
            bottom = Math.min(bottom, xy[i + 1]);
            top = Math.max(top, xy[i + 1]);
        }
        return set(left, bottom, right, top);
    }

    public void clear() {
        set(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);
    }

    public boolean isEmpty() {
        return minX > maxX;
    }

    public void add(Box other) {
        set(
                Math.min(minX, other.minX),
                Math.min(minY, other.minY),
                Math.max(maxX, other.maxX),
                Math.max(maxY, other.maxY));
    }

    public void add(double x, double y) {
        set(Math.min(minX, x), Math.min(minY, y), Math.max(maxX, x), Math.max(maxY, y));
    }

    /** Keeps what is also in another box, which it must meet. */
    public Box clip(Box other) {
        return set(
                Math.max(minX, other.minX),
                Math.max(minY, other.minY),
                Math.min(maxX, other.maxX),
                Math.min(maxY, other.maxY));
    }

    public boolean contains(double x, double y) {
        return x >= minX && x <= maxX && y >= minY && y <= maxY;
    }

    /** As a cell does, which includes its west and south sides only. */
    public boolean cellContains(double x, double y) {
        return x >= minX && x < maxX && y >= minY && y < maxY;
    }

    public boolean contains(Box other) {
        return other.minX >= minX && other.maxX <= maxX && other.minY >= minY && other.maxY <= maxY;
    }

    /** Bits for the sides that a point is beyond: 1 west, 2 south, 4 east, 8 north. Has no branch. */
    public int sidesBeyond(double x, double y) {
        return isNegative(x - minX) | isNegative(y - minY) << 1 | isNegative(maxX - x) << 2 | isNegative(maxY - y) << 3;
    }

    /** Adding zero turns -0.0 into 0.0. */
    private static int isNegative(double value) {
        return (int) (Double.doubleToRawLongBits(value + 0.0) >>> 63);
    }

    /** A bit for each quadrant round a point that the box reaches. Bit 0 of a quadrant's number is east, and bit 1 north. */
    public int quadrantsReached(double middleX, double middleY) {
        int beyond = sidesBeyond(middleX, middleY);
        int missed = (beyond & 1) * 0b0101
                | (beyond >> 1 & 1) * 0b0011
                | (beyond >> 2 & 1) * 0b1010
                | (beyond >> 3) * 0b1100;
        return ~missed;
    }

    public boolean intersects(Box other) {
        return other.maxX >= minX && other.minX <= maxX && other.maxY >= minY && other.minY <= maxY;
    }

    /** The largest absolute coordinate. */
    public double magnitude() {
        return Math.max(Math.max(-minX, maxX), Math.max(-minY, maxY));
    }

    /** The longer side. */
    public double extent() {
        return Math.max(maxX - minX, maxY - minY);
    }
}
