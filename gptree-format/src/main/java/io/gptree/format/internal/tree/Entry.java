package io.gptree.format.internal.tree;

import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.geometry.Vertices;

/** A leaf's record of consecutive segments of one path. One instance is reused from entry to entry. */
public final class Entry {
    int ordinal;
    long run;

    /** The part that the segments are of. */
    public int ordinal() {
        return ordinal;
    }

    public long firstVertex() {
        return Runs.firstVertex(run);
    }

    /** 0 for a point. */
    public int segments() {
        return Runs.segments(run);
    }

    /** Whether the part is a polygon. */
    public boolean isRing() {
        return Runs.has(run, Runs.RING);
    }

    /** Whether the segments start at the part's first vertex, and that lies in the leaf. */
    public boolean startsPart() {
        return Runs.has(run, Runs.HOME);
    }

    /** The same for the first vertex of a hole. */
    public boolean startsHole() {
        return Runs.has(run, Runs.STARTS_HOLE);
    }

    public boolean startsPath() {
        return Runs.has(run, Runs.STARTS_PATH);
    }

    /** 1 if the entry is clipped and its polygon holds the leaf's south-west corner, and otherwise 0. */
    public int cornerInside() {
        return Long.bitCount(run & Runs.CORNER_INSIDE);
    }

    public Run load(Vertices vertices, Run into) {
        return Runs.load(run, vertices, into);
    }
}
