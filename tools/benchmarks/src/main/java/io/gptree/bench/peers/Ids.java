package io.gptree.bench.peers;

import java.util.Arrays;

/** A growing array of ids. */
final class Ids {
    private long[] ids = new long[16];
    private int count;

    void add(long id) {
        if (count == ids.length) {
            ids = Arrays.copyOf(ids, 2 * count);
        }
        ids[count++] = id;
    }

    boolean contains(long id) {
        for (int i = 0; i < count; i++) {
            if (ids[i] == id) {
                return true;
            }
        }
        return false;
    }

    long[] toArray() {
        return Arrays.copyOf(ids, count);
    }
}
