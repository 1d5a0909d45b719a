package io.gptree.writer.internal.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.internal.column.ColumnEncoder;
import io.gptree.format.internal.column.FieldTypes;
import io.gptree.format.internal.storage.Sink;
import io.gptree.format.value.Spelling;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueKinds;
import io.gptree.writer.internal.stage.FeatureStage;
import io.gptree.writer.internal.stage.PropertyEncoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives the columns each staged value as its field's type. Where that is not how it was written, the {@link Spelling} goes to a field
 * of its own. The keys do too.
 */
final class TypedColumns {

    final ColumnEncoder columns;
    final int keyField;

    private final List<String> names;
    private final @Nullable FieldType[] types;

    /** As the types, but for how a text is read. */
    private final @Nullable FieldType[] readings;

    private final int[] spellings;
    private final TypedValue reader = new TypedValue();

    /** Fields ascend within a row, so these wait for its end. */
    private final List<Map.Entry<Integer, String>> patterns = new ArrayList<>();

    private byte @Nullable [] key;
    private long id;

    TypedColumns(FeatureStage stage, Sink index, Sink values, Sink rare) {
        this.names = stage.properties.fields();
        this.types = new FieldType[names.size()];
        this.readings = new FieldType[types.length];

        this.spellings = new int[types.length];
        long[] counts = Arrays.copyOf(stage.properties.counts(), 2 * types.length + 1);
        int next = types.length;
        for (int field = 0; field < types.length; field++) {
            ValueKinds kinds = stage.properties.kindsOf(field);
            FieldType type = stage.types.of(names.get(field), counts[field], kinds.common());
            types[field] = type;
            readings[field] = type == null ? null : stage.types.readingOf(names.get(field), type);

            boolean isRespelt = type != null
                    && type.kind() != Kind.TEXT
                    && !kinds.areHeldBy(type.kind())
                    && stage.types.keepsNotation(names.get(field));
            counts[next] = counts[field];
            spellings[field] = isRespelt ? next++ : FieldTypes.NONE;
        }
        counts[next] = stage.rowCount();
        this.keyField = stage.hasKeys ? next++ : FieldTypes.NONE;
        this.columns = new ColumnEncoder(Arrays.copyOf(counts, next), stage.rowCount(), index, values, rare);
    }

    /** Takes what {@link PropertyEncoder#encode} has staged, the id that the feature was given, and the one that it gets. */
    void putRow(ByteBuffer staged, long givenId, long finalId) throws IOException {
        id = givenId;
        key = keyField == FieldTypes.NONE ? null : Long.toString(givenId).getBytes(UTF_8);
        columns.startRow(finalId);
        while (staged.hasRemaining()) {
            int field = Short.toUnsignedInt(staged.getShort());
            Kind kind = PropertyEncoder.readKind(staged);
            if (field == PropertyEncoder.KEY) {
                byte[] given = bytes(staged);
                key = key == null ? null : given;
            } else if (kind == null) {
                columns.putNull(field);
            } else {
                putStaged(field, kind, staged);
            }
        }
        for (Map.Entry<Integer, String> pattern : patterns) {
            put(pattern.getKey(), pattern.getValue());
        }
        patterns.clear();
        if (key != null) {
            columns.putText(keyField, key, 0, key.length);
        }
    }

    private void putStaged(int field, Kind kind, ByteBuffer staged) throws IOException {
        FieldType reading = readings[field];
        if (kind == Kind.DECIMAL && reading != null && reading.notation() == FieldType.Notation.COMMA) {
            putRead(field, reading, new String(bytes(staged), UTF_8).replace('.', ','));
        } else if (kind == Kind.DECIMAL) {
            putStaged(field, Kind.TEXT, staged);
        } else if (reading != null && !ValueKinds.holds(reading.kind(), kind)) {
            putRead(field, reading, value(kind, staged));
        } else if (kind == Kind.TEXT) {
            int size = staged.getInt();
            putText(field, staged.array(), staged.arrayOffset() + staged.position(), size);
            staged.position(staged.position() + size);
        } else {
            put(field, value(kind, staged));
        }
    }

    private static Object value(Kind kind, ByteBuffer staged) {
        return switch (kind) {
            case INTEGER -> staged.getLong();
            case DOUBLE -> staged.getDouble();
            case TEXT -> new String(bytes(staged), UTF_8);
            case BINARY -> bytes(staged);
            default -> staged.get() != 0;
        };
    }

    private static byte[] bytes(ByteBuffer staged) {
        byte[] bytes = new byte[staged.getInt()];
        staged.get(bytes);
        return bytes;
    }

    private void putRead(int field, FieldType type, Object given) throws IOException {
        Object value = reader.read(type, given);
        String written = TypedValue.text(given);
        if (value == TypedValue.UNFIT) {
            throw new IllegalArgumentException("the field '" + names.get(field) + "' is of type " + type + ", but "
                    + (key == null ? "id " + id : "'" + new String(key, UTF_8) + "'") + " has '"
                    + written.substring(0, Math.min(written.length(), 60)) + "' there");
        }
        put(field, value);
        if (written.equals(value) || spellings[field] == FieldTypes.NONE) {
            return;
        }
        String own = value == null ? "" : TypedValue.text(value);
        if (!written.equals(own)) {
            patterns.add(Map.entry(spellings[field], Spelling.patternOf(written, own)));
        }
    }

    private void put(int field, @Nullable Object value) throws IOException {
        if (value instanceof String text) {
            byte[] bytes = text.getBytes(UTF_8);
            putText(field, bytes, 0, bytes.length);
        } else if (value instanceof Long number) {
            columns.putInteger(field, number);
        } else if (value instanceof Double number) {
            columns.putDouble(field, number);
        } else if (value instanceof Boolean truth) {
            columns.putBoolean(field, truth);
        } else if (value instanceof byte[] bytes) {
            columns.putBinary(field, bytes, 0, bytes.length);
        } else {
            columns.putNull(field);
        }
    }

    private void putText(int field, byte[] text, int from, int length) throws IOException {
        if (key != null && field < types.length && Arrays.equals(key, 0, key.length, text, from, from + length)) {
            columns.putKey(field);
        } else {
            columns.putText(field, text, from, length);
        }
    }

    void writeTypes(Sink out) throws IOException {
        FieldTypes.write(out, types, spellings, keyField);
    }
}
