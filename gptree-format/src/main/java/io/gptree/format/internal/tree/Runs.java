package io.gptree.format.internal.tree;

import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.storage.Limits;

/**
 * The <em>run</em> of a BL or UL entry: consecutive segments of one path.
 *
 * <pre>
 * bits 0-39 first vertex   40-45 segments, 0 for a point   48 ring   49 home   50 corner inside   51 starts a hole
 * </pre>
 */
public final class Runs {

    /** The segments belong to a polygon. */
    public static final long RING = 1L << 48;

    /** The run starts at its part's first vertex, which lies in this leaf. */
    public static final long HOME = 1L << 49;

    /** The leaf's lower left corner is inside the polygon, as {@link Predicates#flips} sees it. Clipped rings only. */
    public static final long CORNER_INSIDE = 1L << 50;

    /** The run starts at a hole's first vertex, which lies in this leaf. */
    public static final long STARTS_HOLE = 1L << 51;

    /** Either kind of start. */
    public static final long STARTS_PATH = HOME | STARTS_HOLE;

    private static final int SEGMENTS_SHIFT = 40;

    private Runs() {}

    public static long run(long firstVertex, int segments, long flags) {
        return firstVertex | (long) segments << SEGMENTS_SHIFT | flags;
    }

    public static long firstVertex(long run) {
        return run & Limits.MAX_VERTICES;
    }

    public static int segments(long run) {
        return (int) (run >>> SEGMENTS_SHIFT) & Run.MAX_SEGMENTS;
    }

    public static Run load(long run, Vertices vertices, Run into) {
        return into.load(vertices, firstVertex(run), segments(run));
    }

    public static boolean has(long run, long flag) {
        return (run & flag) != 0;
    }
}
