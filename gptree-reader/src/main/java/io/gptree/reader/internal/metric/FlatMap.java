package io.gptree.reader.internal.metric;

import io.gptree.format.internal.geometry.Box;

/**
 * A flat map about the middle of a small query, on which distances are estimated in a few plain operations, as squares. It knows how wrong they
 * can be, so a search can leave all exact measuring to the few features that may win.
 */
public final class FlatMap {
    /** Well above the error of any estimate, relative to the coordinates that it is made from. */
    private static final double SLACK = 0x1p-44;

    /** Between these, squares neither overflow nor lose bits. */
    private static final double SMALL = 1e-100;

    private static final double LARGE = 1e100;

    public double x;
    public double y;

    /** Estimates beyond this one mean nothing. */
    public double edge;

    /** The length of a unit of x, in units of y. */
    private double stretch;

    private double error;
    private double distortion;
    private boolean isOfSphere;

    /** Returns whether the map is of use, for data whose cells and coordinates have at most this magnitude. */
    boolean ofPlane(Box query, double magnitude) {
        centre(query, magnitude);
        isOfSphere = false;
        stretch = 1;
        distortion = 0;
        edge = Double.POSITIVE_INFINITY;
        return error < LARGE * SLACK;
    }

    /**
     * Within a flat distance f, the cosine of the latitude changes by a share u of at most f over its value here. A true
     * distance is then at most f(1 + u), and whatever is truly that near lies within f(1 + 2.5u) on the map, up to a u of 0.1.
     *
     * @param data its extent, which comes round again from the other side
     */
    boolean ofSphere(Box query, double magnitude, Box data) {
        centre(query, magnitude);
        isOfSphere = true;
        stretch = Sphere.cos(y);
        distortion = 2.5 * Sphere.RADIANS / stretch;
        error += 1e-7;
        double clearance = 360 - Math.max(data.maxX - x, x - data.minX);
        double size = Math.min(0.25 / distortion, clearance * stretch);
        edge = size * size;
        return Math.abs(y) < 89 && clearance > 0 && error < size;
    }

    /** The size of the query counts as an error in where it is. */
    private void centre(Box query, double magnitude) {
        x = query.minX + (query.maxX - query.minX) / 2;
        y = query.minY + (query.maxY - query.minY) / 2;
        error = (magnitude + Math.abs(x) + Math.abs(y)) * SLACK + SMALL + 0.75 * query.extent();
    }

    /** The greatest estimate of anything that may truly be as near as what has this one. */
    public double rival(double estimate) {
        return greatestEstimate(Math.sqrt(estimate));
    }

    /** The greatest estimate of anything that has at most this reduced distance, as far as the map goes. Negative for a negative reduced distance. */
    public double reach(double reduced) {
        // An angle is at most its sine s plus s cubed.
        double distance = isOfSphere ? 2 / Sphere.RADIANS * reduced * (1 + reduced * reduced) : reduced;
        double estimate = distance < LARGE ? greatestEstimate(distance) : edge;
        return reduced < 0 ? -1 : estimate < edge ? estimate : edge;
    }

    private double greatestEstimate(double distance) {
        double atMost = distance + error;
        double greatest = atMost * (1 + distortion * atMost) + error;
        return greatest * greatest;
    }

    /** A box that holds whatever has at most this estimate. */
    public Box around(double estimate, Box into) {
        double north = Math.sqrt(estimate) + error;
        return into.set(x - north / stretch, y - north, x + north / stretch, y + north);
    }

    /** At most the estimate of any point outside a box. Negative if the centre is one. */
    public double toOutside(Box box) {
        double across = Math.min(x - box.minX, box.maxX - x) * stretch;
        double room = Math.min(across, Math.min(y - box.minY, box.maxY - y));
        return room * Math.abs(room);
    }

    /** The estimate of a point, given as its offsets from the centre. */
    public double toPoint(double east, double north) {
        return east * stretch * (east * stretch) + north * north;
    }

    /** The estimate of the nearest point of a box. */
    public double toBox(Box box) {
        return toPoint(
                positive(box.minX - x) + positive(x - box.maxX), positive(box.minY - y) + positive(y - box.maxY));
    }

    /** The estimate of a segment, whose ends are given as offsets. */
    public double toSegment(double[] offsets, int at) {
        double east = offsets[at] * stretch;
        double north = offsets[at + 1];
        double nextEast = offsets[at + 2] * stretch;
        double nextNorth = offsets[at + 3];
        double dx = nextEast - east;
        double dy = nextNorth - north;
        // Along a path these branches seldom change, and they spare nearly every division.
        if (east * dx + north * dy >= 0) {
            return east * east + north * north;
        } else if (nextEast * dx + nextNorth * dy <= 0) {
            return nextEast * nextEast + nextNorth * nextNorth;
        }
        return squaredToSegment(-east, -north, dx, dy);
    }

    /** The larger of a value and 0, without a branch. Exact, unless it overflows. */
    static double positive(double value) {
        return (value + Math.abs(value)) / 2;
    }

    /** Roughly the squared distance from the point w to the segment from the origin to u. */
    static double squaredToSegment(double wx, double wy, double ux, double uy) {
        double along = Math.min(1, positive(ux * wx + uy * wy) / (ux * ux + uy * uy + Double.MIN_NORMAL));
        double dx = wx - along * ux;
        double dy = wy - along * uy;
        return dx * dx + dy * dy;
    }
}
