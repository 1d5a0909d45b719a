package io.gptree.io.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.CoordinateSequenceFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFilter;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Takes geometries apart, cuts them, and puts them together. */
public final class Cutting {
    private static final int PIECES_ACROSS = 256;
    private static final int MAX_NEW_PIECES = 10_000;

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

    /** The pieces of a point, a line or a polygon that lie in a valid area, and have its dimension. */
    public static List<Geometry> within(Geometry area, Geometry member) {
        if (!area.getEnvelopeInternal().intersects(member.getEnvelopeInternal())) {
            return List.of();
        } else if (area.isRectangle() && area.getEnvelopeInternal().covers(member.getEnvelopeInternal())) {
            return List.of(member);
        }
        return members(valid(member)).stream()
                .flatMap(part -> members(OverlayNGRobust.overlay(part, area, OverlayNG.INTERSECTION)).stream()
                        .filter(piece -> piece.getDimension() == part.getDimension()))
                .toList();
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
        Geometry copy = geometry.copy();
        copy.apply(new CoordinateSequenceFilter() {
            @Override
            public void filter(CoordinateSequence path, int i) {
                path.setOrdinate(i, CoordinateSequence.X, change.applyAsDouble(path.getX(i)));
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
