package io.gptree.reader.internal.shape;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.storage.Limits;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Fills a {@link Shape} from a JTS geometry, in an order that keeps neighbours together. */
public final class ShapeLoader {
    /** Up to here, members in a scattered order cost less than sorting them. */
    private static final int MAX_UNSORTED_MEMBERS = 16;

    private static final int MAX_CUTS = 4096;
    private static final int VERTICES_PER_TICK = 4096;

    private final Shape shape;
    private final double longestEdge;

    private ShapeLoader(Shape shape, double longestEdge) {
        this.shape = shape;
        this.longestEdge = longestEdge;
    }

    /** The length to cut a shape's edges to, for short ones of about the given length. Infinite if none is much longer. */
    static double pieceLength(Shape shape, double length, Deadline deadline) {
        double longest = 0;
        double total = 0;
        for (int path = 0; path < shape.pathCount(); path++) {
            for (int at = shape.pathStart(path); at < shape.pathEnd(path); at += 2) {
                double edge = Math.max(
                        Math.abs(shape.xy[at + 2] - shape.xy[at]), Math.abs(shape.xy[at + 3] - shape.xy[at + 1]));
                longest = Math.max(longest, edge);
                total += edge;
                deadline.tick();
            }
        }
        double piece = Math.max(length, total / MAX_CUTS);
        return longest > 2 * piece ? piece : Double.POSITIVE_INFINITY;
    }

    public static void loadPoint(double x, double y, Shape shape) {
        requireFinite(x, y);
        shape.clear();
        shape.xy[0] = x;
        shape.xy[1] = y;
        shape.addPath(1, Shape.POINT);
        shape.finish();
    }

    /** For a stored part that has no hole. */
    public static void loadPath(Parts parts, int ordinal, Vertices vertices, Shape shape) {
        long first = parts.firstVertex(ordinal);
        long end = parts.firstVertex(ordinal + 1);
        int kind = parts.kind(ordinal);
        vertices.requirePath(first, end);
        shape.clear();
        shape.reserve((int) (end - first));
        vertices.read(first, (int) (end - first), shape.xy, 0);
        shape.addPath(
                (int) (end - first),
                kind == Parts.POLYGON ? shape.newPolygon() : kind == Parts.LINE ? Shape.LINE : Shape.POINT);
        shape.finish();
    }

    /** That of a stored part, without loading it. A kind is a dimension, except that a line of zero length is its point. */
    public static int dimensionOf(Parts parts, int ordinal, Vertices vertices, Deadline deadline) {
        if (parts.kind(ordinal) != Parts.LINE) {
            return parts.kind(ordinal);
        }
        long first = parts.firstVertex(ordinal);
        for (long vertex = first + 1; vertex < parts.firstVertex(ordinal + 1); vertex++) {
            deadline.tick();
            if (vertices.x(vertex) != vertices.x(first) || vertices.y(vertex) != vertices.y(first)) {
                return 1;
            }
        }
        return 0;
    }

    static void load(Geometry geometry, double longestEdge, Shape shape) {
        shape.clear();
        new ShapeLoader(shape, longestEdge).add(geometry, 0);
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

    private void add(Geometry geometry, int depth) {
        if (geometry instanceof Point point) {
            addPath(point.getCoordinateSequence(), Shape.POINT);
        } else if (geometry instanceof Polygon polygon) {
            int owner = polygon.isEmpty() ? Shape.POINT : shape.newPolygon();
            addPath(polygon.getExteriorRing().getCoordinateSequence(), owner);
            if (polygon.getNumInteriorRing() > 0) {
                for (LinearRing hole : inZOrder(polygon.getNumInteriorRing(), polygon::getInteriorRingN)) {
                    addPath(hole.getCoordinateSequence(), owner);
                }
            }
        } else if (geometry instanceof LineString line) {
            addPath(line.getCoordinateSequence(), Shape.LINE);
        } else if (depth < Limits.MAX_NESTING) {
            for (Geometry member : inZOrder(geometry.getNumGeometries(), geometry::getGeometryN)) {
                add(member, depth + 1);
            }
        } else {
            throw new IllegalArgumentException(
                    "the query's collections nest more than " + Limits.MAX_NESTING + " deep");
        }
    }

    private <T extends Geometry> List<T> inZOrder(int count, IntFunction<T> member) {
        List<T> members = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            members.add(member.apply(i));
        }
        if (count <= MAX_UNSORTED_MEMBERS) {
            return members;
        }
        record Placed<G>(long x, long y, G member) {}
        List<Placed<T>> placed = new ArrayList<>(count);
        for (T each : members) {
            shape.deadline.tick();
            Envelope box = each.getEnvelopeInternal();
            placed.add(new Placed<>(ZOrder.key(box.getMinX()), ZOrder.key(box.getMinY()), each));
        }
        placed.sort((a, b) -> {
            shape.deadline.tick();
            return ZOrder.compare(a.x, a.y, b.x, b.y);
        });
        return placed.stream().map(Placed::member).toList();
    }

    private void addPath(CoordinateSequence path, int owner) {
        int size = path.size();
        if (size > 1 && longestEdge < Double.POSITIVE_INFINITY) {
            addCutPath(path, owner);
        } else if (size > 0) {
            int at = shape.reserve(size);
            double[] xy = shape.xy;
            for (int from = 0; from < size; from += VERTICES_PER_TICK) {
                shape.deadline.tick();
                for (int i = from; i < Math.min(size, from + VERTICES_PER_TICK); i++) {
                    xy[at + 2 * i] = path.getX(i);
                    xy[at + 2 * i + 1] = path.getY(i);
                }
            }
            shape.addPath(size, owner);
        }
    }

    private void addCutPath(CoordinateSequence path, int owner) {
        int size = 0;
        for (int i = 0; i < path.size(); i++) {
            shape.deadline.tick();
            int next = Math.min(i + 1, path.size() - 1);
            double east = path.getX(next) - path.getX(i);
            double north = path.getY(next) - path.getY(i);
            int pieces = 1 + (int) (Math.max(Math.abs(east), Math.abs(north)) / longestEdge);
            int at = shape.reserve(size + pieces);
            for (int piece = 0; piece < pieces; piece++, size++) {
                shape.xy[at + 2 * size] = path.getX(i) + east * piece / pieces;
                shape.xy[at + 2 * size + 1] = path.getY(i) + north * piece / pieces;
            }
        }
        shape.addPath(size, owner);
    }
}
