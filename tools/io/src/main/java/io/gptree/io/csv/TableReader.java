package io.gptree.io.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import io.gptree.io.table.Cells;
import io.gptree.io.table.GeometryColumns;
import io.gptree.io.text.Values;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** CSV and its relatives. */
public final class TableReader implements FeatureReader {
    /** A last row of our own. A quote that is never closed swallows it, which the parser would not otherwise tell. */
    private static final String END_MARK = "\uFFFE";

    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)\\s*((grand |sub-?)?total(s|e|es|t)?|totaal|sum(me|a)?|(ins)?gesamt|razem|итого|合計|合计)[\\s:]*");

    private final String name;
    private final Reader text;
    private final TableLayout layout;
    private final ReadOptions options;
    private final boolean verbatim;

    private final Iterator<CsvRecord> rows;
    private long line;
    private long lastLine;
    private List<String> lastCells = List.of();

    public TableReader(String name, Reader text, TableLayout layout, ReadOptions options) {
        this.name = name;
        this.text = text;
        this.layout = layout;
        this.options = options;
        this.verbatim = options.verbatim;
        this.rows = layout.dialect().open(new WithEndMark(text)).iterator();
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        try {
            while (rows.hasNext()) {
                CsvRecord row = rows.next();
                List<String> cells = row.getFields();
                line = row.getStartingLineNumber();
                if (cells.get(cells.size() - 1).endsWith(END_MARK)) {
                    if (cells.size() == 1 && cells.get(0).equals(END_MARK)) {
                        warnOfTotal();
                        return null;
                    }
                    throw new InputException(name + ", line " + line + ": a quote is opened and never closed");
                }
                if (line > layout.headerLine() && !CsvDialect.isBlank(cells)) {
                    lastLine = line;
                    lastCells = cells;
                    return new RawRecord("line", line, size(cells), () -> decode(cells));
                }
            }
            return null;
        } catch (CsvParseException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            boolean oversized =
                    String.valueOf(cause.getMessage()).contains(String.valueOf(InputLimits.MAX_RECORD_CHARS));
            throw new InputException(name + ", after line " + line + ": "
                    + (oversized
                            ? "a quote is never closed, or the row is " + InputLimits.over(InputLimits.MAX_RECORD_CHARS)
                            : "bad quoting or too many cells: " + cause.getMessage()));
        }
    }

    /** It stays a record all the same, since Total is also a name that a place may have. */
    private void warnOfTotal() {
        lastCells.stream()
                .filter(TOTAL.asMatchPredicate())
                .findFirst()
                .ifPresent(cell -> options.warn.accept(
                        name + ", line " + lastLine + ": the last row reads " + BadRecordException.quote(cell.strip())
                                + ", and is taken as a feature; remove it if it is a sum"));
        lastCells = List.of();
    }

    private static long size(List<String> cells) {
        long size = 0;
        for (String cell : cells) {
            size += cell.length() + 8;
        }
        return size;
    }

    private Feature decode(List<String> cells) {
        List<String> names = layout.names();
        GeometryColumns columns = layout.columns();
        if (cells.size() <= columns.last()
                || (cells.size() > names.size() && !CsvDialect.isBlank(cells.subList(names.size(), cells.size())))) {
            throw new BadRecordException(
                    "the row has " + cells.size() + " cells, and the table " + names.size() + " columns");
        }
        List<String> row = cells.size() == names.size() && !layout.dialect().padded() ? cells : tidied(cells);
        Geometry geometry = geometry(row, columns);
        if (verbatim) {
            return new Feature(geometry, Map.of(), row, null);
        }
        Map<String, @Nullable Object> properties = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            if (!columns.includes(i)) {
                properties.put(names.get(i), Values.ofCell(row.get(i), layout.mark() == DecimalMark.COMMA));
            } else if (isKeptCoordinate(i)) {
                properties.put(
                        names.get(i), geometry == null ? null : layout.mark().coordinate(row.get(i)));
            }
        }
        return new Feature(geometry, properties);
    }

    private boolean isKeptCoordinate(int column) {
        return options.keepCoordinates && column != layout.columns().geometry();
    }

    /** One cell for each column, without padding. */
    private List<String> tidied(List<String> cells) {
        return IntStream.range(0, layout.names().size())
                .mapToObj(i -> i >= cells.size()
                        ? ""
                        : layout.dialect().padded() ? cells.get(i).strip() : cells.get(i))
                .toList();
    }

    private @Nullable Geometry geometry(List<String> cells, GeometryColumns columns) {
        if (columns.geometry() >= 0) {
            return Cells.geometry(cells.get(columns.geometry()));
        }
        String x = cells.get(columns.x());
        String y = cells.get(columns.y());
        return Cells.isMissing(x) && Cells.isMissing(y)
                ? null
                : Geometries.point(layout.mark().coordinate(x), layout.mark().coordinate(y));
    }

    @Override
    public List<String> fields() {
        return IntStream.range(0, layout.names().size())
                .filter(column -> verbatim || !layout.columns().includes(column) || isKeptCoordinate(column))
                .mapToObj(layout.names()::get)
                .toList();
    }

    @Override
    public boolean impliesLonLat() {
        return layout.columns().areLonLat(layout.names()) || layout.geoJson();
    }

    @Override
    public boolean isVerbatim() {
        return verbatim;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    private static final class WithEndMark extends FilterReader {
        private final Reader mark = new StringReader("\n" + END_MARK);

        WithEndMark(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            return count >= 0 ? count : mark.read(into, offset, length);
        }
    }
}
