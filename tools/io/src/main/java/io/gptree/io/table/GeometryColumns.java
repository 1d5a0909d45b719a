package io.gptree.io.table;

import io.gptree.io.geometry.Wkt;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.Columns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a table keeps its geometry: in one column of WKT or WKB, or in two of coordinates. The unused are -1. */
public record GeometryColumns(int geometry, int x, int y) {
    private static final Pattern LONGITUDE_NAME =
            Pattern.compile("(decimal|geo|gps)?(lon|lng|long|longitude)(dd|deg|degrees|wgs84)?");
    private static final Pattern LATITUDE_NAME =
            Pattern.compile("(decimal|geo|gps)?(lat|latitude)(dd|deg|degrees|wgs84)?");
    private static final Pattern LONGITUDE_WORD = Pattern.compile("longitude|(?<![a-z])(lon|lng|long)(?![a-z])");
    private static final Pattern LATITUDE_WORD = Pattern.compile("latitude|(?<![a-z])lat(?![a-z])");
    private static final Pattern X_NAME = Pattern.compile("x|xcoord(inate)?|coordx|pointx|easting|" + LONGITUDE_NAME);
    private static final Pattern Y_NAME = Pattern.compile("y|ycoord(inate)?|coordy|pointy|northing|" + LATITUDE_NAME);
    private static final Pattern GEOMETRY_NAME =
            Pattern.compile("e?wk[tb]|(wk[tb]|the)?geom(etry)?(wk[tb])?|geog(raphy)?");
    private static final Pattern NUMBER = Pattern.compile("\\s*[-+]?\\d+([.,]\\d+)?\\s*");
    private static final String FLAGS = "give --x and --y, or --geometry";

    /**
     * The columns, or else why there are none.
     *
     * @param recognised whether the names were those of a header, even if they did not settle the matter
     */
    public record Finding(@Nullable GeometryColumns columns, String problem, boolean recognised) {
        static Finding of(int geometry, int x, int y) {
            return new Finding(new GeometryColumns(geometry, x, y), "", true);
        }
    }

    public static Finding find(List<String> names, List<List<String>> rows, ReadOptions options) {
        if (!options.noHeader && looksLikeData(names)) {
            return new Finding(
                    null,
                    "the first row looks like data, not a header; give --no-header, and columns by number, as in --x 1 --y 2",
                    false);
        }
        if (options.geometry != null) {
            int column = indexOf(options.geometry, names);
            return column < 0 ? missing(options.geometry, names) : Finding.of(column, -1, -1);
        }
        List<Integer> xs = options.x == null ? named(names, X_NAME) : List.of(indexOf(options.x, names));
        List<Integer> ys = options.y == null ? named(names, Y_NAME) : List.of(indexOf(options.y, names));
        if (xs.contains(-1) || ys.contains(-1)) {
            return missing(String.valueOf(xs.contains(-1) ? options.x : options.y), names);
        }
        List<Integer> shapes = shapes(names, rows, !xs.isEmpty() && !ys.isEmpty());
        if (shapes.isEmpty() && (xs.isEmpty() || ys.isEmpty())) {
            shapes = named(names, GEOMETRY_NAME);
        }
        if (!shapes.isEmpty() && options.x == null && options.y == null) {
            return shapes.size() == 1
                    ? Finding.of(shapes.get(0), -1, -1)
                    : ambiguous("geometry", shapes, names, "--geometry");
        }
        if (xs.isEmpty() || ys.isEmpty()) {
            return pairedByName(names, options.x == null ? null : xs.get(0), options.y == null ? null : ys.get(0));
        }
        if (xs.size() > 1 || ys.size() > 1) {
            return xs.size() > 1 ? ambiguous("x", xs, names, "--x and --y") : ambiguous("y", ys, names, "--x and --y");
        }
        return Finding.of(-1, xs.get(0), ys.get(0));
    }

    /**
     * The columns that hold geometries. Beside columns of coordinates, one with no telling name must be mostly geometries,
     * and more than one odd cell. GeoJSON counts only where nothing else does.
     */
    private static List<Integer> shapes(List<String> names, List<List<String>> rows, boolean hasCoordinates) {
        List<Integer> wellNamed = named(names, GEOMETRY_NAME);
        List<Integer> sure = new ArrayList<>();
        List<Integer> possible = new ArrayList<>();
        List<Integer> geoJson = new ArrayList<>();
        for (int column = 0; column < names.size(); column++) {
            List<String> cells = filled(rows, column);
            long count = cells.stream().filter(Wkt::looksLikeGeometry).count();
            if (count > 0) {
                boolean mostly = 2 * count > cells.size() && (count > 1 || rows.size() == 1);
                (mostly || wellNamed.contains(column) ? sure : possible).add(column);
            } else if (2 * cells.stream().filter(Cells::isGeoJson).count() > cells.size()) {
                geoJson.add(column);
            }
        }
        return !sure.isEmpty() || hasCoordinates
                ? sure
                : !geoJson.isEmpty() ? geoJson : pairs(names).isEmpty() ? possible : List.of();
    }

    private static List<String> filled(List<List<String>> rows, int column) {
        return rows.stream()
                .filter(row -> column < row.size())
                .map(row -> row.get(column))
                .filter(cell -> !Cells.isMissing(cell))
                .toList();
    }

    /** Takes the columns that the user gave, if any. */
    private static Finding pairedByName(List<String> names, @Nullable Integer x, @Nullable Integer y) {
        List<GeometryColumns> pairs = pairs(names).stream()
                .filter(pair -> (x == null || pair.x == x) && (y == null || pair.y == y))
                .toList();
        if (pairs.isEmpty()) {
            boolean looksLikeData = names.stream().anyMatch(name -> name.matches("-?\\d+([.,]\\d+)?"));
            return new Finding(
                    null,
                    "found no geometry among the columns " + list(names) + "; " + FLAGS
                            + (looksLikeData ? ", and --no-header if the first row is data" : ""),
                    false);
        }
        return pairs.size() == 1
                ? new Finding(pairs.get(0), "", true)
                : ambiguous("x", pairs.stream().map(GeometryColumns::x).toList(), names, "--x and --y");
    }

    /** Names that differ only in a word for longitude and one for latitude, as stop_lon and stop_lat do. */
    private static List<GeometryColumns> pairs(List<String> names) {
        Map<String, Integer> latitudes = new HashMap<>();
        IntStream.range(0, names.size())
                .forEach(y -> around(LATITUDE_WORD, names.get(y)).ifPresent(rest -> latitudes.put(rest, y)));
        List<GeometryColumns> pairs = new ArrayList<>();
        IntStream.range(0, names.size())
                .forEach(x -> around(LONGITUDE_WORD, names.get(x))
                        .map(latitudes::get)
                        .ifPresent(y -> pairs.add(new GeometryColumns(-1, x, y))));
        return pairs;
    }

    /** What a name says beside a word, if it has that word. */
    private static Optional<String> around(Pattern word, String name) {
        Matcher found =
                word.matcher(name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", "_").toLowerCase(Locale.ROOT));
        return found.find() ? Optional.of(found.replaceFirst("\0")) : Optional.empty();
    }

    /** Whether, of two names, the first is one for y or the second one for x. */
    public static boolean isLatitudeFirst(List<String> pair) {
        return named(pair, Y_NAME).contains(0)
                || named(pair, X_NAME).contains(1)
                || around(LATITUDE_WORD, pair.get(0)).isPresent()
                || around(LONGITUDE_WORD, pair.get(1)).isPresent();
    }

    /** Whether the coordinates are in columns named for longitude and latitude. */
    public boolean areLonLat(List<String> names) {
        return x >= 0
                && (named(names, LONGITUDE_NAME).contains(x)
                        || around(LONGITUDE_WORD, names.get(x)).isPresent())
                && (named(names, LATITUDE_NAME).contains(y)
                        || around(LATITUDE_WORD, names.get(y)).isPresent());
    }

    /** Years make fair column names, so numbers tell only where no name is one of ours. */
    public static boolean looksLikeData(List<String> cells) {

        return cells.stream().anyMatch(Cells::looksLikeGeometry)
                || (!isHeader(cells)
                        && cells.stream()
                                        .filter(cell -> NUMBER.matcher(cell).matches())
                                        .count()
                                >= 2);
    }

    /** Whether the first value in the columns is of their kind, or else is one odd value among such, and no header. */
    public boolean fit(List<List<String>> rows) {
        List<List<String>> wide =
                rows.stream().filter(row -> row.size() > last()).toList();
        List<String> cells = filled(wide, geometry >= 0 ? geometry : x);
        Predicate<String> fits = geometry >= 0
                ? Cells::looksLikeGeometry
                : cell -> NUMBER.matcher(cell.replace('\u2212', '-')).lookingAt();
        return !cells.isEmpty()
                && (fits.test(cells.get(0))
                        || (geometry < 0 && cells.size() > 1 && fits.test(cells.get(1)) && !isHeader(wide.get(0))));
    }

    private static boolean isHeader(List<String> cells) {
        return Stream.of(X_NAME, Y_NAME, GEOMETRY_NAME)
                .anyMatch(name -> !named(cells, name).isEmpty());
    }

    public boolean holdGeoJson(List<List<String>> rows) {
        return geometry >= 0 && filled(rows, geometry).stream().anyMatch(Cells::isGeoJson);
    }

    public List<String> coordinateCells(List<String> row) {
        return geometry < 0 && row.size() > Math.max(x, y) ? List.of(row.get(x), row.get(y)) : List.of();
    }

    public boolean includes(int column) {
        return column == geometry || column == x || column == y;
    }

    public int last() {
        return Math.max(geometry, Math.max(x, y));
    }

    private static List<Integer> named(List<String> names, Pattern pattern) {
        return IntStream.range(0, names.size())
                .filter(i -> pattern.matcher(
                                names.get(i).toLowerCase(Locale.ROOT).replaceAll("_\\d$|[^\\p{L}\\d]", ""))
                        .matches())
                .boxed()
                .toList();
    }

    private static int indexOf(String wanted, List<String> names) {
        int column = Columns.find(wanted, names);
        if (column < 0 && wanted.matches("[1-9]\\d{0,4}") && Integer.parseInt(wanted) <= names.size()) {
            return Integer.parseInt(wanted) - 1;
        }
        return column;
    }

    private static Finding missing(String wanted, List<String> names) {
        return new Finding(null, "there is no column '" + wanted + "' among " + list(names), false);
    }

    private static Finding ambiguous(String role, List<Integer> columns, List<String> names, String flags) {
        return new Finding(
                null,
                "more than one column could be " + role + ": "
                        + list(columns.stream().map(names::get).toList()) + "; give " + flags,
                true);
    }

    private static String list(List<String> names) {
        return names.stream().limit(20).map(BadRecordException::quote).collect(Collectors.joining(", "))
                + (names.size() > 20 ? ", ..." : "");
    }
}
