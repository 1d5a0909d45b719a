package io.gptree.writer.internal.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType.Kind;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.value.TypedText;
import io.gptree.format.value.ValueKinds;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the fields, and stages one feature's properties at a time, in the order of those numbers.
 *
 * <pre>
 * value  0 field (2)   2 kind (1)   3 nothing for a null, 1 or 8 bytes, or a length (4) and so many bytes
 * </pre>
 */
public final class PropertyEncoder {
    private static final int HEAD_BYTES = Short.BYTES + Byte.BYTES;
    /** In place of a field's number. The key comes first. */
    public static final int KEY = Limits.MAX_FIELDS;

    private static final Kind[] KINDS = Kind.values();
    private static final byte NULL = -1;

    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> fields = new ArrayList<>();
    private final List<@Nullable Object> values = new ArrayList<>();
    /** For each of the values, its field's number, and below that its index. */
    private long[] order = new long[8];

    private long[] counts = new long[8];
    private final List<ValueKinds> kinds = new ArrayList<>();
    private ByteBuffer buffer = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);

    public List<String> fields() {
        return fields;
    }

    /** Numbers a field that no feature may have. */
    void declare(String field) {
        number(field);
        makeRoomToCount();
    }

    private void makeRoomToCount() {
        if (counts.length < fields.size()) {
            counts = Arrays.copyOf(counts, 2 * fields.size());
        }
        while (kinds.size() < fields.size()) {
            kinds.add(new ValueKinds());
        }
    }

    /** How many features have each field. */
    public long[] counts() {
        return Arrays.copyOf(counts, fields.size());
    }

    public ValueKinds kindsOf(int field) {
        return kinds.get(field);
    }

    /** Null for a null. */
    public static @Nullable Kind readKind(ByteBuffer staged) {
        byte code = staged.get();
        return code == NULL ? null : KINDS[code];
    }

    /** The result is valid until the next call. Properties that are refused add no field. */
    ByteBuffer encode(@Nullable String key, Map<String, ? extends @Nullable Object> properties) {
        buffer.clear();
        if (key != null) {
            putBytes(KEY, Kind.TEXT, key.getBytes(UTF_8));
        }
        values.clear();
        int knownFields = fields.size();
        try {
            (TypedText.hasStableOrder(properties) ? properties : new TreeMap<>(properties)).forEach(this::list);
            requireWithinLimit();
            Arrays.sort(order, 0, values.size());
            for (int i = 0; i < values.size(); i++) {

                put((int) (order[i] >> 32), values.get((int) order[i]));
            }
        } catch (RuntimeException e) {
            while (fields.size() > knownFields) {
                numbers.remove(fields.remove(fields.size() - 1));
            }
            throw e;
        }
        makeRoomToCount();
        for (int i = 0; i < values.size(); i++) {
            counts[(int) (order[i] >> 32)]++;
            kinds.get((int) (order[i] >> 32)).add(values.get((int) order[i]));
        }
        return buffer.flip();
    }

    /** Reads back what {@link #encode} has staged. The result is valid until the next call. */
    public ByteBuffer load(Region staged, long at, int length) {
        staged.getBytes(at, buffer.clear().array(), buffer.arrayOffset(), length);
        return buffer.limit(length);
    }

    private void list(String field, @Nullable Object value) {
        if (values.size() == order.length) {
            order = Arrays.copyOf(order, 2 * order.length);
        }
        order[values.size()] = (long) number(Objects.requireNonNull(field, "field name")) << 32 | values.size();
        try {
            values.add(value == null || ValueKinds.of(value) != null ? value : TypedText.of(value));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("field '" + field + "' holds " + e.getMessage(), e);
        }
    }

    /** Measures before anything is encoded, so that a value far past the limit costs no memory. */
    private void requireWithinLimit() {
        // A character takes at most three bytes, so only very long text need be read.
        if (size(text -> 3L * text.length()) > Limits.MAX_PROPERTY_BYTES
                && size(PropertyEncoder::utf8Length) > Limits.MAX_PROPERTY_BYTES) {
            throw new IllegalArgumentException("a feature may have at most 256 MiB of properties");
        }
    }

    private long size(ToLongFunction<String> textLength) {
        long size = 0;
        for (Object value : values) {
            size += HEAD_BYTES;
            if (value instanceof String text) {
                size += Integer.BYTES + textLength.applyAsLong(text);
            } else if (value instanceof TypedText typed) {
                size += Integer.BYTES + textLength.applyAsLong(typed.text());
            } else if (value instanceof byte[] bytes) {
                size += (long) Integer.BYTES + bytes.length;
            } else if (value instanceof Number) {
                size += Long.BYTES;
            }
        }
        return size;
    }

    /** Half of a surrogate pair on its own is written as a question mark. */
    private static long utf8Length(String text) {
        return text.codePoints()
                .mapToLong(c -> c < 0x80 || Character.getType(c) == Character.SURROGATE
                        ? 1
                        : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4)
                .sum();
    }

    private void put(int number, @Nullable Object value) {
        Kind kind = ValueKinds.of(value);
        if (value instanceof TypedText typed) {
            // Its point is a point, whatever the field's notation.
            putBytes(
                    number,
                    typed.type().kind() == Kind.DECIMAL ? Kind.DECIMAL : Kind.TEXT,
                    typed.text().getBytes(UTF_8));
        } else if (value == null || kind == null) {
            begin(number, null, 0);
        } else {
            switch (kind) {
                case INTEGER -> begin(number, kind, Long.BYTES).putLong(((Number) value).longValue());
                case DOUBLE -> begin(number, kind, Double.BYTES).putDouble(((Number) value).doubleValue());
                case BOOLEAN -> begin(number, kind, Byte.BYTES).put((byte) ((Boolean) value ? 1 : 0));
                default -> putBytes(number, kind, value instanceof String text ? text.getBytes(UTF_8) : (byte[]) value);
            }
        }
    }

    private int number(String field) {
        Integer number = numbers.get(field);
        if (number != null) {
            return number;
        }
        if (fields.size() == Limits.MAX_FIELDS) {
            throw new IllegalArgumentException("a file may have at most " + Limits.MAX_FIELDS + " fields");
        }
        numbers.put(field, fields.size());
        fields.add(field);
        return fields.size() - 1;
    }

    private void putBytes(int number, Kind kind, byte[] bytes) {
        begin(number, kind, (long) Integer.BYTES + bytes.length)
                .putInt(bytes.length)
                .put(bytes);
    }

    @SuppressWarnings("EnumOrdinal") // It never outlives the build.
    private ByteBuffer begin(int number, @Nullable Kind kind, long payloadBytes) {
        long needed = payloadBytes + buffer.position() + HEAD_BYTES;
        if (needed > buffer.capacity()) {
            buffer = ByteBuffer.allocate((int) (needed + needed / 2))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(buffer.flip());
        }
        return buffer.putShort((short) number).put(kind == null ? NULL : (byte) kind.ordinal());
    }
}
