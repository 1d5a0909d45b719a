package io.gptree.reader.internal.nearest;

import io.gptree.format.internal.geometry.Run;

/**
 * The run at which a feature's distance was measured, in one word: the part's ordinal, the run's first vertex within the part,
 * and its segments. Of two at one distance the lesser, as an unsigned number, is kept.
 */
public final class ClosestRun {
    private static final int SEGMENT_BITS = 6;
    private static final int ORDINAL_SHIFT = 33;
    private static final long WITHIN_PART = (1L << ORDINAL_SHIFT) - 1;

    private ClosestRun() {}

    static long of(int ordinal, long vertexInPart, int segments) {
        return (long) ordinal << ORDINAL_SHIFT | (vertexInPart << SEGMENT_BITS | segments) & WITHIN_PART;
    }

    /** For a part that meets the query, before any run of it is known to. */
    static long unknown(int ordinal) {
        return (long) ordinal << ORDINAL_SHIFT | WITHIN_PART;
    }

    public static boolean isKnown(long run) {
        return (run & WITHIN_PART) != WITHIN_PART;
    }

    public static int ordinal(long run) {
        return (int) (run >>> ORDINAL_SHIFT);
    }

    public static long vertexInPart(long run) {
        return (run & WITHIN_PART) >> SEGMENT_BITS;
    }

    public static int segments(long run) {
        return (int) run & Run.MAX_SEGMENTS;
    }
}
