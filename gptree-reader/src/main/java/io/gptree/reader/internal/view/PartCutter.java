package io.gptree.reader.internal.view;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.geometry.Vertices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cuts a part to a frame. Of a long part it tests only the runs that the tree lists along the frame. Between two of those a path is all
 * inside or all outside, so what is outside is never read.
 */
final class PartCutter {
    /** A part with more vertices than this. */
    static final int LONG = 256;

    private static final int SEGMENT_BITS = 6;
    private static final int LEAST_RING = 4;

    /**
     * The runs that must be looked at.
     *
     * @param runs as {@link #markOf} gives them, ascending. They include all that cross the frame
     * @param listsHoles whether they include one of each hole that is inside it, and is wanted
     * @param leastHole the width or height below which a long part's hole is not wanted
     */
    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    record Marks(long[] runs, boolean listsHoles, double leastHole) {
        static final Marks NONE = new Marks(new long[0], true, 0);
    }

    private final Box frame;
    private final boolean mayLeap;
    private final Chains chains;
    private final Run run = new Run();
    private final Box bounds = new Box();
    private final List<Piece> whole = new ArrayList<>();
    private final List<double[]> cut = new ArrayList<>();

    /** The first of the runs at the frame that is yet to be followed, or -1 in a part that is not long. */
    private int nextRun;

    /** If it may leap, it passes over vertices unread where the path seems to stay within the tolerance. */
    PartCutter(Box frame, double tolerance, boolean mayLeap) {
        this.frame = frame;
        this.mayLeap = mayLeap;
        this.chains = new Chains(frame, tolerance);
    }

    /** With no segments, it only names the hole that the vertex is of. */
    static long markOf(long firstVertex, int segments) {
        return firstVertex << SEGMENT_BITS | segments;
    }

    /** Each shell is followed by its holes. The result is good until the next call. */
    List<Piece> cut(IndexFile file, int ordinal, Marks marks, boolean holdsCorner) {
        long[] runs = marks.runs;
        Parts parts = file.parts;
        boolean isArea = parts.kind(ordinal) == Parts.POLYGON;
        long first = parts.firstVertex(ordinal);
        long partEnd = parts.firstVertex(ordinal + 1);
        whole.clear();
        cut.clear();
        long hole = parts.hasAnyHole() && parts.hasHoles(ordinal) ? parts.firstHoleAfter(first) : -1;
        nextRun = partEnd - first > LONG ? firstAtOrAfter(first, runs) : -1;
        for (long start = first, end; start < partEnd; start = end) {
            if (start > first && nextRun >= 0 && marks.listsHoles) {
                if (!hasRunBefore(partEnd, runs)) {
                    break;
                }
                hole = Math.max(hole, parts.firstHoleAfter(runs[nextRun] >> SEGMENT_BITS));
                start = parts.holeStart(hole - 1);
            }
            end = hole < 0 ? partEnd : Math.min(partEnd, parts.holeStart(hole++));
            file.vertices.requirePath(start, end);
            chains.start(file.vertices.x(start), file.vertices.y(start));
            if (nextRun < 0) {
                follow(file.vertices, start, end - 1);
            } else if (start == first || chains.isInside() || hasRunBefore(end - 1, runs)) {
                followLong(file.vertices, start, end - 1, runs);
            } else {
                continue;
            }
            double[] xy = chains.finish(isArea, cut);
            if (xy != null && (start == first || isVisible(xy, marks))) {
                whole.add(new Piece(xy, start > first));
            }
        }
        if (isArea
                && (!cut.isEmpty()
                        || holdsCorner
                        || whole.size() > 1
                        || (whole.size() == 1 && whole.get(0).isHole()))) {
            return new Rings(frame).assemble(cut, holdsCorner, whole);
        }
        for (double[] xy : cut) {
            whole.add(new Piece(xy, false));
        }
        return whole;
    }

    private static int firstAtOrAfter(long vertex, long[] runs) {
        int found = Arrays.binarySearch(runs, vertex << SEGMENT_BITS);
        return found < 0 ? ~found : found;
    }

    private boolean hasRunBefore(long vertex, long[] runs) {
        return nextRun < runs.length && runs[nextRun] >> SEGMENT_BITS < vertex;
    }

    /** Of a hole that was not cut. */
    private boolean isVisible(double[] xy, Marks marks) {
        return xy.length >= 2 * LEAST_RING
                && (nextRun < 0 || bounds.setPath(xy, 0, xy.length / 2).extent() >= marks.leastHole);
    }

    private void followLong(Vertices vertices, long start, long last, long[] runs) {
        long reached = start;
        for (; hasRunBefore(last, runs); nextRun++) {
            long from = Math.max(reached, runs[nextRun] >> SEGMENT_BITS);
            long to = Math.min(last, (runs[nextRun] >> SEGMENT_BITS) + (runs[nextRun] & Run.MAX_SEGMENTS));
            if (to > reached) {
                passOver(vertices, reached, from);
                follow(vertices, from, to);
                reached = to;
            }
        }
        passOver(vertices, reached, last);
    }

    /** For a stretch that does not cross the frame. */
    private void passOver(Vertices vertices, long from, long to) {
        if (!chains.isInside()) {
            chains.moveTo(vertices.x(to), vertices.y(to));
        } else if (!mayLeap) {
            for (long first = from; first < to; first += Run.MAX_SEGMENTS) {
                chains.followInside(run.load(vertices, first, (int) Math.min(Run.MAX_SEGMENTS, to - first)));
            }
        } else {
            leap(vertices, from, to);
        }
    }

    /** Each leap lands within two tolerances of the last vertex that was kept. */
    private void leap(Vertices vertices, long from, long to) {
        for (long at = from, leap = 1; at < to; ) {
            long next = Math.min(to, at + leap);
            double x = vertices.x(next);
            double y = vertices.y(next);
            if (leap == 1 || chains.isWithin(2, x, y)) {
                leap = chains.isNear(x, y) ? 2 * leap : leap;
                chains.lineTo(x, y);
                at = next;
            } else {
                leap = Math.max(1, leap / 4);
            }
        }
    }

    private void follow(Vertices vertices, long from, long to) {
        for (long first = from; first < to; first += Run.MAX_SEGMENTS) {
            run.load(vertices, first, (int) Math.min(Run.MAX_SEGMENTS, to - first));
            for (int at = 2; at <= run.end(); at += 2) {
                chains.lineTo(run.xy[at], run.xy[at + 1]);
            }
        }
    }
}
