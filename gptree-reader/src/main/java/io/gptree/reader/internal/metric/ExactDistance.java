package io.gptree.reader.internal.metric;

import io.gptree.format.internal.geometry.Predicates;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * True planar distances, rounded up to a double. Double-double arithmetic, good to about 30 digits, settles nearly all
 * of them. Where the distance is too close to a double to tell which side it is on, exact decimals decide.
 */
final class ExactDistance {
    private static final double DOUBT = 0x1p-96;
    private static final double SMALL = 1e-100;
    private static final double LARGE = 1e100;
    private static final MathContext ESTIMATE = new MathContext(20);

    private ExactDistance() {}

    static double betweenPoints(double ax, double ay, double bx, double by) {
        double distance = quickBetweenPoints(ax, ay, bx, by);
        return Double.isNaN(distance) ? roundUpRoot(squaredLength(ax, ay, bx, by), BigDecimal.ONE) : distance;
    }

    static double toSegment(double x, double y, double[] xy, int at) {
        double distance = quickToSegment(x, y, xy[at], xy[at + 1], xy[at + 2], xy[at + 3]);
        return Double.isNaN(distance) ? slowToSegment(x, y, xy[at], xy[at + 1], xy[at + 2], xy[at + 3]) : distance;
    }

    /** NaN when in doubt. */
    private static double quickBetweenPoints(double ax, double ay, double bx, double by) {
        double dx = ax - bx;
        double dy = ay - by;
        double dxError = Predicates.differenceError(ax, bx);
        double dyError = Predicates.differenceError(ay, by);
        if (dx == 0 || dy == 0) {
            double length = Math.abs(dx + dy);
            return Math.signum(dx + dy) * (dxError + dyError) > 0 ? Math.nextUp(length) : length;
        }
        double length = Math.sqrt(dx * dx + dy * dy);
        return roundUp(length, lengthError(dx, dxError, dy, dyError, length), length);
    }

    /**
     * NaN when in doubt. Where rounding picks the wrong side of an end, the two formulas differ by less than the doubt.
     */
    private static double quickToSegment(double x, double y, double ax, double ay, double bx, double by) {
        double ux = bx - ax;
        double uy = by - ay;
        if (ux == 0 || uy == 0) {
            return quickBetweenPoints(x, y, clamp(x, ax, bx), clamp(y, ay, by));
        }
        double wx = x - ax;
        double wy = y - ay;
        double length = Math.sqrt(ux * ux + uy * uy);
        double reach = Math.abs(wx) + Math.abs(wy);
        if (!(length > SMALL && length < LARGE && reach < LARGE)) {
            return Double.NaN;
        }
        if (ux * wx + uy * wy <= 0) {
            return nearEnd(x, y, ax, ay);
        }
        if (ux * (x - bx) + uy * (y - by) >= 0) {
            return nearEnd(x, y, bx, by);
        }
        double uxError = Predicates.differenceError(bx, ax);
        double uyError = Predicates.differenceError(by, ay);
        double left = ux * wy;
        double right = uy * wx;
        double rest = Predicates.differenceError(left, right)
                + (Math.fma(ux, wy, -left) + ux * Predicates.differenceError(y, ay) + uxError * wy)
                - (Math.fma(uy, wx, -right) + uy * Predicates.differenceError(x, ax) + uyError * wx);
        double cross = (left - right) + rest;
        double crossError = Predicates.differenceError(left - right, -rest) * Math.signum(cross);
        double distance = Math.abs(cross) / length;
        double correction = (Math.fma(-distance, length, Math.abs(cross))
                        + crossError
                        - distance * lengthError(ux, uxError, uy, uyError, length))
                / length;
        return roundUp(distance, correction, reach);
    }

    /** So close to an end, the products that chose it may have underflowed. */
    private static double nearEnd(double x, double y, double endX, double endY) {
        double distance = quickBetweenPoints(x, y, endX, endY);
        return distance > 0 && distance < SMALL ? Double.NaN : distance;
    }

    private static double clamp(double value, double a, double b) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), value));
    }

    /** What must be added to a rounded length to get that of the vector (x + xError, y + yError). */
    private static double lengthError(double x, double xError, double y, double yError, double length) {
        double xx = x * x;
        double yy = y * y;
        double lost = Predicates.differenceError(xx, -yy)
                + (Math.fma(x, x, -xx) + 2 * x * xError)
                + (Math.fma(y, y, -yy) + 2 * y * yError);
        return (Math.fma(-length, length, xx + yy) + lost) / (2 * length);
    }

    private static double roundUp(double value, double correction, double magnitude) {
        double rounded = value + correction;
        double beyond = correction - (rounded - value);
        if (!(value > SMALL && value < LARGE && Math.abs(beyond) > DOUBT * magnitude)) {
            return Double.NaN;
        }
        // One step up if the truth lies beyond, without a branch that would be wrong half the time.
        return Double.longBitsToDouble(
                Double.doubleToRawLongBits(rounded) + (~Double.doubleToRawLongBits(beyond) >>> 63));
    }

    private static double slowToSegment(double x, double y, double ax, double ay, double bx, double by) {
        BigDecimal lengthSquared = squaredLength(ax, ay, bx, by);
        BigDecimal along = Predicates.difference(bx, ax)
                .multiply(Predicates.difference(x, ax))
                .add(Predicates.difference(by, ay).multiply(Predicates.difference(y, ay)));
        if (along.signum() <= 0) {
            return betweenPoints(x, y, ax, ay);
        }
        if (along.compareTo(lengthSquared) >= 0) {
            return betweenPoints(x, y, bx, by);
        }
        return roundUpRoot(Predicates.determinant(ax, ay, bx, by, x, y).pow(2), lengthSquared);
    }

    private static BigDecimal squaredLength(double ax, double ay, double bx, double by) {
        return Predicates.difference(ax, bx)
                .pow(2)
                .add(Predicates.difference(ay, by).pow(2));
    }

    /** The least double whose square is at least the fraction. */
    private static double roundUpRoot(BigDecimal numerator, BigDecimal denominator) {
        double estimate = numerator.divide(denominator, ESTIMATE).sqrt(ESTIMATE).doubleValue();
        double root = Math.max(0, Math.nextDown(estimate));
        while (Double.isFinite(root)
                && new BigDecimal(root).pow(2).multiply(denominator).compareTo(numerator) < 0) {
            root = Math.nextUp(root);
        }
        return root;
    }
}
