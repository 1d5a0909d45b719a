package io.gptree.io.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Parses the rows of a table's text, or of a stretch of it, and passes over its header and blank lines. */
final class CsvRows {
    /** A last row of our own. A quote that is never closed swallows it, which the parser would not otherwise tell. */
    private static final String END_MARK = "\uFFFE";

    private final String name;
    private final long headerLine;
    private final long linesBefore;
    private final Iterator<CsvRecord> rows;
    private long line;

    CsvRows(String name, Reader text, long linesBefore, TableLayout layout) {
        this.name = name;
        this.headerLine = layout.headerLine();
        this.linesBefore = linesBefore;
        this.line = linesBefore;
        this.rows = layout.dialect().open(new WithEndMark(text)).iterator();
    }

    /** The line on which the last row began. */
    long line() {
        return line;
    }

    /** The next row's cells, or null at the end. */
    @Nullable
    List<String> next() throws InputException {
        try {
            while (rows.hasNext()) {
                CsvRecord row = rows.next();
                List<String> cells = row.getFields();
                line = linesBefore + row.getStartingLineNumber();
                if (cells.get(cells.size() - 1).endsWith(END_MARK)) {
                    if (cells.size() == 1 && cells.get(0).equals(END_MARK)) {

                        return null;
                    }
                    throw new InputException(name + ", line " + line + ": a quote is opened and never closed");
                }
                if (line > headerLine && !CsvDialect.isBlank(cells)) {
                    return cells;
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
