package io.gptree.writer.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.internal.column.ColumnEncoder;
import io.gptree.format.internal.column.FieldTypes;
import io.gptree.format.internal.storage.Sink;
import io.gptree.format.internal.value.Spelling;
import io.gptree.format.internal.value.TypedValue;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the columns each staged value as its field's type. Where that is not how it was written, the {@link Spelling} goes to a field
 * of its own. The keys do too.
 */
final class TypedColumns {
    private static final int BOOLEANS = Tag.FALSE.bit() | Tag.TRUE.bit();
    private static final int NUMBERS = Tag.INTEGER.bit() | Tag.DOUBLE.bit();

    final ColumnEncoder columns;
    final int keyField;

    private final List<String> names;
    private final @Nullable FieldType[] types;

    /** As the types, but for how a text is read. */
    private final @Nullable FieldType[] readings;

    /** For each field, the tags that need no reading. */
    private final int[] nativeTags;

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
        this.nativeTags = new int[types.length];
        this.spellings = new int[types.length];
        long[] counts = Arrays.copyOf(stage.properties.counts(), 2 * types.length + 1);
        int next = types.length;
        for (int field = 0; field < types.length; field++) {
            int tags = stage.properties.tagsOf(field) & ~Tag.NULL.bit();
            FieldType type = stage.types.of(names.get(field), counts[field], commonType(tags));
            types[field] = type;
            readings[field] = type == null ? null : stage.types.readingOf(names.get(field), type);
            nativeTags[field] = type == null ? -1 : nativeTags(type.kind());
            boolean isRespelt = type != null
                    && type.kind() != Kind.TEXT
                    && (tags & ~nativeTags[field]) != 0
                    && stage.types.keepsNotation(names.get(field));
            counts[next] = counts[field];
            spellings[field] = isRespelt ? next++ : FieldTypes.NONE;
        }
        counts[next] = stage.rowCount();
        this.keyField = stage.hasKeys ? next++ : FieldTypes.NONE;
        this.columns = new ColumnEncoder(Arrays.copyOf(counts, next), stage.rowCount(), index, values, rare);
    }

    private static @Nullable FieldType commonType(int tags) {
        return Stream.of(Kind.TEXT, Kind.INTEGER, Kind.DOUBLE, Kind.BOOLEAN, Kind.BINARY)
                .filter(kind -> tags != 0 && (tags & ~nativeTags(kind)) == 0)
                .findFirst()
                .map(FieldType::of)
                .orElse(null);
    }

    private static int nativeTags(Kind kind) {
        return Tag.NULL.bit()
                | switch (kind) {
                    case TEXT -> Tag.TEXT.bit();
                    case INTEGER -> Tag.INTEGER.bit();
                    case DOUBLE -> NUMBERS;
                    case BOOLEAN -> BOOLEANS;
                    case BINARY -> Tag.BINARY.bit();
                    case JSON -> ~Tag.BINARY.bit();
                    case DECIMAL, DATE, TIMESTAMP, TIMESTAMPTZ -> 0;
                };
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
                byte[] given = bytes(staged);
                key = key == null ? null : given;
            } else if ((nativeTags[field] & tag.bit()) == 0) {
                putRead(field, Objects.requireNonNull(readings[field]), value(tag, staged));
            } else {
                putAsStaged(field, tag, staged);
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

    private void putAsStaged(int field, Tag tag, ByteBuffer staged) throws IOException {
        switch (tag) {
            case NULL -> columns.putNull(field);
            case FALSE, TRUE -> columns.putBoolean(field, tag == Tag.TRUE);
            case INTEGER -> columns.putInteger(field, staged.getLong());
            case DOUBLE -> columns.putDouble(field, staged.getDouble());
            case BINARY -> put(field, bytes(staged));
            case TEXT -> {
                int size = staged.getInt();
                putText(field, staged.array(), staged.arrayOffset() + staged.position(), size);
                staged.position(staged.position() + size);
            }
        }
    }

    private static Object value(Tag tag, ByteBuffer staged) {
        return switch (tag) {
            case INTEGER -> staged.getLong();
            case DOUBLE -> staged.getDouble();
            case TEXT -> new String(bytes(staged), UTF_8);
            case BINARY -> bytes(staged);
            default -> tag == Tag.TRUE;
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
