package io.gptree.format.value;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kinds of the values that a field has shown, and so the narrowest that holds them all. */
public final class ValueKinds {

    private static final long MAX_EXACT = 1L << 53;

    private final Set<Kind> seen = EnumSet.noneOf(Kind.class);
    private boolean hasWideInteger;

    /** Whether there is a {@link TypedText}, and the type of all those, if they have one. */
    private boolean hasTyped;

    private @Nullable FieldType ofTyped;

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
        if (value instanceof TypedText typed) {
            ofTyped = !hasTyped ? typed.type() : ofTyped == null ? null : Widening.of(ofTyped, typed.type());
            hasTyped = true;
        }
        addKind(of(value));
        hasWideInteger |= value instanceof Long integer && !fitsDouble(integer);
    }

    public void add(ValueRow row, int place) {
        Tag tag = row.tag(place);
        if (tag == Tag.OTHER) {
            add(row.value(place));
        }
        addKind(tag.kind);
        hasWideInteger |= tag == Tag.INTEGER && !fitsDouble(row.number(place));
    }

    /** For those that have seen no {@link TypedText}. */
    public void addAll(ValueKinds other) {
        seen.addAll(other.seen);
        hasWideInteger |= other.hasWideInteger;
    }

    public void addKind(@Nullable Kind kind) {
        if (kind != null) {
            seen.add(kind);
        }
    }

    public boolean areHeldBy(Kind field) {
        return seen.stream().allMatch(value -> holds(field, value)) && (!hasTyped || holds(field, Kind.TEXT));
    }

    /** Null if there are no values, or no one type holds them. */
    public @Nullable FieldType common() {
        FieldType typed = ofTyped;
        if (typed != null && seen.stream().allMatch(value -> holds(typed.kind(), value))) {
            return typed;
        } else if (typed != null && typed.kind() == Kind.DECIMAL && seen.equals(Set.of(Kind.INTEGER))) {
            return Widening.of(typed, new FieldType(Kind.DECIMAL, typed.notation(), 19, 0));
        }
        return (hasTyped ? Stream.of(Kind.TEXT) : seen.stream())
                .filter(this::areHeldBy)
                .findFirst()
                .map(FieldType::of)
                .orElse(null);
    }

    /** For a column whose values must all be converted to one kind: text, if another would lose something. */
    public Kind lossless() {
        FieldType common = common();
        return common == null || (common.kind() == Kind.DOUBLE && hasWideInteger) ? Kind.TEXT : common.kind();
    }
}
