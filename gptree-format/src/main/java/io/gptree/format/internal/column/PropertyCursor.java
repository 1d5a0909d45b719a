package io.gptree.format.internal.column;

import org.jspecify.annotations.Nullable;

/** Stands on one property of one feature, and reads it where it lies. Serves one thread. The defaults are for version 1, which has no codes. */
public interface PropertyCursor {
    /** In place of the handle of a value that a feature lacks. */
    long ABSENT = -1;

    PropertyCursor moveTo(long row, int field);

    /** A number by which to come back to this value, as the keys of an indexed field do. */
    long handle();

    PropertyCursor moveToHandle(long handle, int field);

    /** Of the value's form, by which a field's cells fall into kinds, or -1. */
    default int code() {
        return -1;
    }

    default long number() {
        return 0;
    }

    /** Whether all cells of this code have this value. */
    default boolean isConstant() {
        return false;
    }

    /** Whether cells of this code have values that never fall as their numbers rise. */
    default boolean isOrdered() {
        return false;
    }

    /** Stands on a made-up cell, of this code and another number. */
    default PropertyCursor withNumber(long number) {
        return this;
    }

    Scalar read(Scalar into);

    /** Puts the cells of some of the rows at their places. */
    void gather(long[] rows, int from, int to, int field, CellBatch into);

    /** Null where the feature lacks the field. */
    @Nullable
    Object value();

    /** Puts at its place the code and the number of each of some of the 64 parts from a multiple of 64 on. A code may be left as -1. */
    void survey(int base, long parts, int field, int[] codes, long[] numbers);

    /** Whether a part's values lie with those of its neighbours. */
    default boolean isInTreeOrder() {
        return false;
    }
}
