package io.gptree.reader.internal.answer;

/** Gives {@link Hit}s, a batch at a time. */
public interface HitSource {

    int BATCH = 128;

    /** Takes an array with room for a batch, or for all that are left. Returns how many there were, which is 0 only at the end. */
    int fill(long[] hits);
}
