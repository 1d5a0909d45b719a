package io.gptree.reader.internal.search;

import io.gptree.format.internal.Entry;
import io.gptree.format.internal.Parts;

/**
 * Where on a feature its distance was measured, in one word: the part's ordinal, the run's first vertex within the part,
 * and its segments. Of two places at one distance the lesser, as an unsigned number, is kept.
 */
public final class Places {
    private static final int SEGMENT_BITS = 6;
    private static final int ORDINAL_SHIFT = 33;
    private static final long WITHIN_PART = (1L << ORDINAL_SHIFT) - 1;

    private Places() {}

    static long of(int ordinal, long run, Parts parts) {
        long within = Entry.firstVertex(run) - parts.firstVertex(ordinal) << SEGMENT_BITS | Entry.segments(run);
        return (long) ordinal << ORDINAL_SHIFT | within & WITHIN_PART;
    }

    static long ofPoint(int ordinal) {
        return (long) ordinal << ORDINAL_SHIFT;
    }

    /** For a part that meets the query, before any run of it is known to. */
    static long somewhereOn(int ordinal) {
        return ofPoint(ordinal) | WITHIN_PART;
    }

    public static boolean hasRun(long place) {
        return (place & WITHIN_PART) != WITHIN_PART;
    }

    public static int ordinal(long place) {
        return (int) (place >>> ORDINAL_SHIFT);
    }

    public static long run(long place, Parts parts) {
        return Entry.run(
                parts.firstVertex(ordinal(place)) + ((place & WITHIN_PART) >> SEGMENT_BITS),
                (int) place & Entry.MAX_SEGMENTS,
                0);
    }
}
