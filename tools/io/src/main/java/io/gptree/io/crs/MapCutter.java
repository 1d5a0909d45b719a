package io.gptree.io.crs;

import io.gptree.io.geometry.Cutting;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.refusal.TimeLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/**
 * Transforms the part of a shape that is on the maps of both systems. The shape is cut by the {@link Sheets} of its own projection, laid
 * on the globe, and cut by those of the other. Its edges bend on the way, and get the vertices for that. Serves one thread.
 */
final class MapCutter {
    /** An edge is split off its middle, where one that bends both ways is still seen to bend. */
    private static final double SPLIT = 0.382;

    private static final int MAX_SPLITS = 40;

    /** Each takes some hundred bytes here and in the reader, and other queries may be running. */
    private static final long MAX_NEW_VERTICES = Runtime.getRuntime().maxMemory() / 512;

    private static final int VERTICES_PER_CHECK = 256;

    /** How far a straight piece may stray: a share of its distance from the origin, and at least a few centimetres. */
    private static final double STRAY_SHARE = 1e-7;

    private static final double STRAY_METRES = 0.05;
    private static final double STRAY_DEGREES = 5e-7;

    /** The steps of a transformation. Each may refuse its point. Degrees are from Greenwich, and on the datum of the map that they go to. */
    record Steps(
            UnaryOperator<Coordinate> toDegrees,
            UnaryOperator<Coordinate> toTarget,
            UnaryOperator<Coordinate> toSource) {}

    /** A sheet as it lies on the source's map. */
    private record Outline(double meridian, Geometry area, IndexedPointInAreaLocator locator) {}

    private final Steps steps;
    private final Meaning source;
    private final Meaning target;
    private final List<Outline> outlines = new ArrayList<>();
    private final List<Envelope> sheets;

    /** The moves along x that bring a repeating map's copies onto it. */
    private final double[] copies;

    private boolean isWhole;
    private TimeLimit time = TimeLimit.NONE;
    private long newVertices;

    MapCutter(Meaning source, Meaning target, Steps steps) {
        this.steps = steps;
        this.source = source;
        this.target = target;
        this.sheets = sheetsOf(target);
        for (Envelope sheet : sheetsOf(source)) {
            Geometry area = Cutting.valid(follow(Cutting.box(sheet), steps.toSource, strayIn(source)));
            outlines.add(new Outline(sheet.centre().x, area, new IndexedPointInAreaLocator(area)));
        }
        Projection projection = source.projection();
        Envelope map = new Envelope();
        outlines.forEach(outline -> map.expandToInclude(outline.area.getEnvelopeInternal()));
        this.copies = projection != null && Sheets.repeat(projection)
                ? new double[] {0, map.getWidth(), -map.getWidth()}
                : new double[1];
    }

    private static List<Envelope> sheetsOf(Meaning system) {
        Projection projection = system.projection();
        return projection == null ? List.of() : Sheets.of(projection, system.primeMeridian());
    }

    private static double strayIn(Meaning system) {
        return (system.projection() == null ? STRAY_DEGREES : STRAY_METRES) / system.unit();
    }

    /** Null if none of it is on its own map. */
    @Nullable
    Cut cut(Geometry geometry, TimeLimit limit) {
        time = limit;
        newVertices = 0;
        isWhole = true;
        List<Geometry> onGlobe = new ArrayList<>();
        Cutting.members(geometry).forEach(member -> layOnGlobe(member, onGlobe));
        List<Geometry> pieces = new ArrayList<>();
        onGlobe.forEach(piece -> layOnMap(piece, pieces));
        return onGlobe.isEmpty() ? null : new Cut(Cutting.together(pieces), isWhole);
    }

    private void layOnGlobe(Geometry member, List<Geometry> onGlobe) {
        if (source.projection() == null) {
            onGlobe.add(follow(member, steps.toDegrees, Double.POSITIVE_INFINITY));
            return;
        }
        for (double move : copies) {
            Geometry moved = Cutting.withX(member, x -> x + move);
            for (Outline outline : outlines) {
                for (Geometry piece : Cutting.within(outline.area, moved, time)) {
                    onGlobe.add(follow(
                            piece, point -> near(outline.meridian, steps.toDegrees.apply(point)), STRAY_DEGREES));
                }
            }
        }
        isWhole &= copies.length > 1
                || Stream.of(member.getCoordinates())
                        .allMatch(vertex -> outlines.stream()
                                .anyMatch(outline -> outline.locator.locate(vertex) != Location.EXTERIOR));
    }

    /** A pole is a point on a map and a line in degrees, which the last steps towards it must reach. */
    private static Coordinate near(double meridian, Coordinate degrees) {
        double longitude = meridian + Projector.wrap(degrees.x - meridian);
        return new Coordinate(
                Math.abs(Math.abs(longitude) - 180) < STRAY_DEGREES ? Math.copySign(180, longitude) : longitude,
                90 - Math.abs(degrees.y) < 10 * STRAY_DEGREES ? Math.copySign(90, degrees.y) : degrees.y);
    }

    private void layOnMap(Geometry piece, List<Geometry> pieces) {
        if (sheets.isEmpty()) {
            pieces.add(follow(piece, steps.toTarget, Double.POSITIVE_INFINITY));
            return;
        }
        Envelope box = Cutting.boundsOf(piece);
        for (Envelope sheet : sheets) {
            for (double turns = Math.ceil((sheet.getMinX() - box.getMaxX()) / 360);
                    box.getMinX() + 360 * turns <= sheet.getMaxX();
                    turns++) {
                double move = 360 * turns;
                for (Geometry part : Cutting.within(sheet, Cutting.withX(piece, x -> x + move), time)) {
                    pieces.add(follow(part, steps.toTarget, strayIn(target)));
                }
            }
        }
        isWhole &= Stream.of(piece.getCoordinates())
                .allMatch(vertex -> sheets.stream().anyMatch(sheet -> holds(sheet, vertex)));
    }

    private static boolean holds(Envelope sheet, Coordinate degrees) {
        return Math.abs(Projector.wrap(degrees.x - sheet.centre().x)) <= sheet.getWidth() / 2 + STRAY_DEGREES
                && degrees.y >= sheet.getMinY()
                && degrees.y <= sheet.getMaxY();
    }

    /** Moves each vertex, and as many points between as keep the edges from straying. */
    private Geometry follow(Geometry member, UnaryOperator<Coordinate> move, double stray) {
        List<Geometries.PathBuilder> paths = new ArrayList<>();
        for (CoordinateSequence path : Cutting.pathsOf(member)) {
            Coordinate last = move.apply(path.getCoordinateCopy(0));
            Geometries.PathBuilder followed = new Geometries.PathBuilder(path.size()).add(last.x, last.y, false);
            for (int i = 1; i < path.size(); i++) {
                LineSegment edge = new LineSegment(path.getCoordinateCopy(i - 1), path.getCoordinateCopy(i));
                Coordinate next = move.apply(edge.p1);
                extend(
                        followed,
                        edge,
                        new LineSegment(last, next),
                        move,
                        stray,
                        Double.isInfinite(stray) ? 0 : MAX_SPLITS);
                last = next;
            }
            paths.add(followed);
            time.check();
        }
        return member instanceof Polygon
                ? Geometries.polygon(
                        paths.stream().map(Geometries.PathBuilder::ring).toList())
                : member instanceof Point ? paths.get(0).point() : paths.get(0).line();
    }

    private void extend(
            Geometries.PathBuilder followed,
            LineSegment edge,
            LineSegment moved,
            UnaryOperator<Coordinate> move,
            double stray,
            int splits) {
        Coordinate between = edge.pointAlong(SPLIT);
        Coordinate placed = splits == 0 ? moved.p1 : move.apply(between);
        double allowed = stray == STRAY_DEGREES ? stray : Math.max(stray, STRAY_SHARE * Math.hypot(placed.x, placed.y));
        if (!(moved.distance(placed) > allowed)) {
            followed.add(moved.p1.x, moved.p1.y, false);
            return;
        } else if (++newVertices > MAX_NEW_VERTICES) {
            throw new OutOfMemoryError(
                    "the query's edges need too many vertices to keep their course in another coordinate system");
        } else if (newVertices % VERTICES_PER_CHECK == 0) {
            time.check();
        }
        extend(followed, new LineSegment(edge.p0, between), new LineSegment(moved.p0, placed), move, stray, splits - 1);
        extend(followed, new LineSegment(between, edge.p1), new LineSegment(placed, moved.p1), move, stray, splits - 1);
    }
}
