package io.gptree.io.csv;

import io.gptree.io.text.Values;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How the cells of a table are written.
 *
 * @param padded whether spaces stand round the separators
 * @param spaceBeforeQuotes whether they do before quoted cells, at least
 * @param width how many cells a line has, or 0 for as many as the one before
 * @param rowTest which lines are rows of their own though a quote is open before them, or null for none
 */
record CsvDialect(
        char separator,
        Quoting quoting,
        boolean padded,
        boolean spaceBeforeQuotes,
        int width,
        @Nullable Predicate<List<String>> rowTest) {
    CsvDialect(char separator, Quoting quoting, boolean padded, boolean spaceBeforeQuotes, int width) {
        this(separator, quoting, padded, spaceBeforeQuotes, width, null);
    }

    enum Quoting {
        /** A quote within quotes is doubled, as RFC 4180 has it. */
        DOUBLED,
        /** It may also follow a backslash, as Spark, R and MySQL write it. */
        BACKSLASH,
        /** A quote that does not enclose a cell, within its line, is part of the text. */
        STRAY,
        NONE
    }

    CsvDialect with(Quoting other) {
        return new CsvDialect(separator, other, padded, spaceBeforeQuotes, width);
    }

    CsvDialect withWidth(int cells) {
        return new CsvDialect(separator, quoting, padded, spaceBeforeQuotes, cells);
    }

    CsvDialect withRowTest(Predicate<List<String>> test) {
        return new CsvDialect(separator, quoting, padded, spaceBeforeQuotes, width, test);
    }

    /** Text seldom holds a tab or a bar, so such tables are often written with no quoting. */
    boolean mayBeUnquoted() {
        return separator == '\t' || separator == '|';
    }

    static boolean isBlank(List<String> cells) {
        for (String cell : cells) {
            if (!cell.isBlank() && !cell.equals(Values.DOS_END_OF_FILE)) {
                return false;
            }
        }
        return true;
    }
}
