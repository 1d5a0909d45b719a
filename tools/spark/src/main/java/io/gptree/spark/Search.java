package io.gptree.spark;

import io.gptree.reader.Neighbor;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.locationtech.jts.geom.Geometry;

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

    Object run(Selection features, Geometry geometry, Object argument) {
        Query query = features.narrow(
                switch (this) {
                    case RANGE -> Query.range(geometry, relation(argument.toString()));
                    case WITHIN ->
                        Query.withinDistance(geometry, Udfs.number(argument).doubleValue());
                    case WITHIN_METRES ->
                        Query.withinMetres(geometry, Udfs.number(argument).doubleValue());
                    case NEAREST -> Query.nearest(geometry, Math.toIntExact(Udfs.integer(argument)));
                    case NEAREST_METRES -> Query.nearestInMetres(geometry, Math.toIntExact(Udfs.integer(argument)));
                });
        return this == NEAREST || this == NEAREST_METRES
                ? rows(features.index().neighbors(query))
                : sorted(features.index().ids(query));
    }

    static Relation relation(String name) {
        try {
            return Relation.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "the relation must be intersects, within, covered-by, contains, covers, touches, crosses, overlaps or equals, not '"
                            + name + "'",
                    e);
        }
    }

    private static long[] sorted(long[] ids) {
        Arrays.sort(ids);
        return ids;
    }

    private static Object rows(List<Neighbor> neighbors) {
        return neighbors.stream()
                .map(neighbor -> RowFactory.create(neighbor.id(), neighbor.distance()))
                .toList();
    }
}
