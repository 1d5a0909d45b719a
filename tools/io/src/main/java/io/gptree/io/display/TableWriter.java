package io.gptree.io.display;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.value.Tag;
import io.gptree.format.value.ValueRow;
import io.gptree.io.geometry.GeometryText;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.Schema;
import io.gptree.io.record.TextRowWriter;
import io.gptree.io.text.Numbers;
import io.gptree.io.text.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Aligned columns for a person to read. The first rows set the widths, so that a long answer still streams. */
public final class TableWriter extends TextRowWriter {
    private static final int MEASURED_ROWS = 1000;
    private static final int MAX_WIDTH = 60;

    private final List<List<String>> waiting = new ArrayList<>();
    private final boolean terminal;
    private final int[] widths;
    private final BitSet hasText = new BitSet();
    private boolean measured;

    /** @param texts the cells that are no numbers */
    private record Line(List<String> cells, BitSet texts) {}

    public TableWriter(OutputStream out, Schema schema, boolean terminal) {
        super(out, schema);
        this.terminal = terminal;
        widths = new int[schema.header().size()];

        waiting.add(schema.header().stream().map(TableWriter::cell).toList());
    }

    @Override
    public RowBatch newBatch(OrderedExecutor.Turn turn) {
        return new RowBatch(this, turn) {
            private List<Line> lines = new ArrayList<>();

            @Override
            protected void add(ValueRow row, @Nullable Geometry geometry, @Nullable Object ownId) {
                lines.add(lineOf(row, geometry));
            }

            @Override
            protected long bytes() {
                return (long) lines.size() * widths.length * MAX_WIDTH;
            }

            @Override
            protected OrderedExecutor.Action take() {
                List<Line> taken = lines;
                lines = new ArrayList<>();
                return () -> write(taken);
            }
        };
    }

    private Line lineOf(ValueRow row, @Nullable Geometry geometry) {
        Line line = new Line(new ArrayList<>(), new BitSet());
        for (int i = 0; i < row.size(); i++) {
            Schema.Column column = schema.columns().get(i);
            boolean isNumber = row.asWritten(i) instanceof Number
                    || (column.type() != null && column.type().kind().isNumber());
            line.texts.set(i, !isNumber && !row.text(i).isEmpty());
            line.cells.add(
                    row.tag(i) == Tag.DOUBLE && terminal && column.isDistance()
                            ? Numbers.rounded(row.real(i))
                            : cell(row.text(i)));
        }
        if (schema.wkt()) {
            line.texts.set(row.size());
            line.cells.add(cell(GeometryText.wkt(geometry)));
        }
        return line;
    }

    private void write(List<Line> lines) throws IOException {
        StringBuilder text = new StringBuilder();
        for (Line line : lines) {
            if (!measured) {
                hasText.or(line.texts);
            }
            waiting.add(line.cells);
            if (measured || waiting.size() > MEASURED_ROWS) {
                text.append(end());
            }
        }
        writeLines(text.toString().getBytes(UTF_8));
    }

    @Override
    protected String end() {
        StringBuilder text = new StringBuilder();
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
                line.append(hasText.get(column) ? cells.get(column) + padding : padding + cells.get(column))
                        .append("  ");
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        waiting.clear();
        return text.toString();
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
