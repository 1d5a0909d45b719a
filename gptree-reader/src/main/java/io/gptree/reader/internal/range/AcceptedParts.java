package io.gptree.reader.internal.range;

import io.gptree.format.internal.tree.Cursor;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.SearchContext;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** The parts that a range walk has accepted. It can meet a part in several leaves, and passes each on once. */
final class AcceptedParts implements IntConsumer, IntPredicate {
    /** Where repeats do no harm, remembering only saves time, and is not worth more memory than this. */
    private static final int MAX_OPTIONAL_WORDS = 1 << 12;

    private static final int TOUCHED_REPLICAS = 1 << 10;

    private final SearchContext context;
    /** The parts accepted one by one that could be met again. */
    private final OrdinalSet accepted = new OrdinalSet();
    /** Those accepted away from home. They wait for the end, when it is known whether a subtree has given them too. */
    private int[] replicas = new int[32];

    private int replicaCount;
    /** The first and end ordinals of the subtrees inside the zone, ascending. */
    private int[] subtrees = new int[32];

    private int subtreesLength;
    /** Whether another walk may come over the same cells, so that every part must be remembered. */
    private boolean manyWalks;

    @SuppressWarnings("NullAway.Init") // Set by start.
    private Hits hits;

    AcceptedParts(SearchContext context) {
        this.context = context;
    }

    void start(Hits into, boolean inManyWalks) {
        manyWalks = inManyWalks;
        hits = into;
        accepted.clear();
        replicaCount = 0;
        subtreesLength = 0;
    }

    boolean isStopped() {
        return hits.isStopped();
    }

    /** Whether a part has been accepted, or fails the filter. */
    boolean isSettled(int ordinal) {
        return accepted.contains(ordinal) || !context.filter.passes(ordinal);
    }

    /** As {@link #isSettled}. */
    @Override
    public boolean test(int ordinal) {
        return isSettled(ordinal);
    }

    /** Takes a part that was found away from its home. */
    @Override
    public void accept(int ordinal) {
        if (manyWalks || hits.takesRepeats()) {
            addHome(ordinal);
        } else if (context.filter.passes(ordinal) && accepted.add(ordinal)) {
            if (replicaCount == replicas.length) {
                replicas = Arrays.copyOf(replicas, 2 * replicaCount);
            }
            replicas[replicaCount++] = ordinal;
        }
    }

    void addHome(int ordinal) {
        if (context.filter.passes(ordinal) && (mayForget() || accepted.add(ordinal))) {
            hits.take(ordinal);
        }
    }

    private boolean mayForget() {
        return accepted.words() >= MAX_OPTIONAL_WORDS && hits.takesRepeats();
    }

    /** Takes some of the 64 parts from an ordinal on, at their home. Nothing else lists the points of a point leaf. */
    void addHomes(int first, long parts, boolean arePoints) {
        long passed = context.filter.passingAny(first, parts);
        boolean remember = manyWalks || !arePoints;
        addWord(first & -Long.SIZE, passed << first, remember);
        addWord((first & -Long.SIZE) + Long.SIZE, passed >>> 1 >>> ~first, remember);
    }

    private void addWord(int base, long parts, boolean remember) {
        if (parts != 0) {
            hits.takeWord(base, remember && !mayForget() ? accepted.addWord(base, parts) : parts);
        }
    }

    /** Takes the parts at home in a cell inside the zone. */
    void addSubtree(Cursor cell) {
        int first = cell.firstHome();
        int end = cell.endHome();
        context.traceSubtree(first, end);
        if (manyWalks) {
            for (int next = context.filter.nextMarked(first, end);
                    next < end && !isStopped();
                    next = context.filter.nextMarked((next | Long.SIZE - 1) + 1, end)) {
                addWord(next & -Long.SIZE, context.filter.passingFrom(next, end), true);
            }
            return;
        }
        int previousEnd = subtreesLength == 0 ? -1 : subtrees[subtreesLength - 1];
        if (first < previousEnd) {
            throw cell.corrupt("the ordinals are out of order");
        } else if (first == previousEnd) {
            subtrees[subtreesLength - 1] = end;
        } else {
            if (subtreesLength == subtrees.length) {
                subtrees = Arrays.copyOf(subtrees, 2 * subtreesLength);
            }
            subtrees[subtreesLength++] = first;
            subtrees[subtreesLength++] = end;
        }
        hits.acceptAll(first, end);
    }

    void finish() {
        for (int i = 0; i < Math.min(replicaCount, TOUCHED_REPLICAS); i++) {
            context.touched += context.parts.touchId(replicas[i]);
        }
        for (int i = 0; i < replicaCount && !hits.isStopped(); i++) {
            // Firsts stand at even places and ends at odd ones, and no two are equal.
            int place = Arrays.binarySearch(subtrees, 0, subtreesLength, replicas[i]);
            if (((place >= 0 ? place : ~place - 1) & 1) != 0) {
                hits.take(replicas[i]);
            }
        }
    }
}
