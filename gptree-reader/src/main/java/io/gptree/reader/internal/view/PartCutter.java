package io.gptree.reader.internal.view;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.tree.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cuts a part to a frame. Of a long part it tests only the runs that the tree lists along the frame. Between two of those a path is all
 * inside or all outside, so what is outside is never read.
 */
final class PartCutter {
    private static final int LONG = 256;
    private static final int SEGMENT_BITS = 6;
    private static final int LEAST_RING = 4;

    /**
     * The runs that must be looked at.
     *
     * @param runs as {@link #runOf} gives them, ascending. They include all that cross the frame
     * @param listsHoles whether they include one of each hole that is inside it
     */
    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    record Marks(long[] runs, boolean listsHoles) {}

    private final Box frame;
    private final boolean mayLeap;
    private final Chains chains;
    private final Run run = new Run();

    /** The first of the runs at the frame that is yet to be followed, or -1 in a part that is not long. */
    private int nextRun;

    /** If it may leap, it passes over vertices unread where the path seems to stay within the tolerance. */
    PartCutter(Box frame, double tolerance, boolean mayLeap) {
        this.frame = frame;
        this.mayLeap = mayLeap;
        this.chains = new Chains(frame, tolerance);
    }

    static boolean isLong(Parts parts, int ordinal) {
        return parts.firstVertex(ordinal + 1) - parts.firstVertex(ordinal) > LONG;
    }

    static long runOf(Entry entry) {
        return entry.firstVertex() << SEGMENT_BITS | entry.segments();
    }

    /** Each shell is followed by its holes. */
    List<Piece> cut(IndexFile file, int ordinal, Marks marks, boolean holdsCorner) {
        long[] runs = marks.runs;
        Parts parts = file.parts;
        boolean isArea = parts.kind(ordinal) == Parts.POLYGON;
        long first = parts.firstVertex(ordinal);
        long partEnd = parts.firstVertex(ordinal + 1);
        List<Piece> whole = new ArrayList<>(1);
        List<double[]> cut = new ArrayList<>(0);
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
            } else if (start == first || matters(file.vertices, start, end - 1, runs)) {
                followLong(file.vertices, start, end - 1, runs);
            } else {
                continue;
            }
            double[] xy = chains.finish(isArea, cut);
            if (xy != null && (start == first || xy.length >= 2 * LEAST_RING)) {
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
        cut.forEach(xy -> whole.add(new Piece(xy, false)));
        return whole;
    }

    private static int firstAtOrAfter(long vertex, long[] runs) {
        int found = Arrays.binarySearch(runs, vertex << SEGMENT_BITS);
        return found < 0 ? ~found : found;
    }

    private boolean hasRunBefore(long vertex, long[] runs) {
        return nextRun < runs.length && runs[nextRun] >> SEGMENT_BITS < vertex;
    }

    /** Of a hole that has been started. A country may have a million lakes, and most are outside or too small to see. */
    private boolean matters(Vertices vertices, long start, long last, long[] runs) {
        if (hasRunBefore(last, runs) || !chains.isInside() || !mayLeap) {
            return chains.isInside() || hasRunBefore(last, runs);
        }
        long step = Math.max(1, Math.min(Run.MAX_SEGMENTS, (last - start + 2) / 3));
        for (long vertex = start + step; vertex < last; vertex += step) {
            if (!chains.isNear(vertices.x(vertex), vertices.y(vertex))) {
                return true;
            }
        }
        return false;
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
            follow(vertices, from, to);
        } else {
            for (long at = from, leap = 1; at < to; ) {
                long next = Math.min(to, at + leap);
                double x = vertices.x(next);
                double y = vertices.y(next);
                if (leap == 1 || chains.isNear(x, y)) {
                    leap = chains.isNear(x, y) ? 2 * leap : leap;
                    chains.lineTo(x, y);
                    at = next;
                } else {
                    leap = Math.max(1, leap / 4);
                }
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
