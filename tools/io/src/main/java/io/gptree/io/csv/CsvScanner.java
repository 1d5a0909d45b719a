package io.gptree.io.csv;

import io.gptree.io.csv.CsvDialect.Quoting;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputLimits;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows and cells in a stretch of a table's text. A row that the dialect's quoting would break, or would join to the rows after
 * it, is read in another way if that gives it the table's width. No library does that.
 */
final class CsvScanner {
    enum Outcome {
        ROW,
        /** The stretch ends before it is known where the row does. */
        SHORT,
        /** Text follows a closing quote. */
        BROKEN,
        /** A quote is never closed, or not within the line where that was asked. */
        OPEN
    }

    private final CsvDialect dialect;
    private final char separator;
    private final char[] text;

    /** A copy of the text for the rows to share, unless it is too long to be held twice. */
    private final String shared;

    private final int end;
    private final boolean isLast;
    private int width;

    /** Where each cell starts and ends. The start of one with escapes is the complement of its place. */
    private int[] bounds = new int[32];

    /** Where the next row starts. */
    int at;

    // Those of the last row.
    int count;
    int lines;
    Quoting quoting = Quoting.NONE;
    private int after;

    /** Takes whether the table ends with the stretch. */
    CsvScanner(CsvDialect dialect, char[] text, int end, boolean isLast) {
        this.dialect = dialect;
        this.separator = dialect.separator();
        this.text = text;
        this.shared = end <= CsvRows.BUFFER_CHARS ? new String(text, 0, end) : "";
        this.end = end;
        this.isLast = isLast;
        this.width = dialect.width();
    }

    /** Moves on only if there is a row. */
    Outcome next() {
        Outcome outcome = scan(at, dialect.quoting(), false);
        if (outcome != Outcome.SHORT && (outcome != Outcome.ROW || (count != width && hasEscapedQuote()))) {
            outcome = rescan(outcome);
        }
        if (outcome == Outcome.ROW) {
            at = after;
            width = dialect.width() == 0 && count > 1 ? count : width;
        }
        return outcome;
    }

    private Outcome rescan(Outcome inLine) {
        Predicate<List<String>> isRow = dialect.rowTest();
        if (inLine == Outcome.OPEN && isRow != null && !hasEscapedQuote() && fits(at, Quoting.STRAY, false)) {
            Outcome following = scan(afterEmptyLines(), Quoting.NONE, false);
            if (following == Outcome.SHORT || (count == width && isRow.test(cells()))) {
                return following == Outcome.SHORT ? following : scan(at, Quoting.STRAY, false);
            }
        }
        Outcome whole = scan(at, dialect.quoting(), true);
        if (whole == Outcome.SHORT || (whole == Outcome.ROW && (count == width || !hasEscapedQuote()))) {
            return whole;
        } else if (dialect.quoting() == Quoting.DOUBLED) {
            Outcome escaped = scan(at, Quoting.BACKSLASH, true);
            if (escaped == Outcome.SHORT || (escaped == Outcome.ROW && count == width)) {
                return escaped;
            }
        }
        boolean mayBeStray = whole != Outcome.ROW && (inLine == Outcome.BROKEN || dialect.mayBeUnquoted());
        return mayBeStray && fits(at, Quoting.STRAY, false) ? Outcome.ROW : scan(at, dialect.quoting(), true);
    }

    private int afterEmptyLines() {
        int next = after;
        while (next < end && isLineEnd(next)) {
            next++;
        }
        return next;
    }

    private boolean fits(int from, Quoting way, boolean acrossLines) {
        return scan(from, way, acrossLines) == Outcome.ROW && count == width;
    }

    private boolean hasEscapedQuote() {
        for (int i = at; i + 1 < end && !isLineEnd(i); i++) {
            if (text[i] == '\\' && text[i + 1] == '"') {
                return true;
            }
        }
        return false;
    }

    private Outcome scan(int from, Quoting way, boolean acrossLines) {
        count = 0;
        lines = 1;
        quoting = way;
        for (int start = from; ; ) {
            int quote = afterSpaces(start);
            int stop = way != Quoting.NONE && quote < end && text[quote] == '"' ? scanQuoted(quote, acrossLines) : -1;
            boolean isEnclosed = stop >= 0 && (stop == end || text[stop] == separator || isLineEnd(stop));
            if (!isEnclosed && stop != -1 && way != Quoting.STRAY) {
                return stop >= 0 ? Outcome.BROKEN : ~stop == end && !isLast ? Outcome.SHORT : Outcome.OPEN;
            } else if (!isEnclosed) {
                stop = start;
                while (stop < end && text[stop] != separator && !isLineEnd(stop)) {
                    stop++;
                }
                setCell(start, stop);
            }
            count++;
            if (stop == end || text[stop] != separator) {
                after = Math.min(end, stop + (stop + 1 < end && text[stop] == '\r' && text[stop + 1] == '\n' ? 2 : 1));
                return isLast || after < end || (stop < end && text[end - 1] == '\n') ? Outcome.ROW : Outcome.SHORT;
            }
            start = stop + 1;
        }
    }

    /** Returns where the text goes on after the cell or, if that is not closed, the complement of where the search ended. */
    private int scanQuoted(int quote, boolean acrossLines) {
        int start = quote + 1;
        for (int i = afterPlainText(start); i < end; i = afterPlainText(i + 1)) {
            if (isEscape(i, end)) {
                start = ~(quote + 1);
                i++;
            } else if (text[i] == '"') {
                setCell(start, i);
                return afterSpaces(i + 1);
            } else if (isLineEnd(i) && !acrossLines) {
                return ~i;
            } else if (isLineEnd(i) && (text[i] == '\r' || text[i - 1] != '\r')) {
                lines++;
            }
        }
        return ~end;
    }

    private int afterPlainText(int from) {
        int i = from;
        while (i < end && text[i] > '\r' && text[i] != '"' && text[i] != '\\') {
            i++;
        }
        return i;
    }

    private boolean isEscape(int i, int limit) {
        return i + 1 < limit
                && (text[i] == '"'
                        ? text[i + 1] == '"'
                        : text[i] == '\\'
                                && quoting == Quoting.BACKSLASH
                                && (text[i + 1] == '"' || text[i + 1] == '\\'));
    }

    private int afterSpaces(int from) {
        int i = from;
        while ((dialect.padded() || dialect.spaceBeforeQuotes())
                && i < end
                && text[i] <= ' '
                && text[i] != separator
                && !isLineEnd(i)) {
            i++;
        }
        return i;
    }

    private boolean isLineEnd(int i) {
        return text[i] == '\n' || text[i] == '\r';
    }

    private void setCell(int start, int stop) {
        if (2 * count == bounds.length) {
            if (count > InputLimits.MAX_FIELDS) {
                throw new BadRecordException("too many cells: a row may have " + InputLimits.MAX_FIELDS);
            }
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        bounds[2 * count] = start;
        bounds[2 * count + 1] = stop;
    }

    CsvCells cells() {
        int[] ranges = Arrays.copyOf(bounds, 2 * count);
        @Nullable String[] own = null;
        for (int column = 0; column < count; column++) {
            if (ranges[2 * column] < 0 || shared.isEmpty()) {
                own = own == null ? new String[count] : own;
                String cell = cell(column);
                own[column] = cell;
                ranges[2 * column] = 0;
                ranges[2 * column + 1] = cell.length();
            }
        }
        return new CsvCells(shared, ranges, own);
    }

    private String cell(int column) {
        int start = bounds[2 * column];
        int stop = bounds[2 * column + 1];
        if (start >= 0) {
            return new String(text, start, stop - start);
        }
        StringBuilder cell = new StringBuilder(stop - ~start);
        int copied = ~start;
        for (int i = copied; i < stop; i++) {
            if (isEscape(i, stop)) {
                cell.append(text, copied, i - copied);
                copied = ++i;
            }
        }
        return cell.append(text, copied, stop - copied).toString();
    }
}
