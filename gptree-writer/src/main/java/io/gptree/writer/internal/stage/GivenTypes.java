package io.gptree.writer.internal.stage;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Notation;
import io.gptree.format.value.Widening;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The types that the writer was told of. */
public final class GivenTypes {
    private record Suggestion(@Nullable FieldType type, long values) {
        Suggestion and(Suggestion other) {
            return new Suggestion(
                    type == null || other.type == null ? null : Widening.of(type, other.type), values + other.values);
        }
    }

    private final Map<String, Optional<FieldType>> inherited = new HashMap<>();
    private final Map<String, FieldType> set = new HashMap<>();
    private final Map<String, Suggestion> suggested = new HashMap<>();

    public void set(String field, FieldType type) {
        set.put(field, type);
    }

    public void suggest(String field, FieldType type, long values) {
        suggested.merge(field, new Suggestion(type, values), Suggestion::and);
    }

    /** For a patch: the field has this type in the index, or is of several there. */
    void inherit(String field, @Nullable FieldType type) {
        inherited.put(field, Optional.ofNullable(type));
    }

    /** For a field with so many values, which on their own would have the type that is shown. */
    @Nullable
    public FieldType of(String field, long values, @Nullable FieldType shown) {
        if (inherited.containsKey(field)) {
            FieldType next = told(field, shown);
            return inherited
                    .get(field)
                    .map(old -> next == null ? old : Objects.requireNonNullElse(Widening.ofChanged(old, next), old))
                    .orElse(null);
        }
        Suggestion suggestion = suggested.get(field);
        FieldType given =
                set.getOrDefault(field, suggestion != null && suggestion.values == values ? suggestion.type : null);
        return given != null ? given : shown;
    }

    private @Nullable FieldType told(String field, @Nullable FieldType otherwise) {
        Suggestion suggestion = suggested.get(field);
        return set.getOrDefault(field, suggestion != null && suggestion.type != null ? suggestion.type : otherwise);
    }

    /** How a field of this type reads its texts. Changes may have come with another decimal mark or order of dates than the index did. */
    public FieldType readingOf(String field, FieldType type) {
        FieldType told = inherited.containsKey(field) ? told(field, null) : null;
        return told != null && Widening.areAkin(type, told) ? type.in(told.notation()) : type;
    }

    /** A spelling in another notation than its field's would be misread when the index is built again, and so is not kept. */
    public boolean keepsNotation(String field) {
        return inherited
                .getOrDefault(field, Optional.empty())
                .map(old -> {
                    Notation read = readingOf(field, old).notation();
                    return read == old.notation()
                            || (old.kind().isNumber() && read != Notation.COMMA && old.notation() != Notation.COMMA);
                })
                .orElse(true);
    }
}
