package io.gptree.io.geometry;

import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.TimeLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.RobustLineIntersector;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.CoordinateSequenceFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryComponentFilter;
import org.locationtech.jts.geom.GeometryFilter;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.noding.IntersectionAdder;
import org.locationtech.jts.noding.MCIndexNoder;
import org.locationtech.jts.noding.SegmentStringUtil;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Takes geometries apart, cuts them, and puts them together. */
public final class Cutting {
    private static final int PIECES_ACROSS = 256;
    private static final int MAX_NEW_PIECES = 10_000;

    /** An overlay makes a node of each, which takes about a kilobyte. */
    private static final int MAX_CROSSINGS = 10_000;

    private Cutting() {}

    /** With vertices along its long edges, so that those keep their course in another coordinate system. */
    public static Geometry densified(Geometry geometry) {
        double piece = Math.max(
                geometry.getEnvelopeInternal().maxExtent() / PIECES_ACROSS, geometry.getLength() / MAX_NEW_PIECES);
        if (geometry.getLength() == 0) {
            return geometry;
        }
        Densifier densifier = new Densifier(geometry);
        densifier.setValidate(false);
        densifier.setDistanceTolerance(Math.max(Double.MIN_NORMAL, piece));
        return densifier.getResultGeometry();
    }

    /** The points, lines and polygons of a geometry, less the empty ones. */
    public static List<Geometry> members(Geometry geometry) {
        List<Geometry> members = new ArrayList<>();
        geometry.apply((GeometryFilter) member -> {
            if (!(member instanceof GeometryCollection) && !member.isEmpty()) {
                members.add(member);
            }
        });
        return members;
    }

    /** The vertices of each point, line and ring. */
    public static List<CoordinateSequence> pathsOf(Geometry member) {
        List<CoordinateSequence> paths = new ArrayList<>();
        member.apply((GeometryComponentFilter) part -> {
            if ((part instanceof LineString || part instanceof Point) && !part.isEmpty()) {
                paths.add(
                        part instanceof LineString line
                                ? line.getCoordinateSequence()
                                : ((Point) part).getCoordinateSequence());
            }
        });
        return paths;
    }

    /** As x and y in turn. */
    public static double[] flat(CoordinateSequence path) {
        double[] xy = new double[2 * path.size()];
        Arrays.setAll(xy, i -> path.getOrdinate(i / 2, i % 2));
        return xy;
    }

    /** Of every vertex, since an invalid polygon's hole may lie outside its shell. */
    public static Envelope boundsOf(Geometry geometry) {
        Envelope bounds = new Envelope();
        geometry.apply((GeometryComponentFilter) part -> bounds.expandToInclude(part.getEnvelopeInternal()));
        return bounds;
    }

    /** Whether some paths cross each other or themselves more than so many times. */
    static boolean crossMoreThan(int times, Geometry paths, TimeLimit time) {
        IntersectionAdder crossings = new IntersectionAdder(new RobustLineIntersector()) {
            @Override
            public boolean isDone() {
                time.check();
                return numProperIntersections > times;
            }
        };
        new MCIndexNoder(crossings).computeNodes(SegmentStringUtil.extractNodedSegmentStrings(paths));
        return crossings.isDone();
    }

    /** The pieces of a point, a line or a polygon that lie in a box. */
    public static List<Geometry> within(Envelope box, Geometry member, TimeLimit time) {
        Envelope own = boundsOf(member);
        return box.covers(own) ? List.of(member) : box.intersects(own) ? Clipping.within(box, member, time) : List.of();
    }

    /** Those that lie in a valid area, and have its dimension. */
    public static List<Geometry> within(Geometry area, Geometry member, TimeLimit time) {
        List<Geometry> pieces = new ArrayList<>();
        for (Geometry near : within(area.getEnvelopeInternal(), member, time)) {
            for (Geometry part : area.isRectangle() ? List.of(near) : untangled(near, time)) {
                time.check();
                members(area.isRectangle() ? part : OverlayNGRobust.overlay(part, area, OverlayNG.INTERSECTION))
                        .stream()
                        .filter(piece -> piece.getDimension() == part.getDimension())
                        .forEach(pieces::add);
            }
        }
        return pieces;
    }

    /** Shapes that an overlay can take in little time. A line that crosses itself too often is taken apart, and such a polygon refused. */
    private static List<Geometry> untangled(Geometry member, TimeLimit time) {
        if (!crossMoreThan(MAX_CROSSINGS, member, time)) {
            return members(valid(member));
        } else if (member instanceof LineString line) {
            return IntStream.range(1, line.getNumPoints())
                    .<Geometry>mapToObj(i -> new LineSegment(line.getCoordinateN(i - 1), line.getCoordinateN(i))
                            .toGeometry(Geometries.FACTORY))
                    .toList();
        }
        throw new BadRecordException("a polygon that crosses itself over 10,000 times cannot be cut to its own map");
    }

    /** What has collapsed stays, as a line or a point. */
    public static Geometry valid(Geometry geometry) {
        if (geometry.isValid()) {
            return geometry;
        }
        GeometryFixer fixer = new GeometryFixer(geometry);
        fixer.setKeepCollapsed(true);
        return fixer.getResult();
    }

    public static Geometry box(Envelope box) {
        return Geometries.FACTORY.toGeometry(box);
    }

    public static Geometry together(List<Geometry> members) {
        return Geometries.FACTORY.buildGeometry(members);
    }

    /** A copy, with each x changed. */
    public static Geometry withX(Geometry geometry, DoubleUnaryOperator change) {
        return with(geometry, change, y -> y);
    }

    public static Geometry with(Geometry geometry, DoubleUnaryOperator ofX, DoubleUnaryOperator ofY) {
        return moved(geometry, (path, i) -> {
            path.setOrdinate(i, CoordinateSequence.X, ofX.applyAsDouble(path.getX(i)));
            path.setOrdinate(i, CoordinateSequence.Y, ofY.applyAsDouble(path.getY(i)));
        });
    }

    /** A copy, in which each vertex is changed where it lies. */
    public static Geometry moved(Geometry geometry, ObjIntConsumer<CoordinateSequence> change) {
        Geometry copy = geometry.copy();
        copy.apply(new CoordinateSequenceFilter() {
            @Override
            public void filter(CoordinateSequence path, int i) {
                change.accept(path, i);
            }

            @Override
            public boolean isDone() {
                return false;
            }

            @Override
            public boolean isGeometryChanged() {
                return true;
            }
        });
        return copy;
    }
}
