package io.gptree.spark;

import io.gptree.io.query.Question;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The queries that take a geometry and one more argument. Their names are those of the SQL functions. */
enum Search {
    RANGE,
    WITHIN,
    WITHIN_METRES,
    NEAREST,
    NEAREST_METRES;

    DataType resultType() {
        DataType neighbor =
                new StructType().add("id", DataTypes.LongType, false).add("distance", DataTypes.DoubleType, false);
        return DataTypes.createArrayType(
                this == NEAREST || this == NEAREST_METRES ? neighbor : DataTypes.LongType, false);
    }

    Question question(Object argument) {
        return switch (this) {
            case RANGE -> Question.range(argument.toString());
            case WITHIN, WITHIN_METRES -> Question.within(Udfs.number(argument).doubleValue(), this == WITHIN_METRES);
            case NEAREST, NEAREST_METRES ->
                Question.nearest(Math.toIntExact(Udfs.integer(argument)), this == NEAREST_METRES, null);
        };
    }
}
