package io.gptree.reader.internal.metric;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;

/**
 * A way to measure. Searches compare <em>reduced distances</em>, which rise with distance and may be cheaper to compute. Bounds
 * allow for their own rounding.
 */
public interface Metric {

    /** To be called for each query, with its bounds. Throws {@link IllegalArgumentException} if they are out of range. */
    default void prepare(Box query) {}

    /** Whether a reduced distance is 0 exactly when two shapes meet. */
    default boolean isExact() {
        return shortEdge() == Double.POSITIVE_INFINITY;
    }

    double toReduced(double distance);

    double toDistance(double reduced);

    /** Whether a point of this box may be at distance 0 from one of the data that has other coordinates. */
    default boolean hasAliases(Box query) {
        return false;
    }

    /**
     * Edges longer than this are slow to measure, and may be cut into pieces whose ends are rounded. Infinite for a metric
     * that is exact, and so must have edges as they are.
     */
    default double shortEdge() {
        return Double.POSITIVE_INFINITY;
    }

    /** Centres a map on a query, for cells of at most some magnitude. Returns false if no flat map will do. */
    default boolean flatten(Box query, double magnitude, FlatMap into) {
        return false;
    }

    /** A box that holds every point within a distance of another. */
    void grow(Box box, double distance, Box into);

    /** At most the reduced distance of any point of one box and any point of the other. */
    double lowerBound(Box box, double minX, double minY, double maxX, double maxY);

    /** At least the reduced distance of any point of one box and any point of the other. */
    double upperBound(Box box, double minX, double minY, double maxX, double maxY);

    /** Yes only if {@link #lowerBound} could say that the boxes are farther apart than a reduced distance. May be quicker. */
    default boolean isBeyond(Box box, double minX, double minY, double maxX, double maxY, double limit) {
        return lowerBound(box, minX, minY, maxX, maxY) > limit;
    }

    /** Yes only if all of a box is within a reduced distance of a point. */
    default boolean isWithin(Box box, double x, double y, double limit) {
        return upperBound(box, x, y, x, y) <= limit;
    }

    /** The reduced distance of two points, or anything above the limit if it is above the limit. */
    double betweenPoints(double ax, double ay, double bx, double by, double limit);

    /** The reduced distance of a point and a run, or anything above the limit if it is above the limit. */
    double pointToRun(double x, double y, Run run, double limit);

    /** The length of an edge, as a distance. */
    double length(double ax, double ay, double bx, double by);

    /** The area of a strip that is one unit of x wide, and rises from a y by a height. */
    double stripArea(double south, double height);

    /** How fast one nears a point from another, going in a direction. Only ratios along one edge mean anything. */
    double approach(double x, double y, double east, double north, double toX, double toY);

    /** The reduced distance of two segments that do not meet, or anything above the limit if it is above the limit. */
    double betweenSegments(double[] a, int i, double[] b, int j, double limit);
}
