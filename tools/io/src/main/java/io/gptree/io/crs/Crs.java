package io.gptree.io.crs;

import io.gptree.writer.CoordinateUnit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.io.Proj4FileReader;

/**
 * A coordinate system, as far as we need to know it: whether two are the same, and what they measure in.
 *
 * @param text what the index records
 * @param code as in EPSG:4326, or empty
 * @param title the name in its definition, or empty
 */
public record Crs(String text, String code, String title, CoordinateUnit unit) {
    public static final Crs WGS_84 = new Crs("EPSG:4326", "EPSG:4326", "WGS 84", CoordinateUnit.DEGREES);

    private static final Pattern CODE = Pattern.compile("(?i)(?:.*[:/])?(EPSG|ESRI)[:/](?:[\\d.]*[:/])?(\\d{1,9})");
    private static final Pattern WKT_TITLE = Pattern.compile("\\s*\\w+\\s*\\[\\s*\"([^\"]*)\"");
    private static final Pattern WKT_CODE =
            Pattern.compile("(?:AUTHORITY|ID)\\[\"(\\w+)\",\\s*\"?(\\w+)\"?\\]\\s*\\]\\s*$");
    private static final Pattern WKT_UNIT = Pattern.compile("UNIT\\[\"[^\"]*\",\\s*([\\d.]+)");

    /** From a code, a URN, or WKT. */
    public static Crs of(String name) {
        String text = name.strip();
        Matcher title = WKT_TITLE.matcher(text);
        if (title.lookingAt()) {
            Matcher code = WKT_CODE.matcher(text);
            return canonical(
                    text, code.find() ? code.group(1) + ":" + code.group(2) : "", title.group(1), unitOfWkt(text));
        }
        Matcher code = CODE.matcher(text);
        String plain = code.matches() ? code.group(1).toUpperCase(Locale.ROOT) + ":" + code.group(2) : text;
        return canonical(plain, plain, "", plain.equals(WGS_84.code) ? CoordinateUnit.DEGREES : unitOfCode(plain));
    }

    /** From a code, with the definition that stands beside it. Either may be missing. */
    public static @Nullable Crs of(@Nullable String code, @Nullable String wkt) {
        Crs defined = wkt == null || !WKT_TITLE.matcher(wkt).lookingAt() ? null : of(wkt);
        if (code == null || defined == null) {
            return code == null ? defined : of(code);
        }
        String plain = code.toUpperCase(Locale.ROOT);
        return canonical(plain, plain, defined.title, defined.unit);
    }

    public static Crs canonical(String text, String code, String title, CoordinateUnit unit) {
        boolean wgs84 = code.equals(WGS_84.code)
                || code.endsWith("CRS84")
                || (code.isEmpty() && key(title).equals("wgs84"));
        return wgs84 ? WGS_84 : new Crs(text, code, title, unit);
    }

    /** By code where both have one. A .prj file often has none, and then the names must agree. */
    public boolean isSameAs(Crs other) {
        if (!code.isEmpty() && !other.code.isEmpty()) {
            return code.equals(other.code);
        }
        return unit == other.unit && key(title).equals(key(other.title));
    }

    /** Whether the two are known not to be the same. A bare code and a bare name cannot be compared. */
    public boolean differsFrom(Crs other) {
        boolean comparable = (!code.isEmpty() && !other.code.isEmpty()) || (!title.isEmpty() && !other.title.isEmpty());
        return unit != other.unit || (comparable && !isSameAs(other));
    }

    public String label() {
        return code.isEmpty() ? title : title.isEmpty() ? code : code + " (" + title + ")";
    }

    /** Esri writes "ETRS89 / UTM zone 32N" as "ETRS_1989_UTM_Zone_32N". */
    private static String key(String title) {
        return title.toLowerCase(Locale.ROOT).replaceAll("^gcs_|(?<=_)19(?=\\d\\d(_|$))|[^a-z0-9]", "");
    }

    /** The last unit of the horizontal system is that of its axes. */
    private static CoordinateUnit unitOfWkt(String wkt) {
        String horizontal = wkt.replaceFirst("(?s)VERT_?C(S|RS)\\[.*", "");
        String factor = "";
        for (Matcher unit = WKT_UNIT.matcher(horizontal); unit.find(); ) {
            factor = unit.group(1);
        }
        if (horizontal.contains("PROJCS[") || horizontal.contains("PROJCRS[")) {
            return factor.matches("1(\\.0*)?") ? CoordinateUnit.METRES : CoordinateUnit.OTHER;
        }
        boolean degrees = horizontal.contains("0.01745329") && !factor.startsWith("0.0157");
        return horizontal.contains("GEOG") && degrees ? CoordinateUnit.DEGREES : CoordinateUnit.OTHER;
    }

    private static CoordinateUnit unitOfCode(String code) {
        try {
            String[] found = CODE.matcher(code).matches() ? new Proj4FileReader().getParameters(code) : null;
            List<String> parameters = found == null ? List.of() : List.of(found);
            if (parameters.contains("+proj=longlat")) {
                return CoordinateUnit.DEGREES;
            }
            return parameters.contains("+units=m") ? CoordinateUnit.METRES : CoordinateUnit.OTHER;
        } catch (IllegalStateException unknownAuthority) {
            return CoordinateUnit.OTHER;
        }
    }
}
