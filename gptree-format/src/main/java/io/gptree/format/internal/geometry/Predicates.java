package io.gptree.format.internal.geometry;

import java.math.BigDecimal;

/** Exact tests on points and segments, for any finite doubles. A segment is two adjacent x, y pairs in an array. */
public final class Predicates {
    public static final int ON_SEGMENT = 2;

    /** Above the relative error of the plain determinant, which is just over 3 * 2^-53. */
    private static final double DETERMINANT_ERROR = 0x1p-51;

    /** Below this a product may have lost bits to underflow. */
    private static final double TINY = 0x1p-900;

    private Predicates() {}

    /** 1 if p is left of the line from a to b, -1 if it is right of it, 0 if it is on it. */
    public static int orientation(double ax, double ay, double bx, double by, double px, double py) {
        double left = (bx - ax) * (py - ay);
        double right = (by - ay) * (px - ax);
        if (isClear(left, right)) {
            return left > right ? 1 : -1;
        }
        return exactOrientation(ax, ay, bx, by, px, py);
    }

    public static int orientation(double[] xy, int at, double px, double py) {
        return orientation(xy[at], xy[at + 1], xy[at + 2], xy[at + 3], px, py);
    }

    private static int exactOrientation(double ax, double ay, double bx, double by, double px, double py) {
        double ux = bx - ax;
        double uy = by - ay;
        double wx = px - ax;
        double wy = py - ay;
        if (ux == 0 || wy == 0 || uy == 0 || wx == 0) {
            return (int) (Math.signum(ux) * Math.signum(wy) - Math.signum(uy) * Math.signum(wx));
        }
        if (px == bx && py == by) {
            return 0;
        }
        double left = ux * wy;
        double right = uy * wx;
        boolean exactDifferences = differenceError(bx, ax) == 0
                && differenceError(by, ay) == 0
                && differenceError(px, ax) == 0
                && differenceError(py, ay) == 0;
        if (exactDifferences && Math.abs(left) > TINY && Double.isFinite(left)) {
            // Rounding keeps order, so the rounding errors decide only between equal products.
            double gap = left != right ? left - right : Math.fma(ux, wy, -left) - Math.fma(uy, wx, -right);
            return (int) Math.signum(gap);
        }
        return determinant(ax, ay, bx, by, px, py).signum();
    }

    /** Twice the signed area of the triangle a, b, p. */
    public static BigDecimal determinant(double ax, double ay, double bx, double by, double px, double py) {
        return difference(bx, ax)
                .multiply(difference(py, ay))
                .subtract(difference(by, ay).multiply(difference(px, ax)));
    }

    public static BigDecimal difference(double a, double b) {
        return new BigDecimal(a).subtract(new BigDecimal(b));
    }

    /** What rounding took from {@code a - b}. */
    public static double differenceError(double a, double b) {
        double difference = a - b;
        double virtualB = a - difference;
        return (a - (difference + virtualB)) + (virtualB - b);
    }

    public static boolean onSegment(double[] xy, int at, double px, double py) {
        return between(py, xy[at + 1], xy[at + 3])
                && between(px, xy[at], xy[at + 2])
                && orientation(xy, at, px, py) == 0;
    }

    /** No only if a point is plainly off the endless line through a segment. */
    static boolean mayBeOnLine(double[] xy, int at, double px, double py) {
        double left = (xy[at + 2] - xy[at]) * (py - xy[at + 1]);
        double right = (xy[at + 3] - xy[at + 1]) * (px - xy[at]);
        return !isClear(left, right);
    }

    /** Whether rounding cannot have changed the sign of the difference of a determinant's two products. */
    private static boolean isClear(double left, double right) {
        return Math.abs(left - right) > DETERMINANT_ERROR * (Math.abs(left) + Math.abs(right)) + TINY;
    }

    private static boolean between(double value, double a, double b) {
        return (value >= a || value >= b) && (value <= a || value <= b);
    }

    /** Whether a segment meets a closed box. */
    public static boolean touches(double[] xy, int at, Box box) {
        return overlaps(xy, at, box)
                && (box.contains(xy[at], xy[at + 1])
                        || box.contains(xy[at + 2], xy[at + 3])
                        || sideOfLine(xy, at, box) == 0);
    }

    /** The {@link #orientation} of all of a closed box, or 0 if the endless line through the segment meets it. */
    public static int sideOfLine(double[] xy, int at, Box box) {
        // Only the two corners farthest from the line, one each way, need to be tried.
        boolean rising = (xy[at + 2] > xy[at]) == (xy[at + 3] > xy[at + 1]);
        return (orientation(xy, at, box.minX, rising ? box.maxY : box.minY)
                        + orientation(xy, at, box.maxX, rising ? box.minY : box.maxY))
                / 2;
    }

    /** Whether a cell must list a segment: it touches the cell, and does not lie wholly east or north of it. */
    public static boolean reaches(double[] xy, int at, Box cell) {
        return (xy[at] < cell.maxX || xy[at + 2] < cell.maxX)
                && (xy[at + 1] < cell.maxY || xy[at + 3] < cell.maxY)
                && touches(xy, at, cell);
    }

    /** Whether a segment's box meets a closed box. */
    public static boolean overlaps(double[] xy, int at, Box box) {
        return (xy[at] >= box.minX || xy[at + 2] >= box.minX)
                && (xy[at] <= box.maxX || xy[at + 2] <= box.maxX)
                && (xy[at + 1] >= box.minY || xy[at + 3] >= box.minY)
                && (xy[at + 1] <= box.maxY || xy[at + 3] <= box.maxY);
    }

    /** Whether two segments, whose boxes are known to meet, share a point. Either may have zero length. */
    public static boolean meet(double[] a, int i, double[] b, int j) {
        return orientation(a, i, b[j], b[j + 1]) * orientation(a, i, b[j + 2], b[j + 3]) <= 0
                && orientation(b, j, a[i], a[i + 1]) * orientation(b, j, a[i + 2], a[i + 3]) <= 0;
    }

    /** In either direction. */
    public static boolean isSameSegment(double[] a, int i, double[] b, int j) {
        return (isSameVertex(a, i, b, j) && isSameVertex(a, i + 2, b, j + 2))
                || (isSameVertex(a, i, b, j + 2) && isSameVertex(a, i + 2, b, j));
    }

    public static boolean isSameVertex(double[] a, int i, double[] b, int j) {
        return a[i] == b[j] && a[i + 1] == b[j + 1];
    }

    /** Whether two segments cross at a point that is an end of neither. */
    public static boolean crossProperly(double[] a, int i, double[] b, int j) {
        return orientation(a, i, b[j], b[j + 1]) * orientation(a, i, b[j + 2], b[j + 3]) < 0
                && orientation(b, j, a[i], a[i + 1]) * orientation(b, j, a[i + 2], a[i + 3]) < 0;
    }

    /**
     * Whether a ring's segment changes inside to outside, or back, on the way from one point to another: first north,
     * then east. Every point is taken to lie a hair to the east, and a far finer hair to the north, of where it is. So
     * no point is on a segment, and the count is right at vertices and along edges.
     */
    public static boolean flips(double[] xy, int at, double fromX, double fromY, double toX, double toY) {
        boolean north =
                (xy[at] > fromX) != (xy[at + 2] > fromX) && isLeft(xy, at, fromX, fromY) != isLeft(xy, at, fromX, toY);
        boolean east =
                (xy[at + 1] > toY) != (xy[at + 3] > toY) && isLeft(xy, at, fromX, toY) != isLeft(xy, at, toX, toY);
        return north != east;
    }

    /**
     * As {@link #flips}, with no branch that depends on where the segment lies: 1 or 0, or {@link #ON_SEGMENT} if its
     * line passes too near an end or the bend of the way to tell.
     */
    static int plainlyFlips(double[] xy, int at, double fromX, double fromY, double toX, double toY) {
        double ux = xy[at + 2] - xy[at];
        double uy = xy[at + 3] - xy[at + 1];
        double low = ux * (fromY - xy[at + 1]);
        double high = ux * (toY - xy[at + 1]);
        double west = uy * (fromX - xy[at]);
        double east = uy * (toX - xy[at]);
        double error = DETERMINANT_ERROR * (Math.abs(low) + Math.abs(high) + Math.abs(west) + Math.abs(east)) + TINY;
        if (!(Math.abs(low - west) > error && Math.abs(high - west) > error && Math.abs(high - east) > error)) {
            return ON_SEGMENT;
        }
        long north = (sign(fromX - xy[at]) ^ sign(fromX - xy[at + 2])) & (sign(low - west) ^ sign(high - west));
        long across = (sign(toY - xy[at + 1]) ^ sign(toY - xy[at + 3])) & (sign(high - west) ^ sign(high - east));
        return (int) ((north ^ across) >>> 63);
    }

    /** In the top bit. Adding zero turns -0.0 into 0.0. */
    private static long sign(double value) {
        return Double.doubleToRawLongBits(value + 0.0);
    }

    /** Whether a segment crosses the ray that runs east from a point, which is moved as in {@link #flips}. */
    public static boolean crossesRay(double[] xy, int at, double px, double py) {
        boolean endsAbove = xy[at + 3] > py;
        return (xy[at + 1] > py) != endsAbove && isLeft(xy, at, px, py) == endsAbove;
    }

    /**
     * Casts a ray east from a point over the segments that start at {@code from} up to {@code to}. The ray ends at a
     * point that is on no segment, or at infinity.
     *
     * @return {@link #ON_SEGMENT} if the point is on one, or else the number of crossings modulo 2
     */
    public static int castRay(double[] xy, int from, int to, double px, double py, double endX) {
        int crossings = 0;
        for (int at = from; at < to; at += 2) {
            double ay = xy[at + 1];
            double by = xy[at + 3];
            if ((ay > py) != (by > py)) {
                int side = orientation(xy, at, px, py);
                if (side == 0) {
                    return ON_SEGMENT;
                }
                boolean beforeEnd = Math.max(xy[at], xy[at + 2]) < endX || orientation(xy, at, endX, py) != side;
                crossings ^= beforeEnd && (side > 0) == (by > py) ? 1 : 0;
            } else if ((ay == py || by == py) && onSegment(xy, at, px, py)) {
                return ON_SEGMENT;
            }
        }
        return crossings;
    }

    private static boolean isLeft(double[] xy, int at, double px, double py) {
        return isLeft(xy, at, orientation(xy, at, px, py));
    }

    /** Whether a point with this {@link #orientation} is left of a segment, once it is moved as in {@link #flips}. */
    public static boolean isLeft(double[] xy, int at, int side) {
        if (side != 0) {
            return side > 0;
        }
        return xy[at + 1] != xy[at + 3] ? xy[at + 1] > xy[at + 3] : xy[at + 2] > xy[at];
    }
}
