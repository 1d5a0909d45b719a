package io.gptree.io.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;

/** Writes rows as text, a buffer at a time. */
public abstract class TextRowWriter extends RowWriter {
    private static final int FLUSH_CHARS = 1 << 15;

    protected final StringBuilder text = new StringBuilder();
    private final OutputStream out;

    protected TextRowWriter(OutputStream out, Schema schema) {
        super(schema);
        this.out = out;
    }

    @Override
    protected final void accept(Row row) throws IOException {
        append(row);
        if (text.length() >= FLUSH_CHARS) {
            flush();
        }
    }

    @Override
    public final void finish() throws IOException {
        appendEnd();
        flush();
    }

    /** Writes rows that are already in this format. */
    public final void writeLines(byte[] lines) throws IOException {
        flush();
        out.write(lines);
    }

    private void flush() throws IOException {
        out.write(text.toString().getBytes(UTF_8));
        out.flush();
        text.setLength(0);
    }

    protected abstract void append(Row row);

    protected abstract void appendEnd();
}
