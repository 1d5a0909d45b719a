package io.gptree.writer;

/** What the commit of a patch did. {@link #features} counts the whole index; the bytes and the empty features are the patch's own. */
public interface PatchSummary extends BuildSummary {
    /** Features with a new id. */
    long added();

    /** Features with a known id. */
    long replaced();

    /** Features that were there to delete. */
    long deleted();

    /** Ids that were to be deleted, and that no feature had. */
    long unknown();

    /** The patch's features or those that it hides in the base, whichever are more, as a share of the base's. */
    double share();
}
