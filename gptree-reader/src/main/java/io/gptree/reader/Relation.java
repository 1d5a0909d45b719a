package io.gptree.reader;

/** How a feature {@code s} stands to a query {@code q}, in the OGC sense. */
public enum Relation {
    /** They share a point. */
    INTERSECTS,
    /** {@link #COVERED_BY}, and their interiors meet. */
    WITHIN,
    /** Every point of {@code s} is a point of {@code q}. */
    COVERED_BY,
    /** {@link #COVERS}, and their interiors meet. */
    CONTAINS,
    /** Every point of {@code q} is a point of {@code s}. */
    COVERS,
    /** They share a point, and their interiors do not. */
    TOUCHES,
    /**
     * Their interiors meet, and the one of lower dimension has a point outside the other. Two lines cross if their
     * interiors meet at single points only. Two areas never cross, and nor do two sets of points.
     */
    CROSSES,
    /** They have the same dimension, their interiors meet, and each has a point outside the other. Lines must share a stretch. */
    OVERLAPS,
    /** They have the same points, whatever their vertices. */
    EQUALS
}
