package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * An exact point: a vertex, or the crossing of two segments. A crossing is seldom a pair of doubles. It is held as a tiny
 * box, which settles nearly every test, and as fractions that are worked out only if one is left in doubt.
 */
final class ExactPoint {
    /** Above the relative error of a determinant, and of the few operations that follow it here. */
    private static final double ERROR = 0x1p-49;

    /** Holds the point. For a vertex it is the point. */
    final Box box = new Box();

    /** The two segments of a crossing. */
    private final double[] segments = new double[8];

    private final Box scratch = new Box();
    private boolean crossing;
    private @Nullable Fractions exact;

    /** The point {@code (x / w, y / w)}, where w is positive. */
    private record Fractions(BigDecimal x, BigDecimal y, BigDecimal w) {}

    ExactPoint setVertex(double x, double y) {
        box.set(x, y, x, y);
        crossing = false;
        return this;
    }

    /** For two segments, each of which has its ends strictly on either side of the other. */
    ExactPoint setCrossing(double[] first, int i, double[] second, int j) {
        System.arraycopy(first, i, segments, 0, 4);
        System.arraycopy(second, j, segments, 4, 4);
        crossing = true;
        exact = null;
        double fromStart = Math.abs(leftProduct(0) - rightProduct(0));
        double fromEnd = Math.abs(leftProduct(2) - rightProduct(2));
        double error = ERROR
                        * (Math.abs(leftProduct(0))
                                + Math.abs(rightProduct(0))
                                + Math.abs(leftProduct(2))
                                + Math.abs(rightProduct(2)))
                + Double.MIN_NORMAL;
        double along = fromStart / (fromStart + fromEnd);
        double doubt = 2 * error / (fromStart + fromEnd) + ERROR;
        box.setSegment(segments, 0).clip(scratch.setSegment(segments, 4));
        double x = segments[0] + along * (segments[2] - segments[0]);
        double y = segments[1] + along * (segments[3] - segments[1]);
        double width = doubt * Math.abs(segments[2] - segments[0]) + 2 * Math.ulp(x);
        double height = doubt * Math.abs(segments[3] - segments[1]) + 2 * Math.ulp(y);
        // After an overflow or an underflow this fails, and the segments' own boxes must do.
        if (doubt < 1 && Double.isFinite(width + height)) {
            box.clip(scratch.set(x - width, y - height, x + width, y + height));
        }
        return this;
    }

    private double leftProduct(int end) {
        return (segments[6] - segments[4]) * (segments[end + 1] - segments[5]);
    }

    private double rightProduct(int end) {
        return (segments[7] - segments[5]) * (segments[end] - segments[4]);
    }

    boolean isVertex() {
        return !crossing;
    }

    /** The sign of this point's x less a value. */
    int compareX(double x) {
        if (x < box.minX || x > box.maxX) {
            return x < box.minX ? 1 : -1;
        }
        return box.minX == box.maxX ? 0 : exact().x.compareTo(new BigDecimal(x).multiply(exact().w));
    }

    int compareY(double y) {
        if (y < box.minY || y > box.maxY) {
            return y < box.minY ? 1 : -1;
        }
        return box.minY == box.maxY ? 0 : exact().y.compareTo(new BigDecimal(y).multiply(exact().w));
    }

    boolean isAt(double[] xy, int at) {
        return box.contains(xy[at], xy[at + 1]) && compareX(xy[at]) == 0 && compareY(xy[at + 1]) == 0;
    }

    /** A cell includes its west and south sides only. */
    boolean isIn(Box cell) {
        return compareX(cell.minX) >= 0
                && compareX(cell.maxX) < 0
                && compareY(cell.minY) >= 0
                && compareY(cell.maxY) < 0;
    }

    boolean isOn(double[] xy, int at) {
        return Predicates.overlaps(xy, at, box)
                && side(xy, at) == 0
                && compareX(xy[at]) * compareX(xy[at + 2]) <= 0
                && compareY(xy[at + 1]) * compareY(xy[at + 3]) <= 0;
    }

    /** As {@link Predicates#crossesRay}, from this point nudged. */
    boolean rayCrosses(double[] xy, int at) {
        return straddlesRow(xy, at) && Predicates.isLeft(xy, at, side(xy, at)) == xy[at + 3] > xy[at + 1];
    }

    /** As {@link Predicates#flips}, on the way from a cell's corner to this point. */
    boolean flipsFromCorner(double[] xy, int at, Box cell) {
        boolean north = (xy[at] > cell.minX) != (xy[at + 2] > cell.minX);
        boolean east = straddlesRow(xy, at);
        if (!north && !east) {
            return false;
        }
        boolean turnIsLeft = Predicates.isLeft(xy, at, sideOfTurn(xy, at, cell.minX));
        return (north && Predicates.isLeft(xy, at, Predicates.orientation(xy, at, cell.minX, cell.minY)) != turnIsLeft)
                != (east && Predicates.isLeft(xy, at, side(xy, at)) != turnIsLeft);
    }

    private boolean straddlesRow(double[] xy, int at) {
        return (compareY(xy[at + 1]) < 0) != (compareY(xy[at + 3]) < 0);
    }

    /** As {@link Predicates#orientation}. */
    private int side(double[] xy, int at) {
        if (!crossing) {
            return Predicates.orientation(xy, at, box.minX, box.minY);
        }
        if (Predicates.isSameSegment(xy, at, segments, 0) || Predicates.isSameSegment(xy, at, segments, 4)) {
            return 0;
        }
        int side = Predicates.orientation(xy, at, box.minX, box.minY);
        boolean allCornersAgree = side == Predicates.orientation(xy, at, box.maxX, box.minY)
                && side == Predicates.orientation(xy, at, box.minX, box.maxY)
                && side == Predicates.orientation(xy, at, box.maxX, box.maxY);
        return allCornersAgree ? side : exactSide(xy, at, exact());
    }

    /** The side of the point that has this one's y, and another x. */
    private int sideOfTurn(double[] xy, int at, double x) {
        int low = Predicates.orientation(xy, at, x, box.minY);
        if (!crossing || low == Predicates.orientation(xy, at, x, box.maxY)) {
            return low;
        }
        return exactSide(xy, at, new Fractions(new BigDecimal(x).multiply(exact().w), exact().y, exact().w));
    }

    private static int exactSide(double[] xy, int at, Fractions point) {
        BigDecimal east = point.x.subtract(new BigDecimal(xy[at]).multiply(point.w));
        BigDecimal north = point.y.subtract(new BigDecimal(xy[at + 1]).multiply(point.w));
        return Predicates.difference(xy[at + 2], xy[at])
                .multiply(north)
                .compareTo(Predicates.difference(xy[at + 3], xy[at + 1]).multiply(east));
    }

    /** The mean of the first segment's ends, each weighted by how far the other end is from the second's line. */
    private Fractions exact() {
        if (exact == null) {
            BigDecimal start = distanceOf(2);
            BigDecimal end = distanceOf(0);
            exact = new Fractions(
                    start.multiply(new BigDecimal(segments[0])).add(end.multiply(new BigDecimal(segments[2]))),
                    start.multiply(new BigDecimal(segments[1])).add(end.multiply(new BigDecimal(segments[3]))),
                    start.add(end));
        }
        return exact;
    }

    private BigDecimal distanceOf(int end) {
        return Predicates.determinant(
                        segments[4], segments[5], segments[6], segments[7], segments[end], segments[end + 1])
                .abs();
    }
}
