package io.gptree.io.csv;

import io.gptree.io.geometry.Wkt;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.Columns;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a table keeps its geometry: in one column of WKT or WKB, or in two of coordinates. The unused are -1. */
record GeometryColumns(int geometry, int x, int y) {
    private static final Pattern LONGITUDE_NAME =
            Pattern.compile("(decimal|geo|gps)?(lon|lng|long|longitude)(dd|deg|degrees|wgs84)?");
    private static final Pattern LATITUDE_NAME =
            Pattern.compile("(decimal|geo|gps)?(lat|latitude)(dd|deg|degrees|wgs84)?");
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
    record Finding(@Nullable GeometryColumns columns, String problem, boolean recognised) {
        static Finding of(int geometry, int x, int y) {
            return new Finding(new GeometryColumns(geometry, x, y), "", true);
        }
    }

    static Finding find(List<String> names, List<List<String>> rows, ReadOptions options) {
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
        List<Integer> shapes = IntStream.range(0, names.size())
                .filter(column ->
                        rows.stream().anyMatch(row -> column < row.size() && Wkt.looksLikeGeometry(row.get(column))))
                .boxed()
                .toList();
        if (shapes.isEmpty() && (xs.isEmpty() || ys.isEmpty())) {
            shapes = named(names, GEOMETRY_NAME);
        }
        if (!shapes.isEmpty() && options.x == null && options.y == null) {
            return shapes.size() == 1
                    ? Finding.of(shapes.get(0), -1, -1)
                    : ambiguous("geometry", shapes, names, "--geometry");
        }
        if (xs.isEmpty() || ys.isEmpty()) {
            return new Finding(null, "found no geometry among the columns " + list(names) + "; " + FLAGS, false);
        }
        if (xs.size() > 1 || ys.size() > 1) {
            return xs.size() > 1 ? ambiguous("x", xs, names, "--x and --y") : ambiguous("y", ys, names, "--x and --y");
        }
        return Finding.of(-1, xs.get(0), ys.get(0));
    }

    /** Whether the coordinates are in columns named for longitude and latitude. */
    boolean areLonLat(List<String> names) {
        return x >= 0
                && names.get(x).matches("(?i)(.*[^a-z])?(lon|lng|long)([^a-z].*)?|.*longitude.*|" + LONGITUDE_NAME)
                && names.get(y).matches("(?i)(.*[^a-z])?lat([^a-z].*)?|.*latitude.*|" + LATITUDE_NAME);
    }

    /** Years make fair column names, so numbers tell only where no name is one of ours. */
    static boolean looksLikeData(List<String> cells) {
        boolean hasKnownName = Stream.of(X_NAME, Y_NAME, GEOMETRY_NAME)
                .anyMatch(name -> !named(cells, name).isEmpty());
        return cells.stream().anyMatch(Wkt::looksLikeGeometry)
                || (!hasKnownName
                        && cells.stream()
                                        .filter(cell -> NUMBER.matcher(cell).matches())
                                        .count()
                                >= 2);
    }

    /** Whether the first value in the columns is of their kind. */
    boolean fit(List<List<String>> rows) {
        int column = geometry >= 0 ? geometry : x;
        return rows.stream()
                .filter(row -> row.size() > last() && !row.get(column).isBlank())
                .findFirst()
                .filter(row -> geometry >= 0
                        ? Wkt.looksLikeGeometry(row.get(column))
                        : NUMBER.matcher(row.get(column)).lookingAt())
                .isPresent();
    }

    List<String> coordinateCells(List<String> row) {
        return geometry < 0 && row.size() > Math.max(x, y) ? List.of(row.get(x), row.get(y)) : List.of();
    }

    boolean includes(int column) {
        return column == geometry || column == x || column == y;
    }

    int last() {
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
