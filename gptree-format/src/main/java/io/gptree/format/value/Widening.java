package io.gptree.format.value;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import org.jspecify.annotations.Nullable;

/** Finds a type for a field that several inputs share. */
public final class Widening {
    private static final int MAX_PRECISION = FieldType.of(Kind.DECIMAL).precision();

    private Widening() {}

    /** One that reads the values of both as they do, or null if there is none. */
    public static @Nullable FieldType of(FieldType a, FieldType b) {
        if (a.equals(b) || a.notation() != b.notation()) {
            return a.equals(b) ? a : null;
        }
        int scale = Math.max(a.scale(), b.scale());
        if (a.kind().isTime() && b.kind().isTime()) {
            return new FieldType(of(a.kind(), b.kind()), a.notation(), 0, scale);
        } else if (a.kind() == Kind.DECIMAL && b.kind() == Kind.DECIMAL) {
            int precision = scale + Math.max(a.precision() - a.scale(), b.precision() - b.scale());
            return precision > MAX_PRECISION ? null : new FieldType(Kind.DECIMAL, a.notation(), precision, scale);
        }
        return a.kind().isNumber() && b.kind().isNumber()
                ? FieldType.of(Kind.DOUBLE).in(a.notation())
                : null;
    }

    /** Of two kinds of time, or of an integer and a double. */
    public static Kind of(Kind a, Kind b) {
        return a.compareTo(b) > 0 ? a : b;
    }

    /** What a patch makes of a field's type, or null if it cannot. It keeps its notation, and a decimal does not become a double. */
    public static @Nullable FieldType ofChanged(FieldType old, FieldType next) {
        return old.kind() == Kind.DECIMAL && next.kind() != Kind.DECIMAL
                ? null
                : of(old, areAkin(old, next) ? next.in(old.notation()) : next);
    }

    public static boolean areAkin(FieldType a, FieldType b) {
        return (a.kind().isNumber() && b.kind().isNumber())
                || (a.kind().isTime() && b.kind().isTime());
    }
}
