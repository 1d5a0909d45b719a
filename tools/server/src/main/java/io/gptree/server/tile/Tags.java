package io.gptree.server.tile;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueRow;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import io.gptree.reader.GpTree;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/** The properties of a layer's features. Each is two numbers, for a key and a value that the layer's tables hold once. A tile has no nulls. */
final class Tags {
    /** One value must not crowd out every feature. */
    private static final int MAX_VALUE = 100_000;

    /** Of more fields than this a feature mostly has few, and it is quicker to ask it for those than for each. */
    private static final int MOST_COLUMNS = 32;

    private static final int NONE = -1;

    private final Protobuf tables;
    private final String idProperty;
    private final boolean hasKeys;

    /** Null if features are read as rows. */
    private final Column @Nullable [] columns;

    private final Map<String, Integer> keys = new HashMap<>();
    private final Map<Object, Integer> values = new HashMap<>();
    private final Long2LongHashMap integers = new Long2LongHashMap(1024, 0.5f, NONE);
    private final Protobuf tags = new Protobuf();
    private final Protobuf scratch = new Protobuf();
    private boolean hasDroppedValue;

    /** A field, and the number of its key once it has one. */
    private static final class Column {
        final Field field;
        final FieldType.Kind kind;
        int key = NONE;

        /** The last integer, and its number. Neighbours mostly agree. */
        long integer;

        int number = NONE;

        Column(Field field) {
            this.field = field;
            this.kind = field.type().map(FieldType::kind).orElse(FieldType.Kind.JSON);
        }
    }

    Tags(Tiler.Source source, Protobuf tables) {
        GpTree index = source.index();
        List<Field> fields = source.fields() == null && index.fields().size() <= MOST_COLUMNS
                ? index.fields().stream().map(index::field).toList()
                : source.fields();
        this.tables = tables;
        this.idProperty = source.idProperty();
        this.hasKeys = index.hasKeys();
        this.columns = fields == null ? null : fields.stream().map(Column::new).toArray(Column[]::new);
    }

    /** Negative if a tile cannot hold it, and it is a property instead. */
    long idOf(FeatureCursor feature) {
        return hasKeys ? NONE : feature.id();
    }

    boolean hasDroppedValue() {
        return hasDroppedValue;
    }

    /** The result is good until the next call. */
    Protobuf of(FeatureCursor feature) {
        tags.clear();
        if (idOf(feature) < 0) {
            add(idProperty, hasKeys ? feature.key() : (Object) feature.id());
        }
        if (columns == null) {
            ValueRow row = ValueRow.of(feature.properties());
            for (int place = 0; place < row.size(); place++) {
                add(row.name(place), row.value(place));
            }
        } else {
            for (Column column : columns) {
                add(column, feature);
            }
        }
        return tags;
    }

    private void add(String name, @Nullable Object given) {
        int value = numberOf(given);
        if (value != NONE) {
            tags.varints(keyOf(name), value);
        }
    }

    /** The typed getters decode a field for many features at once. */
    private void add(Column column, FeatureCursor feature) {
        Field field = column.field;
        if (feature.isNull(field)) {
            return;
        }
        int value =
                switch (column.kind) {
                    case INTEGER -> numberOfInteger(feature.getLong(field), column);
                    case DOUBLE -> numberOf(feature.getDouble(field));
                    case TEXT -> numberOf(feature.getString(field));
                    default -> numberOf(feature.property(field));
                };
        if (value != NONE) {
            column.key = column.key == NONE ? keyOf(field.name()) : column.key;
            tags.varints(column.key, value);
        }
    }

    private int keyOf(String name) {
        Integer known = keys.putIfAbsent(name, keys.size());
        if (known != null) {
            return known;
        }
        tables.text(3, name);
        return keys.size() - 1;
    }

    private int numberOfInteger(long integer, Column column) {
        if (column.number == NONE || column.integer != integer) {
            column.integer = integer;
            column.number = numberOfInteger(integer);
        }
        return column.number;
    }

    private int numberOfInteger(long integer) {
        int next = valueCount();
        int known = (int) integers.putIfAbsent(integer, next);
        if (known != NONE) {
            return known;
        }
        tables.message(4, scratch.clear().number(6, Protobuf.zigzag(integer)));
        return next;
    }

    /** NONE for one that is left out. */
    private int numberOf(@Nullable Object given) {
        int size = given instanceof String text ? text.length() : given instanceof byte[] binary ? binary.length : 0;
        hasDroppedValue |= size > MAX_VALUE;
        if (given == null || size > MAX_VALUE) {
            return NONE;
        } else if (given instanceof Long integer) {
            return numberOfInteger(integer);
        }
        Object value = given instanceof byte[] binary ? HexFormat.of().formatHex(binary) : given;
        Integer number = values.get(value);
        if (number == null) {
            number = valueCount();
            values.put(value, number);
            tables.message(4, encode(value));
        }
        return number;
    }

    private int valueCount() {
        return values.size() + integers.size();
    }

    private Protobuf encode(Object value) {
        scratch.clear();
        if (value instanceof Double real) {
            return scratch.real(3, real);
        }
        return value instanceof Boolean flag ? scratch.number(7, flag ? 1 : 0) : scratch.text(1, value.toString());
    }
}
