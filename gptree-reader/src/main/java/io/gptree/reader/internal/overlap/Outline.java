package io.gptree.reader.internal.overlap;

import io.gptree.format.internal.geometry.Box;
import org.jspecify.annotations.Nullable;

/** A shape that is asked for its edges near a place, so that measuring against it costs what lies there and not its size. */
interface Outline {
    /** Takes an edge with its owner, as in {@link Shape#owner}, and returns false to stop. */
    interface EdgeVisitor {
        boolean visit(double[] xy, int at, int owner);
    }

    /**
     * Gives each edge that touches a box, once. Returns false if it was stopped.
     *
     * @param along the ends of a segment in the box, if the edges that are far from that may be left out
     */
    boolean forEachEdge(Box box, double @Nullable [] along, EdgeVisitor visitor);

    /** Finds the polygons that a point is in, once it is nudged as in {@link Predicates#flips}. */
    Holders holders(double x, double y, Holders into);

    /** Whether no edge touches a box, so that one point speaks for all of it. */
    default boolean isUniform(Box box) {
        return forEachEdge(box, null, (xy, at, owner) -> false);
    }
}
