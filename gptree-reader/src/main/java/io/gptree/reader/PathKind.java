package io.gptree.reader;

/** What a path of a feature is. See {@link FeatureCursor#nextPath}. */
public enum PathKind {
    /** One vertex. */
    POINT,
    /** A line string. */
    LINE,
    /** The outer ring of a polygon. Its last vertex repeats its first. */
    SHELL,
    /** A further ring of the polygon whose shell came last. */
    HOLE
}
