package io.gptree.reader.internal.deadline;

import io.gptree.reader.QueryTimeoutException;
import java.time.Duration;

/** Ends a query that has run too long. Loops tick it, and it looks at the clock now and then. */
public final class Deadline {
    public static final long NONE = Long.MAX_VALUE;

    private static final int TICKS_PER_LOOK = 32;

    private boolean armed;
    private long allowed;
    private long start;
    private int ticks;

    public void start(long nanos) {
        armed = nanos != NONE;
        if (armed) {
            allowed = nanos;
            start = System.nanoTime();
            ticks = 1;
        }
    }

    public void tick() {
        if (armed && --ticks <= 0) {
            look();
        }
    }

    /** For after a step that may have been long, as the caller's own code may be. */
    public void look() {
        ticks = TICKS_PER_LOOK;
        if (armed && System.nanoTime() - start >= allowed) {
            throw new QueryTimeoutException(Duration.ofNanos(allowed));
        }
    }
}
