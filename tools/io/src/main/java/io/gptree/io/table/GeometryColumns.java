package io.gptree.io.table;

import io.gptree.format.value.Missing;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.text.CoordinateText;
import io.gptree.io.text.Text;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Where a table keeps its geometry: in one column, or in two of coordinates. The unused are -1. */
public record GeometryColumns(
        int geometry, int x, int y, @Nullable Pairs pairs) {
    /**
     * How a column holds both coordinates in each cell.
     *
     * @param isGuessed whether only custom says which comes first
     * @param withAddresses whether its cells say more, so that it is a property too
     */
    public record Pairs(boolean longitudeFirst, boolean isGuessed, boolean withAddresses) {}

    public GeometryColumns(int geometry, int x, int y) {
        this(geometry, x, y, null);
    }

    /** The geometry of a row whose values are typed, as they are in JSON and Parquet. */
    public @Nullable Geometry geometryOf(IntFunction<@Nullable Object> row) {
        if (geometry >= 0) {
            return geometryOf(Text.of(row.apply(geometry)));
        }
        double east = coordinate(row.apply(x), true);
        double north = coordinate(row.apply(y), false);
        if (Double.isNaN(east) != Double.isNaN(north)) {
            throw new BadRecordException("one of the two coordinates is missing");
        }
        return Double.isNaN(east) ? null : Geometries.point(east, north);
    }

    private static double coordinate(@Nullable Object value, boolean isX) {
        if (value instanceof Number number) {
            return number.doubleValue();
        }
        String text = Text.of(value).strip();
        return Missing.isGeometry(text) ? Double.NaN : Cells.coordinate(text, isX);
    }

    /** The geometry of a cell of the one column. */
    public @Nullable Geometry geometryOf(String cell) {
        if (pairs == null || Missing.isGeometry(cell)) {
            return Cells.geometry(cell);
        }
        double[] xy = CoordinateText.pair(cell, pairs.longitudeFirst);
        if (xy == null && pairs.withAddresses && !cell.strip().endsWith(")")) {
            return null;
        } else if (xy == null) {
            throw new BadRecordException(BadRecordException.quote(cell) + " is not a pair of coordinates");
        } else if (Math.abs(xy[1]) > 90) {
            throw new BadRecordException("the latitude in " + BadRecordException.quote(cell) + " is beyond 90"
                    + (pairs.longitudeFirst ? "" : "; if longitude comes first, give " + Setting.LON_FIRST));
        }
        return Geometries.point(xy[0], xy[1]);
    }

    /** Tells of a guess that the data cannot confirm, and of what some rows show will be left out. */
    public void announce(String input, List<String> names, List<List<String>> rows, ReadOptions options) {
        if (pairs != null) {
            options.heed(Setting.LON_FIRST);
        }
        if (pairs != null && pairs.isGuessed) {
            options.warn(input + ": the column " + BadRecordException.quote(names.get(geometry))
                    + " is read as latitude and then longitude, as is the custom; " + Setting.LON_FIRST
                    + " turns that round");
        }
        if (geometry >= 0 && Cells.filled(rows, geometry).stream().anyMatch(Cells::hasProperties)) {
            options.warn(
                    input + ": the column " + BadRecordException.quote(names.get(geometry))
                            + " holds GeoJSON features, whose properties are left out; to keep them, give one feature a line and nothing else");
        }
    }

    /** Whether the coordinates are a pair, or in columns named for longitude and latitude, or in GeoJSON, as some rows show. */
    public boolean areLonLat(List<String> names, List<List<String>> rows) {
        return geometry >= 0
                ? pairs != null || Cells.filled(rows, geometry).stream().anyMatch(Cells::isGeoJson)
                : ColumnNames.isLongitude(names.get(x)) && ColumnNames.isLatitude(names.get(y));
    }

    /** That of the one column, or null if there are two. */
    public @Nullable String nameAmong(List<String> names) {
        return geometry < 0 ? null : names.get(geometry);
    }

    /** Whether the first value in the columns is of their kind, or else is one odd value among such, and no header. */
    public boolean fit(List<List<String>> rows) {
        List<List<String>> wide =
                rows.stream().filter(row -> row.size() > last()).toList();
        List<String> cells = Cells.filled(wide, geometry >= 0 ? geometry : x);
        Predicate<String> fits = pairs != null
                ? cell -> pairs.withAddresses || CoordinateText.pair(cell, true) != null
                : geometry >= 0
                        ? Cells::looksLikeGeometry
                        : cell -> cell.matches("(?s)\\s*[-+\u2212]?\\d.*") || Cells.isCoordinate(cell);
        return !cells.isEmpty()
                && (fits.test(cells.get(0))
                        || (geometry < 0
                                && cells.size() > 1
                                && fits.test(cells.get(1))
                                && !ColumnNames.areHeader(wide.get(0))));
    }

    public List<String> coordinateCells(List<String> row) {
        return geometry < 0 && row.size() > Math.max(x, y) ? List.of(row.get(x), row.get(y)) : List.of();
    }

    /** Whether a column holds nothing but the geometry. */
    public boolean includes(int column) {
        return column == geometry ? pairs == null || !pairs.withAddresses : column == x || column == y;
    }

    /** Whether a column is a property, as those of coordinates are if they are kept. */
    public boolean isField(int column, boolean keepsCoordinates) {
        return !includes(column) || (keepsCoordinates && column != geometry);
    }

    public int last() {
        return Math.max(geometry, Math.max(x, y));
    }
}
