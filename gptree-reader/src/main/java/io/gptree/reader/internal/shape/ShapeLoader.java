package io.gptree.reader.internal.shape;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Limits;
import io.gptree.format.internal.Parts;
import io.gptree.format.internal.ZOrder;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Fills a {@link Shape} from a JTS geometry or from a stored feature. */
public final class ShapeLoader {
    /** Up to here, members in a scattered order cost less than sorting them. */
    private static final int MAX_UNSORTED_MEMBERS = 16;

    private ShapeLoader() {}

    public static void load(Geometry geometry, Shape shape) {
        shape.clear();
        add(geometry, shape, 0);
        shape.finish();
        // A NaN spreads to the bounds, so one look finds any bad coordinate.
        Box box = shape.bounds;
        if (!shape.isEmpty()) {
            requireFinite(box.minX, box.minY);
            requireFinite(box.maxX, box.maxY);
        }
    }

    public static void requireFinite(double x, double y) {
        if (!Double.isFinite(x) || !Double.isFinite(y)) {
            throw new IllegalArgumentException(
                    "query coordinate " + (Double.isFinite(x) ? y : x) + " is not a finite number");
        }
    }

    /** Loads the parts with these ordinals, which are sorted, and so in Z-order. */
    public static void load(IndexFile file, List<Integer> ordinals, Shape shape) {
        shape.clear();
        for (int ordinal : ordinals) {
            int owner = file.parts.kind(ordinal) == Parts.POLYGON ? shape.newPolygon() : Shape.LINE;
            for (double[] path : file.parts.paths(ordinal, file.vertices)) {
                int at = shape.reserve(path.length / 2);
                System.arraycopy(path, 0, shape.xy, at, path.length);
                shape.addPath(path.length / 2, owner);
            }
        }
        shape.finish();
    }

    private static void add(Geometry geometry, Shape shape, int depth) {
        if (geometry instanceof Point point) {
            addPath(point.getCoordinateSequence(), Shape.POINT, shape);
        } else if (geometry instanceof Polygon polygon) {
            int owner = shape.newPolygon();
            addPath(polygon.getExteriorRing().getCoordinateSequence(), owner, shape);
            for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
                addPath(polygon.getInteriorRingN(i).getCoordinateSequence(), owner, shape);
            }
        } else if (geometry instanceof LineString line) {
            addPath(line.getCoordinateSequence(), Shape.LINE, shape);
        } else if (depth < Limits.MAX_NESTING) {
            for (Geometry member : members(geometry)) {
                add(member, shape, depth + 1);
            }
        } else {
            throw new IllegalArgumentException(
                    "the query's collections nest more than " + Limits.MAX_NESTING + " deep");
        }
    }

    private static List<Geometry> members(Geometry collection) {
        List<Geometry> members = new ArrayList<>(collection.getNumGeometries());
        for (int i = 0; i < collection.getNumGeometries(); i++) {
            members.add(collection.getGeometryN(i));
        }
        if (members.size() <= MAX_UNSORTED_MEMBERS) {
            return members;
        }
        record Placed(long x, long y, Geometry member) {}
        List<Placed> placed = new ArrayList<>(members.size());
        for (Geometry member : members) {
            Envelope box = member.getEnvelopeInternal();
            placed.add(new Placed(ZOrder.key(box.getMinX()), ZOrder.key(box.getMinY()), member));
        }
        placed.sort((a, b) -> ZOrder.compare(a.x, a.y, b.x, b.y));
        return placed.stream().map(Placed::member).toList();
    }

    private static void addPath(CoordinateSequence path, int owner, Shape shape) {
        int size = path.size();
        if (size > 0) {
            int at = shape.reserve(size);
            double[] xy = shape.xy;
            for (int i = 0; i < size; i++) {
                xy[at + 2 * i] = path.getX(i);
                xy[at + 2 * i + 1] = path.getY(i);
            }
            shape.addPath(size, owner);
        }
    }
}
