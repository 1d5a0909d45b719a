package io.gptree.io.index;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.geometry.GeometryText;
import io.gptree.io.record.FieldPath;
import io.gptree.io.record.Schema;
import io.gptree.io.text.Columns;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The ids and properties of an index's features, as they were written, with their types. */
public final class StoredFields {
    /** Stands for the geometry, unless a field has this name. */
    public static final String WKT = "wkt";

    public final GpTree index;
    public final boolean hasKeys;
    private final Map<String, @Nullable FieldType> fields = new LinkedHashMap<>();
    private final Map<String, FieldType> types = new HashMap<>();
    private final Map<String, Field> handles = new HashMap<>();

    public StoredFields(GpTree index) {
        this.index = index;
        this.hasKeys = index.hasKeys();
        index.fields().forEach(field -> handles.put(field, index.field(field)));
        handles.forEach((name, field) -> field.type().ifPresent(type -> types.put(name, type)));
        index.fields().forEach(field -> fields.put(field, types.get(field)));
    }

    Map<String, FieldType> types() {
        return types;
    }

    /** Throws {@link IllegalArgumentException} if the filter cannot be used here, and warns if it may be a mistake. */
    @SuppressWarnings("ReturnValueIgnored")
    public void check(Filter filter, Consumer<String> warn) {
        filter.forRows(fields, warn);
    }

    /** The index's own spelling of a field, of a path into one, or of {@link #WKT}. Null if it is none of those. */
    public @Nullable String find(String name) {
        int field = Columns.find(name, index.fields());
        FieldPath path = FieldPath.of(name, index.fields());
        if (field >= 0) {
            return index.fields().get(field);
        }
        FieldType outer = path == null ? null : types.get(path.field());
        boolean mayNest = outer == null || outer.kind() == FieldType.Kind.JSON || outer.kind() == FieldType.Kind.TEXT;
        return path != null && mayNest ? path.field() + "." + path.rest() : name.equalsIgnoreCase(WKT) ? WKT : null;
    }

    /** Takes what {@link #find} gave. */
    public Function<FeatureCursor, @Nullable Object> asWritten(String name) {
        Field field = handles.get(name);
        FieldPath path = field != null ? null : FieldPath.of(name, index.fields());
        if (path != null) {
            Field outer = index.field(path.field());
            return feature -> path.in(feature.property(outer), () -> {});
        }
        return field != null
                ? feature -> feature.propertyAsWritten(field)
                : feature -> GeometryText.wkt(feature.geometry());
    }

    public boolean isStored(String name) {
        return fields.containsKey(name);
    }

    public Schema.Column idColumn(String name) {
        return Schema.Column.of(name, hasKeys ? FieldType.Kind.TEXT : FieldType.Kind.INTEGER);
    }

    public Schema.Column column(String field) {
        return new Schema.Column(field, types.get(field));
    }

    public ValueBatch putId(String column, FeatureCursor feature, ValueBatch row) {
        return hasKeys ? row.put(column, feature.key()) : row.putLong(column, feature.id());
    }

    /** What a feature is known by: its key, or else its id. */
    public Object shownId(FeatureCursor feature) {
        return hasKeys ? feature.key() : (Object) feature.id();
    }

    /** A feature's properties, with the texts that they were read from in place of the values. */
    static ValueRow asWritten(FeatureCursor feature, ValueBatch values) {
        ValueRow row = ValueRow.of(feature.properties());
        for (int place = 0; place < row.size(); place++) {
            if (row.hasSpelling(place)) {
                values.put(row.name(place), row.asWritten(place));
            } else {
                values.copy(row.name(place), row, place);
            }
        }
        return values.endRow();
    }

    /** For a caller that knows only an id. */
    public <T> T read(long id, Function<FeatureCursor, T> reading) {
        try (FeatureCursor feature = index.features(id)) {
            feature.next();
            return reading.apply(feature);
        }
    }
}
