package io.gptree.io.csv;

import io.gptree.io.csv.CsvDialect.Quoting;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import io.gptree.io.refusal.Setting;
import io.gptree.io.table.ColumnSearch;
import io.gptree.io.table.GeometryColumns;
import io.gptree.io.table.UnitsRow;
import io.gptree.io.text.Columns;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * What a sample of a table shows: its dialect, where its data starts, and which columns hold the geometry.
 *
 * @param headerLine rows that start on or before this line are not data
 */
public record TableLayout(
        CsvDialect dialect,
        long headerLine,
        List<String> names,
        GeometryColumns columns,
        DecimalMark mark,
        boolean impliesLonLat) {

    private static final int SAMPLE_ROWS = 200;
    private static final int MAX_TITLE_ROWS = 30;

    /** Shows that a table with tabs or bars does use quotes. */
    private static final Pattern ENCLOSED_CELL = Pattern.compile("(?m)(^|[\\t|])\"([^\"\\r\\n]|\"\")*+\"([\\t|]|$)");

    /** The GeoNames dumps have no header and no quoting, and are common enough to know by sight. */
    private static final Pattern GEONAMES_ROW =
            Pattern.compile("\\d+(\\t[^\\t\\n]*){3}(\\t-?[\\d.]+){2}(\\t[^\\t\\n]*){12}\\t\\d{4}-\\d\\d-\\d\\d");

    private static final List<String> GEONAMES_FIELDS = List.of(
            ("geonameid name asciiname alternatenames latitude longitude feature_class feature_code country_code cc2 "
                            + "admin1_code admin2_code admin3_code admin4_code population elevation dem timezone modification_date")
                    .split(" ", -1));

    /** One reading of the sample. The line of units is 0 if there is none. */
    private record Candidate(
            CsvDialect dialect,
            long headerLine,
            List<String> names,
            List<List<String>> rows,
            ColumnSearch.Finding finding,
            long unitsLine) {
        /** Whether the first geometry below the header looks like one, which is not so below a title. */
        boolean isBorneOut() {
            GeometryColumns columns = finding.columns();
            return columns == null ? finding.recognised() : columns.fit(rows);
        }

        /** A header is as wide as its data. A title is not, and nor is a row that is cut at the wrong separator. */
        int score() {
            boolean fits = rows.isEmpty()
                    || (rows.get(0).size() >= names.size()
                            && CsvDialect.isBlank(rows.get(0)
                                    .subList(names.size(), rows.get(0).size())));
            return (fits ? InputLimits.MAX_FIELDS + 1 : 0) + names.size();
        }
    }

    public static TableLayout detect(String name, String sample, boolean complete, ReadOptions options)
            throws InputException {
        List<Candidate> candidates = new ArrayList<>();
        if (GEONAMES_ROW.matcher(sample.stripLeading()).lookingAt()) {
            CsvDialect dialect = new CsvDialect('\t', Quoting.NONE, false, false, GEONAMES_FIELDS.size());
            candidates.add(candidate(dialect, 0, GEONAMES_FIELDS, rows(dialect, sample, complete), options));
        } else {
            for (int i = 0; i < Columns.SEPARATORS.length(); i++) {
                candidates.addAll(readings(Columns.SEPARATORS.charAt(i), sample, complete, options));
            }
        }
        Comparator<Candidate> likelihood = Comparator.comparing(Candidate::isBorneOut)
                .thenComparing(c -> c.finding.recognised())
                .thenComparingInt(Candidate::score)
                .thenComparingLong(c -> -c.headerLine);
        Candidate best = candidates.stream()
                .max(likelihood)
                .orElseThrow(() -> new InputException(
                        name + " is not in a format that gptree reads, or its first row has a stray quote"));
        GeometryColumns columns = best.finding.columns();
        if (columns == null) {
            throw new InputException(name + ": " + best.finding.problem());
        }
        columns.announce(name, best.names, best.rows, options);
        if (best.unitsLine > 0) {
            options.warn(name + ": passed over line " + best.unitsLine + ", which gives the columns' units");
        }
        return new TableLayout(
                best.dialect.mayBeUnquoted() && !ENCLOSED_CELL.matcher(sample).find()
                        ? best.dialect.withRowTest(row -> columns.fit(List.of(row)))
                        : best.dialect,
                Math.max(best.headerLine, best.unitsLine),
                best.names,
                columns,
                DecimalMark.of(best.rows, columns, best.dialect.separator()),
                columns.areLonLat(best.names, best.rows));
    }

    /** The sample with this separator, taking each of its first rows in turn as the header. */
    private static List<Candidate> readings(char separator, String sample, boolean complete, ReadOptions options) {
        // Only a header, or a first row of data, shows padding: further down a space may be part of a value.
        boolean padded = sample.lines()
                .filter(line -> line.indexOf(separator) >= 0)
                .findFirst()
                .filter(line -> separator != '\t' && isPadded(line, separator))
                .isPresent();
        CsvDialect strict = new CsvDialect(separator, Quoting.DOUBLED, padded, false, 0);
        List<CsvRows.Row> strictRows = rows(strict, sample, complete);
        boolean spaced = strictRows.stream().anyMatch(row -> hasSpaceBeforeQuote(row.cells()));
        CsvDialect usual = new CsvDialect(separator, Quoting.DOUBLED, padded, spaced, 0);
        List<CsvRows.Row> usualRows = spaced ? rows(usual, sample, complete) : strictRows;
        CsvDialect dialect = usual.with(quotingOf(usualRows, usual, sample));
        List<CsvRows.Row> rows = dialect.equals(usual) ? usualRows : rows(dialect, sample, complete);
        if (rows.isEmpty()) {
            return List.of();
        }
        if (options.has(Setting.NO_HEADER)) {
            List<String> names =
                    Columns.named(Collections.nCopies(rows.get(0).cells().size(), ""));
            return List.of(candidate(dialect.withWidth(names.size()), 0, names, rows, options));
        }
        List<Candidate> readings = new ArrayList<>();
        for (int i = 0; i < Math.min(MAX_TITLE_ROWS, rows.size()); i++) {
            List<String> header = withoutUnusedColumns(rows.get(i).cells(), rows.subList(i, rows.size()));
            long line = rows.get(i).line();
            readings.add(candidate(
                    dialect.withWidth(rows.get(i).cells().size()),
                    line,
                    Columns.named(header),
                    rows.subList(i + 1, rows.size()),
                    options));
            // What follows a row of data is no header, whatever it looks like.
            if (ColumnSearch.looksLikeData(header)) {
                break;
            }
        }
        return readings;
    }

    /** What some rows have needed holds for all, unless the header or a cell of several lines shows that quotes do enclose cells. */
    private static Quoting quotingOf(List<CsvRows.Row> rows, CsvDialect dialect, String sample) {
        if (rows.stream().anyMatch(row -> row.quoting() == Quoting.BACKSLASH)) {
            return Quoting.BACKSLASH;
        }
        boolean hasNone = dialect.mayBeUnquoted()
                && rows.stream().anyMatch(row -> row.quoting() == Quoting.STRAY)
                && rows.stream()
                        .allMatch(row -> row.lines() == 1
                                && row.cells().stream().allMatch(cell -> cell.indexOf(dialect.separator()) < 0))
                && !sample.stripLeading().startsWith("\"");
        return hasNone ? Quoting.NONE : Quoting.DOUBLED;
    }

    /** A separator at the end of every line makes no column. */
    private static List<String> withoutUnusedColumns(List<String> header, List<CsvRows.Row> rows) {
        int used = 0;
        for (CsvRows.Row row : rows) {
            for (int column = used; column < Math.min(header.size(), row.cells().size()); column++) {
                used = row.cells().get(column).isBlank() ? used : column + 1;
            }
        }
        return header.subList(0, used);
    }

    /** Read strictly, such a cell keeps its quotes, and is cut at each separator within them. */
    private static boolean hasSpaceBeforeQuote(List<String> cells) {
        boolean opened = false;
        for (String cell : cells) {
            opened |= cell.startsWith(" ") && cell.stripLeading().startsWith("\"");
            if (opened && cell.stripTrailing().endsWith("\"")) {
                return true;
            }
        }
        return false;
    }

    /** Whether every separator outside quotes has a space after it. */
    private static boolean isPadded(String line, char separator) {
        String bare = line.replaceAll("\"[^\"]*\"", "x");
        return bare.indexOf(separator) >= 0 && bare.replace(separator + " ", "").indexOf(separator) < 0;
    }

    private static Candidate candidate(
            CsvDialect dialect, long headerLine, List<String> names, List<CsvRows.Row> records, ReadOptions options) {
        List<List<String>> rows = records.stream()
                .<List<String>>map(row -> List.copyOf(row.cells()))
                .toList();
        ColumnSearch.Finding finding = ColumnSearch.find(names, rows, options);
        GeometryColumns columns = finding.columns();
        boolean hasUnits = columns != null && !options.has(Setting.NO_HEADER) && UnitsRow.starts(rows, columns);
        long unitsLine = hasUnits ? records.get(0).line() : 0;
        return new Candidate(
                dialect, headerLine, names, rows.subList(hasUnits ? 1 : 0, rows.size()), finding, unitsLine);
    }

    private static List<CsvRows.Row> rows(CsvDialect dialect, String sample, boolean complete) {
        List<CsvRows.Row> rows = new ArrayList<>();
        CsvRows reader = new CsvRows("", new StringReader(sample), 0, dialect);
        try {
            for (CsvRows.Row row = reader.next(); row != null; row = rows.size() < SAMPLE_ROWS ? reader.next() : null) {
                rows.add(row);
            }
        } catch (IOException wrongDialect) {
            return rows;
        }
        // The sample may end inside the last row, which is worth keeping only if it is the first of the data.
        return complete || rows.size() <= 2 ? rows : rows.subList(0, rows.size() - 1);
    }
}
