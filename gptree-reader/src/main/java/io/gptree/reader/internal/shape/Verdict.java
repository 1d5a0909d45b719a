package io.gptree.reader.internal.shape;

/** Where a box lies with respect to a query. {@link #CROSSES} is always a safe answer. */
public enum Verdict {
    OUTSIDE,
    CROSSES,
    INSIDE
}
