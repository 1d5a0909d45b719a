package io.gptree.io.record;

import io.gptree.io.parallel.OrderedExecutor;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Geometry;

/** Streams rows to a destination, which it leaves open. They are encoded in {@link RowBatch}es, on any thread. */
public abstract class RowWriter implements Closeable {
    protected final Schema schema;
    UnaryOperator<Geometry> change = UnaryOperator.identity();

    protected RowWriter(Schema schema) {
        this.schema = schema;
    }

    /** Has each geometry changed before it is written. */
    public final void changeGeometries(UnaryOperator<Geometry> with) {
        change = with;
    }

    /** For the rows of one task. */
    public abstract RowBatch newBatch(OrderedExecutor.Turn turn);

    /** Ends an output that is complete. */
    public abstract void finish() throws IOException;

    @Override
    public void close() throws IOException {}
}
