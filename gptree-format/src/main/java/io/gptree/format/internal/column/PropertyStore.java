package io.gptree.format.internal.column;

import io.gptree.format.FieldType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The properties of a file's features, by their {@link Features rows}. */
public interface PropertyStore {
    PropertyCursor cursor();

    /** Null where the file records none. */
    default @Nullable FieldType typeOf(int field) {
        return null;
    }

    /** Yes only if no feature has a value there but null. */
    default boolean isAllNull(int field) {
        return false;
    }

    /** Whether any value of a field may have been given in another spelling. */
    default boolean hasSpelling(int field) {
        return false;
    }

    /** A value as it was given: the text that it was read from, if that is not its own. */
    default @Nullable Object asWritten(long row, int field) {
        return cursor().moveTo(row, field).value();
    }

    /** Takes the names of the fields. */
    RowCursor rows(List<String> fields);
}
