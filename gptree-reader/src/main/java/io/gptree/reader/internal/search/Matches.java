package io.gptree.reader.internal.search;

import io.gptree.reader.internal.filter.Screen;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.IntHashSet;

/** The parts that a range walk has accepted. It can meet a part in several leaves, and passes each on once. */
final class Matches implements IntConsumer, IntPredicate {
    /** Where repeats do no harm, remembering only saves time, and is not worth more memory than this. */
    private static final int MAX_OPTIONAL = 1 << 12;

    /** The parts accepted one by one that could be met again. */
    private final IntHashSet accepted = new IntHashSet();

    /** Those accepted away from home. They wait for the end, when it is known whether a subtree has given them too. */
    private final IntArrayList visitors = new IntArrayList();

    /** The first and end ordinals of the subtrees inside the zone, ascending. */
    private int[] subtrees = new int[32];

    private int subtreesLength;
    private boolean hadHeadStart;

    /** Whether another walk may come over the same cells, so that every part must be remembered. */
    private boolean manyWalks;

    private final Screen screen;
    private Hits hits;

    Matches(Hits hits, Screen screen) {
        this.hits = hits;
        this.screen = screen;
    }

    Matches start(Hits into, boolean inManyWalks) {
        manyWalks = inManyWalks;
        hits = into;
        accepted.clear();
        visitors.clear();
        return this;
    }

    /** Notes that the walk begins, after any parts that were found by other means. */
    void beginWalk() {
        hadHeadStart = !accepted.isEmpty();
        subtreesLength = 0;
    }

    boolean isStopped() {
        return hits.isStopped();
    }

    /** Whether a part has been accepted, or fails the screen. */
    boolean isSettled(int ordinal) {
        return accepted.contains(ordinal) || !screen.passes(ordinal);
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
        } else if (screen.passes(ordinal) && accepted.add(ordinal)) {
            visitors.addInt(ordinal);
        }
    }

    void addHome(int ordinal) {
        if (screen.passes(ordinal)
                && ((accepted.size() >= MAX_OPTIONAL && hits.takesRepeats()) || accepted.add(ordinal))) {
            hits.accept(ordinal);
        }
    }

    /** Takes a part that no other leaf lists. */
    void addConfined(int ordinal) {
        if (manyWalks) {
            addHome(ordinal);
        } else if (!hadHeadStart || !accepted.contains(ordinal)) {
            hits.accept(ordinal);
        }
    }

    /** Where the last subtree ended. The next may not start before that. */
    int endOfSubtrees() {
        return subtreesLength == 0 ? 0 : subtrees[subtreesLength - 1];
    }

    void addSubtree(int first, int end) {
        if (subtreesLength > 0 && first == endOfSubtrees()) {
            subtrees[subtreesLength - 1] = end;
        } else {
            if (subtreesLength == subtrees.length) {
                subtrees = Arrays.copyOf(subtrees, 2 * subtreesLength);
            }
            subtrees[subtreesLength++] = first;
            subtrees[subtreesLength++] = end;
        }
        if (!manyWalks) {
            hits.addAll(first, end);
            return;
        }
        for (int ordinal = screen.nextHome(first, end);
                ordinal < end && !isStopped();
                ordinal = screen.nextHome(ordinal + 1, end)) {
            addHome(ordinal);
        }
    }

    void finish() {
        for (int i = 0; i < visitors.size() && !hits.isStopped(); i++) {
            // Firsts stand at even places and ends at odd ones, and no two are equal.
            int place = Arrays.binarySearch(subtrees, 0, subtreesLength, visitors.getInt(i));
            if (((place >= 0 ? place : ~place - 1) & 1) != 0) {
                hits.accept(visitors.getInt(i));
            }
        }
    }

    long wordsHeld() {
        return 4L * accepted.capacity() + subtrees.length;
    }
}
