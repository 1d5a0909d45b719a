package io.gptree.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** The application that {@link SparkSubmitIT} submits. It sees Spark and the shaded jar, and writes what it finds. */
public final class JoinJob {
    private JoinJob() {}

    public static void main(String[] args) throws Exception {
        Path folder = Path.of(args[0]);
        SparkSession spark = SparkSession.builder().getOrCreate();
        String path = folder.resolve("a/zones.gpt").toUri().toString();
        SparkIndex zones = SparkIndex.ship(spark, path).register("zones");
        Dataset<Row> trips = spark.read()
                .option("header", true)
                .csv(folder.resolve("trips.csv").toString())
                .repartition(4)
                .cache();
        trips.createOrReplaceTempView("trips");

        Dataset<Row> matched = trips.select(
                col("n"),
                explode(zones.intersecting(SparkIndex.point(col("x"), col("y"))))
                        .as("id"));
        save(folder, "helper", matched.withColumn("name", zones.field(col("id"), "name")));
        Dataset<Row> tagged = trips.withColumn("zone", zones.field(zones.idAt(col("x"), col("y")), "name"));
        save(folder, "tagged", tagged.filter("zone IS NOT NULL").select("n", "zone"));
        save(folder, "wkt", spark.sql("SELECT n, explode(zones_range(line, 'covers')) FROM trips"));
        save(folder, "crosses", trips.select(col("n"), explode(zones.range(col("line"), "crosses"))));
        zones.where("name <> 'first 0'")
                .whereIn("name", "first 0", "first 3", "first 7", "it's")
                .register("some");
        save(folder, "filtered", spark.sql("SELECT n, inline(some_nearest_xy(x, y, 1)) FROM trips"));
        save(folder, "filtered-at", spark.sql("SELECT DISTINCT some_at(0, 0), some_at(1e9, 0) FROM trips"));
        save(folder, "wkb", spark.sql("SELECT n, inline(zones_nearest(unhex(wkb), 2)) FROM trips"));
        save(folder, "within", spark.sql("SELECT n, explode(zones_within_xy(x, y, 1.5)) FROM trips"));
        save(folder, "metres", trips.select(col("n"), explode(zones.withinMetres(col("line"), 90_000))));
        save(folder, "nearest-metres", spark.sql("SELECT n, inline(zones_nearest_metres_xy(x, y, 1)) FROM trips"));
        save(
                folder,
                "nulls",
                spark.sql("SELECT zones_at(NULL, 1), zones_at(99, 99), zones_range(NULL, 'within'), "
                        + "zones_nearest_xy(1, NULL, 1), zones_within('POINT(1 1)', NULL), zones_field(NULL, 'name')"));

        shipVersions(folder, spark, zones, trips);
        for (String format : List.of("v1-decimal", "v2-decimal", "v2-compact")) {
            SparkIndex golden =
                    SparkIndex.ship(spark, folder.resolve(format + ".gpt").toString());
            save(folder, format, trips.select(col("n"), explode(golden.range(col("line"), "crosses"))));
        }
        save(folder, "functions", spark.sql("SHOW USER FUNCTIONS LIKE 'zones*'"));
        save(
                folder,
                "neighbor",
                spark.sql("SELECT inline(zones_nearest_xy(0, 0, 1))").selectExpr("id", "distance"));

        readGeometries(folder, spark, zones);
        joinDatasets(folder, spark, trips);
        answerQuestions(folder, spark);
        long driver = ProcessHandle.current().pid();
        spark.udf()
                .register(
                        "on_driver",
                        () -> ProcessHandle.current().pid() == driver,
                        org.apache.spark.sql.types.DataTypes.BooleanType);
        save(folder, "on-driver", spark.sql("SELECT DISTINCT on_driver() FROM trips"));
        try {
            SparkIndex.ship(spark, folder.resolve("trips.csv").toString());
        } catch (IOException e) {
            Files.writeString(folder.resolve("refusal.out"), e.getMessage());
        }
        try (Stream<Path> files = Files.walk(folder.resolve("local"))) {
            long left = files.filter(file -> file.getFileName().toString().startsWith("gptree-task-"))
                    .count();
            Files.writeString(folder.resolve("left-behind.out"), "" + left);
        }
        spark.stop();
    }

    private static void answerQuestions(Path folder, SparkSession spark) throws IOException {
        SparkIndex countries =
                SparkIndex.ship(spark, folder.resolve("countries.gpt").toString());
        List<String> answers = new ArrayList<>();
        for (String question : Files.readAllLines(folder.resolve("questions.txt"))) {
            String[] cells = question.split("\\|");
            try {
                countries.where(cells[3]).register("asked");
                String call = "asked_%s('%s', %s)"
                        .formatted(cells[0], cells[2], cells[0].equals("range") ? "'" + cells[1] + "'" : cells[1]);
                answers.add(spark.sql("SELECT string(" + call + (cells[0].startsWith("nearest") ? ".id)" : ")"))
                        .first()
                        .getString(0));
            } catch (Exception e) {
                answers.add(Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                        .reduce((outer, cause) -> cause)
                        .orElseThrow()
                        .getMessage());
            }
        }
        Files.write(folder.resolve("answers.out"), answers);
    }

    private static void shipVersions(Path folder, SparkSession spark, SparkIndex zones, Dataset<Row> trips)
            throws IOException {
        SparkIndex sameName =
                SparkIndex.ship(spark, folder.resolve("b/zones.gpt").toString());
        Files.move(folder.resolve("next.gpt"), folder.resolve("a/zones.gpt"), StandardCopyOption.REPLACE_EXISTING);
        SparkIndex newer = SparkIndex.ship(spark, folder.resolve("a/zones.gpt").toString());
        SparkIndex again = SparkIndex.ship(spark, folder.resolve("b/zones.gpt").toString());
        SparkIndex.ship(spark, folder.resolve("v2-patch.gpt").toString()).register("patched");
        save(folder, "overlap", trips.select(col("n"), functions.inline(zones.overlap(col("line")))));
        save(folder, "patched", spark.sql("SELECT n, inline(patched_nearest_xy(x, y, 3)) FROM trips"));
        save(
                folder,
                "versions",
                trips.select(Stream.of(zones, sameName, newer, again)
                                .map(index -> index.field(index.idAt(functions.lit(0), functions.lit(0)), "name"))
                                .toArray(org.apache.spark.sql.Column[]::new))
                        .toDF("a", "b", "c", "d")
                        .distinct());
    }

    private static void readGeometries(Path folder, SparkSession spark, SparkIndex zones) throws IOException {
        zones.nullIfInvalid().register("lax");
        save(
                folder,
                "forms",
                spark.sql(
                        "SELECT zones_nearest(named_struct('lat', 11, 'lon', -3), 2) = zones_nearest_xy(-3, 11, 2), "
                                + "zones_nearest(struct(-3, 11), 2) = zones_nearest('SRID=4326;POINT(-3 11)', 2), "
                                + "zones_range('POLYGON((0 0,9 0,9 9))', 'within') = zones_range('POLYGON((0 0,9 0,9 9,0 0))', 'within'), "
                                + "zones_nearest('SRID=3857;POINT(1113195 0)', 1)[0].id = zones_nearest('010100000000000000000024400000000000000000', 1)[0].id, "
                                + "zones_at(double('NaN'), 1), zones_at('', 1), zones_range('', 'within'), lax_range('POINT(1', 'within')"));
        saveFailure(
                folder,
                "bad",
                () -> spark.sql("SELECT zones_range('POINT(1', 'within')").collectAsList());
    }

    private static void saveTypes(Path folder, SparkSession spark) throws IOException {
        Dataset<Row> row = spark.sql(
                "SELECT 'way/1' AS ref, 0 AS n, 'POINT (1 1)' AS wkt, DATE '2026-02-28' AS d, TIMESTAMP '2026-02-28 10:00:00' AS z, TIMESTAMP_NTZ '2026-02-28 10:00:00' AS t, CAST(2.5 AS DECIMAL(9,2)) AS p, CAST(NULL AS INT) AS e");
        String[] fields = {"d", "z", "t", "p", "e"};
        SparkFeatures.of(row, col("ref"), col("wkt")).write(folder + "/types.gpt", fields);
        SparkIndex index = SparkIndex.ship(spark, folder + "/types.gpt");
        Dataset<Row> back = row.select(Stream.concat(
                        Stream.of(index.key(col("n")).as("k")),
                        Stream.of(fields)
                                .map(field -> index.typedField(col("n"), field).as(field)))
                .toArray(Column[]::new));
        save(
                folder,
                "types",
                back.selectExpr(
                        "k",
                        "typeof(d)",
                        "typeof(z)",
                        "typeof(t)",
                        "typeof(e)",
                        "string(d)",
                        "string(z)",
                        "string(t)",
                        "string(p)"));
    }

    private static void joinDatasets(Path folder, SparkSession spark, Dataset<Row> trips) throws IOException {
        Dataset<Row> shapes =
                spark.read().option("header", true).option("inferSchema", true).csv(folder + "/shapes.csv");
        String path = folder + "/built.gpt";
        SparkFeatures areas = SparkFeatures.of(shapes, col("n"), col("wkt"));
        areas.write(path, "size", "note");

        SparkFeatures routes = SparkFeatures.of(trips, col("n"), col("line"));
        Dataset<Row> pairs = areas.join(routes, "intersects");

        areas.writeCompact(folder + "/compact.gpt", "size", "note");
        SparkIndex built = SparkIndex.ship(spark, path);
        Dataset<Row> sizes =
                spark.range(3, 4).select(built.typedField(col("id"), "size"), built.typedField(col("id"), "note"));
        save(folder, "typed", sizes.toDF("a", "b").selectExpr("typeof(a)", "a", "typeof(b)", "length(b)"));
        saveTypes(folder, spark);
        save(folder, "pairs", failingOnce(folder, pairs));
        save(folder, "pairs-contains", areas.join(routes, "contains"));
        save(folder, "pairs-self", areas.joinWithinDistance(areas, 0.25));
        save(folder, "pairs-metres", areas.joinWithinMetres(areas, 60_000));

        Dataset<Row> broken = spark.sql("SELECT * FROM VALUES (6, 'POINT(1 1)'), (7, 'POINT(1') AS t(n, wkt)");
        SparkFeatures bad = SparkFeatures.of(broken, col("n"), col("wkt"));
        saveFailure(folder, "bad-row", () -> bad.write(folder + "/never.gpt"));
        save(folder, "pairs-lax", bad.nullIfInvalid().join(bad.nullIfInvalid(), "equals"));
    }

    /** One task dies after its first pairs: with its whole executor, where that is not the driver. */
    private static Dataset<Row> failingOnce(Path folder, Dataset<Row> pairs) {
        long driver = ProcessHandle.current().pid();
        String marker = folder + "/died";
        return pairs.filter((FilterFunction<Row>) pair -> {
            if (pair.getLong(0) > 1000 && new File(marker).createNewFile()) {
                if (ProcessHandle.current().pid() != driver) {
                    Runtime.getRuntime().halt(9);
                }
                throw new IOException("planned");
            }
            return true;
        });
    }

    private static void saveFailure(Path folder, String name, Runnable failing) throws IOException {
        try {
            failing.run();
        } catch (Exception e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof IllegalArgumentException) {
                    Files.writeString(
                            folder.resolve(name + ".out"),
                            cause.getMessage().replaceFirst("partition -?\\d+", "partition"));
                }
            }
        }
    }

    private static void save(Path folder, String name, Dataset<Row> rows) throws IOException {
        Files.write(
                folder.resolve(name + ".out"),
                rows.collectAsList().stream()
                        .map(row -> row.mkString(","))
                        .sorted()
                        .toList());
    }
}
