package io.gptree.reader;

/**
 * A result, with the place on its feature that is closest to the query.
 *
 * @param id the feature's id
 * @param distance as in {@link Neighbor}
 * @param x the closest point, in the index's coordinates. Where the two intersect, it is a point that they share
 * @param y likewise
 * @param along how far that point is from the start of the feature's line, through any earlier lines of the feature, in
 *     the unit of the distance. NaN if it is on a point or a polygon
 */
public record Snap(long id, double distance, double x, double y, double along) {}
