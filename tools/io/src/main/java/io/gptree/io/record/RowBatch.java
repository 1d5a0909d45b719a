package io.gptree.io.record;

import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Encodes the rows of one task on its own thread, and has them written in its turn. A row has one value for each column of the schema. */
public abstract class RowBatch {
    /** With more than this, a task waits for its turn. Some dozens of tasks may each hold so much. */
    public static final int MOST_BYTES =
            (int) Math.min(2 << 20, Runtime.getRuntime().maxMemory() / 256);

    private final RowWriter writer;
    private final OrderedExecutor.Turn turn;
    private final ValueBatch values = new ValueBatch();
    private final TypedValue reader = new TypedValue();

    protected RowBatch(RowWriter writer, OrderedExecutor.Turn turn) {
        this.writer = writer;
        this.turn = turn;
    }

    public final ValueBatch startRow() {
        return values.startRow();
    }

    public final void endRow(@Nullable Geometry geometry) throws IOException {
        endRow(geometry, null);
    }

    /** Takes the geometry where the output shows one, and GeoJSON's id where no column is that. */
    public final void endRow(@Nullable Geometry geometry, @Nullable Object ownId) throws IOException {
        try {
            add(values.endRow(), geometry == null ? null : writer.change.apply(geometry), ownId);
        } catch (BadRecordException e) {
            // No record of an input is to blame, so none may be skipped for it.
            throw new InputException(String.valueOf(e.getMessage()));
        }
        if (bytes() >= MOST_BYTES) {
            deliver();
            turn.serve();
        }
    }

    /** Hands over the rows so far. To be called after the last. */
    public final void deliver() throws IOException {
        if (bytes() > 0) {
            turn.deliver(take());
        }
    }

    protected abstract void add(ValueRow row, @Nullable Geometry geometry, @Nullable Object ownId) throws IOException;

    /** Roughly those of the rows so far, and 0 only if there are none. */
    protected abstract long bytes();

    /** Gives what writes the rows so far, and starts afresh. */
    protected abstract OrderedExecutor.Action take();

    /** With each value as its column's type, if it can be read as that. */
    protected final ValueRow typed(ValueRow row) {
        int column = 0;
        while (column < row.size() && typeToRead(row, column) == null) {
            column++;
        }
        if (column == row.size()) {
            return row;
        }
        for (column = 0; column < row.size(); column++) {
            FieldType type = typeToRead(row, column);
            Object value = type == null ? TypedValue.UNFIT : reader.read(type, row, column);
            if (value == TypedValue.UNFIT) {
                values.copy(row.name(column), row, column);
            } else {
                values.put(row.name(column), value);
            }
        }
        return values.endRow();
    }

    /** A value that has a spelling has been read already. */
    private @Nullable FieldType typeToRead(ValueRow row, int column) {
        FieldType type = writer.schema.columns().get(column).type();
        return type == null || row.hasSpelling(column) || TypedValue.isOfType(type, row, column) ? null : type;
    }
}
