package io.gptree.spark;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;

/** The types of fields as Spark's, and back. */
final class SparkTypes {
    private static final Map<Kind, DataType> ALIKE = Map.of(
            Kind.TEXT,
            DataTypes.StringType,
            Kind.INTEGER,
            DataTypes.LongType,
            Kind.DOUBLE,
            DataTypes.DoubleType,
            Kind.BOOLEAN,
            DataTypes.BooleanType,
            Kind.BINARY,
            DataTypes.BinaryType,
            Kind.DATE,
            DataTypes.DateType,
            Kind.TIMESTAMP,
            DataTypes.TimestampNTZType,
            Kind.TIMESTAMPTZ,
            DataTypes.TimestampType);

    private SparkTypes() {}

    static DataType of(FieldType type) {
        return type.kind() == Kind.DECIMAL
                ? DataTypes.createDecimalType(type.precision(), type.scale())
                : ALIKE.getOrDefault(type.kind(), DataTypes.StringType);
    }

    /** Null where the values will tell. */
    static @Nullable FieldType of(DataType type) {
        if (type instanceof DecimalType decimal && decimal.scale() >= 0) {
            return new FieldType(Kind.DECIMAL, FieldType.Notation.USUAL, decimal.precision(), decimal.scale());
        }
        DataType widest = type.equals(DataTypes.FloatType)
                ? DataTypes.DoubleType
                : Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType)
                                .contains(type)
                        ? DataTypes.LongType
                        : type;
        return ALIKE.entrySet().stream()
                .filter(pair -> pair.getValue().equals(widest))
                .map(pair -> FieldType.of(pair.getKey()))
                .findAny()
                .orElse(null);
    }
}
