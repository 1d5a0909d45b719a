package io.gptree.reader.internal.search;

import java.util.function.IntConsumer;

/** Takes the parts that a search finds, if they pass the filter. Each may come once only, unless {@link #takesRepeats}. */
public abstract class Hits implements IntConsumer {
    protected final SearchContext context;

    protected Hits(SearchContext context) {
        this.context = context;
    }

    @Override
    public final void accept(int ordinal) {
        if (context.filter.passes(ordinal)) {
            take(ordinal);
        }
    }

    public void acceptAll(int first, int end) {
        for (int next = context.filter.nextMarked(first, end);
                next < end && !isStopped();
                next = context.filter.nextMarked((next | Long.SIZE - 1) + 1, end)) {
            takeWord(next & -Long.SIZE, context.filter.passingFrom(next, end));
        }
    }

    /** Takes some of the 64 parts from a multiple of 64 on, which have passed the filter. */
    public void takeWord(int base, long parts) {
        for (long left = parts; left != 0; left &= left - 1) {
            take(base + Long.numberOfTrailingZeros(left));
        }
    }

    /** Takes a part that has passed the filter. */
    public abstract void take(int ordinal);

    /** Whether a part may come any number of times, so that nobody need remember it. */
    public abstract boolean takesRepeats();

    /** Every loop of a search asks this, so it also ticks the deadline. */
    public boolean isStopped() {
        context.deadline.tick();
        return false;
    }
}
