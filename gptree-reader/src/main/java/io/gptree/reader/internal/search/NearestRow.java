package io.gptree.reader.internal.search;

import io.gptree.reader.Neighbor;
import io.gptree.reader.internal.metric.Metric;
import java.util.Arrays;

/** For the usual, small k: two sorted arrays. Features come in roughly their final order, so little has to move. */
final class NearestRow extends NearestList {
    static final int MAX_K = 64;

    private final double[] keys = new double[MAX_K];
    private final long[] ids = new long[MAX_K];

    /** A bit for the hash of each id that has been here. Most that are asked about have not. */
    private final long[] seen = new long[8];

    @Override
    void clear() {
        Arrays.fill(seen, 0);
    }

    @Override
    double keyOf(long id) {
        int place = find(id);
        return place < 0 ? Double.NaN : keys[place];
    }

    @Override
    void insert(double key, long id) {
        int hole = repeats ? find(id) : -1;
        if (hole < 0) {
            size = Math.min(k, size + 1);
            hole = size - 1;
            seen[hash(id) >>> 6] |= 1L << hash(id);
        } else if (keys[hole] <= key) {
            return;
        }
        for (; hole > 0 && (keys[hole - 1] > key || (keys[hole - 1] == key && ids[hole - 1] > id)); hole--) {
            keys[hole] = keys[hole - 1];
            ids[hole] = ids[hole - 1];
        }
        keys[hole] = key;
        ids[hole] = id;
        if (size == k) {
            setWorst(keys[k - 1], ids[k - 1]);
        }
    }

    @Override
    Neighbor removeWorst(Metric metric) {
        size--;
        return new Neighbor(ids[size], metric.toDistance(keys[size]));
    }

    private int find(long id) {
        if ((seen[hash(id) >>> 6] >>> hash(id) & 1) != 0) {
            for (int place = 0; place < size; place++) {
                if (ids[place] == id) {
                    return place;
                }
            }
        }
        return -1;
    }

    /** Nine bits. */
    private static int hash(long id) {
        return (int) (id * 0x9E3779B97F4A7C15L >>> 55);
    }
}
