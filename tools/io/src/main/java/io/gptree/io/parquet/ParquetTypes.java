package io.gptree.io.parquet;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.FieldType.Notation;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The type of a column's {@link ParquetValues}. */
final class ParquetTypes {
    static final int MAX_PRECISION = FieldType.of(FieldType.Kind.DECIMAL).precision();

    private ParquetTypes() {}

    /** Null where its values must decide, since they may be too large for our type. */
    static @Nullable FieldType of(Type column) {
        LogicalTypeAnnotation logical = column.getLogicalTypeAnnotation();
        if (!column.isPrimitive() || column.isRepetition(Type.Repetition.REPEATED)) {
            return FieldType.of(Kind.JSON);
        } else if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            return decimal.getPrecision() > MAX_PRECISION
                    ? null
                    : new FieldType(Kind.DECIMAL, Notation.USUAL, decimal.getPrecision(), decimal.getScale());
        } else if (logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
            int scale = digitsOf(stamp.getUnit());
            return new FieldType(stamp.isAdjustedToUTC() ? Kind.TIMESTAMPTZ : Kind.TIMESTAMP, Notation.USUAL, 0, scale);
        } else if (logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer
                && !integer.isSigned()
                && integer.getBitWidth() == Long.SIZE) {
            return null;
        }
        return FieldType.of(kindOf(column, logical));
    }

    static int digitsOf(LogicalTypeAnnotation.TimeUnit unit) {
        return switch (unit) {
            case MILLIS -> 3;
            case MICROS -> 6;
            case NANOS -> 9;
        };
    }

    /** That of a member of structs, by its path. Null if there is none. */
    static @Nullable FieldType ofMember(Type group, String path) {
        String[] steps = path.split("\\.", 2);
        if (group.isPrimitive()
                || group.getLogicalTypeAnnotation() != null
                || !group.asGroupType().containsField(steps[0])) {
            return null;
        }
        Type member = group.asGroupType().getType(steps[0]);
        return steps.length == 1 ? of(member) : ofMember(member, steps[1]);
    }

    private static Kind kindOf(Type column, @Nullable LogicalTypeAnnotation logical) {
        if (logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
            return Kind.DATE;
        } else if (logical instanceof LogicalTypeAnnotation.JsonLogicalTypeAnnotation) {
            return Kind.JSON;
        } else if (logical instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
            return Kind.DOUBLE;
        } else if (logical instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation
                || logical instanceof LogicalTypeAnnotation.EnumLogicalTypeAnnotation
                || logical instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation
                || logical instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation) {
            return Kind.TEXT;
        }
        return switch (column.asPrimitiveType().getPrimitiveTypeName()) {
            case BOOLEAN -> Kind.BOOLEAN;
            case INT32, INT64 -> Kind.INTEGER;
            case FLOAT, DOUBLE -> Kind.DOUBLE;
            case INT96 -> Kind.TIMESTAMPTZ;
            case BINARY, FIXED_LEN_BYTE_ARRAY -> Kind.BINARY;
        };
    }
}
