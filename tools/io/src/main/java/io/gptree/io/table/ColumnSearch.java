package io.gptree.io.table;

import io.gptree.io.geometry.Wkt;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.Columns;
import io.gptree.io.text.CoordinateText;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a table's {@link GeometryColumns} by what the user said, its names and a sample of its rows. */
public final class ColumnSearch {
    private static final Pattern NUMBER = Pattern.compile("\\s*[-+]?\\d+([.,]\\d+)?\\s*");
    private static final String X_AND_Y = Setting.X + " and " + Setting.Y;

    /**
     * The columns, or else why there are none.
     *
     * @param recognised whether the names were those of a header, even if they did not settle the matter
     */
    public record Finding(@Nullable GeometryColumns columns, String problem, boolean recognised) {
        static Finding of(GeometryColumns columns) {
            return new Finding(columns, "", true);
        }
    }

    private final List<String> names;
    private final List<List<String>> rows;
    private final ReadOptions options;
    private final @Nullable String x;
    private final @Nullable String y;

    private ColumnSearch(List<String> names, List<List<String>> rows, ReadOptions options) {
        this.names = names;
        this.rows = rows;
        this.options = options;
        this.x = options.get(Setting.X);
        this.y = options.get(Setting.Y);
    }

    public static Finding find(List<String> names, List<List<String>> rows, ReadOptions options) {
        if (!options.has(Setting.NO_HEADER) && looksLikeData(names)) {
            return new Finding(
                    null,
                    "the first row looks like data, not a header; give " + Setting.NO_HEADER
                            + ", and columns by number, as in " + Setting.X + " 1 " + Setting.Y + " 2",
                    false);
        }
        return new ColumnSearch(names, rows, options).find();
    }

    /** For a format whose names are sure to be names. Announces any guess. */
    public static GeometryColumns require(
            String input, List<String> names, List<List<String>> rows, ReadOptions options) throws InputException {
        Finding finding = new ColumnSearch(names, rows, options).find();
        if (finding.columns == null) {
            throw new InputException(input + ": " + finding.problem);
        }
        finding.columns.announce(input, names, rows, options);
        return finding.columns;
    }

    /** Years make fair column names, so numbers tell only where no name is one of ours. */
    public static boolean looksLikeData(List<String> cells) {
        return cells.stream().anyMatch(Cells::looksLikeGeometry)
                || (!ColumnNames.areHeader(cells)
                        && cells.stream().filter(NUMBER.asMatchPredicate()).count() >= 2);
    }

    /** Columns in which nothing parses are tried last, for the sake of the error that they give. */
    private Finding find() {
        String named = options.get(Setting.GEOMETRY);
        if (named != null) {
            int column = indexOf(named);
            return column < 0
                    ? missing(named)
                    : Finding.of(holdsPairs(column) ? ofPairs(column) : new GeometryColumns(column, -1, -1));
        }
        Set<Integer> unfit = Set.copyOf(ColumnNames.where(names, this::neverParses));
        Finding found = guess(unfit);
        if (found.recognised || x != null || y != null) {
            return found;
        }
        List<Integer> paired = ColumnNames.where(names, this::holdsPairs);
        if (!paired.isEmpty()) {
            return paired.size() == 1
                    ? Finding.of(ofPairs(paired.get(0)))
                    : ambiguous("geometry", paired, Setting.GEOMETRY.toString());
        }
        return unfit.isEmpty() ? found : guess(Set.of());
    }

    private boolean neverParses(int column) {
        List<String> cells = Cells.filled(rows, column);
        String name = names.get(column);
        boolean isCandidate = cells.stream().anyMatch(Cells::looksLikeGeometry)
                || ColumnNames.isOfCoordinate(name)
                || ColumnNames.areHeader(List.of(name));
        return isCandidate
                && !cells.isEmpty()
                && cells.stream()
                        .noneMatch(cell -> Cells.isGeometry(cell)
                                || (ColumnNames.isOfCoordinate(name) && Cells.isCoordinate(cell)));
    }

    private Finding guess(Set<Integer> leftOut) {
        List<String> usable = IntStream.range(0, names.size())
                .mapToObj(i -> leftOut.contains(i) ? "" : names.get(i))
                .toList();
        List<Integer> xs = x == null ? ColumnNames.named(usable, ColumnNames.X) : List.of(indexOf(x));
        List<Integer> ys = y == null ? ColumnNames.named(usable, ColumnNames.Y) : List.of(indexOf(y));
        if (xs.contains(-1) || ys.contains(-1)) {
            return missing(String.valueOf(xs.contains(-1) ? x : y));
        }
        List<Integer> shapes = shapes(usable, leftOut, !xs.isEmpty() && !ys.isEmpty());
        if (shapes.isEmpty() && (xs.isEmpty() || ys.isEmpty())) {
            shapes = ColumnNames.named(usable, ColumnNames.GEOMETRY);
        }
        if (!shapes.isEmpty() && x == null && y == null) {
            return shapes.size() == 1
                    ? Finding.of(new GeometryColumns(shapes.get(0), -1, -1))
                    : ambiguous("geometry", shapes, Setting.GEOMETRY.toString());
        }
        if (xs.isEmpty() || ys.isEmpty()) {
            return twins(usable, x == null ? null : xs.get(0), y == null ? null : ys.get(0));
        }
        if (xs.size() > 1 || ys.size() > 1) {
            return xs.size() > 1 ? ambiguous("x", xs, X_AND_Y) : ambiguous("y", ys, X_AND_Y);
        }
        return Finding.of(new GeometryColumns(-1, xs.get(0), ys.get(0)));
    }

    /**
     * The columns that hold geometries. Beside columns of coordinates, one with no telling name must be mostly geometries,
     * and more than one odd cell. GeoJSON counts only where nothing else does.
     */
    private List<Integer> shapes(List<String> usable, Set<Integer> leftOut, boolean hasCoordinates) {
        List<Integer> wellNamed = ColumnNames.named(usable, ColumnNames.GEOMETRY);
        List<Integer> sure = new ArrayList<>();
        List<Integer> possible = new ArrayList<>();
        List<Integer> geoJson = new ArrayList<>();
        for (int column = 0; column < names.size(); column++) {
            List<String> cells = leftOut.contains(column) ? List.of() : Cells.filled(rows, column);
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
                : !geoJson.isEmpty() ? geoJson : ColumnNames.twins(usable).isEmpty() ? possible : List.of();
    }

    /** Takes the columns that the user gave, if any. */
    private Finding twins(List<String> usable, @Nullable Integer givenX, @Nullable Integer givenY) {
        List<GeometryColumns> twins = ColumnNames.twins(usable).stream()
                .filter(pair -> (givenX == null || pair.x() == givenX) && (givenY == null || pair.y() == givenY))
                .toList();
        if (twins.isEmpty()) {
            boolean looksLikeData = names.stream().anyMatch(name -> name.matches("-?\\d+([.,]\\d+)?"));
            return new Finding(
                    null,
                    "found no geometry among the columns " + list(names) + "; give " + X_AND_Y + ", or "
                            + Setting.GEOMETRY
                            + (looksLikeData ? ", and " + Setting.NO_HEADER + " if the first row is data" : ""),
                    false);
        }
        return twins.size() == 1
                ? Finding.of(twins.get(0))
                : ambiguous("x", twins.stream().map(GeometryColumns::x).toList(), X_AND_Y);
    }

    /** A lone column whose name has a separator in it is a table that was cut at the wrong one. */
    private boolean holdsPairs(int column) {
        List<String> cells = Cells.filled(rows, column);
        boolean isWholeRow =
                names.size() == 1 && names.get(0).chars().anyMatch(c -> Columns.SEPARATORS.indexOf(c) >= 0);
        return !isWholeRow
                && 2
                                * cells.stream()
                                        .filter(cell -> !Cells.looksLikeGeometry(cell)
                                                && CoordinateText.pair(cell, true) != null)
                                        .count()
                        > cells.size();
    }

    private GeometryColumns ofPairs(int column) {
        List<String> cells = Cells.filled(rows, column);
        boolean longitudeFirst = options.has(Setting.LON_FIRST) || ColumnNames.saysLongitudeFirst(names.get(column));
        boolean isSaid = longitudeFirst
                || ColumnNames.saysLatitudeFirst(names.get(column))
                || cells.stream().allMatch(CoordinateText::hasCompass);
        return new GeometryColumns(
                column,
                -1,
                -1,
                new GeometryColumns.Pairs(
                        longitudeFirst, !isSaid, cells.stream().anyMatch(CoordinateText::hasAddress)));
    }

    private int indexOf(String wanted) {
        int column = Columns.find(wanted, names);
        if (column < 0 && wanted.matches("[1-9]\\d{0,4}") && Integer.parseInt(wanted) <= names.size()) {
            return Integer.parseInt(wanted) - 1;
        }
        return column;
    }

    private Finding missing(String wanted) {
        return new Finding(null, "there is no column '" + wanted + "' among " + list(names), false);
    }

    private Finding ambiguous(String role, List<Integer> columns, String settings) {
        return new Finding(
                null,
                "more than one column could be " + role + ": "
                        + list(columns.stream().map(names::get).toList()) + "; give " + settings,
                true);
    }

    private static String list(List<String> names) {
        return names.stream().limit(20).map(BadRecordException::quote).collect(Collectors.joining(", "))
                + (names.size() > 20 ? ", ..." : "");
    }
}
