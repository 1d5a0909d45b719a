package io.gptree.io.parquet;

import io.gptree.io.record.Row;
import io.gptree.io.text.Text;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** The narrowest type that holds every value of a column so far. */
enum ColumnKind {
    NOTHING,
    BOOLEAN,
    /** Integers that a double holds too. */
    SMALL_INTEGER,
    INTEGER,
    DOUBLE,
    BINARY,
    TEXT;

    private static final long MAX_EXACT = 1L << 53;

    static ColumnKind of(@Nullable Object value) {
        if (value instanceof Long number) {
            return number >= -MAX_EXACT && number <= MAX_EXACT ? SMALL_INTEGER : INTEGER;
        }
        return value == null || value == Row.ABSENT
                ? NOTHING
                : value instanceof Boolean
                        ? BOOLEAN
                        : value instanceof Double ? DOUBLE : value instanceof byte[] ? BINARY : TEXT;
    }

    ColumnKind and(ColumnKind other) {
        if (this == other || other == NOTHING || (other == SMALL_INTEGER && (this == INTEGER || this == DOUBLE))) {
            return this;
        }
        return this == NOTHING || (this == SMALL_INTEGER && (other == INTEGER || other == DOUBLE)) ? other : TEXT;
    }

    Type field(String name) {
        return (switch (this) {
                    case BOOLEAN -> Types.optional(PrimitiveType.PrimitiveTypeName.BOOLEAN);
                    case SMALL_INTEGER, INTEGER -> Types.optional(PrimitiveType.PrimitiveTypeName.INT64);
                    case DOUBLE -> Types.optional(PrimitiveType.PrimitiveTypeName.DOUBLE);
                    case BINARY -> Types.optional(PrimitiveType.PrimitiveTypeName.BINARY);
                    case NOTHING, TEXT ->
                        Types.optional(PrimitiveType.PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
                })
                .named(name);
    }

    void add(Group row, int field, Object value) {
        switch (this) {
            case BOOLEAN -> row.add(field, (Boolean) value);
            case SMALL_INTEGER, INTEGER -> row.add(field, (long) (Long) value);
            case DOUBLE -> row.add(field, ((Number) value).doubleValue());
            case BINARY -> row.add(field, Binary.fromConstantByteArray((byte[]) value));
            default -> row.add(field, Text.of(value));
        }
    }
}
