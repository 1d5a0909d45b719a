package io.gptree.spark;

import io.gptree.io.geometry.Wkb;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.function.Supplier;
import org.apache.spark.sql.Row;
import org.locationtech.jts.geom.Geometry;
import scala.Tuple2;

/**
 * Features on their way to cells. Many go in one array of bytes, which spares the shuffle an object for each.
 *
 * <pre>
 * 0 id (8)   8 how its box starts in the cell (1)   9 length (4)   13 WKB
 * </pre>
 */
final class Parcels implements Iterator<Tuple2<Integer, byte[]>> {
    private static final int HEAD_BYTES = Long.BYTES + 1 + Integer.BYTES;
    private static final int ALL_OPEN_BYTES = 1 << 24;

    /** A feature that has arrived. */
    record Item(long id, int starts, Geometry geometry) {}

    private final Iterator<Row> rows;
    private final Side.Placer placer;
    private final Tiling tiling;
    private final int parcelBytes;
    private final Map<Integer, ByteBuffer> open = new HashMap<>();

    /** Each is made only when it is taken, since a large feature may go to every cell. */
    private final Queue<Supplier<Tuple2<Integer, byte[]>>> ready = new ArrayDeque<>();

    Parcels(Iterator<Row> rows, Side.Placer placer, Tiling tiling) {
        this.rows = rows;
        this.placer = placer;
        this.tiling = tiling;
        this.parcelBytes = Math.max(1 << 10, Math.min(1 << 16, ALL_OPEN_BYTES / tiling.end()));
    }

    @Override
    public boolean hasNext() {
        while (ready.isEmpty() && rows.hasNext()) {
            Side.Placed feature = placer.place(rows.next());
            if (feature != null) {
                tiling.visit(feature.box(), Tiling.STARTS_HERE, (cell, starts) -> pack(feature, cell, starts));
            }
        }
        if (ready.isEmpty()) {
            open.forEach(this::send);
            open.clear();
        }
        return !ready.isEmpty();
    }

    @Override
    public Tuple2<Integer, byte[]> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return ready.remove().get();
    }

    private void pack(Side.Placed feature, int cell, int starts) {
        int bytes = HEAD_BYTES + feature.wkb().length;
        if (bytes > parcelBytes) {
            ready.add(() -> new Tuple2<>(
                    cell, put(ByteBuffer.allocate(bytes), feature, starts).array()));
            return;
        }
        ByteBuffer parcel = open.computeIfAbsent(cell, unused -> ByteBuffer.allocate(parcelBytes));
        if (parcel.remaining() < bytes) {
            send(cell, parcel);
        }
        put(parcel, feature, starts);
    }

    private static ByteBuffer put(ByteBuffer parcel, Side.Placed feature, int starts) {
        return parcel.putLong(feature.id())
                .put((byte) starts)
                .putInt(feature.wkb().length)
                .put(feature.wkb());
    }

    private void send(int cell, ByteBuffer parcel) {
        byte[] bytes = new byte[parcel.flip().remaining()];
        parcel.get(bytes).clear();
        ready.add(() -> new Tuple2<>(cell, bytes));
    }

    static List<Item> unpack(byte[] bytes) {
        List<Item> items = new ArrayList<>();
        for (ByteBuffer parcel = ByteBuffer.wrap(bytes); parcel.hasRemaining(); ) {
            long id = parcel.getLong();
            int starts = parcel.get();
            int length = parcel.getInt();
            items.add(new Item(id, starts, Wkb.parse(ByteBuffer.wrap(bytes, parcel.position(), length))));
            parcel.position(parcel.position() + length);
        }
        return items;
    }
}
