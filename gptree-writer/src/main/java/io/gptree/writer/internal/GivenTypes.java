package io.gptree.writer.internal;

import io.gptree.format.FieldType;
import io.gptree.format.internal.value.Widening;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The types that the writer was told of. */
final class GivenTypes {
    private record Suggestion(@Nullable FieldType type, long values) {
        Suggestion and(Suggestion other) {
            return new Suggestion(
                    type == null || other.type == null ? null : Widening.of(type, other.type), values + other.values);
        }
    }

    private final Map<String, FieldType> set = new HashMap<>();
    private final Map<String, Suggestion> suggested = new HashMap<>();

    void set(String field, FieldType type) {
        set.put(field, type);
    }

    void suggest(String field, FieldType type, long values) {
        suggested.merge(field, new Suggestion(type, values), Suggestion::and);
    }

    /** For a field with so many values. Null if its values must decide. */
    @Nullable
    FieldType of(String field, long values) {
        Suggestion suggestion = suggested.get(field);
        return set.getOrDefault(field, suggestion != null && suggestion.values == values ? suggestion.type : null);
    }
}
