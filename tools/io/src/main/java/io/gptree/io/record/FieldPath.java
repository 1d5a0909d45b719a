package io.gptree.io.record;

import io.gptree.io.text.Columns;
import io.gptree.io.text.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A name that leads into a field of JSON, as names.primary does. */
public record FieldPath(String field, String rest) {
    /** Null unless the name is no field's own, and starts with one's. */
    public static @Nullable FieldPath of(String name, List<String> fields) {
        for (int dot = name.lastIndexOf('.');
                dot > 0 && Columns.find(name, fields) < 0;
                dot = name.lastIndexOf('.', dot - 1)) {
            int field = Columns.find(name.substring(0, dot), fields);
            if (field >= 0) {
                return new FieldPath(fields.get(field), name.substring(dot + 1));
            }
        }
        return null;
    }

    /** Takes the field's value. Null if it has no such member. */
    public @Nullable Object in(@Nullable Object value, Runnable ifNested) {
        return value instanceof String json ? Json.at(json, rest, ifNested) : null;
    }
}
