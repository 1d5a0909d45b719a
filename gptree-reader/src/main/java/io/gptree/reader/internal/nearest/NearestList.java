package io.gptree.reader.internal.nearest;

import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.metric.Metric;

/**
 * The k best features so far, by key and then id. However many tie, it holds k. A feature may be offered again and again,
 * for each of its runs, and keeps its least key, with the {@link ClosestRun} of that.
 */
public abstract class NearestList {
    int k;
    int size;

    /** Unless features may come again, none need be looked for. */
    boolean repeats;

    double[] keys;
    long[] ids;
    long[] runs;

    /** Whether a run that only ties with its feature's best still matters, because the run is wanted. */
    boolean keepsRuns;

    private double worstKey;
    private long worstId;

    NearestList(int capacity) {
        keys = new double[capacity];
        ids = new long[capacity];
        runs = new long[capacity];
    }

    final void start(int wanted, double maxKey, boolean mayRepeat, boolean withRuns) {
        k = wanted;
        repeats = mayRepeat;
        keepsRuns = withRuns;
        size = 0;
        setWorst(maxKey, Long.MAX_VALUE);
        clear();
    }

    final boolean isFull() {
        return size == k;
    }

    /** No greater key can enter. */
    final double limit() {
        return worstKey;
    }

    /** For a list that is not full. */
    final void setLimit(double maxKey) {
        worstKey = maxKey;
    }

    /** No greater key of this feature would change anything. Negative if none would. */
    final double limitOf(long id) {
        int own = find(id);
        return own >= 0
                ? (keepsRuns ? keys[own] : Math.nextDown(keys[own]))
                : id > worstId ? Math.nextDown(worstKey) : worstKey;
    }

    final void offer(double key, long id, long run) {
        if (key < worstKey || (key == worstKey && id <= worstId)) {
            int own = repeats ? find(id) : -1;
            if (own < 0 || key < keys[own] || (key == keys[own] && Long.compareUnsigned(run, runs[own]) < 0)) {
                insert(own, key, id, run);
            }
        }
    }

    /** Ends the search: turns the keys into distances, and puts the features in order. */
    final NearestList finish(Metric metric, Deadline deadline) {
        sort(deadline);
        for (int i = 0; i < size; i++) {
            double distance = metric.toDistance(keys[i]);
            long id = ids[i];
            long run = runs[i];
            int hole = i;
            // Two keys can give one distance, and the ids then decide.
            for (; hole > 0 && keys[hole - 1] >= distance && ids[hole - 1] > id; hole--) {
                put(hole, keys[hole - 1], ids[hole - 1], runs[hole - 1]);
            }
            put(hole, distance, id, run);
        }
        return this;
    }

    public final int size() {
        return size;
    }

    /** Of a finished list, as are the next two. */
    public final long id(int rank) {
        return ids[rank];
    }

    public final double distance(int rank) {
        return keys[rank];
    }

    public final long run(int rank) {
        return runs[rank];
    }

    /** To be called whenever a full list has changed. */
    final void setWorst(double key, long id) {
        worstKey = key;
        worstId = id;
    }

    final void put(int at, double key, long id, long run) {
        keys[at] = key;
        ids[at] = id;
        runs[at] = run;
    }

    final boolean isBefore(double key, long id, int at) {
        return key < keys[at] || (key == keys[at] && id < ids[at]);
    }

    abstract void clear();

    /** Where a feature is in the arrays, or -1. */
    abstract int find(long id);

    /** For a feature that is better than it was at {@code own}, or if that is -1, beats the worst or has room. */
    abstract void insert(int own, double key, long id, long run);

    abstract void sort(Deadline deadline);
}
