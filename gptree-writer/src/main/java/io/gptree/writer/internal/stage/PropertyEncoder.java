package io.gptree.writer.internal.stage;

import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.value.TypedText;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueBytes;
import io.gptree.format.value.ValueKinds;
import io.gptree.format.value.ValueRow;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers the fields, and stages one feature's properties at a time in the order of those numbers: each is its field (2) and its {@link ValueBytes}. */
public final class PropertyEncoder {
    private static final int HEAD_BYTES = Short.BYTES + Byte.BYTES;

    /** In place of a field's number. The key comes first. */
    public static final int KEY = Limits.MAX_FIELDS;

    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> fields = new ArrayList<>();
    private final ValueBatch batch = new ValueBatch();

    /** For each of a row's values, its field's number, and below that its place. */
    private long[] order = new long[8];

    private long[] counts = new long[8];
    private final List<ValueKinds> kinds = new ArrayList<>();
    private final ValueBytes bytes = new ValueBytes();

    public List<String> fields() {
        return fields;
    }

    /** How many features have each field. */
    public long[] counts() {
        return Arrays.copyOf(counts, fields.size());
    }

    public ValueKinds kindsOf(int field) {
        return kinds.get(field);
    }

    /** The result is valid until the next call. Properties that are refused add no field. */
    ByteBuffer encode(@Nullable String key, Map<String, ? extends @Nullable Object> properties) {
        ValueRow row = properties instanceof ValueRow given ? given : rowOf(properties);
        requireWithinLimit(row);
        numberFields(row);
        bytes.reserve(0).clear();
        if (key != null) {
            bytes.reserve(Short.BYTES).putShort((short) KEY);
            bytes.putObject(key);
        }
        for (int i = 0; i < row.size(); i++) {
            int field = (int) (order[i] >> Integer.SIZE);
            bytes.reserve(Short.BYTES).putShort((short) field);
            bytes.put(row, (int) order[i]);
            counts[field]++;
            kinds.get(field).add(row, (int) order[i]);
        }
        return bytes.reserve(0).flip();
    }

    /** Reads back what {@link #encode} has staged. The result is valid until the next call. */
    public ByteBuffer load(Region staged, long at, int length) {
        ByteBuffer buffer = bytes.reserve(0).clear();
        staged.getBytes(at, buffer.array(), buffer.arrayOffset(), length);
        return buffer.limit(length);
    }

    private ValueRow rowOf(Map<String, ? extends @Nullable Object> properties) {
        batch.startRow();
        (TypedText.hasStableOrder(properties) ? properties : new TreeMap<>(properties)).forEach((field, value) -> {
            try {
                batch.put(
                        Objects.requireNonNull(field, "field name"),
                        value == null || ValueKinds.of(value) != null ? value : TypedText.of(value));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("field '" + field + "' holds " + e.getMessage(), e);
            }
        });
        return batch.endRow();
    }

    /** Most rows have the first fields in order, and need no look-up and no sort. */
    private void numberFields(ValueRow row) {
        order = row.size() <= order.length ? order : new long[2 * row.size()];
        int known = fields.size();
        boolean isInOrder = true;
        try {
            for (int place = 0; place < row.size(); place++) {
                isInOrder = isInOrder && place < known && fields.get(place).equals(row.name(place));
                order[place] = (long) (isInOrder ? place : number(row.name(place))) << Integer.SIZE | place;
            }
        } catch (IllegalArgumentException e) {
            while (fields.size() > known) {
                numbers.remove(fields.remove(fields.size() - 1));
                kinds.remove(kinds.size() - 1);
            }
            throw e;
        }
        if (!isInOrder) {
            Arrays.sort(order, 0, row.size());
        }
    }

    /** Numbers it if it is new. */
    int number(String field) {
        Integer number = numbers.get(field);
        if (number != null) {
            return number;
        }
        if (fields.size() == Limits.MAX_FIELDS) {
            throw new IllegalArgumentException("a file may have at most " + Limits.MAX_FIELDS + " fields");
        }
        numbers.put(field, fields.size());
        fields.add(field);
        kinds.add(new ValueKinds());
        counts = fields.size() <= counts.length ? counts : Arrays.copyOf(counts, 2 * fields.size());
        return fields.size() - 1;
    }

    /** Measures before anything is encoded, so that a value far past the limit costs no memory. */
    private static void requireWithinLimit(ValueRow row) {
        // A character takes at most three bytes, so only very long text need be read.
        if (5 * row.bytes() > Limits.MAX_PROPERTY_BYTES
                && IntStream.range(0, row.size())
                                .mapToLong(place -> HEAD_BYTES + sizeOf(row.value(place)))
                                .sum()
                        > Limits.MAX_PROPERTY_BYTES) {
            throw new IllegalArgumentException("a feature may have at most 256 MiB of properties");
        }
    }

    private static long sizeOf(@Nullable Object value) {
        if (value instanceof String || value instanceof TypedText) {
            return Integer.BYTES + utf8Length(value instanceof TypedText typed ? typed.text() : value.toString());
        }
        return value instanceof byte[] binary
                ? (long) Integer.BYTES + binary.length
                : value instanceof Number ? Long.BYTES : 0;
    }

    /** Half of a surrogate pair on its own is written as a question mark. */
    private static long utf8Length(String text) {
        return text.codePoints()
                .mapToLong(c -> c < 0x80 || Character.getType(c) == Character.SURROGATE
                        ? 1
                        : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4)
                .sum();
    }
}
