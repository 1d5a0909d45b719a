package io.gptree.reader.internal.search;

import io.gptree.reader.Neighbor;
import io.gptree.reader.internal.metric.Metric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The k best features so far, by key and then id. However many tie, it holds k. A feature may be offered again and again,
 * for each of its runs, and keeps its least key.
 */
abstract class NearestList {
    int k;
    int size;

    /** Unless features may come again, none need be looked for. */
    boolean repeats;

    private double worstKey;
    private long worstId;

    final void start(int wanted, boolean mayRepeat) {
        k = wanted;
        repeats = mayRepeat;
        size = 0;
        setWorst(Double.POSITIVE_INFINITY, Long.MAX_VALUE);
        clear();
    }

    /** No greater key can enter. */
    final double limit() {
        return worstKey;
    }

    /** No greater key of this feature would change anything. Negative if none would. */
    final double limitOf(long id) {
        double own = keyOf(id);
        return !Double.isNaN(own) ? Math.nextDown(own) : id > worstId ? Math.nextDown(worstKey) : worstKey;
    }

    final void offer(double key, long id) {
        if (key < worstKey || (key == worstKey && (id < worstId || size < k))) {
            insert(key, id);
        }
    }

    /** Empties the list, nearest first. */
    final List<Neighbor> drain(Metric metric) {
        Neighbor[] neighbors = new Neighbor[size];
        while (size > 0) {
            Neighbor worst = removeWorst(metric);
            int place = size;
            // Two keys can give one distance, and the ids then decide.
            while (place + 1 < neighbors.length
                    && neighbors[place + 1].distance() <= worst.distance()
                    && neighbors[place + 1].id() < worst.id()) {
                neighbors[place] = neighbors[place + 1];
                place++;
            }
            neighbors[place] = worst;
        }
        return new ArrayList<>(Arrays.asList(neighbors));
    }

    /** To be called whenever a full list has changed. */
    final void setWorst(double key, long id) {
        worstKey = key;
        worstId = id;
    }

    abstract void clear();

    /** NaN if the feature is not in the list. */
    abstract double keyOf(long id);

    /** For a feature that beats the worst, or for which there is room. */
    abstract void insert(double key, long id);

    abstract Neighbor removeWorst(Metric metric);
}
