package io.gptree.reader.internal;

import io.gptree.reader.internal.answer.Hit;
import io.gptree.reader.internal.nearest.ClosestRun;
import io.gptree.reader.internal.nearest.NearestList;
import java.util.Arrays;

/** The k nearest features of all the layers that have been searched, by distance and then id. */
final class Ranking {
    long[] ids = new long[32];
    double[] distances = new double[32];
    long[] hits = new long[32];
    int size;

    private int k;

    void start(int wanted) {
        k = wanted;
        size = 0;
    }

    /** How far the next layer need look. */
    double reach(double maxDistance) {
        return size == k ? Math.min(maxDistance, distances[k - 1]) : maxDistance;
    }

    /** Merges from the back, in place. */
    void add(NearestList found, int layer) {
        int all = size + found.size();
        if (ids.length < all) {
            ids = Arrays.copyOf(ids, all);
            hits = Arrays.copyOf(hits, all);
            distances = Arrays.copyOf(distances, all);
        }
        for (int own = size - 1, other = found.size() - 1; other >= 0; ) {
            boolean ownIsLater = own >= 0
                    && (distances[own] > found.distance(other)
                            || (distances[own] == found.distance(other) && ids[own] > found.id(other)));
            ids[own + other + 1] = ownIsLater ? ids[own] : found.id(other);
            distances[own + other + 1] = ownIsLater ? distances[own] : found.distance(other);
            hits[own + other + 1] = ownIsLater ? hits[own] : Hit.ofPart(layer, ClosestRun.ordinal(found.run(other)));
            own -= ownIsLater ? 1 : 0;
            other -= ownIsLater ? 0 : 1;
        }
        size = Math.min(k, all);
    }
}
