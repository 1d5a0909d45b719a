package io.gptree.format.internal.geometry;

/**
 * The Z-order of the grid. Cells have power-of-two sides and are aligned to the origin, so the order of two points
 * does not depend on the extent of the data, and a build can sort before it has seen it all.
 */
public final class ZOrder {
    private static final int MANTISSA_BITS = 52;
    private static final int EXPONENT_BIAS = 1023;

    private ZOrder() {}

    /**
     * A key that sorts as the coordinate does. A negative value is moved one step towards zero, because it belongs to
     * the cell on its right.
     */
    public static long key(double coordinate) {
        return coordinate < 0 ? -Double.doubleToRawLongBits(-coordinate) : Double.doubleToRawLongBits(coordinate + 0.0);
    }

    /** The exponent of the largest cell size at which two keys fall into different columns. */
    public static int splitExponent(long a, long b) {
        long difference = a ^ b;
        if (difference <= 0) {
            return difference == 0 ? Short.MIN_VALUE : Short.MAX_VALUE;
        }
        int exponent = (int) (Math.max(a ^ a >> 63, b ^ b >> 63) >>> MANTISSA_BITS);
        int highestBit = Math.min(MANTISSA_BITS, 63 - Long.numberOfLeadingZeros(difference));
        return Math.max(exponent, 1) - EXPONENT_BIAS - MANTISSA_BITS + highestBit;
    }

    /** The inverse of {@link #key}, but that -0.0 comes back as 0.0. */
    public static double coordinate(long key) {
        return key < 0 ? -Double.longBitsToDouble(-key) : Double.longBitsToDouble(key);
    }

    /** Compares two points, given as keys, along the curve. It has no branch that a sort would mispredict. */
    public static int compare(long ax, long ay, long bx, long by) {
        int byX = splitExponent(ay, by) - splitExponent(ax, bx) >> 31;
        long a = ax & byX | ay & ~byX;
        long b = bx & byX | by & ~byX;
        // Keys of one sign cannot overflow.
        return Long.signum((a ^ b) < 0 ? a | 1 : a - b);
    }

    /** The cell code of a column and a row of up to 16 bits: their bits interleaved, the column's lowest first. */
    public static int code(int column, int row) {
        return spread(column) | spread(row) << 1;
    }

    public static int column(int code) {
        int bits = code & 0x55555555;
        bits = (bits | bits >>> 1) & 0x33333333;
        bits = (bits | bits >>> 2) & 0x0F0F0F0F;
        bits = (bits | bits >>> 4) & 0x00FF00FF;
        return (bits | bits >>> 8) & 0xFFFF;
    }

    public static int row(int code) {
        return column(code >>> 1);
    }

    private static int spread(int value) {
        int bits = (value | value << 8) & 0x00FF00FF;
        bits = (bits | bits << 4) & 0x0F0F0F0F;
        bits = (bits | bits << 2) & 0x33333333;
        return (bits | bits << 1) & 0x55555555;
    }
}
