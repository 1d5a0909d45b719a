package io.gptree.reader.internal.nearest;

import io.gptree.reader.internal.deadline.Deadline;
import java.util.Arrays;

/** For the usual, small k: sorted arrays. Features come in roughly their final order, so little has to move. */
final class NearestRow extends NearestList {
    static final int MAX_K = 64;

    /** A bit for the hash of each id that has been here. Most that are asked about have not. */
    private final long[] seen = new long[8];

    NearestRow() {
        super(MAX_K);
    }

    @Override
    void clear() {
        Arrays.fill(seen, 0);
    }

    @Override
    void insert(int own, double reduced, long id, long run) {
        int hole = own;
        if (hole < 0) {
            size = Math.min(k, size + 1);
            hole = size - 1;
            seen[hash(id) >>> 6] |= 1L << hash(id);
        }
        for (; hole > 0 && isBefore(reduced, id, hole - 1); hole--) {
            put(hole, reducedDistances[hole - 1], ids[hole - 1], runs[hole - 1]);
        }
        put(hole, reduced, id, run);
        if (size == k) {
            setWorst(reducedDistances[k - 1], ids[k - 1]);
        }
    }

    @Override
    void sort(Deadline deadline) {}

    @Override
    int find(long id) {
        if ((seen[hash(id) >>> 6] >>> hash(id) & 1) != 0) {
            for (int at = 0; at < size; at++) {
                if (ids[at] == id) {
                    return at;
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
