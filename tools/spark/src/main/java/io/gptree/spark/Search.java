package io.gptree.spark;

import io.gptree.io.query.Question;
import io.gptree.reader.FeatureCursor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The queries that take a geometry and one more argument. Their names are those of the SQL functions. */
enum Search {
    RANGE,
    OVERLAP,
    WITHIN,
    WITHIN_METRES,
    NEAREST,
    NEAREST_METRES;

    DataType resultType() {
        StructType match = new StructType().add("id", DataTypes.LongType, false);
        return DataTypes.createArrayType(
                switch (this) {
                    case RANGE, WITHIN, WITHIN_METRES -> DataTypes.LongType;
                    case OVERLAP ->
                        match.add("overlap", DataTypes.DoubleType, false).add("share", DataTypes.DoubleType, true);
                    case NEAREST, NEAREST_METRES -> match.add("distance", DataTypes.DoubleType, false);
                },
                false);
    }

    /** The matches as the {@link #resultType}: the nearest first, and others in ascending order of id. */
    Object result(FeatureCursor found) {
        if (this == RANGE || this == WITHIN || this == WITHIN_METRES) {
            long[] ids = new long[Math.toIntExact(found.size().orElseThrow())];
            for (int i = 0; found.next(); i++) {
                ids[i] = found.id();
            }
            Arrays.sort(ids);
            return ids;
        }
        List<Row> rows = new ArrayList<>();
        for (FeatureCursor match = this == OVERLAP ? found.sortById() : found; match.next(); ) {
            rows.add(
                    this == OVERLAP
                            ? RowFactory.create(
                                    match.id(), match.overlap(), Double.isNaN(match.share()) ? null : match.share())
                            : RowFactory.create(match.id(), match.distance()));
        }
        return rows;
    }

    Question question(Object argument) {
        return switch (this) {
            case RANGE, OVERLAP -> Question.range(argument.toString());
            case WITHIN, WITHIN_METRES -> Question.within(Udfs.number(argument).doubleValue(), this == WITHIN_METRES);
            case NEAREST, NEAREST_METRES ->
                Question.nearest(Math.toIntExact(Udfs.integer(argument)), this == NEAREST_METRES, null);
        };
    }
}
