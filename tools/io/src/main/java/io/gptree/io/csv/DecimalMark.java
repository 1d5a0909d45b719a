package io.gptree.io.csv;

import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.table.Cells;
import io.gptree.io.table.GeometryColumns;
import java.util.List;
import java.util.regex.Pattern;

/** What stands before the decimals in a table. */
enum DecimalMark {
    POINT,
    COMMA,
    /** The table has semicolons, which go with either, and its first rows show neither. */
    UNSEEN;

    /** With three digits after it a mark may be one of thousands, so that alone proves nothing. */
    private static final Pattern WITH_COMMA = Pattern.compile("[-+\u2212]?(\\d+,(\\d{1,2}|\\d{4,})|0,\\d+)");

    private static final Pattern WITH_POINT = Pattern.compile("[-+\u2212]?\\d*\\.\\d+");

    /** The coordinates decide, by their majority. Where they have no mark, so do the other cells of a table with semicolons. */
    static DecimalMark of(List<List<String>> rows, GeometryColumns columns, char separator) {
        List<String> coordinates = rows.stream()
                .flatMap(row -> columns.coordinateCells(row).stream())
                .map(String::strip)
                .toList();
        long commas = coordinates.stream().filter(cell -> cell.contains(",")).count();
        long points = coordinates.stream().filter(cell -> cell.contains(".")).count();
        if (separator != ';') {
            return commas >= points && count(coordinates, WITH_COMMA) > 0 ? COMMA : POINT;
        } else if (commas + points > 0) {
            return commas >= points ? COMMA : POINT;
        }
        List<String> all =
                rows.stream().flatMap(List::stream).map(String::strip).toList();
        return count(all, WITH_COMMA) > count(all, WITH_POINT) ? COMMA : UNSEEN;
    }

    private static long count(List<String> cells, Pattern form) {
        return cells.stream().filter(form.asMatchPredicate()).count();
    }

    double coordinate(String cell, boolean isX) {
        String number = cell.replace('\u00a0', ' ').strip().replace('\u2212', '-');
        boolean doubtful = this == UNSEEN
                ? number.matches("[-+]?[1-9]\\d{0,2}([.,]\\d{3})+")
                : number.indexOf(this == COMMA ? '.' : ',') >= 0 && number.matches("[-+\\d.,]+");
        if (doubtful) {
            throw new BadRecordException(
                    "coordinate " + BadRecordException.quote(cell) + " is ambiguous: the table's decimal mark is "
                            + (this == COMMA ? "a comma" : this == POINT ? "a point" : "not seen in its first rows")
                            + "; use one mark throughout, and none for thousands");
        }
        String plain = this == POINT ? number : number.replace(',', '.');
        return Cells.coordinate(plain, isX);
    }
}
