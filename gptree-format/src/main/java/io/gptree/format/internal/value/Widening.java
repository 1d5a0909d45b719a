package io.gptree.format.internal.value;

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
            return new FieldType(a.kind().compareTo(b.kind()) > 0 ? a.kind() : b.kind(), a.notation(), 0, scale);
        } else if (a.kind() == Kind.DECIMAL && b.kind() == Kind.DECIMAL) {
            int precision = scale + Math.max(a.precision() - a.scale(), b.precision() - b.scale());
            return precision > MAX_PRECISION ? null : new FieldType(Kind.DECIMAL, a.notation(), precision, scale);
        }
        return a.kind().isNumber() && b.kind().isNumber()
                ? FieldType.of(Kind.DOUBLE).in(a.notation())
                : null;
    }
}
