package io.gptree.io.geometry;

import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputLimits;
import io.gptree.io.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateXY;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryEditor;

/** Turns edges that are great circles into pieces that are straight in longitude and latitude, as an index has them. */
public final class GreatCircles {
    /** A metre, in degrees. */
    private static final double TOLERANCE = 1 / 111_195.0;

    private static final int MAX_HALVINGS = 16;

    private GreatCircles() {}

    /** Throws {@link BadRecordException} for an edge that crosses the antimeridian, as one round a pole must. */
    public static Geometry straighten(Geometry geometry) {
        return new GeometryEditor(Geometries.FACTORY).edit(geometry, new GeometryEditor.CoordinateOperation() {
            @Override
            public Coordinate[] edit(Coordinate[] path, Geometry owner) {
                List<Coordinate> pieces = new ArrayList<>();
                for (int i = 0; i < path.length; i++) {
                    if (i > 0) {
                        requireOnOneSide(path[i - 1], path[i]);
                        addBetween(path[i - 1], path[i], 0, pieces);
                    }
                    pieces.add(new CoordinateXY(path[i].x, path[i].y));
                }
                return pieces.toArray(new Coordinate[0]);
            }
        });
    }

    private static void requireOnOneSide(Coordinate a, Coordinate b) {
        boolean atPole = Math.abs(a.y) == 90 && a.y == b.y;
        if (!(Math.abs(b.x - a.x) < 180 || atPole) || Math.abs(a.y) > 90 || Math.abs(b.y) > 90) {
            throw new BadRecordException("its edges are spherical, and the one from " + Numbers.brief(a.x) + ","
                    + Numbers.brief(a.y) + " to " + Numbers.brief(b.x) + "," + Numbers.brief(b.y)
                    + " crosses the antimeridian or a pole, which a straight edge cannot; cut the shape there first");
        }
    }

    private static void addBetween(Coordinate a, Coordinate b, int halvings, List<Coordinate> into) {
        double east = Math.abs(b.x - a.x);
        // A straight piece strays from the great circle by at most an eighth of its acceleration over the ground.
        double stray = Math.toRadians(east * (east / 2 + 2 * Math.abs(b.y - a.y))) / 8;
        if (stray <= TOLERANCE
                || halvings == MAX_HALVINGS
                || (Math.abs(a.y) == 90 && a.y == b.y)
                || (a.y == 0 && b.y == 0)) {
            return;
        }
        if (into.size() >= InputLimits.MAX_FEATURE_VERTICES / 10) {
            throw new BadRecordException(
                    "its edges are spherical, and too many and too long to be cut into straight pieces");
        }
        double gap = Math.toRadians(b.x - a.x);
        double x = Math.cos(Math.toRadians(a.y)) + Math.cos(Math.toRadians(b.y)) * Math.cos(gap);
        double y = Math.cos(Math.toRadians(b.y)) * Math.sin(gap);
        double z = Math.sin(Math.toRadians(a.y)) + Math.sin(Math.toRadians(b.y));
        Coordinate middle = new CoordinateXY(
                a.x + Math.toDegrees(Math.atan2(y, x)), Math.toDegrees(Math.atan2(z, Math.hypot(x, y))));
        addBetween(a, middle, halvings + 1, into);
        into.add(middle);
        addBetween(middle, b, halvings + 1, into);
    }
}
