package io.gptree.spark;

import io.gptree.io.crs.Crs;
import io.gptree.io.query.Question;
import io.gptree.io.refusal.BadRecordException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/**
 * The rows of a {@code Dataset} as features, to be written as an index or joined to others. Immutable.
 *
 * <pre>{@code
 * SparkFeatures roads = SparkFeatures.of(spark.read().parquet("roads"), col("id"), col("geometry"));
 * Dataset<Row> pairs = buildings.join(roads, "intersects");
 * }</pre>
 *
 * A join gives the columns {@code id}, of the features that were passed, and {@code match_id}, of these. It broadcasts neither
 * side, and gives each pair once. These features are the ones that get indexed, so let them be the smaller side.
 */
public final class SparkFeatures {
    private final Dataset<Row> rows;
    private final Column id;
    private final Column geometry;
    private final @Nullable String crs;
    private final boolean lenient;

    private SparkFeatures(Dataset<Row> rows, Column id, Column geometry, @Nullable String crs, boolean lenient) {
        this.rows = rows;
        this.id = id;
        this.geometry = geometry;
        this.crs = crs;
        this.lenient = lenient;
    }

    /** Takes a column of whole numbers, or for {@link #write} of texts, and a geometry column as {@link SparkIndex} does. */
    public static SparkFeatures of(Dataset<Row> rows, Column id, Column geometry) {
        return new SparkFeatures(rows, id, geometry, null, false);
    }

    /** Says which coordinate system the geometries are in, where they name none themselves. */
    public SparkFeatures inCrs(String name) {
        if (!Crs.of(name).isKnown()) {
            throw new IllegalArgumentException(
                    "expected a known code such as EPSG:25832, WKT or PROJJSON, not '" + name + "'");
        }
        return new SparkFeatures(rows, id, geometry, Crs.of(name).text(), lenient);
    }

    /** Takes a bad geometry as a missing one, which matches nothing, and does not fail. */
    public SparkFeatures nullIfInvalid() {
        return new SparkFeatures(rows, id, geometry, crs, true);
    }

    /**
     * Builds an index with these columns as its properties, and puts it in place of any earlier file. The rows stream through
     * one task, whose executor needs the temporary space.
     *
     * @param path any path that Spark can write
     */
    public void write(String path, String... fields) {
        build(path, false, fields);
    }

    /** As {@link #write}, with the vertices packed as {@code gptree build --compact} packs them. */
    public void writeCompact(String path, String... fields) {
        build(path, true, fields);
    }

    private void build(String path, boolean compact, String... fields) {
        String system = system();
        Column[] columns = Stream.concat(
                        Stream.of(id, geometry),
                        Stream.of(fields).map(name -> rows.col("`" + name.replace("`", "``") + "`")))
                .toArray(Column[]::new);
        IndexBuild.run(
                rows.select(columns), new GeometryReader(crs, system, lenient), system, List.of(fields), path, compact);
    }

    /**
     * The pairs in which one of these features {@code s} and one of the others {@code q} have {@code s relation q}.
     *
     * @param relation intersects, within, covered-by, contains, covers, touches, crosses, overlaps or equals
     */
    public Dataset<Row> join(SparkFeatures others, String relation) {
        return join(others, Question.range(relation));
    }

    /** The pairs that are at most this far apart, in the units of these features' coordinates. */
    public Dataset<Row> joinWithinDistance(SparkFeatures others, double distance) {
        return join(others, Question.within(distance, false));
    }

    /** The pairs that are at most so many metres apart. Features with no coordinate system are taken to be in WGS 84. */
    public Dataset<Row> joinWithinMetres(SparkFeatures others, double metres) {
        return join(others, Question.within(metres, true));
    }

    private Dataset<Row> join(SparkFeatures others, Question question) {
        boolean metres = question.metres();
        String system = Optional.ofNullable(system())
                .or(() -> Optional.ofNullable(others.system()))
                .orElse(metres ? Crs.WGS_84.text() : null);
        Pairing pairing = new Pairing(
                question.relation(),
                question.distance(),
                metres ? Crs.of(Objects.requireNonNull(system)).unit() : null);
        return CellJoin.run(
                rows.sparkSession(), side(system, pairing, true), others.side(system, pairing, false), pairing);
    }

    private Side side(@Nullable String system, Pairing pairing, boolean indexed) {
        GeometryReader reader = new GeometryReader(crs, system, lenient);
        return new Side(
                rows.select(id, geometry).javaRDD(),
                new Side.Placer(indexed ? reader : reader.asQueries(), pairing, indexed));
    }

    /** The one that was given, or else the one that the first geometry names. */
    private @Nullable String system() {
        if (crs != null || rows.select(geometry).schema().fields()[0].dataType() instanceof StructType) {
            return crs;
        }
        GeometryReader reader = new GeometryReader(null, null, true);
        for (Row row : rows.where(geometry.isNotNull()).select(geometry).takeAsList(8)) {
            try {
                Geometry first = reader.parse(row.get(0));
                if (first != null) {
                    Crs named = Crs.of(first);
                    return named == null ? null : named.text();
                }
            } catch (BadRecordException reportedLater) {
                // The task that meets it knows its id.
            }
        }
        return null;
    }
}
