package io.gptree.format.internal.column;

import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import java.util.Arrays;
import java.util.List;

/** Puts rows together from the columns and the rare cells of {@link PropertyColumns}, in the order of their fields. */
final class ColumnRows implements RowCursor {
    private static final int CACHE_LINE = 64;

    private final PropertyColumns store;
    private final List<String> names;

    /** The fields that have a name and a column, and a cursor for each. */
    private final int[] fields;

    private final ColumnCursor[] columns;
    private final ColumnCursor rare;
    private final ColumnCursor spelling;
    private final ValueBatch batch = new ValueBatch();
    private long[] offsets = {};

    ColumnRows(PropertyColumns store, List<String> names, int[] fields) {
        this.store = store;
        this.names = names;
        this.fields = fields;
        this.columns = new ColumnCursor[fields.length];
        this.rare = new ColumnCursor(store);
        this.spelling = new ColumnCursor(store);
        Arrays.setAll(columns, column -> new ColumnCursor(store));
    }

    @Override
    public ValueRow read(long row) {
        batch.startRow();
        rare.startRare(row);
        boolean moreRare = rare.nextRare();
        for (int column = 0; column <= fields.length; column++) {
            int field = column < fields.length ? fields[column] : names.size();
            for (; moreRare && rare.field() < field; moreRare = rare.nextRare()) {
                add(rare, row);
            }
            if (column < fields.length) {
                add(columns[column].moveTo(row, field), row);
            }
        }
        return batch.endRow();
    }

    private void add(ColumnCursor cell, long row) {
        int field = cell.field();
        if (cell.addTo(batch, names.get(field))
                && store.hasSpelling(field)
                && spelling.moveTo(row, store.types.spellingOf(field)).value() instanceof String pattern) {
            batch.spell(pattern);
        }
    }

    @Override
    public int touch(long[] rows, int from, int to) {
        offsets = offsets.length < rows.length ? new long[rows.length] : offsets;
        long headerBytes = store.columnCount * PropertyColumns.HEADER_BYTES;
        int sum = 0;
        for (int line = 0; line < headerBytes + CACHE_LINE; line += CACHE_LINE) {
            for (int i = from; i < to; i++) {
                sum += store.index.touch((rows[i] >> PropertyColumns.BLOCK_SHIFT) * headerBytes + line);
            }
        }
        for (int field : fields) {
            sum += touch(rows, from, to, field)
                    + (store.hasSpelling(field) ? touch(rows, from, to, store.types.spellingOf(field)) : 0);
        }
        return sum;
    }

    /** Misses overlap only if little comes between them, so the offsets are found first. */
    private int touch(long[] rows, int from, int to, int field) {
        for (int i = from; i < to; i++) {
            offsets[i] = spelling.offsetOf(rows[i], field);
        }
        int sum = 0;
        for (int i = from; i < to; i++) {
            sum += store.values.touch(offsets[i]);
        }
        return sum;
    }
}
