package io.gptree.io.csv;

import io.gptree.io.record.RowBlock;
import io.gptree.io.text.Values;
import org.jspecify.annotations.Nullable;

/** Finds the coordinates in lines that have no quote, and makes no string of any cell. */
final class PlainPoints {

    private final char[] text;
    private final TableLayout layout;
    private final String string;

    private int at;

    private PlainPoints(char[] text, TableLayout layout) {
        this.text = text;
        this.string = new String(text);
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
            boolean isHarmless = skipCell();
            double value = coordinate || !isHarmless ? Values.number(string, start, at) : 0;
            if (!Double.isFinite(value)) {
                return false;
            } else if (coordinate) {
                (column == layout.columns().x() ? points.xs() : points.ys())[row] = value;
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

    /** Returns false if it would need a guard, were it not a number. */
    private boolean skipCell() {
        char first = text[at];
        while (text[at] >= ' ' && text[at] != ',' && text[at] != ';') {
            at++;
        }
        return first != '='
                && first != '+'
                && first != '-'
                && first != '@'
                && (first < ' ' || !Character.isWhitespace(first));
    }
}
