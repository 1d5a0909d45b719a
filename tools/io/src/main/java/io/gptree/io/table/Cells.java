package io.gptree.io.table;

import io.gptree.format.value.Missing;
import io.gptree.format.value.ValueBatch;
import io.gptree.io.geojson.GeoJsonSequenceReader;
import io.gptree.io.geometry.Wkt;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.CoordinateText;
import io.gptree.io.text.Values;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** What a cell says of a row's geometry. */
public final class Cells {

    private static final int LONGEST_PARSED = 1 << 12;
    private static final Pattern PLAIN_NUMBER =
            Pattern.compile("[\\s\u00a0]*[-+\u2212]?[.,]?\\d[\\d.,]*([eE][-+]?\\d+)?[\\s\u00a0]*");

    /** Ends a cell of a sample that has only its start. */
    public static final String CUT = "\u2026";

    private static final Pattern GEOJSON = Pattern.compile(
            "\\s*\\{\\s*\"(coordinates\"\\s*:\\s*\\[|geometries\"|geometry\"\\s*:\\s*\\{|type\"\\s*:\\s*\"(Feature|(Multi)?(Point|LineString|Polygon)|GeometryCollection)\")");

    private static final Pattern PROPERTIES = Pattern.compile("\"properties\"\\s*:\\s*\\{\\s*\"");

    private Cells() {}

    /** A plain number, or degrees as people type them. */
    public static double coordinate(String text, boolean isX) {
        double number = Values.number(text, 0, text.length());
        double value = Double.isNaN(number) ? CoordinateText.degrees(text, isX) : number;
        return Double.isFinite(value) ? value : Values.coordinate(text, 0, text.length());
    }

    /** Whether it is one with some decimal mark, on some axis. */
    static boolean isCoordinate(String cell) {
        return PLAIN_NUMBER.matcher(cell).matches() || CoordinateText.isDegrees(cell);
    }

    /** Whether it parses, or is too long for a sample to tell. One with an arc is a geometry, if not one that can be used. */
    static boolean isGeometry(String cell) {
        try {
            return looksLikeGeometry(cell)
                    && (cell.length() > LONGEST_PARSED || cell.endsWith(CUT) || geometry(cell) != null);
        } catch (BadRecordException e) {
            return e.hasArc();
        }
    }

    /** The cells of a column that are not missing. */
    static List<String> filled(List<List<String>> rows, int column) {
        return rows.stream()
                .filter(row -> column < row.size())
                .map(row -> row.get(column))
                .filter(cell -> !Missing.isGeometry(cell))
                .toList();
    }

    static boolean isGeoJson(String cell) {
        return GEOJSON.matcher(cell).lookingAt();
    }

    /** Whether it is a GeoJSON feature that has some. */
    static boolean hasProperties(String cell) {
        return cell.stripLeading().startsWith("{") && PROPERTIES.matcher(cell).find();
    }

    static boolean looksLikeGeometry(String cell) {
        return Wkt.looksLikeGeometry(cell) || isGeoJson(cell);
    }

    /** From WKT, hexadecimal WKB or GeoJSON. */
    public static @Nullable Geometry geometry(String cell) {
        if (Missing.isGeometry(cell)) {
            return null;
        }
        return cell.stripLeading().startsWith("{")
                ? GeoJsonSequenceReader.decode(cell, new ValueBatch()).geometry()
                : Wkt.parse(cell);
    }
}
