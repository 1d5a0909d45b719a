package io.gptree.io.geometry;

import io.gptree.io.refusal.BadRecordException;
import java.util.List;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;

/** The curve types of SQL/MM, which agencies often publish with nothing but straight edges in them. */
public final class Curves {
    private Curves() {}

    /** A circular string is a line if each arc's three points lie in a row. */
    public static LineString straight(LineString arcs) {
        for (int i = 0; i + 1 < arcs.getNumPoints(); i += 2) {
            if (i + 2 == arcs.getNumPoints()
                    || !isInRow(arcs.getCoordinateN(i), arcs.getCoordinateN(i + 1), arcs.getCoordinateN(i + 2))) {
                throw BadRecordException.ofArc();
            }
        }
        return arcs;
    }

    private static boolean isInRow(Coordinate start, Coordinate middle, Coordinate end) {
        return start.isValid()
                && middle.isValid()
                && end.isValid()
                && Envelope.intersects(start, end, middle)
                && Orientation.index(start, end, middle) == Orientation.COLLINEAR;
    }

    /** The pieces end to end, with the vertex that two share given once. */
    static Geometries.PathBuilder join(List<? extends Geometry> pieces) {
        Geometries.PathBuilder path = new Geometries.PathBuilder(0);
        Coordinate end = null;
        for (Geometry piece : pieces) {
            if (!(piece instanceof LineString line)) {
                throw new BadRecordException("a curve has a member that is no line");
            }
            CoordinateSequence vertices = line.getCoordinateSequence();
            for (int i = 0; i < vertices.size(); i++) {
                if (i > 0 || end == null || !end.equals2D(vertices.getCoordinate(0))) {
                    path.add(vertices.getX(i), vertices.getY(i), vertices.getDimension() > 2);
                }
            }
            end = line.isEmpty() ? end : vertices.getCoordinate(vertices.size() - 1);
        }
        return path;
    }
}
