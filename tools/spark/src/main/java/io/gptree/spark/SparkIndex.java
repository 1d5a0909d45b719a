package io.gptree.spark;

import static org.apache.spark.sql.functions.lit;

import io.gptree.io.query.Question;
import io.gptree.reader.Filter;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * An index that has been shipped to the executors, as functions over columns.
 *
 * <pre>{@code
 * SparkIndex districts = SparkIndex.ship(spark, "s3a://maps/districts.gpt");
 * trips.withColumn("district", districts.field(districts.idAt(col("lon"), col("lat")), "name"));
 * }</pre>
 *
 * A geometry column holds WKB, or WKT, EWKT, hexadecimal WKB or GeoJSON as text, or a struct such as {@link #point} makes. A
 * null in any argument gives null, as do NaN and empty text. The queries mean
 * what those of the command do, and give their ids in ascending order.
 */
public final class SparkIndex {
    private final SparkSession spark;
    private final Selection features;
    private final List<String> fields;

    private SparkIndex(SparkSession spark, Selection features) {
        this.spark = spark;
        this.features = features;
        this.fields = features.index().fields();
    }

    /**
     * Sends the file, as it is now, to every executor. Each maps it once, for all its tasks. Shipping the same path again
     * after the file has changed gives an index of the new version, and this one goes on answering from the old.
     *
     * @param path any path that Spark can read
     */
    public static SparkIndex ship(SparkSession spark, String path) throws IOException {
        return new SparkIndex(spark, new Selection(ShippedFile.ship(spark, path), null, false));
    }

    /**
     * The same index, whose functions see only the features that pass a filter, such as {@code kind = 'fuel'}. Nothing is
     * shipped again. Register it under a prefix of its own for SQL.
     *
     * @throws IllegalArgumentException for bad syntax or an unknown field, naming the place
     */
    public SparkIndex where(String filter) {
        return new SparkIndex(spark, features.and(Filter.parse(filter)));
    }

    /** As {@link #where}, for the features whose field is one of some values, which are never parsed. */
    public SparkIndex whereIn(String field, Object... values) {
        return new SparkIndex(spark, features.and(Filter.in(field, List.of(values))));
    }

    /** The same index, whose functions give null for a bad geometry, and do not fail. */
    public SparkIndex nullIfInvalid() {
        return new SparkIndex(spark, features.lenient());
    }

    /** A geometry column of two numeric columns. */
    public static Column point(Column x, Column y) {
        return functions.struct(x.cast("double").as("x"), y.cast("double").as("y"));
    }

    /** The smallest id among the features that hold or touch a point, or null if none does. */
    public Column idAt(Column x, Column y) {
        return Udfs.idAt(features).apply(x, y);
    }

    /** An array of the ids of the features that intersect the geometry. */
    public Column intersecting(Column geometry) {
        return range(geometry, "intersects");
    }

    /**
     * An array of the ids of the features {@code s} with {@code s relation geometry}.
     *
     * @param relation intersects, within, covered-by, contains, covers, touches, crosses, overlaps or equals
     */
    public Column range(Column geometry, String relation) {
        return Udfs.query(features, Search.RANGE)
                .apply(geometry, lit(Question.range(relation).relation().name()));
    }

    /**
     * An array of the features that intersect the geometry, as structs of {@code id}, {@code overlap} and {@code share}: the area or
     * length that the two share, and that as a part of the geometry's own.
     */
    public Column overlap(Column geometry) {
        return Udfs.query(features, Search.OVERLAP).apply(geometry, lit("intersects"));
    }

    /** An array of the ids of the features within a distance, in the units of the coordinates. */
    public Column withinDistance(Column geometry, double distance) {
        return Udfs.query(features, Search.WITHIN).apply(geometry, lit(distance));
    }

    /** An array of the ids of the features within so many metres. */
    public Column withinMetres(Column geometry, double metres) {
        return Udfs.query(features, Search.WITHIN_METRES).apply(geometry, lit(metres));
    }

    /** An array of the k nearest features, as structs of {@code id} and {@code distance}, nearest first. */
    public Column nearest(Column geometry, int k) {
        return Udfs.query(features, Search.NEAREST).apply(geometry, lit(k));
    }

    /** As {@link #nearest}, in metres. */
    public Column nearestInMetres(Column geometry, int k) {
        return Udfs.query(features, Search.NEAREST_METRES).apply(geometry, lit(k));
    }

    /** A property of the feature with an id, as a string, spelt as it was given. Binary values are hexadecimal. */
    public Column field(Column id, String name) {
        return Udfs.field(features).apply(id, lit(known(name)));
    }

    /** As {@link #field}, in the field's own type. JSON is a string, and so is a field whose values are mixed. */
    public Column typedField(Column id, String name) {
        return features.index()
                .fieldType(known(name))
                .map(type -> Udfs.typedField(features, name, type).apply(id).cast(SparkTypes.of(type)))
                .orElseGet(() -> Udfs.fieldWithNoType(features, name).apply(id, lit(name)));
    }

    /** The text that the feature with an id is known by, or in an index of integer ids its digits. */
    public Column key(Column id) {
        return Udfs.key(features).apply(id);
    }

    private String known(String name) {
        if (!fields.contains(name)) {
            throw new IllegalArgumentException("no field is named '" + name + "'; the fields are " + fields);
        }
        return name;
    }

    /**
     * Registers SQL functions whose names start with a prefix. For {@code districts} they are {@code districts_at(x, y)},
     * {@code districts_field(id, name)}, {@code districts_key(id)}, and {@code districts_range}, {@code _overlap}, {@code _within}, {@code _within_metres}, {@code
     * _nearest} and {@code _nearest_metres}. Those six take a geometry and then the relation, distance or k; with {@code
     * _xy} added to the name they take x and y in place of the geometry.
     *
     * @return this index
     */
    public SparkIndex register(String prefix) {
        spark.udf().register(prefix + "_at", Udfs.idAt(features));
        spark.udf().register(prefix + "_field", Udfs.field(features));
        spark.udf().register(prefix + "_key", Udfs.key(features));
        for (Search search : Search.values()) {
            String name = prefix + "_" + search.name().toLowerCase(Locale.ROOT);
            spark.udf().register(name, Udfs.query(features, search));
            spark.udf().register(name + "_xy", Udfs.pointQuery(features, search));
        }
        return this;
    }
}
