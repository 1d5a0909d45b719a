package io.gptree.reader.internal.nearest;

import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.metric.Metric;

/**
 * The k best features so far, by reduced distance and then id. However many tie, it holds k. A feature may be offered again and again,
 * for each of its runs, and keeps its least reduced distance, with the {@link ClosestRun} of that.
 */
public abstract class NearestList {
    int k;
    int size;

    /** Unless features may come again, none need be looked for. */
    boolean repeats;

    double[] reducedDistances;
    long[] ids;
    long[] runs;

    /** Whether a run that only ties with its feature's best still matters, because the run is wanted. */
    boolean keepsRuns;

    private double worstReduced;
    private long worstId;

    NearestList(int capacity) {
        reducedDistances = new double[capacity];
        ids = new long[capacity];
        runs = new long[capacity];
    }

    final void start(int wanted, double maxReduced, boolean mayRepeat, boolean withRuns) {
        k = wanted;
        repeats = mayRepeat;
        keepsRuns = withRuns;
        size = 0;
        setWorst(maxReduced, Long.MAX_VALUE);
        clear();
    }

    /** No greater reduced distance can enter. */
    final double limit() {
        return worstReduced;
    }

    /** For a list that is not full. */
    final void setLimit(double maxReduced) {
        worstReduced = maxReduced;
    }

    /** No greater reduced distance of this feature would change anything. Negative if none would. */
    final double limitOf(long id) {
        int own = find(id);
        return own >= 0
                ? (keepsRuns ? reducedDistances[own] : Math.nextDown(reducedDistances[own]))
                : id > worstId ? Math.nextDown(worstReduced) : worstReduced;
    }

    final void offer(double reduced, long id, long run) {
        if (reduced < worstReduced || (reduced == worstReduced && id <= worstId)) {
            int own = repeats ? find(id) : -1;
            if (own < 0
                    || reduced < reducedDistances[own]
                    || (reduced == reducedDistances[own] && Long.compareUnsigned(run, runs[own]) < 0)) {
                insert(own, reduced, id, run);
            }
        }
    }

    /** Ends the search: turns the reduced distances into distances, and puts the features in order. */
    final NearestList finish(Metric metric, Deadline deadline) {
        sort(deadline);
        for (int i = 0; i < size; i++) {
            double distance = metric.toDistance(reducedDistances[i]);
            long id = ids[i];
            long run = runs[i];
            int hole = i;
            // Two reduced distances can give one distance, and the ids then decide.
            for (; hole > 0 && reducedDistances[hole - 1] >= distance && ids[hole - 1] > id; hole--) {
                put(hole, reducedDistances[hole - 1], ids[hole - 1], runs[hole - 1]);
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
        return reducedDistances[rank];
    }

    public final long run(int rank) {
        return runs[rank];
    }

    /** To be called whenever a full list has changed. */
    final void setWorst(double reduced, long id) {
        worstReduced = reduced;
        worstId = id;
    }

    final void put(int at, double reduced, long id, long run) {
        reducedDistances[at] = reduced;
        ids[at] = id;
        runs[at] = run;
    }

    final boolean isBefore(double reduced, long id, int at) {
        return reduced < reducedDistances[at] || (reduced == reducedDistances[at] && id < ids[at]);
    }

    abstract void clear();

    /** Where a feature is in the arrays, or -1. */
    abstract int find(long id);

    /** For a feature that is better than it was at {@code own}, or if that is -1, beats the worst or has room. */
    abstract void insert(int own, double reduced, long id, long run);

    abstract void sort(Deadline deadline);
}
