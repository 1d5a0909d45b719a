package io.gptree.bench.peers;

import java.util.Arrays;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.SpatialIndex;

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

    /** Adds the features of the items in a box that pass a test. */
    Ids addMatching(SpatialIndex tree, Envelope box, Predicate<Item> test) {
        tree.query(box, candidate -> {
            Item item = (Item) candidate;
            if (!(item.sharesId && contains(item.id)) && test.test(item)) {
                add(item.id);
            }
        });
        return this;
    }

    private boolean contains(long id) {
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
