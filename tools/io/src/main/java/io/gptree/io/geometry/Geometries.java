package io.gptree.io.geometry;

import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputLimits;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.CoordinateSequences;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.GeometryFilter;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.MultiPoint;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;

/** Makes JTS geometries of what the parsers find, taking what JTS would refuse but has a plain meaning. */
public final class Geometries {
    static final GeometryFactory FACTORY =
            new GeometryFactory(org.locationtech.jts.geom.impl.PackedCoordinateSequenceFactory.DOUBLE_FACTORY);

    private Geometries() {}

    /** The vertices of one path. Of Z and M it keeps only that there were some, for the build to report. */
    public static final class PathBuilder {
        private double[] xy;
        private int length;
        private boolean hasZOrM;

        public PathBuilder(int expectedVertices) {
            xy = new double[2 * expectedVertices];
        }

        /** Takes the array over. */
        PathBuilder(double[] xy) {
            this.xy = xy;
            this.length = xy.length;
        }

        public PathBuilder add(double x, double y, boolean withZOrM) {
            if (length == xy.length) {
                if (length / 2 >= InputLimits.MAX_FEATURE_VERTICES) {
                    throw new BadRecordException(
                            "a feature may have at most " + InputLimits.MAX_FEATURE_VERTICES + " vertices");
                }
                xy = Arrays.copyOf(xy, 2 * length + 2);
            }
            xy[length++] = x;
            xy[length++] = y;
            hasZOrM |= withZOrM;
            return this;
        }

        public Point point() {
            if (length > 2) {
                throw new BadRecordException("a point has " + length / 2 + " positions");
            }
            return FACTORY.createPoint(sequence());
        }

        public MultiPoint multiPoint() {
            return FACTORY.createMultiPoint(sequence());
        }

        /** A line of one vertex is a line of zero length. */
        public LineString line() {
            return FACTORY.createLineString((length == 2 ? add(xy[0], xy[1], false) : this).sequence());
        }

        /** A ring that is left open is closed. */
        public LinearRing ring() {
            if (length > 0) {
                requireFinite(xy[0], xy[1]);
            }
            while (length > 0 && (length < 6 || xy[0] != xy[length - 2] || xy[1] != xy[length - 1])) {
                add(xy[0], xy[1], false);
            }
            return FACTORY.createLinearRing(sequence());
        }

        private CoordinateSequence sequence() {
            if (!hasZOrM) {
                return new PackedCoordinateSequence.Double(length == xy.length ? xy : Arrays.copyOf(xy, length), 2, 0);
            }
            double[] xyz = new double[length / 2 * 3];
            for (int i = 0; i < length / 2; i++) {
                xyz[3 * i] = xy[2 * i];
                xyz[3 * i + 1] = xy[2 * i + 1];
            }
            return new PackedCoordinateSequence.Double(xyz, 3, 0);
        }
    }

    public static Point point(double x, double y) {
        return FACTORY.createPoint(new PackedCoordinateSequence.Double(new double[] {x, y}, 2, 0));
    }

    public static Polygon polygon(List<LinearRing> rings) {
        LinearRing[] kept = rings.stream().filter(ring -> !ring.isEmpty()).toArray(LinearRing[]::new);
        return kept.length == 0
                ? FACTORY.createPolygon()
                : FACTORY.createPolygon(kept[0], Arrays.copyOfRange(kept, 1, kept.length));
    }

    public static Geometry collection(GeometryType type, List<? extends Geometry> members) {
        try {
            return switch (type) {
                case MULTI_POINT -> FACTORY.createMultiPoint(members.toArray(new Point[0]));
                case COMPOUND_CURVE -> Curves.join(members).line();
                case CURVE_POLYGON ->
                    polygon(members.stream()
                            .map(ring -> Curves.join(List.of(ring)).ring())
                            .toList());
                case MULTI_LINE_STRING, MULTI_CURVE ->
                    FACTORY.createMultiLineString(members.toArray(new LineString[0]));
                case MULTI_POLYGON, MULTI_SURFACE -> FACTORY.createMultiPolygon(members.toArray(new Polygon[0]));
                default -> FACTORY.createGeometryCollection(members.toArray(new Geometry[0]));
            };
        } catch (ArrayStoreException wrongMember) {
            throw new BadRecordException("a multi-part geometry has a member of another type");
        }
    }

    /** A copy with its shells anticlockwise and its holes clockwise, as RFC 7946 asks. */
    public static Geometry withRightHandRule(Geometry geometry) {
        Geometry copy = geometry.copy();
        copy.apply((GeometryFilter) member -> {
            for (int i = -1; member instanceof Polygon polygon && i < polygon.getNumInteriorRing(); i++) {
                CoordinateSequence ring =
                        (i < 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(i)).getCoordinateSequence();
                double clockwiseArea = Area.ofRingSigned(ring);
                if (i < 0 ? clockwiseArea > 0 : clockwiseArea < 0) {
                    CoordinateSequences.reverse(ring);
                }
            }
        });
        return copy;
    }

    public static void requireFinite(double x, double y) {
        if (!Double.isFinite(x) || !Double.isFinite(y)) {
            throw new BadRecordException("coordinate " + (Double.isFinite(x) ? y : x) + " is not a finite number");
        }
    }

    public static void checkDepth(int depth) {
        if (depth > InputLimits.MAX_NESTING) {
            throw new BadRecordException("the geometry nests more than " + InputLimits.MAX_NESTING + " deep");
        }
    }

    public static BadRecordException unsupported(String type) {
        return new BadRecordException(
                "geometry type " + type + " is not a point, line, polygon or collection of those");
    }
}
