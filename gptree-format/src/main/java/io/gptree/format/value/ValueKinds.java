package io.gptree.format.value;

import io.gptree.format.FieldType.Kind;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The kinds of the values that a field has shown, and so the narrowest that holds them all. */
public final class ValueKinds {

    private static final long MAX_EXACT = 1L << 53;

    private final Set<Kind> seen = EnumSet.noneOf(Kind.class);
    private boolean hasWideInteger;

    /** Null for what is no value of a property. */
    public static @Nullable Kind of(@Nullable Object value) {
        if (value instanceof String) {
            return Kind.TEXT;
        } else if (value instanceof Long
                || value instanceof Integer
                || value instanceof Short
                || value instanceof Byte) {
            return Kind.INTEGER;
        } else if (value instanceof Double || value instanceof Float) {
            return Kind.DOUBLE;
        }
        return value instanceof Boolean ? Kind.BOOLEAN : value instanceof byte[] ? Kind.BINARY : null;
    }

    /** Whether a field holds a value as it is, with no need to read it. */
    public static boolean holds(Kind field, Kind value) {
        return field == value
                || (field == Kind.DOUBLE && value == Kind.INTEGER)
                || (field == Kind.JSON && value != Kind.BINARY);
    }

    /** Whether a double tells it from its neighbours. */
    public static boolean fitsDouble(long integer) {
        return integer >= -MAX_EXACT && integer <= MAX_EXACT;
    }

    public void add(@Nullable Object value) {
        addKind(of(value));
        hasWideInteger |= value instanceof Long integer && !fitsDouble(integer);
    }

    public void addKind(@Nullable Kind kind) {
        if (kind != null) {
            seen.add(kind);
        }
    }

    public boolean areHeldBy(Kind field) {
        return seen.stream().allMatch(value -> holds(field, value));
    }

    /** Null if there are no values, or no one kind holds them. */
    public @Nullable Kind common() {
        return seen.stream().filter(this::areHeldBy).findFirst().orElse(null);
    }

    /** For a column whose values must all be converted to one kind: text, if another would lose something. */
    public Kind lossless() {
        Kind common = common();
        return common == null || (common == Kind.DOUBLE && hasWideInteger) ? Kind.TEXT : common;
    }
}
