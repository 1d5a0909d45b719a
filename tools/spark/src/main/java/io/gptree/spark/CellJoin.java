package io.gptree.spark;

import io.gptree.io.query.Question;
import io.gptree.reader.GpTree;
import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The join of two large sides. Both are shuffled into the cells of a {@link Tiling}. A cell's task streams one side into an
 * index on its disk, and the other past that index, so its heap holds neither. Its pairs depend on its rows alone, so a task
 * that is run again gives the same.
 */
final class CellJoin implements Iterator<Row> {
    private static final double CELL_BYTES = 128e6;
    private static final int MAX_CELLS = 1 << 15;
    private static final int STARTS_BITS = 2;
    private static final String ID = "id";

    private final GpTree index;
    private final Question question;
    private final Iterator<byte[]> parcels;
    private Iterator<Parcels.Item> items = Collections.emptyIterator();
    private long[] matches = new long[0];
    private int size;
    private long id;

    private CellJoin(GpTree index, Pairing pairing, Iterator<byte[]> parcels) {
        this.index = index;
        this.question = pairing.question();
        this.parcels = parcels;
    }

    static Dataset<Row> run(SparkSession spark, Side indexed, Side asked, Pairing pairing) {
        List<Tiling.Sample> samples = Stream.concat(indexed.sample().stream(), asked.sample().stream())
                .toList();
        double bytes = samples.stream().mapToDouble(Tiling.Sample::bytes).sum();
        int cells = (int) Math.min(
                MAX_CELLS, Math.max(2.0 * spark.sparkContext().defaultParallelism(), Math.ceil(bytes / CELL_BYTES)));
        Tiling tiling = Tiling.of(samples, cells, 0);
        JavaRDD<Row> pairs =
                indexed.shuffle(tiling).zipPartitions(asked.shuffle(tiling), (left, right) -> of(left, right, pairing));
        return spark.createDataFrame(
                pairs,
                new StructType().add("id", DataTypes.LongType, false).add("match_id", DataTypes.LongType, false));
    }

    /** In the cell's index, a feature's id is its number there and then how it starts, so the user's ids may repeat. */
    private static Iterator<Row> of(Iterator<byte[]> indexed, Iterator<byte[]> asked, Pairing pairing)
            throws IOException {
        if (!indexed.hasNext() || !asked.hasNext()) {
            return Collections.emptyIterator();
        }
        Scratch scratch = Scratch.ofTask();
        try (GpTreeWriter writer = scratch.writer(false)) {
            if (pairing.unit() != null) {
                writer.setCrs("", pairing.unit());
            }
            long number = 0;
            while (indexed.hasNext()) {
                for (Parcels.Item item : Parcels.unpack(indexed.next())) {
                    writer.add(number++ << STARTS_BITS | item.starts(), item.geometry(), Map.of(ID, item.id()));
                }
            }
            writer.commit();
        }
        GpTree index = GpTree.open(scratch.index());
        Scratch.atEnd(index::close);
        return new CellJoin(index, pairing, asked);
    }

    @Override
    public boolean hasNext() {
        while (size == 0 && (items.hasNext() || parcels.hasNext())) {
            if (items.hasNext()) {
                ask(items.next());
            } else {
                items = Parcels.unpack(parcels.next()).iterator();
            }
        }
        return size > 0;
    }

    private void ask(Parcels.Item item) {
        id = item.id();
        matches = index.ids(question.about(item.geometry()));
        for (long match : matches) {
            if (((match | item.starts()) & Tiling.STARTS_HERE) == Tiling.STARTS_HERE) {
                matches[size++] = match;
            }
        }
    }

    @Override
    public Row next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return RowFactory.create(id, index.property(matches[--size], ID));
    }
}
