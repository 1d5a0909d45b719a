package io.gptree.io.stream;

import io.gptree.io.record.RawRecord;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import java.util.function.Consumer;

/** Stops at the first bad record or, with --skip-invalid, counts them and shows the first few. */
public final class BadRecords {
    private static final int MAX_SHOWN = 5;

    private final boolean skip;
    private final Consumer<String> warn;
    private long count;

    public BadRecords(boolean skip, Consumer<String> warn) {
        this.skip = skip;
        this.warn = warn;
    }

    public void report(String input, RawRecord record, String reason) throws InputException {
        String message = input + ", " + record.place() + ": " + reason;
        if (!skip) {
            throw new InputException(message + " (" + Setting.SKIP_INVALID + " goes on without it)");
        }
        if (count++ < MAX_SHOWN) {
            warn.accept("skipped " + message);
        }
    }

    public long count() {
        return count;
    }
}
