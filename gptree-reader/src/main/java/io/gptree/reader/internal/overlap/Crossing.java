package io.gptree.reader.internal.overlap;

import io.gptree.format.internal.geometry.Predicates;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * A place on a segment where it meets an edge.
 *
 * @param fraction of the way along the segment
 * @param polygon whose ring it steps over, or -1
 * @param alongside 1 or -1 where it starts or ends running along the edge, and otherwise 0
 */
record Crossing(double fraction, int polygon, int alongside) {
    /** Below this part of their terms, two determinants have lost too many digits. */
    private static final double CANCELLED = 0x1p-16;

    /** How far along a segment the line through another crosses it. They are not parallel. */
    static double fraction(double[] a, int i, double[] b, int j) {
        double east = b[j + 2] - b[j];
        double north = b[j + 3] - b[j + 1];
        double distances = 0;
        double terms = 0;
        double distance = 0;
        for (int end = i + 2; end >= i; end -= 2) {
            double left = east * (a[end + 1] - b[j + 1]);
            double right = north * (a[end] - b[j]);
            distance = Math.abs(left - right);
            distances += distance;
            terms += Math.abs(left) + Math.abs(right);
        }
        if (distances > CANCELLED * terms) {
            return distance / distances;
        }
        BigDecimal start = Predicates.determinant(b[j], b[j + 1], b[j + 2], b[j + 3], a[i], a[i + 1]);
        BigDecimal end = Predicates.determinant(b[j], b[j + 1], b[j + 2], b[j + 3], a[i + 2], a[i + 3]);
        return start.divide(start.subtract(end), MathContext.DECIMAL64).doubleValue();
    }
}
