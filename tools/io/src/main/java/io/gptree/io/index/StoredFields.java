package io.gptree.io.index;

import io.gptree.format.FieldType;
import io.gptree.io.record.Schema;
import io.gptree.reader.GpTree;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The ids and properties of an index's features, as they were written, with their types. */
public final class StoredFields {
    private final GpTree index;
    private final boolean hasKeys;
    private final Map<String, FieldType> types = new HashMap<>();

    public StoredFields(GpTree index) {
        this.index = index;
        this.hasKeys = index.hasKeys();
        index.fields().forEach(field -> index.fieldType(field).ifPresent(type -> types.put(field, type)));
    }

    Map<String, FieldType> types() {
        return types;
    }

    public Schema.Column idColumn(String name) {
        return Schema.Column.of(name, hasKeys ? FieldType.Kind.TEXT : FieldType.Kind.INTEGER);
    }

    public Schema.Column column(String field) {
        return new Schema.Column(field, types.get(field));
    }

    /** What a feature is known by: its key, or else its id. */
    public Object shownId(long id) {
        return hasKeys ? index.key(id) : (Object) id;
    }

    public Map<String, @Nullable Object> properties(long id) {
        Map<String, @Nullable Object> properties = new LinkedHashMap<>(index.properties(id));
        properties.replaceAll((field, value) -> {
            FieldType type = types.get(field);
            return type == null || type.kind() == FieldType.Kind.TEXT ? value : index.propertyAsWritten(id, field);
        });
        return properties;
    }
}
