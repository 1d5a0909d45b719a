package io.gptree.format.internal.tree;

/** How the boxes of a page lie against a region, as a bit for each. The rest lie outside it. */
public final class Overlaps {
    /** Those whose runs are in the region wherever they are in the leaf. */
    public long inside;

    /** Those whose runs must meet it. */
    public long piercing;

    /** Those whose runs may. */
    public long crossing;
}
