package io.gptree.io.parquet;

import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.refusal.InputLimits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Takes the rows of one row group apart. A nested column's value is a {@code Group}, which is left for any thread to turn into JSON. */
final class RowGroupReader {
    /** What a value of a nested column takes on the heap. */
    private static final int NESTED_VALUE_BYTES = 64;

    private final List<Type> columns;
    private final ValueBatch batch = new ValueBatch();
    private final @Nullable ColumnReader[] plain;
    private final @Nullable RecordReader<Group> groups;

    /** Those that can repeat are first walked on their own, so that a row's size is known before it is built. */
    private final List<ColumnReader> scouts = new ArrayList<>();

    private long left;
    private long rowBytes;

    /** The first column of the last row whose value was not one of its type, if any. */
    @Nullable
    String unfit;

    RowGroupReader(List<Type> columns, ParquetFile.Rows rows) {
        this.columns = columns;
        plain = new ColumnReader[columns.size()];
        List<Type> nested = new ArrayList<>();
        for (int i = 0; i < plain.length; i++) {
            if (isPlain(columns.get(i))) {
                ColumnValues converter =
                        new ColumnValues(columns.get(i), batch, name -> unfit = unfit == null ? name : unfit);
                plain[i] = rows.reader(columns.get(i), converter);
            } else {
                nested.add(columns.get(i));
            }
        }
        MessageType projection = new MessageType("nested", nested);
        groups = nested.isEmpty()
                ? null
                : new ColumnIOFactory()
                        .getColumnIO(projection)
                        .getRecordReader(rows, new GroupRecordConverter(projection));
        projection.getColumns().stream()
                .filter(leaf -> leaf.getMaxRepetitionLevel() > 0)
                .map(rows::reader)
                .forEach(scouts::add);
        left = rows.getRowCount();
    }

    static boolean isPlain(Type column) {
        return column.isPrimitive() && !column.isRepetition(Type.Repetition.REPEATED);
    }

    static boolean hasValue(ColumnReader column) {
        return column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
    }

    /** Reads the next value of a column of bytes. */
    static @Nullable Binary nextBinary(ColumnReader column) {
        Binary value = hasValue(column) ? column.getBinary() : null;
        column.consume();
        return value;
    }

    boolean hasNext() {
        return left > 0;
    }

    ValueRow next() throws IOException {
        left--;
        rowBytes = 0;
        unfit = null;
        for (ColumnReader scout : scouts) {
            do {
                charge(NESTED_VALUE_BYTES + Long.BYTES + skip(scout));
            } while (scout.getCurrentRepetitionLevel() > 0);
        }
        Group group = groups == null ? null : groups.read();
        for (int i = 0; i < plain.length; i++) {
            ColumnReader column = plain[i];
            if (column != null && hasValue(column)) {
                column.writeCurrentValueToConverter();
            } else {
                batch.put(columns.get(i).getName(), column == null ? group : null);
            }
            if (column != null) {
                column.consume();
            }
        }
        ValueRow row = batch.endRow();
        charge(row.bytes());
        return row;
    }

    /** Returns the length of a value of bytes. */
    private static long skip(ColumnReader column) {
        boolean isBytes = column.getDescriptor().getPrimitiveType().getPrimitiveTypeName().javaType == Binary.class;
        long length = hasValue(column) && isBytes ? column.getBinary().length() : 0;
        if (hasValue(column)) {
            column.skip();
        }
        column.consume();
        return length;
    }

    /** Roughly the size of the last row. */
    long rowBytes() {
        return rowBytes;
    }

    void charge(long bytes) throws IOException {
        rowBytes += bytes;
        if (rowBytes > InputLimits.MAX_RECORD_BYTES) {
            throw new IOException("a row is " + InputLimits.over(InputLimits.MAX_RECORD_BYTES));
        }
    }
}
