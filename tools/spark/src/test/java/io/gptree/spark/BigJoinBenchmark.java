package io.gptree.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** One contender joins two Parquet files, neither broadcast, on two executors of one core and 1 GB each. */
public final class BigJoinBenchmark {
    private BigJoinBenchmark() {}

    /** Arguments: gptree or sedona; the roads; the buildings. */
    public static void main(String[] args) {
        boolean sedona = args[0].equals("sedona");
        SparkSession.Builder builder = SparkSession.builder()
                .master("local-cluster[2,1,1024]")
                .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.log.level", "ERROR")
                .config("spark.sql.parquet.columnarReaderBatchSize", 1024)
                .config("spark.sql.autoBroadcastJoinThreshold", -1);
        if (sedona) {
            builder.config("spark.sql.extensions", "org.apache.sedona.sql.SedonaSqlExtensions")
                    .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                    .config("spark.kryo.registrator", "org.apache.sedona.core.serde.SedonaKryoRegistrator")
                    .config("sedona.join.autoBroadcastJoinThreshold", -1)
                    .config("sedona.join.gridtype", "kdbtree")
                    .config("sedona.global.indextype", "rtree")
                    .config("sedona.join.numpartition", 64);
        }
        SparkSession spark = builder.getOrCreate();
        Dataset<Row> roads = spark.read().parquet(args[1]);
        Dataset<Row> buildings = spark.read().parquet(args[2]);
        // Both executors are up before the clock starts.
        spark.range(0, 1000, 1, 8).selectExpr("sum(id)").collect();
        long start = System.nanoTime();
        Dataset<Row> pairs = sedona
                ? buildings
                        .selectExpr("n AS match_id", "ST_GeomFromWKB(geometry) AS building")
                        .join(
                                roads.selectExpr("n AS id", "ST_GeomFromWKB(geometry) AS road"),
                                expr("ST_Intersects(building, road)"))
                : SparkFeatures.of(buildings, col("n"), col("geometry"))
                        .join(SparkFeatures.of(roads, col("n"), col("geometry")), "intersects");
        Row totals = pairs.selectExpr("count(*)", "sum((id * 1000003 + match_id) % 1000000007)")
                .first();
        System.out.println((System.nanoTime() - start) / 1e9 + " " + totals.mkString(" "));
        spark.stop();
    }
}
