package io.gptree.reader.internal;

import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.filter.Junction;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What any kind of query may have beside its geometry.
 *
 * @param toEdges whether a stored polygon counts as its rings alone
 * @param snaps whether a cursor has the closest points
 */
public record QueryOptions(
        @Nullable Condition filter, @Nullable LongPredicate ids, long timeoutNanos, boolean toEdges, boolean snaps) {
    public static final QueryOptions NONE = new QueryOptions(null, null, Deadline.NONE, false, false);

    public QueryOptions and(Condition more) {
        return new QueryOptions(
                filter == null ? more : Junction.of(true, List.of(filter, more)), ids, timeoutNanos, toEdges, snaps);
    }

    public QueryOptions and(LongPredicate more) {
        return new QueryOptions(filter, ids == null ? more : ids.and(more), timeoutNanos, toEdges, snaps);
    }

    public QueryOptions within(Duration timeout) {
        if (timeout.isNegative()) {
            throw new IllegalArgumentException("the timeout must be 0 or more, not " + timeout);
        }
        return new QueryOptions(filter, ids, TimeUnit.NANOSECONDS.convert(timeout), toEdges, snaps);
    }

    public QueryOptions measuringToEdges() {
        return new QueryOptions(filter, ids, timeoutNanos, true, snaps);
    }

    public QueryOptions snapping() {
        return new QueryOptions(filter, ids, timeoutNanos, toEdges, true);
    }
}
