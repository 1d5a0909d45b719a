package io.gptree.io.crs;

import io.gptree.io.refusal.BadRecordException;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * Finds the shapes that a transformation ruins, though each vertex comes out right. Every map has a cut, such as the
 * antimeridian, and an edge across it comes out across the whole map. A polygon round a map's far point comes out inside out.
 *
 * @param move moves a point, and throws {@link BadRecordException} if it has no place
 * @param far a stretch of the target's coordinates that no tear or inversion is smaller than
 */
record Tears(UnaryOperator<Coordinate> move, double far) {
    private static final int HALVINGS = 16;

    boolean isRuined(Geometry before, Geometry after) {
        if (!(after.getEnvelopeInternal().maxExtent() > far)) {
            return false;
        } else if (before instanceof LineString line) {
            return isTorn(line.getCoordinateSequence(), ((LineString) after).getCoordinateSequence());
        } else if (before instanceof Polygon polygon) {
            Polygon moved = (Polygon) after;
            return isRuined(polygon.getBoundary(), moved.getBoundary())
                    || isInsideOut(polygon.getExteriorRing(), moved.getExteriorRing());
        }
        return before instanceof GeometryCollection
                && IntStream.range(0, before.getNumGeometries())
                        .anyMatch(i -> isRuined(before.getGeometryN(i), after.getGeometryN(i)));
    }

    private boolean isTorn(CoordinateSequence before, CoordinateSequence after) {
        return IntStream.range(1, before.size())
                .anyMatch(i ->
                        Math.abs(after.getX(i) - after.getX(i - 1)) + Math.abs(after.getY(i) - after.getY(i - 1)) > far
                                && jumps(before.getCoordinate(i - 1), before.getCoordinate(i), HALVINGS));
    }

    /** A long edge that is merely long gets short when it is halved. */
    private boolean jumps(Coordinate start, Coordinate end, int halvings) {
        Coordinate middle = new Coordinate(start.x / 2 + end.x / 2, start.y / 2 + end.y / 2);
        return move.apply(start).distance(move.apply(end)) > far / 2
                && (halvings == 0 || jumps(start, middle, halvings - 1) || jumps(middle, end, halvings - 1));
    }

    /** Some systems are mirror images of others, so the ring is compared with a small triangle. */
    private boolean isInsideOut(LinearRing before, LinearRing after) {
        Envelope box = before.getEnvelopeInternal();
        double area = Area.ofRingSigned(before.getCoordinateSequence());
        if (area == 0) {
            return false;
        }
        Coordinate centre = box.centre();
        double step = box.minExtent() / 1e4;
        int mirror = Orientation.index(
                move.apply(centre),
                move.apply(new Coordinate(centre.x + step, centre.y)),
                move.apply(new Coordinate(centre.x, centre.y + step)));
        double share = Area.ofRingSigned(after.getCoordinateSequence())
                / after.getEnvelopeInternal().getArea();
        // The ring round the whole globe comes out as a slit, with no area but for rounding.
        return !(share * mirror / (area / box.getArea()) > 1e-3);
    }
}
