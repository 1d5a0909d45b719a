package io.gptree.io.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the names of a table's columns say of their contents. */
public final class ColumnNames {
    private static final Pattern LONGITUDE =
            Pattern.compile("(decimal|geo|gps)?(lon|lng|long|longitude)(dd|deg|degrees|dms|wgs84)?");
    private static final Pattern LATITUDE =
            Pattern.compile("(decimal|geo|gps)?(lat|latitude)(dd|deg|degrees|dms|wgs84)?");
    private static final Pattern LONGITUDE_WORD = Pattern.compile("longitude|(?<![a-z])(lon|lng|long)(?![a-z])");
    private static final Pattern LATITUDE_WORD = Pattern.compile("latitude|(?<![a-z])lat(?![a-z])");
    private static final Pattern X_THEN_Y = Pattern.compile(".*(lon|lng).*lat.*|(.*coord.*)?xy");
    private static final Pattern Y_THEN_X = Pattern.compile(".*lat.*(lon|lng).*");

    static final Pattern X = Pattern.compile("x|xcoord(inate)?|coordx|pointx|easting|" + LONGITUDE);
    static final Pattern Y = Pattern.compile("y|ycoord(inate)?|coordy|pointy|northing|" + LATITUDE);
    static final Pattern GEOMETRY = Pattern.compile("e?wk[tb]|(wk[tb]|the)?geom(etry)?(wk[tb])?|geog(raphy)?");

    private ColumnNames() {}

    private static boolean is(Pattern kind, String name) {
        return kind.matcher(name.toLowerCase(Locale.ROOT).replaceAll("_\\d$|[^\\p{L}\\d]", ""))
                .matches();
    }

    /** The columns with a name of some kind. */
    static List<Integer> named(List<String> names, Pattern kind) {
        return where(names, column -> is(kind, names.get(column)));
    }

    static List<Integer> where(List<String> names, IntPredicate test) {
        return IntStream.range(0, names.size()).filter(test).boxed().toList();
    }

    static boolean isLongitude(String name) {
        return is(LONGITUDE, name) || around(LONGITUDE_WORD, name).isPresent();
    }

    static boolean isLatitude(String name) {
        return is(LATITUDE, name) || around(LATITUDE_WORD, name).isPresent();
    }

    static boolean isOfCoordinate(String name) {
        return is(X, name) || is(Y, name) || isLongitude(name) || isLatitude(name);
    }

    /** Of a column with both coordinates. */
    static boolean saysLongitudeFirst(String name) {
        return is(X_THEN_Y, name) && !saysLatitudeFirst(name);
    }

    static boolean saysLatitudeFirst(String name) {
        return is(Y_THEN_X, name);
    }

    /** Whether, of two names, the first is one for y or the second one for x. */
    public static boolean isLatitudeFirst(List<String> pair) {
        return is(Y, pair.get(0)) || is(X, pair.get(1)) || isLatitude(pair.get(0)) || isLongitude(pair.get(1));
    }

    /** Whether any is a name for a geometry or a coordinate. */
    public static boolean areHeader(List<String> cells) {
        return cells.stream().anyMatch(cell -> is(X, cell) || is(Y, cell) || is(GEOMETRY, cell));
    }

    /** Names that differ only in a word for longitude and one for latitude, as stop_lon and stop_lat do. */
    static List<GeometryColumns> twins(List<String> names) {
        Map<String, Integer> latitudes = new HashMap<>();
        IntStream.range(0, names.size())
                .forEach(y -> around(LATITUDE_WORD, names.get(y)).ifPresent(rest -> latitudes.put(rest, y)));
        List<GeometryColumns> twins = new ArrayList<>();
        IntStream.range(0, names.size())
                .forEach(x -> around(LONGITUDE_WORD, names.get(x))
                        .map(latitudes::get)
                        .ifPresent(y -> twins.add(new GeometryColumns(-1, x, y))));
        return twins;
    }

    /** What a name says beside a word, if it has that word. */
    private static Optional<String> around(Pattern word, String name) {
        Matcher found =
                word.matcher(name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", "_").toLowerCase(Locale.ROOT));
        return found.find() ? Optional.of(found.replaceFirst("\0")) : Optional.empty();
    }
}
