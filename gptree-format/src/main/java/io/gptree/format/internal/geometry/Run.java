package io.gptree.format.internal.geometry;

/** A run of vertices, decoded for refinement. Reused from one entry to the next. */
public final class Run {
    public static final int MAX_SEGMENTS = 63;

    /** The x, y pairs. A point is held as a segment of zero length, so that it needs no code of its own. */
    public final double[] xy = new double[2 * (MAX_SEGMENTS + 1)];

    private int segments;

    public Run load(Vertices vertices, long first, int segmentCount) {
        segments = segmentCount;
        vertices.read(first, segments + 1, xy, 0);
        return segments == 0 ? setPoint(xy[0], xy[1]) : this;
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
