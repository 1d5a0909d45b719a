package io.gptree.spark;

import io.gptree.io.geometry.Cutting;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKBWriter;

/** One side of a join: rows of an id and a geometry. */
record Side(JavaRDD<Row> rows, Placer placer) {
    private static final int SAMPLES = 50_000;
    private static final int FEWEST_EACH = 20;

    /** What a feature costs beside its coordinates, as bytes. */
    private static final int OVERHEAD = 100;

    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    record Placed(long id, Envelope box, byte[] wkb) {}

    record Placer(GeometryReader reader, Pairing pairing, boolean indexed) implements Serializable {
        /** Null for a row that can match nothing. */
        @Nullable
        Placed place(Row row) {
            long id = idOf(row);
            Object value = row.get(1);
            return reader.read(
                    value,
                    geometry -> geometry.isEmpty() ? null : place(id, value, reader.inTarget(geometry)),
                    () -> "the row with id " + id);
        }

        private Placed place(long id, Object value, Geometry geometry) {
            return new Placed(
                    id,
                    pairing.reach(Cutting.boundsOf(geometry), indexed),
                    value instanceof byte[] wkb && reader.movesNothing() ? wkb : new WKBWriter().write(geometry));
        }
    }

    static long idOf(Row row) {
        if (row.isNullAt(0)) {
            throw new IllegalArgumentException("a row has a null id");
        }
        return Udfs.integer(row.get(0));
    }

    /** Takes a pass over the rows, and parses only those that it picks. */
    List<Tiling.Sample> sample() {
        int each = Math.max(FEWEST_EACH, SAMPLES / Math.max(1, rows.getNumPartitions()));
        Placer placing = placer;
        return rows.mapPartitions(partition -> sample(partition, placing, each).iterator())
                .collect();
    }

    private static List<Tiling.Sample> sample(Iterator<Row> rows, Placer placer, int size) {
        SplittableRandom random = new SplittableRandom(TaskContext.getPartitionId());
        Tiling.@Nullable Sample[] picked = new Tiling.Sample[size];
        long count = 0;
        while (rows.hasNext()) {
            Row row = rows.next();
            long slot = count < size ? count : random.nextLong(count + 1);
            count++;
            if (slot < size) {
                Placed feature = placer.place(row);
                picked[(int) slot] = feature == null
                        ? null
                        : new Tiling.Sample(
                                feature.box.getMinX(), feature.box.getMinY(), (double) OVERHEAD + feature.wkb.length);
            }
        }
        double weight = Math.max(1, count / (double) size);
        List<Tiling.Sample> samples = new ArrayList<>();
        for (Tiling.Sample sample : picked) {
            if (sample != null) {
                samples.add(new Tiling.Sample(sample.x(), sample.y(), sample.bytes() * weight));
            }
        }
        return samples;
    }

    /** A partition for each cell. */
    JavaRDD<byte[]> shuffle(Tiling tiling) {
        Placer placing = placer;
        return rows.mapPartitionsToPair(partition -> new Parcels(partition, placing, tiling))
                .partitionBy(new HashPartitioner(tiling.end()))
                .values();
    }
}
