package io.gptree.io.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Streams rows to a destination, a buffer at a time. */
public abstract class RowWriter {
    private static final int FLUSH_CHARS = 1 << 15;

    protected final StringBuilder text = new StringBuilder();
    protected final Schema schema;

    private final OutputStream out;
    private @Nullable UnaryOperator<Geometry> change;

    protected RowWriter(OutputStream out, Schema schema) {
        this.out = out;
        this.schema = schema;
    }

    /** Has each geometry changed before it is written. */
    public final void changeGeometries(UnaryOperator<Geometry> with) {
        change = with;
    }

    public final void write(Row row) throws IOException {
        Geometry geometry = row.geometry();
        append(geometry == null || change == null ? row : new Row(row.values(), change.apply(geometry)));
        if (text.length() >= FLUSH_CHARS) {
            flush();
        }
    }

    /** Ends an output that is complete. */
    public final void finish() throws IOException {
        appendEnd();
        flush();
    }

    private void flush() throws IOException {
        out.write(text.toString().getBytes(UTF_8));
        out.flush();
        text.setLength(0);
    }

    protected abstract void append(Row row);

    protected abstract void appendEnd();
}
