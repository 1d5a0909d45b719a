package io.gptree.reader;

import java.math.BigDecimal;
import java.time.Duration;

/** A query ran past its {@link Query#timeout}. The index is unharmed. */
public final class QueryTimeoutException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Takes the time that was allowed. */
    public QueryTimeoutException(Duration timeout) {
        super("the query ran past its timeout of "
                + BigDecimal.valueOf(timeout.toNanos(), 6).stripTrailingZeros().toPlainString() + " ms");
    }
}
