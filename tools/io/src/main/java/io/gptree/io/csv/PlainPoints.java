package io.gptree.io.csv;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.gptree.io.record.RowBlock;
import org.jspecify.annotations.Nullable;

/** Finds the coordinates in lines that have no quote, and makes no string of any cell. */
final class PlainPoints {
    private static final int MAX_NUMBER_CHARS = 40;

    private final char[] text;
    private final TableLayout layout;
    private int at;

    private PlainPoints(char[] text, TableLayout layout) {
        this.text = text;
        this.layout = layout;
    }

    /** Null if any row needs more than copying: it is odd or bad, or has a cell that output would quote or guard. */
    static RowBlock.@Nullable Points of(char[] text, int lines, TableLayout layout) {
        boolean plain = layout.dialect().separator() == ','
                && !layout.dialect().padded()
                && layout.mark() == DecimalMark.POINT
                && layout.columns().x() >= 0
                && layout.columns().x() != layout.columns().y();
        if (!plain) {
            return null;
        }
        RowBlock.Points points =
                new RowBlock.Points(text, new int[lines], new int[lines], new double[lines], new double[lines]);
        PlainPoints parser = new PlainPoints(text, layout);
        for (int row = 0; row < lines; row++) {
            if (!parser.parseRow(points, row)) {
                return null;
            }
        }
        return points;
    }

    private boolean parseRow(RowBlock.Points points, int row) {
        int last = layout.names().size() - 1;
        points.starts()[row] = at;
        for (int column = 0; column <= last; column++, at++) {
            int start = at;
            boolean coordinate = layout.columns().includes(column);
            if (!(coordinate || text[at] == '-' ? skipNumber() : skipText())) {
                return false;
            }
            if (coordinate) {
                (column == layout.columns().x() ? points.xs() : points.ys())[row] =
                        JavaDoubleParser.parseDouble(text, start, at - start);
            }
            if (column == last) {
                points.ends()[row] = at;
                at += text[at] == '\r' ? 1 : 0;
            }
            if (text[at] != (column == last ? '\n' : ',')) {
                return false;
            }
        }
        return true;
    }

    private boolean skipNumber() {
        int start = at;
        at += text[at] == '-' ? 1 : 0;
        boolean whole = skipDigits();
        if (text[at] == '.') {
            at++;
            skipDigits();
        }
        if (text[at] == 'e' || text[at] == 'E') {
            // Small values are often written so, and cannot overflow.
            boolean negative = text[++at] == '-';
            at += negative ? 1 : 0;
            whole &= negative && skipDigits();
        }
        return whole && at - start <= MAX_NUMBER_CHARS;
    }

    private boolean skipDigits() {
        int start = at;
        while (text[at] >= '0' && text[at] <= '9') {
            at++;
        }
        return at > start;
    }

    private boolean skipText() {
        char first = text[at];
        while (text[at] >= ' ' && text[at] != ',' && text[at] != ';') {
            at++;
        }
        return first != '=' && first != '+' && first != '@' && (first < ' ' || !Character.isWhitespace(first));
    }
}
