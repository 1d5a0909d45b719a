package io.gptree.io.csv;

import io.gptree.format.value.Numeral;
import io.gptree.io.geometry.GeometryText;
import io.gptree.io.record.Row;
import io.gptree.io.record.Schema;
import io.gptree.io.record.TextRowWriter;
import io.gptree.io.text.Text;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** RFC 4180, with LF line ends. */
public final class CsvWriter extends TextRowWriter {
    private final boolean raw;
    private final boolean terminal;

    public CsvWriter(OutputStream out, Schema schema, boolean raw, boolean terminal) {
        super(out, schema);
        this.raw = raw;
        this.terminal = terminal;
        appendCells(text, schema.header());
        text.append('\n');
    }

    @Override
    protected void append(Row row) {
        int start = text.length();
        appendCells(text, row.values());
        if (schema.wkt()) {
            appendText(text.append(','), GeometryText.wkt(row.geometry()));
        }
        // Many readers skip a blank line, and would lose a row of one empty cell.
        text.append(text.length() == start ? "\"\"\n" : "\n");
    }

    @Override
    protected void appendEnd() {}

    /** Whether {@link #writeLines} may be given text that has not been made fit for a terminal. */
    public boolean takesLines() {
        return !terminal;
    }

    /** Any thread may call this, with a builder of its own. */
    public void appendCells(StringBuilder out, List<? extends @Nullable Object> values) {
        for (int i = 0; i < values.size(); i++) {
            Object value = values.get(i);
            if (i > 0) {
                out.append(',');
            }
            if (value instanceof Long number) {
                out.append(number.longValue());
            } else {
                appendText(out, Text.of(value));
            }
        }
    }

    private void appendText(StringBuilder out, String value) {
        String cell = !raw && isFormula(value) ? "'" + value : value;
        cell = terminal ? Text.printable(cell) : cell;
        boolean quoted = false;
        for (int i = 0; i < cell.length() && !quoted; i++) {
            // Semicolons and tabs too: a spreadsheet may split on those, and so start a new cell with a formula.
            char c = cell.charAt(i);
            quoted = c == ',' || c == '"' || c == ';' || c < ' ';
        }
        out.append(quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
    }

    /** Whether a spreadsheet would run it. A signed number is only a number. */
    private static boolean isFormula(String value) {
        String start = value.stripLeading();
        if (start.isEmpty() || "=+-@".indexOf(start.charAt(0)) < 0) {
            return value.startsWith("\t") || value.startsWith("\r");
        }
        Numeral numeral = new Numeral();
        int end = start.stripTrailing().length();
        return !numeral.parse(start, 0, end, Numeral.Marks.POINT) && !numeral.parse(start, 0, end, Numeral.Marks.COMMA);
    }
}
