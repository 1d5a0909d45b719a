package io.gptree.io.csv;

import io.gptree.format.FieldType;
import io.gptree.format.value.Missing;
import io.gptree.format.value.ValueBatch;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.RowBlock;
import io.gptree.io.record.Typing;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.table.GeometryColumns;
import java.io.CharArrayReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** CSV and its relatives. */
public final class TableReader extends FeatureReader {

    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)\\s*((grand |sub-?)?total(s|e|es|t)?|totaal|sum(me|a)?|(ins)?gesamt|razem|итого|合計|合计)[\\s:]*");

    private final String name;
    private final TableLayout layout;
    private final ReadOptions options;

    private final boolean keepsCoordinates;
    private final boolean wantsNoField;
    private final Typing typing;
    private CsvRows rows;

    /** Null once the parser has the rest of the text. */
    private @Nullable PlainLines plain;

    private boolean hasWarnedOfQuote;
    private long lastLine;
    private List<String> lastCells = List.of();

    public TableReader(String name, Reader text, TableLayout layout, ReadOptions options) {
        this.name = name;
        this.layout = layout;
        this.options = options;
        facts.isVerbatim = options.has(Setting.VERBATIM);
        this.keepsCoordinates = options.has(Setting.KEEP_COORDINATES);
        this.typing = typingOf(layout);
        this.wantsNoField = options.has(Setting.ONLY_NAMED_FIELDS)
                && options.namedFields().isEmpty()
                && options.types().isEmpty();
        boolean cuttable = isVerbatim()
                && layout.names().stream().allMatch(column -> column.lines().count() == 1);
        this.plain = cuttable ? new PlainLines(text, layout) : null;
        this.rows = new CsvRows(name, cuttable ? Reader.nullReader() : text, 0, layout.dialect());
        hold(text);
        facts.fields = IntStream.range(0, layout.names().size())
                .filter(column -> isVerbatim() || layout.columns().isField(column, keepsCoordinates))
                .mapToObj(layout.names()::get)
                .toList();
        facts.geometryColumn = layout.columns().nameAmong(layout.names());
        facts.impliesLonLat = layout.impliesLonLat();
    }

    private static Typing typingOf(TableLayout layout) {
        Map<String, FieldType> coordinates = IntStream.range(0, layout.names().size())
                .filter(layout.columns()::includes)
                .boxed()
                .collect(Collectors.toMap(layout.names()::get, column -> FieldType.of(FieldType.Kind.DOUBLE)));
        return new Typing(
                coordinates,
                field -> !coordinates.containsKey(field),
                switch (layout.mark()) {
                    case POINT -> FieldType.Notation.POINT;
                    case COMMA -> FieldType.Notation.COMMA;
                    case UNSEEN -> FieldType.Notation.USUAL;
                });
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        CsvRows.Row row = nextOf(rows);
        while (row == null && plain != null) {
            long before = plain.linesBefore();
            char[] lines = plain.next();
            if (lines != null && facts.isReadInBlocks && before >= layout.headerLine()) {
                RowBlock block = blockOf(lines, before, (int) (plain.linesBefore() - before));
                return new RawRecord("line", before + 1, lines.length, values -> null, block);
            }
            rows = new CsvRows(
                    name, lines != null ? new CharArrayReader(lines) : plain.rest(), before, layout.dialect());
            plain = lines != null ? plain : null;
            row = nextOf(rows);
        }
        if (row == null) {
            warnOfTotal();
            return null;
        }
        lastLine = row.line();
        lastCells = row.cells();
        if (!hasWarnedOfQuote && row.quoting() != layout.dialect().quoting()) {
            hasWarnedOfQuote = true;
            options.warn(name + ", line " + lastLine
                    + (row.quoting() == CsvDialect.Quoting.STRAY
                            ? ": a quote that encloses no cell is read as text"
                            : ": a backslash escapes a quote, and is read so only in the rows that need it"));
        } else if (!hasWarnedOfQuote && row.lines() > 1) {
            warnIfRowsAreQuoted(row);
        }
        return recordOf(row);
    }

    private CsvRows.@Nullable Row nextOf(CsvRows all) throws IOException {
        CsvRows.Row row = all.next();
        while (row != null && row.line() <= layout.headerLine()) {
            row = all.next();
        }
        return row;
    }

    /** The quoting is sound, and so stands. But two stray quotes look just the same. */
    private void warnIfRowsAreQuoted(CsvRows.Row row) {
        String separator = String.valueOf(layout.dialect().separator());
        hasWarnedOfQuote = String.join(separator, row.cells())
                        .lines()
                        .filter(line -> isPlaced(List.of(line.split(Pattern.quote(separator), -1))))
                        .limit(2)
                        .count()
                == 2;
        if (hasWarnedOfQuote) {
            options.warn(
                    name + ", lines " + row.line() + " to " + (row.line() + row.lines() - 1)
                            + ": a quoted cell runs over lines that look like rows, and they are read as one; if its quotes are stray, remove them");
        }
    }

    private boolean isPlaced(List<String> cells) {
        try {
            return cells.size() > layout.columns().last() && geometry(CsvCells.of(cells), layout.columns()) != null;
        } catch (BadRecordException e) {
            return false;
        }
    }

    private RawRecord recordOf(CsvRows.Row row) {
        return new RawRecord("line", row.line(), row.cells().bytes(), values -> decode(row.cells(), values));
    }

    private RowBlock blockOf(char[] lines, long linesBefore, int count) {
        return new RowBlock() {

            @Override
            public int size() {
                return count;
            }

            @Override
            public @Nullable Points points() {
                return PlainPoints.of(lines, count, layout);
            }

            @Override
            public List<RawRecord> records() throws IOException {
                List<RawRecord> records = new ArrayList<>(count);
                CsvRows parsed = new CsvRows(name, new CharArrayReader(lines), linesBefore, layout.dialect());
                for (CsvRows.Row row = parsed.next(); row != null; row = parsed.next()) {
                    records.add(recordOf(row));
                }
                return records;
            }
        };
    }

    /** It stays a record all the same, since Total is also a name that a place may have. */
    private void warnOfTotal() {
        lastCells.stream()
                .filter(TOTAL.asMatchPredicate())
                .findFirst()
                .ifPresent(cell -> options.warn(
                        name + ", line " + lastLine + ": the last row reads " + BadRecordException.quote(cell.strip())
                                + ", and is taken as a feature; remove it if it is a sum"));
        lastCells = List.of();
    }

    private Feature decode(CsvCells cells, ValueBatch values) {
        List<String> names = layout.names();
        GeometryColumns columns = layout.columns();
        if (cells.size() <= columns.last()
                || (cells.size() > names.size() && !CsvDialect.isBlank(cells.subList(names.size(), cells.size())))) {
            throw new BadRecordException(
                    "the row has " + cells.size() + " cells, and the table " + names.size() + " columns");
        }
        CsvCells row = cells.size() == names.size() && !layout.dialect().padded() ? cells : CsvCells.of(tidied(cells));
        Geometry geometry = geometry(row, columns);
        for (int i = 0; i < names.size() && (isVerbatim() || !wantsNoField); i++) {
            if (isVerbatim()) {
                values.put(names.get(i), row.get(i));
            } else if (!columns.includes(i)) {
                row.put(i, names.get(i), values);
            } else if (columns.isField(i, keepsCoordinates) && geometry instanceof Point point) {
                values.putDouble(names.get(i), i == columns.x() ? point.getX() : point.getY());
            } else if (columns.isField(i, keepsCoordinates)) {
                values.put(names.get(i), null);
            }
        }
        return new Feature(geometry, values.endRow(), typing);
    }

    /** One cell for each column, without padding. */
    private List<String> tidied(List<String> cells) {
        return IntStream.range(0, layout.names().size())
                .mapToObj(i -> i >= cells.size()
                        ? ""
                        : layout.dialect().padded() ? cells.get(i).strip() : cells.get(i))
                .toList();
    }

    private @Nullable Geometry geometry(CsvCells cells, GeometryColumns columns) {
        if (columns.geometry() >= 0) {
            return columns.geometryOf(cells.get(columns.geometry()));
        }
        double east = layout.mark() == DecimalMark.POINT ? cells.number(columns.x()) : Double.NaN;
        double north = cells.number(columns.y());
        if (Double.isFinite(east) && Double.isFinite(north)) {
            return Geometries.point(east, north);
        }
        String x = cells.get(columns.x());
        String y = cells.get(columns.y());
        return Missing.isGeometry(x) && Missing.isGeometry(y)
                ? null
                : Geometries.point(
                        layout.mark().coordinate(x, true), layout.mark().coordinate(y, false));
    }
}
