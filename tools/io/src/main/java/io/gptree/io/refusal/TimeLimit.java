package io.gptree.io.refusal;

import io.gptree.reader.Query;
import io.gptree.reader.QueryTimeoutException;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What is left of a query's timeout, from its arrival through the steps that come before the index is asked. Serves one thread. */
public final class TimeLimit {
    public static final TimeLimit NONE = new TimeLimit(null, 0);

    private final @Nullable Duration allowed;
    private long start;

    /** Takes null for no limit, and the start as {@link System#nanoTime} gave it. */
    public TimeLimit(@Nullable Duration allowed, long start) {
        this.allowed = allowed;
        this.start = start;
    }

    /** Throws {@link QueryTimeoutException} if nothing is left. */
    public void check() {
        if (allowed != null && System.nanoTime() - start >= allowed.toNanos()) {
            throw new QueryTimeoutException(allowed);
        }
    }

    public boolean isEndless() {
        return allowed == null;
    }

    /** Gives back the time since a moment, which went into something else. */
    public void excludeSince(long moment) {
        if (allowed != null) {
            start += System.nanoTime() - moment;
        }
    }

    public Duration left() {
        return allowed == null
                ? Duration.ofNanos(Long.MAX_VALUE)
                : Duration.ofNanos(Math.max(0, allowed.toNanos() - (System.nanoTime() - start)));
    }

    /** Runs a query in what is left. An error tells of the whole limit. */
    public <T> T run(Query query, Function<Query, T> asking) {
        try {
            return asking.apply(allowed == null ? query : query.timeout(left()));
        } catch (QueryTimeoutException e) {
            throw allowed == null ? e : new QueryTimeoutException(allowed);
        }
    }
}
