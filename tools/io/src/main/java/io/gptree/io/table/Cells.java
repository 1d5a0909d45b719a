package io.gptree.io.table;

import io.gptree.io.geojson.GeoJsonSequenceReader;
import io.gptree.io.geometry.Wkt;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** What a cell says of a row's geometry. */
public final class Cells {
    /** As R, pandas, Excel, SAS and the databases write a missing value. */
    private static final Set<String> MISSING =
            Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "nil", "\\n", "-", "--", "?", ".");

    private static final int LONGEST_MISSING = 4;
    private static final Pattern GEOJSON = Pattern.compile(
            "\\s*\\{\\s*\"(coordinates\"\\s*:\\s*\\[|geometries\"|geometry\"\\s*:\\s*\\{|type\"\\s*:\\s*\"(Feature|(Multi)?(Point|LineString|Polygon)|GeometryCollection)\")");

    private Cells() {}

    public static boolean isMissing(String cell) {
        String text = cell.strip();
        return text.length() <= LONGEST_MISSING && MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    static boolean isGeoJson(String cell) {
        return GEOJSON.matcher(cell).lookingAt();
    }

    static boolean looksLikeGeometry(String cell) {
        return Wkt.looksLikeGeometry(cell) || isGeoJson(cell);
    }

    /** From WKT, hexadecimal WKB or GeoJSON. */
    public static @Nullable Geometry geometry(String cell) {
        if (isMissing(cell)) {
            return null;
        }
        return cell.stripLeading().startsWith("{")
                ? GeoJsonSequenceReader.decode(cell).geometry()
                : Wkt.parse(cell);
    }
}
