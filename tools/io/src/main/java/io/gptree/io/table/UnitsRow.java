package io.gptree.io.table;

import io.gptree.format.value.Missing;
import io.gptree.io.text.CoordinateText;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The row under a header that gives the columns' units, as ERDDAP and data loggers write it. */
public final class UnitsRow {
    private static final Pattern OF_COORDINATES = Pattern.compile(
            "(?i)[(\\[]?((decimal[ _]?)?deg(rees?)?([ _]?(north|east|[NE]))?|dd|° ?[NE]?|m|met(re|er)s?|ft|feet)[)\\]]?");
    private static final Pattern NO_UNIT = Pattern.compile("[-\u2013\u2014]*|[(\\[].*[)\\]]");
    private static final int LONGEST_UNIT = 16;

    private UnitsRow() {}

    /** Whether the first of some rows is one. It has units for the coordinates, or else nothing but dashes, and words above numbers. */
    public static boolean starts(List<List<String>> rows, GeometryColumns columns) {
        if (rows.size() < 2 || rows.get(0).size() <= columns.last()) {
            return false;
        }
        List<String> cells = rows.get(0).stream().map(String::strip).toList();
        if (columns.geometry() < 0
                && columns.coordinateCells(cells).stream().allMatch(OF_COORDINATES.asMatchPredicate())) {
            return true;
        }
        List<List<String>> rest = rows.subList(1, rows.size());
        return IntStream.range(0, cells.size()).allMatch(column -> {
            String cell = cells.get(column);
            return NO_UNIT.matcher(cell).matches()
                    ? !Cells.looksLikeGeometry(cell)
                            && CoordinateText.pair(cell, true) == null
                            && !cell.matches("\\([\\d.,]+\\)")
                    : !columns.includes(column) && isUnitAbove(cell, Cells.filled(rest, column));
        });
    }

    private static boolean isUnitAbove(String cell, List<String> values) {
        return cell.length() <= LONGEST_UNIT
                && !Missing.isGeometry(cell)
                && !Character.isDigit(cell.charAt(0))
                && !Cells.isCoordinate(cell)
                && !values.isEmpty()
                && values.stream().allMatch(value -> value.matches("\\s*[-+]?[.,]?\\d.*"));
    }
}
