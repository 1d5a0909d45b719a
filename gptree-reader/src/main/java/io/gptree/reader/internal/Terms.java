package io.gptree.reader.internal;

import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.filter.Deadline;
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
 */
public record Terms(@Nullable Condition filter, @Nullable LongPredicate ids, long timeoutNanos, boolean toEdges) {
    public static final Terms NONE = new Terms(null, null, Deadline.NONE, false);

    public Terms and(Condition more) {
        return new Terms(filter == null ? more : Junction.of(true, List.of(filter, more)), ids, timeoutNanos, toEdges);
    }

    public Terms and(LongPredicate more) {
        return new Terms(filter, ids == null ? more : ids.and(more), timeoutNanos, toEdges);
    }

    public Terms within(Duration timeout) {
        if (timeout.isNegative()) {
            throw new IllegalArgumentException("the timeout must be 0 or more, not " + timeout);
        }
        return new Terms(filter, ids, TimeUnit.NANOSECONDS.convert(timeout), toEdges);
    }

    public Terms measuringToEdges() {
        return new Terms(filter, ids, timeoutNanos, true);
    }
}
