package io.gptree.format.internal;

/** A run of vertices, decoded for refinement. Reused from one entry to the next. */
public final class Run {
    /** The x, y pairs. A point is held as a segment of zero length, so that it needs no code of its own. */
    public final double[] xy = new double[2 * (Entry.MAX_SEGMENTS + 1)];

    private int segments;

    public Run load(Vertices vertices, long run) {
        segments = Entry.segments(run);
        vertices.read(Entry.firstVertex(run), segments + 1, xy, 0);
        return segments == 0 ? setPoint(xy[0], xy[1]) : this;
    }

    /** As {@link #load}, where most runs are one segment: a loop costs more to set up than that costs to read. */
    public Run loadShort(Vertices vertices, long entryRun) {
        if (Entry.segments(entryRun) != 1) {
            return load(vertices, entryRun);
        }
        long first = Entry.firstVertex(entryRun);
        xy[0] = vertices.x(first);
        xy[1] = vertices.y(first);
        xy[2] = vertices.x(first + 1);
        xy[3] = vertices.y(first + 1);
        segments = 1;
        return this;
    }

    public Run setPoint(double x, double y) {
        xy[0] = x;
        xy[1] = y;
        xy[2] = x;
        xy[3] = y;
        segments = 1;
        return this;
    }

    /** The segments start at the even indexes of {@link #xy} below this. */
    public int end() {
        return 2 * segments;
    }

    public Box bounds(Box into) {
        return into.setPath(xy, 0, segments + 1);
    }

    public boolean passesThrough(double x, double y) {
        for (int at = 0; at < end(); at += 2) {
            // This order has one branch, which nearly always goes the same way.
            if (Predicates.mayBeOnLine(xy, at, x, y) && Predicates.onSegment(xy, at, x, y)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the run shares a point with another, whose box is given. */
    public boolean meets(Run other, Box otherBounds, Box scratch) {
        for (int at = 0; at < end(); at += 2) {
            if (Predicates.overlaps(xy, at, otherBounds) && other.meetsSegment(xy, at, scratch.setSegment(xy, at))) {
                return true;
            }
        }
        return false;
    }

    private boolean meetsSegment(double[] segments, int start, Box bounds) {
        for (int at = 0; at < end(); at += 2) {
            if (Predicates.overlaps(xy, at, bounds) && Predicates.meet(xy, at, segments, start)) {
                return true;
            }
        }
        return false;
    }

    /** See {@link Predicates#castRay}. */
    public int castRay(double x, double y) {
        return Predicates.castRay(xy, 0, end(), x, y, Double.POSITIVE_INFINITY);
    }

    /** Whether {@link Predicates#flips} holds for an odd number of the segments. */
    public boolean flips(double fromX, double fromY, double toX, double toY) {
        boolean odd = false;
        for (int at = 0; at < end(); at += 2) {
            odd ^= Predicates.flips(xy, at, fromX, fromY, toX, toY);
        }
        return odd;
    }

    /** 1 if the run {@link #flips}, plus {@link Predicates#ON_SEGMENT} if it passes through the second point. */
    public int meetWay(double fromX, double fromY, double toX, double toY) {
        int result = 0;
        for (int at = 0; at < end(); at += 2) {
            int plain = Predicates.plainlyFlips(xy, at, fromX, fromY, toX, toY);
            if (plain == Predicates.ON_SEGMENT) {
                result |= Predicates.onSegment(xy, at, toX, toY) ? Predicates.ON_SEGMENT : 0;
                plain = Predicates.flips(xy, at, fromX, fromY, toX, toY) ? 1 : 0;
            }
            result ^= plain;
        }
        return result;
    }

    /** Whether the ray east from a point crosses an odd number of the segments. */
    public boolean crossesRayOddly(double x, double y) {
        boolean odd = false;
        for (int at = 0; at < end(); at += 2) {
            odd ^= Predicates.crossesRay(xy, at, x, y);
        }
        return odd;
    }
}
