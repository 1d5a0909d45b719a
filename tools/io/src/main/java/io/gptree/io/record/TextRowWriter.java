package io.gptree.io.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.io.parallel.OrderedExecutor;
import java.io.IOException;
import java.io.OutputStream;

/** Writes rows as text. Nothing goes out before the first row or the end, so an early failure leaves no header. */
public abstract class TextRowWriter extends RowWriter {
    private final OutputStream out;
    private boolean hasStarted;

    /** A batch of text. */
    protected abstract class Lines extends RowBatch {
        protected final StringBuilder text = new StringBuilder();

        protected Lines(OrderedExecutor.Turn turn) {
            super(TextRowWriter.this, turn);
        }

        @Override
        protected final long bytes() {
            return text.length();
        }

        @Override
        protected final OrderedExecutor.Action take() {
            byte[] lines = text.toString().getBytes(UTF_8);
            text.setLength(0);
            return () -> writeLines(lines);
        }
    }

    protected TextRowWriter(OutputStream out, Schema schema) {
        super(schema);
        this.out = out;
    }

    /** What comes before the rows. */
    protected String start() {
        return "";
    }

    protected String end() {
        return "";
    }

    /** How many bytes each row has before it that the first does without. */
    protected int separatorBytes() {
        return 0;
    }

    /** Writes rows that are already in this format. */
    public final void writeLines(byte[] lines) throws IOException {
        int from = hasStarted ? 0 : separatorBytes();
        startOnce();
        out.write(lines, from, lines.length - from);
        out.flush();
    }

    private void startOnce() throws IOException {
        if (!hasStarted) {
            hasStarted = true;
            out.write(start().getBytes(UTF_8));
        }
    }

    @Override
    public final void finish() throws IOException {
        startOnce();
        out.write(end().getBytes(UTF_8));
        out.flush();
    }
}
