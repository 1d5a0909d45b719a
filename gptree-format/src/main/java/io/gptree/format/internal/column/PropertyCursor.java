package io.gptree.format.internal.column;

import org.jspecify.annotations.Nullable;

/** Stands on one property of one feature, and reads it where it lies. Serves one thread. */
public interface PropertyCursor {
    /** In place of the handle of a value that a feature lacks. */
    long ABSENT = -1;

    PropertyCursor moveTo(long row, int field);

    /** A number by which to come back to this value, as the keys of an indexed field do. */
    long handle();

    PropertyCursor moveToHandle(long handle, int field);

    /** A small number that in this field stands for this value alone, or -1. A test of one need not be made again. */
    int constant();

    Scalar read(Scalar into);

    /** Null where the feature lacks the field. */
    @Nullable
    Object value();

    /** Brings the values of some parts into the cache, so that the misses overlap. */
    default void touch(int firstOrdinal, int count) {}
}
