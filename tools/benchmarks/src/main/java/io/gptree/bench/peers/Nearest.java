package io.gptree.bench.peers;

import io.gptree.reader.Neighbor;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** The k nearest of the features that it has been offered. */
public final class Nearest {
    private final PriorityQueue<Neighbor> best =
            new PriorityQueue<>(Comparator.comparingDouble(Neighbor::distance).reversed());
    private final int k;

    public Nearest(int k) {
        this.k = k;
    }

    /** By brute force, from the distance of each id. Of equals, the lower id wins. */
    public static long[] among(double[] distances, int k) {
        Nearest nearest = new Nearest(k);
        IntStream.range(0, distances.length).forEach(id -> nearest.offer(id, distances[id]));
        return IntStream.range(0, distances.length)
                .filter(id -> distances[id] <= nearest.reach())
                .boxed()
                .sorted(Comparator.comparingDouble(id -> distances[id]))
                .limit(k)
                .mapToLong(id -> id)
                .toArray();
    }

    public void offer(long id, double distance) {
        if (distance < reach()) {
            best.add(new Neighbor(id, distance));
        }
        if (best.size() > k) {
            best.remove();
        }
    }

    /** The k-th distance, which is infinite until there are k. */
    public double reach() {
        return best.size() < k ? Double.POSITIVE_INFINITY : best.element().distance();
    }

    public long[] ids() {
        return best.stream().mapToLong(Neighbor::id).toArray();
    }
}
