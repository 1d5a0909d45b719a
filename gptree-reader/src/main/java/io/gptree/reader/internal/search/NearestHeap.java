package io.gptree.reader.internal.search;

import io.gptree.reader.Neighbor;
import io.gptree.reader.internal.metric.Metric;
import java.util.Arrays;
import org.agrona.collections.Long2LongHashMap;

/** For a large k: a heap with the worst on top, and a map to find a feature in it. */
final class NearestHeap extends NearestList {
    private static final long ABSENT = -1;

    private double[] keys = new double[32];
    private long[] ids = new long[32];

    /** A feature keeps one slot while it moves about the heap, so that the map need not follow it. */
    private int[] slotAt = new int[32];

    private int[] placeOf = new int[32];
    private final Long2LongHashMap slotOfId = new Long2LongHashMap(64, 0.5f, ABSENT);

    @Override
    void clear() {
        slotOfId.clear();
    }

    @Override
    double keyOf(long id) {
        long slot = slotOfId.get(id);
        return slot == ABSENT ? Double.NaN : keys[placeOf[(int) slot]];
    }

    @Override
    void insert(double key, long id) {
        place(key, id);
        if (size == k) {
            setWorst(keys[0], ids[0]);
        }
    }

    private void place(double key, long id) {
        int slot = repeats ? (int) slotOfId.get(id) : (int) ABSENT;
        if (slot != ABSENT) {
            if (key < keys[placeOf[slot]]) {
                sink(placeOf[slot], key, id, slot);
            }
            return;
        }
        slot = size < k ? size : slotAt[0];
        if (repeats) {
            if (size == k) {
                slotOfId.remove(ids[0]);
            }
            slotOfId.put(id, slot);
        }
        if (size < k) {
            rise(key, id, slot);
        } else {
            sink(0, key, id, slot);
        }
    }

    @Override
    Neighbor removeWorst(Metric metric) {
        Neighbor worst = new Neighbor(ids[0], metric.toDistance(keys[0]));
        size--;
        sink(0, keys[size], ids[size], slotAt[size]);
        return worst;
    }

    private void rise(double key, long id, int slot) {
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            ids = Arrays.copyOf(ids, 2 * size);
            slotAt = Arrays.copyOf(slotAt, 2 * size);
            placeOf = Arrays.copyOf(placeOf, 2 * size);
        }
        int hole = size++;
        for (int parent = (hole - 1) / 2; hole > 0 && !isBefore(key, id, parent); parent = (hole - 1) / 2) {
            put(hole, keys[parent], ids[parent], slotAt[parent]);
            hole = parent;
        }
        put(hole, key, id, slot);
    }

    private void sink(int from, double key, long id, int slot) {
        int hole = from;
        for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
            int worse = child + 1 < size ? child + isSecondWorse(child) : child;
            if (!isBefore(key, id, worse)) {
                break;
            }
            put(hole, keys[worse], ids[worse], slotAt[worse]);
            hole = worse;
        }
        put(hole, key, id, slot);
    }

    /** 1 or 0, by a sign bit: which of two siblings is worse cannot be predicted. */
    private int isSecondWorse(int first) {
        if (keys[first] == keys[first + 1]) {
            return ids[first] < ids[first + 1] ? 1 : 0;
        }
        return (int) (Double.doubleToRawLongBits(keys[first] - keys[first + 1]) >>> 63);
    }

    private boolean isBefore(double key, long id, int place) {
        return key < keys[place] || (key == keys[place] && id < ids[place]);
    }

    private void put(int place, double key, long id, int slot) {
        keys[place] = key;
        ids[place] = id;
        slotAt[place] = slot;
        placeOf[slot] = place;
    }

    long wordsHeld() {
        return 3L * keys.length + 2L * slotOfId.capacity();
    }
}
