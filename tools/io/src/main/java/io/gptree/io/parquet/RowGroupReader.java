package io.gptree.io.parquet;

import io.gptree.io.refusal.InputLimits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Takes the rows of one row group apart. A plain column gives its raw values, and a nested one a {@code Group}. */
final class RowGroupReader {
    /** What a value of a nested column takes on the heap. */
    private static final int NESTED_VALUE_BYTES = 64;

    private final @Nullable ColumnReader[] plain;
    private final boolean[] nested;
    private final @Nullable RecordReader<Group> groups;

    /** Those that can repeat are first walked on their own, so that a row's size is known before it is built. */
    private final List<ColumnReader> scouts = new ArrayList<>();

    private long left;
    private long rowBytes;

    /** The columns are by their places in the schema. */
    RowGroupReader(MessageType schema, IntPredicate wanted, ParquetFile.Rows rows) {
        plain = new ColumnReader[schema.getFieldCount()];
        nested = new boolean[plain.length];
        List<Type> nestedFields = new ArrayList<>();
        for (int i = 0; i < plain.length; i++) {
            Type field = schema.getType(i);
            if (wanted.test(i) && field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED)) {
                plain[i] = rows.reader(schema.getColumnDescription(new String[] {field.getName()}));
            } else if (wanted.test(i)) {
                nested[i] = nestedFields.add(field);
            }
        }
        MessageType projection = new MessageType(schema.getName(), nestedFields);
        groups = nestedFields.isEmpty()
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

    boolean hasNext() {
        return left > 0;
    }

    /** One value for each column of the schema, and null for those that are not wanted. */
    @Nullable
    Object[] next() throws IOException {
        left--;
        rowBytes = 0;
        for (ColumnReader scout : scouts) {
            do {
                rowBytes += NESTED_VALUE_BYTES;
                read(scout);
            } while (scout.getCurrentRepetitionLevel() > 0);
        }
        Group group = groups == null ? null : groups.read();
        @Nullable Object[] row = new Object[plain.length];
        for (int i = 0; i < row.length; i++) {
            ColumnReader column = plain[i];
            row[i] = column != null ? read(column) : nested[i] ? group : null;
        }
        return row;
    }

    /** Roughly the size of the last row. */
    long rowBytes() {
        return rowBytes;
    }

    private @Nullable Object read(ColumnReader column) throws IOException {
        ColumnDescriptor about = column.getDescriptor();
        Object value = column.getCurrentDefinitionLevel() < about.getMaxDefinitionLevel()
                ? null
                : switch (about.getPrimitiveType().getPrimitiveTypeName()) {
                    case BOOLEAN -> (Object) column.getBoolean();
                    case FLOAT -> column.getFloat();
                    case DOUBLE -> column.getDouble();
                    case INT32 -> column.getInteger();
                    case INT64 -> column.getLong();
                    case INT96, BINARY, FIXED_LEN_BYTE_ARRAY -> column.getBinary();
                };
        column.consume();
        rowBytes += value instanceof Binary bytes ? bytes.length() : Long.BYTES;
        if (rowBytes > InputLimits.MAX_RECORD_BYTES) {
            throw new IOException("a row is " + InputLimits.over(InputLimits.MAX_RECORD_BYTES));
        }
        return value;
    }
}
