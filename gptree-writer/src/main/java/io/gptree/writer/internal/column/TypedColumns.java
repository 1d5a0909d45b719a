package io.gptree.writer.internal.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.internal.column.ColumnEncoder;
import io.gptree.format.internal.column.FieldTypes;
import io.gptree.format.internal.storage.Sink;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.Spelling;
import io.gptree.format.value.Tag;
import io.gptree.format.value.TimeLayout;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueBytes;
import io.gptree.format.value.ValueKinds;
import io.gptree.writer.internal.stage.FeatureStage;
import io.gptree.writer.internal.stage.PropertyEncoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
            Tag tag = Tag.of(staged.get());
            if (field == PropertyEncoder.KEY) {
                byte[] given = ValueBytes.bytes(staged);
                key = key == null ? null : given;
            } else {
                putStaged(field, tag, staged);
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

    private void putStaged(int field, Tag tag, ByteBuffer staged) throws IOException {
        FieldType reading = readings[field];
        boolean isHeld = reading == null || tag.kind == null || ValueKinds.holds(reading.kind(), tag.kind);
        if (tag == Tag.TIME) {
            putTime(field, ValueBytes.count(staged), ValueBytes.number(staged));
        } else if (tag == Tag.NUMERAL) {
            putNumeral(field, ValueBytes.count(staged), ValueBytes.number(staged));
        } else if (isHeld && tag == Tag.INTEGER) {
            columns.putInteger(field, ValueBytes.number(staged));
        } else if (isHeld && tag == Tag.DOUBLE) {
            columns.putDouble(field, staged.getDouble());
        } else if (isHeld && tag == Tag.TEXT) {
            int size = ValueBytes.count(staged);
            putText(field, staged.array(), staged.arrayOffset() + staged.position(), size);
            staged.position(staged.position() + size);
        } else if (tag == Tag.OTHER && reading != null && reading.notation() == FieldType.Notation.COMMA) {
            putRead(field, new String(ValueBytes.bytes(staged), UTF_8).replace('.', ','));
        } else {
            putRead(field, ValueBytes.value(tag, staged));
        }
    }

    private void putTime(int field, int layout, long ticks) throws IOException {
        FieldType reading = readings[field];
        if (key == null && reading != null && TypedValue.holdsTime(reading, layout)) {
            columns.putTime(field, layout, ticks);
        } else {
            putRead(field, TimeLayout.text(layout, ticks));
        }
    }

    private void putNumeral(int field, int decimals, long digits) throws IOException {
        FieldType reading = readings[field];
        String written = Numeral.text(decimals, digits);
        if (reading != null && TypedValue.holdsNumerals(reading)) {
            putSpelt(field, digits / Numeral.powerOfTen(decimals), written);
        } else {
            putRead(field, written);
        }
    }

    private void putRead(int field, @Nullable Object given) throws IOException {
        FieldType type = readings[field];
        if (given == null
                || type == null
                || ValueKinds.holds(type.kind(), Objects.requireNonNull(ValueKinds.of(given)))) {
            put(field, given);
            return;
        }
        Object value = reader.read(type, given);
        String written = TypedValue.text(given);
        if (value == TypedValue.UNFIT) {
            throw new IllegalArgumentException("the field '" + names.get(field) + "' is of type " + type + ", but "
                    + (key == null ? "id " + id : "'" + new String(key, UTF_8) + "'") + " has '"
                    + written.substring(0, Math.min(written.length(), 60)) + "' there");
        }
        putSpelt(field, value, written);
    }

    private void putSpelt(int field, @Nullable Object value, String written) throws IOException {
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
