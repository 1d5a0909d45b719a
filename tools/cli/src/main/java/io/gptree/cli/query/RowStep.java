package io.gptree.cli.query;

import io.gptree.io.record.RowBatch;
import io.gptree.io.stream.Pipeline;
import java.io.IOException;

/** A step that turns each record into rows of an output. */
public abstract class RowStep implements Pipeline.Step {
    protected final RowBatch rows;

    protected RowStep(RowBatch rows) {
        this.rows = rows;
    }

    @Override
    public final void end() throws IOException {
        rows.deliver();
    }
}
