package io.gptree.io.display;

import io.gptree.io.geometry.GeometryText;
import io.gptree.io.record.Row;
import io.gptree.io.record.Schema;
import io.gptree.io.record.TextRowWriter;
import io.gptree.io.text.Numbers;
import io.gptree.io.text.Text;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Aligned columns for a person to read. The first rows set the widths, so that a long answer still streams. */
public final class TableWriter extends TextRowWriter {
    private static final int MEASURED_ROWS = 1000;
    private static final int MAX_WIDTH = 60;

    private final List<List<String>> waiting = new ArrayList<>();
    private final boolean terminal;
    private final int[] widths;
    private final boolean[] hasText;
    private boolean measured;

    public TableWriter(OutputStream out, Schema schema, boolean terminal) {
        super(out, schema);
        this.terminal = terminal;
        widths = new int[schema.header().size()];
        hasText = new boolean[widths.length];
        waiting.add(schema.header().stream().map(TableWriter::cell).toList());
    }

    @Override
    protected void append(Row row) {
        List<String> cells = new ArrayList<>();
        for (Object value : row.values()) {
            Schema.Column column = schema.columns().get(cells.size());
            boolean isNumber = value instanceof Number
                    || (column.type() != null && column.type().kind().isNumber());
            hasText[cells.size()] |= !measured && !isNumber && !Text.of(value).isEmpty();
            cells.add(
                    value instanceof Double number && terminal && column.isDistance()
                            ? Numbers.rounded(number)
                            : cell(Text.of(value)));
        }
        if (schema.wkt()) {
            hasText[cells.size()] = true;
            cells.add(cell(GeometryText.wkt(row.geometry())));
        }
        waiting.add(cells);
        if (measured || waiting.size() > MEASURED_ROWS) {
            appendEnd();
        }
    }

    @Override
    protected void appendEnd() {
        for (int column = 0; !measured && column < widths.length; column++) {
            for (List<String> cells : waiting) {
                widths[column] = Math.max(widths[column], width(cells.get(column)));
            }
        }
        measured = true;
        for (List<String> cells : waiting) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(Math.max(0, widths[column] - width(cells.get(column))));
                line.append(hasText[column] ? cells.get(column) + padding : padding + cells.get(column))
                        .append("  ");
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        waiting.clear();
    }

    private static String cell(String value) {
        boolean tooLong = value.length() > MAX_WIDTH && value.codePointCount(0, value.length()) > MAX_WIDTH;
        return Text.printable(tooLong ? value.substring(0, value.offsetByCodePoints(0, MAX_WIDTH - 3)) + "..." : value);
    }

    /** East Asian characters take two columns, and combining marks none. */
    private static int width(String cell) {
        int width = 0;
        for (int i = 0; i < cell.length(); i += Character.charCount(cell.codePointAt(i))) {
            int c = cell.codePointAt(i);
            boolean wide = (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60) || c >= 0x1F300;
            width += wide ? 2 : Character.getType(c) == Character.NON_SPACING_MARK ? 0 : 1;
        }
        return width;
    }
}
