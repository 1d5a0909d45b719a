package io.gptree.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;

/**
 * The Spark stage of tools/benchmarks: one contender joins cached points to the countries. It lives here because Spark's
 * libraries clash with those of the other benchmarks. The time includes getting the countries to the executor.
 */
public final class JoinBenchmark {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    /** What the last join would keep in a long-lived executor. */
    private static Object held;

    private JoinBenchmark() {}

    /** One polygon of a country, prepared on first use. */
    private static final class Part implements Serializable {
        final long country;
        final Geometry polygon;
        transient PreparedGeometry prepared;

        Part(long country, Geometry polygon) {
            this.country = country;
            this.polygon = polygon;
        }

        boolean holds(Point point) {
            if (prepared == null) {
                prepared = PreparedGeometryFactory.prepare(polygon);
            }
            return prepared.intersects(point);
        }
    }

    /** Arguments: gptree or jts; the countries; the points. */
    public static void main(String[] args) throws Exception {
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.log.level", "ERROR")
                .config("spark.driver.maxResultSize", 0)
                .config("spark.sql.broadcastTimeout", 3600)
                .getOrCreate();
        Dataset<Row> points = spark.read()
                .option("header", true)
                .schema("n long, lon double, lat double")
                .csv(args[2])
                .cache();
        points.agg(functions.sum("lon")).collect();
        long heapBefore = heap();
        long start = System.nanoTime();
        long matches = (switch (args[0]) {
                    case "gptree" ->
                        points.select(explode(SparkIndex.ship(spark, args[1])
                                .intersecting(SparkIndex.point(col("lon"), col("lat")))));
                    default -> broadcastTree(spark, points, readParts(args[1]));
                })
                .count();
        System.out.println("seconds " + (System.nanoTime() - start) / 1e9);
        System.out.println("heap " + Math.max(0, heap() - heapBefore));
        System.out.println("matches " + matches);
        spark.stop();
    }

    private static Dataset<Row> broadcastTree(SparkSession spark, Dataset<Row> points, List<Part> parts) {
        STRtree tree = new STRtree();
        parts.forEach(part -> tree.insert(part.polygon.getEnvelopeInternal(), part));
        tree.build();
        Broadcast<STRtree> shared =
                JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(tree);
        held = shared;
        UDF2<Double, Double, long[]> locate = (x, y) -> {
            Point point = FACTORY.createPoint(new Coordinate(x, y));
            LongStream.Builder found = LongStream.builder();
            shared.value().query(point.getEnvelopeInternal(), candidate -> {
                if (((Part) candidate).holds(point)) {
                    found.add(((Part) candidate).country);
                }
            });
            return found.build().toArray();
        };
        return points.select(explode(functions
                .udf(locate, DataTypes.createArrayType(DataTypes.LongType, false))
                .apply(col("lon"), col("lat"))));
    }

    private static List<Part> readParts(String file) throws IOException, ParseException {
        List<Part> parts = new ArrayList<>();
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(Path.of(file))))) {
            for (int country = 0, length = in.readInt(); length > 0; country++, length = in.readInt()) {
                Geometry shape = new WKBReader().read(in.readNBytes(length));
                for (int i = 0; i < shape.getNumGeometries(); i++) {
                    parts.add(new Part(country, shape.getGeometryN(i)));
                }
            }
        }
        return parts;
    }

    private static long heap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
