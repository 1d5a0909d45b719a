package io.gptree.reader.internal.metric;

/**
 * A flat map about one point, on which distances are estimated in a few plain operations, as squares. It knows how wrong they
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

    /** The length of a unit of x, in units of y. */
    public double stretch;

    /** No feature with a greater estimate is wanted. */
    public double wanted;

    /** Estimates beyond this one mean nothing. */
    public double edge;

    private final double magnitude;
    private double error;
    private double distortion;

    /** For data whose cells and coordinates are no larger than this. */
    public FlatMap(double magnitude) {
        this.magnitude = magnitude;
    }

    /** Returns whether the map is of use. */
    boolean ofPlane(double centreX, double centreY, double radius) {
        return set(centreX, centreY, 1, 0, 0, radius, Double.POSITIVE_INFINITY);
    }

    /**
     * Within a flat distance f, the cosine of the latitude changes by a share u of at most f over its value here. A true
     * distance is then at most f(1 + u), and whatever is truly that near lies within f(1 + 2.5u) on the map, up to a u of 0.1.
     *
     * @param clearance the degrees of longitude before the data comes round from the other side
     */
    boolean ofSphere(double lon, double lat, double degrees, double clearance) {
        double cos = Sphere.cos(lat);
        double share = Sphere.RADIANS / cos;
        return Math.abs(lat) < 89
                && clearance > 0
                && set(lon, lat, cos, 2.5 * share, 1e-7, degrees, Math.min(0.1 / share, clearance * cos));
    }

    private boolean set(
            double centreX, double centreY, double xUnit, double growth, double tolerance, double radius, double size) {
        double largest = magnitude + Math.abs(centreX) + Math.abs(centreY);
        x = centreX;
        y = centreY;
        stretch = xUnit;
        distortion = growth;
        error = largest * SLACK + tolerance + SMALL;
        wanted = radius < LARGE ? rival(radius * radius) : Double.POSITIVE_INFINITY;
        edge = size * size;
        return largest < LARGE;
    }

    /** The greatest estimate of anything that may truly be as near as what has this one. */
    public double rival(double estimate) {
        double distance = Math.sqrt(estimate) + error;
        double greatest = distance * (1 + distortion * distance) + error;
        return greatest * greatest;
    }

    /** The estimate of a point, given as its offsets from the centre. */
    public double toPoint(double east, double north) {
        return east * stretch * (east * stretch) + north * north;
    }

    /** The estimate of a box, given as the offsets of its middle, and its half width and half height. */
    public double toBox(double east, double north, double halfWidth, double halfHeight) {
        return toPoint(positive(Math.abs(east) - halfWidth), positive(Math.abs(north) - halfHeight));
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
