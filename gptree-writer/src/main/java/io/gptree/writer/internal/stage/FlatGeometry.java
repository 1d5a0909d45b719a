package io.gptree.writer.internal.stage;

import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.storage.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** One JTS geometry, checked and laid out in reusable arrays. Nothing is staged until all of it has passed. */
final class FlatGeometry {
    /** A point, a line, or a polygon with its rings: paths {@code firstPath} up to {@code endPath}. */
    record Part(int kind, int firstPath, int endPath) {
        boolean hasHoles() {
            return endPath - firstPath > 1;
        }
    }

    final List<Part> parts = new ArrayList<>();
    final Box bounds = new Box();

    /** The structure, as in the shapes section, but with indexes into {@link #parts} for ordinals. */
    long[] tokens = new long[8];

    int tokenCount;
    double[] xy = new double[256];

    /** Path i is vertices {@code pathStarts[i]} up to {@code pathStarts[i + 1]}. */
    int[] pathStarts = new int[8];

    int pathCount;
    boolean hadZOrM;

    void load(@Nullable Geometry geometry) {
        parts.clear();
        tokenCount = 0;
        pathCount = 0;
        hadZOrM = false;
        if (geometry == null) {
            addToken(Features.emptyToken(GeometryType.MISSING));
        } else {
            requireWithinLimits(geometry, 0, 0);
            add(geometry);
        }
        if (!parts.isEmpty()) {
            bounds.setPath(xy, 0, vertexCount());
        }
    }

    int vertexCount() {
        return pathStarts[pathCount];
    }

    /** Counts before anything is copied, so that a feature far past the limit costs no memory. Returns the count. */
    private static long requireWithinLimits(Geometry geometry, int depth, long before) {
        long count = before;
        if (geometry instanceof GeometryCollection) {
            if (depth == Limits.MAX_NESTING) {
                throw new IllegalArgumentException("collections nest more than " + Limits.MAX_NESTING + " deep");
            }
            for (int i = 0; i < geometry.getNumGeometries(); i++) {
                count = requireWithinLimits(geometry.getGeometryN(i), depth + 1, count);
            }
        } else if (geometry instanceof Polygon polygon) {
            count += polygon.getExteriorRing().getNumPoints();
            for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
                count += polygon.getInteriorRingN(i).getNumPoints();
            }
        } else {
            count += geometry.getNumPoints();
        }
        if (count > Limits.MAX_FEATURE_VERTICES) {
            throw new IllegalArgumentException(
                    "a feature may have at most " + Limits.MAX_FEATURE_VERTICES + " vertices");
        }
        return count;
    }

    private void add(Geometry geometry) {
        if (geometry instanceof GeometryCollection collection) {
            addCollection(collection);
            return;
        }
        GeometryType type = geometry instanceof Point
                ? GeometryType.POINT
                : geometry instanceof LineString ? GeometryType.LINE_STRING : GeometryType.POLYGON;
        if (geometry.isEmpty()) {
            addToken(Features.emptyToken(type));
            return;
        }
        addToken(Features.token(type, parts.size()));
        int firstPath = pathCount;
        if (geometry instanceof Point point) {
            addPath(point.getCoordinateSequence());
        } else if (geometry instanceof LineString line) {
            addPath(line.getCoordinateSequence());
        } else {
            Polygon polygon = (Polygon) geometry;
            addPath(polygon.getExteriorRing().getCoordinateSequence());
            for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
                addPath(polygon.getInteriorRingN(i).getCoordinateSequence());
            }
        }
        parts.add(new Part(Parts.kindOf(type), firstPath, pathCount));
    }

    private void addCollection(GeometryCollection collection) {
        GeometryType type =
                switch (collection.getGeometryType()) {
                    case Geometry.TYPENAME_MULTIPOINT -> GeometryType.MULTI_POINT;
                    case Geometry.TYPENAME_MULTILINESTRING -> GeometryType.MULTI_LINE_STRING;
                    case Geometry.TYPENAME_MULTIPOLYGON -> GeometryType.MULTI_POLYGON;
                    default -> GeometryType.GEOMETRY_COLLECTION;
                };
        addToken(Features.token(type, collection.getNumGeometries()));
        for (int i = 0; i < collection.getNumGeometries(); i++) {
            add(collection.getGeometryN(i));
        }
    }

    private void addPath(CoordinateSequence path) {
        int size = path.size();
        if (size == 0) {
            return;
        }
        int start = vertexCount();

        if (2 * (start + size) > xy.length) {
            xy = Arrays.copyOf(xy, Math.max(2 * (start + size), xy.length + xy.length / 2));
        }
        for (int i = 0; i < size; i++) {
            xy[2 * (start + i)] = checked(path.getX(i));
            xy[2 * (start + i) + 1] = checked(path.getY(i));
        }
        // JTS gives plain coordinates a third dimension, and fills it with NaN.
        boolean extra = path.hasZ() || path.hasM();
        for (int i = 0; extra && !hadZOrM && i < size; i++) {
            hadZOrM = !Double.isNaN(path.getZ(i)) || !Double.isNaN(path.getM(i));
        }
        if (++pathCount == pathStarts.length) {
            pathStarts = Arrays.copyOf(pathStarts, 2 * pathCount);
        }
        pathStarts[pathCount] = start + size;
    }

    private static double checked(double coordinate) {
        if (Math.abs(coordinate) <= Limits.MAX_COORDINATE) {
            return coordinate;
        }
        throw new IllegalArgumentException("coordinate " + coordinate
                + (Double.isFinite(coordinate) ? " is beyond the limit of 1e300" : " is not a finite number"));
    }

    private void addToken(long token) {
        if (tokenCount == tokens.length) {
            tokens = Arrays.copyOf(tokens, 2 * tokenCount);
        }
        tokens[tokenCount++] = token;
    }
}
