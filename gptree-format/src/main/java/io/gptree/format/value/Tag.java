package io.gptree.format.value;

import io.gptree.format.FieldType.Kind;
import org.jspecify.annotations.Nullable;

/** What a value of a {@link ValueRow} is, and so which of its accessors has it. */
public enum Tag {
    /** In a row of output: the feature lacks the field, which GeoJSON can tell from a null. */
    ABSENT(null),
    NULL(null),
    /** Its number is 0 or 1. */
    BOOLEAN(Kind.BOOLEAN),
    INTEGER(Kind.INTEGER),
    DOUBLE(Kind.DOUBLE),
    TEXT(Kind.TEXT),
    /** A text such as 2.50, which has been parsed. Its number is its digits, and its detail how many follow the point. */
    NUMERAL(Kind.TEXT),
    /** An ISO date or time, which has been parsed. Its number is its ticks, and its detail its {@link TimeLayout}. */
    TIME(Kind.TEXT),
    BINARY(Kind.BINARY),
    /** Any other object, such as a {@link TypedText}. */
    OTHER(null);

    private static final Tag[] ALL = values();

    /** That of the value's Java object. */
    public final @Nullable Kind kind;

    Tag(@Nullable Kind kind) {
        this.kind = kind;
    }

    /** With a detail of up to 24 bits, for memory and temporary files. */
    @SuppressWarnings("EnumOrdinal") // It never outlives the process.
    public int with(int detail) {
        return detail << Byte.SIZE | ordinal();
    }

    public static Tag of(int withDetail) {
        return ALL[withDetail & 0xFF];
    }

    public static int detailOf(int withDetail) {
        return withDetail >>> Byte.SIZE;
    }
}
