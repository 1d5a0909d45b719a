package io.gptree.format.internal.column;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Keeps the strings of a file's dictionary as they are asked for, up to a bound. Threads share it, and at worst make one twice. */
final class Words {

    static final int MAX_BYTES = 512 << 10;

    /** What a string takes beside its characters. */
    private static final int OVERHEAD = 48;

    /** The texts that come first in a file have the lowest codes, and the frequent ones are among them. */
    private static final int MOST_OF_A_FIELD = 1 << 13;

    private static final String[] NONE = {};

    private final Map<Integer, @Nullable String[]> byField = new ConcurrentHashMap<>();
    private final AtomicInteger room = new AtomicInteger(MAX_BYTES);

    /** By code. It may be shorter than the field's forms. */
    @Nullable
    String[] of(int field, int forms) {
        @Nullable String[] known = byField.get(field);
        int length = Math.max(0, Math.min(forms, MOST_OF_A_FIELD));
        if (known == null && take(2 * OVERHEAD + Long.BYTES * length)) {
            known = new String[length];
            byField.put(field, known);
        }
        return known == null ? NONE : known;
    }

    void offer(@Nullable String[] ofField, int code, String text) {
        if (code < ofField.length && take(OVERHEAD + 2 * text.length())) {
            ofField[code] = text;
        }
    }

    private boolean take(int bytes) {
        return room.get() >= bytes && room.addAndGet(-bytes) >= 0;
    }
}
