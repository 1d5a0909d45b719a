package io.gptree.format.internal.column;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The properties of a file's features, by their {@link Features rows}. */
public interface PropertyStore {
    PropertyCursor cursor();

    /** The values that a feature has, in a new map. */
    Map<String, @Nullable Object> getAll(long row, List<String> fields);
}
