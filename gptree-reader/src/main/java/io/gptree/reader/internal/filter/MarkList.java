package io.gptree.reader.internal.filter;

import io.gptree.format.internal.tree.Marks;
import java.util.function.LongUnaryOperator;

/** Ascending marks, searched outwards from the last place, since a walk asks about neighbouring cells in turn. */
final class MarkList {
    private final LongUnaryOperator markAt;
    private final long first;
    private final long end;
    private long place;

    MarkList(LongUnaryOperator markAt, long first, long end) {
        this.markAt = markAt;
        this.first = first;
        this.end = end;
        this.place = first;
    }

    /** The first that is not below a mark, or {@link Marks#NONE}. */
    long next(long mark) {
        // The answer's place is above low, and at most high.
        long low = place - 1;
        long high = place;
        for (long step = 1; high < end && markAt.applyAsLong(high) < mark; step *= 4) {
            low = high;
            high = Math.min(end, high + step);
        }
        for (long step = 1; low >= first && markAt.applyAsLong(low) >= mark; step *= 4) {
            high = low;
            low = Math.max(first - 1, low - step);
        }
        while (high - low > 1) {
            long middle = (low + high) >> 1;
            if (markAt.applyAsLong(middle) < mark) {
                low = middle;
            } else {
                high = middle;
            }
        }
        place = high;
        return high < end ? Math.max(mark, markAt.applyAsLong(high)) : Marks.NONE;
    }
}
