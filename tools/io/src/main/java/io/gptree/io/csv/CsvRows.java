package io.gptree.io.csv;

import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a table's text, or of a stretch of it, and passes over blank lines. */
final class CsvRows {
    static final int BUFFER_CHARS = 1 << 16;

    /** @param quoting how it was read */
    record Row(long line, int lines, CsvCells cells, CsvDialect.Quoting quoting) {}

    private final String name;
    private final Reader text;
    private final CsvDialect dialect;
    private char[] buffer = new char[0];
    private int length;
    private boolean isAllRead;
    private CsvScanner scanner;
    private long linesBefore;

    CsvRows(String name, Reader text, long linesBefore, CsvDialect dialect) {
        this.name = name;
        this.text = text;
        this.dialect = dialect;
        this.linesBefore = linesBefore;
        this.scanner = new CsvScanner(dialect, buffer, 0, false);
    }

    /** Null at the end. */
    @Nullable
    Row next() throws IOException {
        while (scanner.at < length || !isAllRead) {
            CsvScanner.Outcome outcome;
            try {
                outcome = scanner.next();
            } catch (BadRecordException e) {
                throw refusal(String.valueOf(e.getMessage()));
            }
            switch (outcome) {
                case SHORT -> fill();
                case OPEN -> throw refusal("a quote is opened and never closed");
                case BROKEN -> throw refusal("bad quoting: text follows the quote that ends a cell");
                case ROW -> {
                    Row row = new Row(linesBefore + 1, scanner.lines, scanner.cells(), scanner.quoting);
                    linesBefore += row.lines;
                    if (!CsvDialect.isBlank(row.cells)) {
                        return row;
                    }
                }
            }
        }
        return null;
    }

    private void fill() throws IOException {
        int kept = length - scanner.at;
        if (kept >= InputLimits.MAX_RECORD_CHARS) {
            throw refusal("a quote is never closed, or the row is " + InputLimits.over(InputLimits.MAX_RECORD_CHARS));
        }
        int size = (int) Math.min(InputLimits.MAX_RECORD_CHARS, Math.max(BUFFER_CHARS, 2L * kept));
        char[] next = size == buffer.length ? buffer : new char[size];
        System.arraycopy(buffer, scanner.at, next, 0, kept);
        buffer = next;
        for (length = kept; length < size && !isAllRead; ) {
            int count = text.read(buffer, length, size - length);
            isAllRead = count < 0;
            length += Math.max(0, count);
        }
        scanner = new CsvScanner(dialect, buffer, length, isAllRead);
    }

    private InputException refusal(String reason) {
        return new InputException(name + ", line " + (linesBefore + 1) + ": " + reason);
    }
}
