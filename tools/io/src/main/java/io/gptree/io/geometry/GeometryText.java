package io.gptree.io.geometry;

import io.gptree.format.value.DoubleText;
import java.util.List;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;

/** Geometries as WKT and as GeoJSON, with every coordinate exact. The JTS writers round. */
public final class GeometryText {
    private final StringBuilder out;
    private final boolean json;

    private GeometryText(StringBuilder out, boolean json) {
        this.out = out;
        this.json = json;
    }

    public static String wkt(@Nullable Geometry geometry) {
        return appendWkt(new StringBuilder(), geometry).toString();
    }

    public static StringBuilder appendWkt(StringBuilder out, @Nullable Geometry geometry) {
        if (geometry != null) {
            new GeometryText(out, false).tagged(geometry);
        }
        return out;
    }

    public static StringBuilder appendGeoJson(StringBuilder out, @Nullable Geometry geometry) {
        if (geometry == null) {
            return out.append("null");
        }
        new GeometryText(out, true).tagged(geometry);
        return out;
    }

    private void tagged(Geometry geometry) {
        String type = geometry.getGeometryType();
        if (json) {
            out.append("{\"type\":\"")
                    .append(type)
                    .append(isMixed(geometry) ? "\",\"geometries\":" : "\",\"coordinates\":");
        } else {
            out.append(type.toUpperCase(Locale.ROOT)).append(' ');
        }
        body(geometry);
        out.append(json ? "}" : "");
    }

    private void body(Geometry geometry) {
        if (geometry instanceof Point point && json && !point.isEmpty()) {
            vertex(point.getCoordinateSequence(), 0);
        } else if (geometry instanceof Point point) {
            list(point.getNumPoints(), i -> vertex(point.getCoordinateSequence(), i));
        } else if (geometry instanceof LineString line) {
            list(line.getNumPoints(), i -> vertex(line.getCoordinateSequence(), i));
        } else if (geometry instanceof Polygon polygon) {
            list(
                    polygon.isEmpty() ? 0 : 1 + polygon.getNumInteriorRing(),
                    i -> body(i == 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(i - 1)));
        } else if (isMixed(geometry)) {
            list(geometry.getNumGeometries(), i -> tagged(geometry.getGeometryN(i)));
        } else {
            // GeoJSON has no way to write an empty point among others.
            List<Geometry> members = IntStream.range(0, geometry.getNumGeometries())
                    .mapToObj(geometry::getGeometryN)
                    .filter(member -> !(json && member instanceof Point && member.isEmpty()))
                    .toList();
            list(members.size(), i -> body(members.get(i)));
        }
    }

    private static boolean isMixed(Geometry geometry) {
        return geometry.getGeometryType().equals(Geometry.TYPENAME_GEOMETRYCOLLECTION);
    }

    private void list(int count, IntConsumer member) {
        if (count == 0 && !json) {
            out.append("EMPTY");
            return;
        }
        out.append(json ? '[' : '(');
        for (int i = 0; i < count; i++) {
            out.append(i == 0 ? "" : ",");
            member.accept(i);
        }
        out.append(json ? ']' : ')');
    }

    private void vertex(CoordinateSequence path, int i) {
        DoubleText.appendBrief(out.append(json ? "[" : ""), path.getX(i)).append(json ? ',' : ' ');
        DoubleText.appendBrief(out, path.getY(i)).append(json ? "]" : "");
    }
}
