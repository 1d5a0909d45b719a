package io.gptree.io.csv;

import io.gptree.format.value.DoubleText;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.Tag;
import io.gptree.format.value.ValueRow;
import io.gptree.io.geometry.GeometryText;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.Schema;
import io.gptree.io.record.TextRowWriter;
import io.gptree.io.text.Lines;
import io.gptree.io.text.Text;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** RFC 4180, with LF line ends. */
public final class CsvWriter extends TextRowWriter {
    private final boolean raw;
    private final boolean terminal;

    public CsvWriter(OutputStream out, Schema schema, boolean raw, boolean terminal) {
        super(out, schema);
        this.raw = raw;
        this.terminal = terminal;
    }

    @Override
    protected String start() {
        StringBuilder line = new StringBuilder();
        schema.header().forEach(name -> appendText(line, name).append(','));
        return line.substring(0, Math.max(0, line.length() - 1)) + "\n";
    }

    @Override
    public RowBatch newBatch(OrderedExecutor.Turn turn) {
        return new Lines(turn) {
            @Override
            protected void add(ValueRow row, @Nullable Geometry geometry, @Nullable Object ownId) {
                int start = text.length();
                appendCells(text, row);
                if (schema.wkt()) {
                    appendWkt(text.append(','), geometry);
                }
                // Many readers skip a blank line, and would lose a row of one empty cell.
                text.append(text.length() == start ? "\"\"\n" : "\n");
            }
        };
    }

    private static void appendWkt(StringBuilder out, @Nullable Geometry geometry) {
        int start = out.length();
        if (GeometryText.appendWkt(out, geometry).indexOf(",", start) >= 0) {
            out.insert(start, '"').append('"');
        }
    }

    /** Whether {@link #writeLines} may be given text that has not been made fit for a terminal. */
    public boolean takesLines() {
        return !terminal;
    }

    /** Any thread may call this, with a builder of its own. */
    public void appendCells(StringBuilder out, ValueRow row) {
        for (int i = 0; i < row.size(); i++) {
            if (i > 0) {
                out.append(',');
            }
            Tag tag = row.hasSpelling(i) ? Tag.TEXT : row.tag(i);
            if (tag == Tag.INTEGER) {
                out.append(row.number(i));
            } else if (tag == Tag.DOUBLE && Double.isFinite(row.real(i))) {
                DoubleText.append(out, row.real(i));
            } else if (tag == Tag.TIME) {
                out.append(row.text(i));
            } else {
                appendText(out, row.text(i));
            }
        }
    }

    private StringBuilder appendText(StringBuilder out, String value) {
        String cell = !raw && isFormula(value) ? "'" + value : value;
        cell = terminal ? Text.printable(cell) : cell;
        boolean quoted = false;
        for (int i = 0; i < cell.length() && !quoted; i++) {
            // Semicolons and tabs too: a spreadsheet may split on those, and so start a new cell with a formula.
            char c = cell.charAt(i);
            quoted = c == ',' || c == '"' || c == ';' || c < ' ';
        }
        return out.append(quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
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
