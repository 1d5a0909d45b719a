package io.gptree.io.crs;

import io.gptree.io.geometry.Cutting;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.util.GeometryEditor;

/**
 * Transforms the part of a shape that is on the maps of both systems. The shape is cut by the {@link Sheets} of its own projection, laid
 * on the globe, and cut by those of the other. Its edges bend on the way, and get the vertices for that. Serves one thread.
 */
final class MapCutter {
    /** An edge is split off its middle, where one that bends both ways is still seen to bend. */
    private static final double SPLIT = 0.382;

    private static final int MAX_SPLITS = 40;

    /** How far a straight piece may stray: a share of its distance from the origin, and at least a few centimetres. */
    private static final double STRAY_SHARE = 1e-7;

    private static final double STRAY_METRES = 0.05;
    private static final double STRAY_DEGREES = 5e-7;

    /** The steps of a transformation, in which degrees are from Greenwich and on the target's datum. Each may refuse its point. */
    interface Steps {
        Coordinate toDegrees(Coordinate source);

        Coordinate toTarget(Coordinate degrees);

        /** From degrees on the source's own datum. */
        Coordinate toSource(Coordinate degrees);
    }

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

    MapCutter(Meaning source, Meaning target, Steps steps) {
        this.steps = steps;
        this.source = source;
        this.target = target;
        this.sheets = sheetsOf(target);
        for (Envelope sheet : sheetsOf(source)) {
            Geometry area = Cutting.valid(follow(Cutting.box(sheet), steps::toSource, strayIn(source)));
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
    Cut cut(Geometry geometry) {
        isWhole = true;
        List<Geometry> onGlobe = new ArrayList<>();
        Cutting.members(geometry).forEach(member -> layOnGlobe(member, onGlobe));
        List<Geometry> pieces = new ArrayList<>();
        onGlobe.forEach(piece -> layOnMap(piece, pieces));
        return onGlobe.isEmpty() ? null : new Cut(Cutting.together(pieces), isWhole);
    }

    private void layOnGlobe(Geometry member, List<Geometry> onGlobe) {
        if (source.projection() == null) {
            onGlobe.add(follow(member, steps::toDegrees, Double.POSITIVE_INFINITY));
            return;
        }
        for (double move : copies) {
            Geometry moved = Cutting.withX(member, x -> x + move);
            for (Outline outline : outlines) {
                for (Geometry piece : Cutting.within(outline.area, moved)) {
                    onGlobe.add(follow(piece, point -> near(outline.meridian, steps.toDegrees(point)), STRAY_DEGREES));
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
            pieces.add(follow(piece, steps::toTarget, Double.POSITIVE_INFINITY));
            return;
        }
        Envelope box = piece.getEnvelopeInternal();
        for (Envelope sheet : sheets) {
            for (double turns = Math.ceil((sheet.getMinX() - box.getMaxX()) / 360);
                    box.getMinX() + 360 * turns <= sheet.getMaxX();
                    turns++) {
                double move = 360 * turns;
                for (Geometry part : Cutting.within(Cutting.box(sheet), Cutting.withX(piece, x -> x + move))) {
                    pieces.add(follow(part, steps::toTarget, strayIn(target)));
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
    private static Geometry follow(Geometry member, UnaryOperator<Coordinate> move, double stray) {
        Geometry moved = new GeometryEditor().edit(member, new GeometryEditor.CoordinateOperation() {
            @Override
            public Coordinate[] edit(Coordinate[] path, Geometry owner) {
                List<Coordinate> followed = new ArrayList<>(List.of(move.apply(path[0])));
                for (int i = 1; i < path.length; i++) {
                    extend(
                            followed,
                            new LineSegment(path[i - 1], path[i]),
                            move.apply(path[i]),
                            Double.isInfinite(stray) ? 0 : MAX_SPLITS);
                }
                return followed.toArray(new Coordinate[0]);
            }

            private void extend(List<Coordinate> followed, LineSegment edge, Coordinate end, int splits) {
                Coordinate between = edge.pointAlong(SPLIT);
                Coordinate placed = splits == 0 ? end : move.apply(between);
                double allowed =
                        stray == STRAY_DEGREES ? stray : Math.max(stray, STRAY_SHARE * Math.hypot(placed.x, placed.y));
                if (new LineSegment(followed.get(followed.size() - 1), end).distance(placed) > allowed) {
                    extend(followed, new LineSegment(edge.p0, between), placed, splits - 1);
                    extend(followed, new LineSegment(between, edge.p1), end, splits - 1);
                } else {
                    followed.add(end);
                }
            }
        });
        moved.setUserData(null);
        return moved;
    }
}
