package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Streams rows to a destination, which it leaves open. */
public abstract class RowWriter implements Closeable {
    protected final Schema schema;
    private final TypedValue reader = new TypedValue();
    private @Nullable UnaryOperator<Geometry> change;

    protected RowWriter(Schema schema) {
        this.schema = schema;
    }

    /** Has each geometry changed before it is written. */
    public final void changeGeometries(UnaryOperator<Geometry> with) {
        change = with;
    }

    public final void write(Row row) throws IOException {
        Geometry geometry = row.geometry();
        accept(geometry == null || change == null ? row : new Row(row.values(), change.apply(geometry), row.ownId()));
    }

    protected abstract void accept(Row row) throws IOException;

    /** A row's value as its column's type. */
    protected final @Nullable Object typed(Row row, int column) {
        Object given = row.values().get(column);
        FieldType type = schema.columns().get(column).type();
        Object value = type == null || given == Row.ABSENT ? given : reader.read(type, given);
        return value == TypedValue.UNFIT ? given : value;
    }

    /** Ends an output that is complete. */
    public abstract void finish() throws IOException;

    @Override
    public void close() throws IOException {}
}
