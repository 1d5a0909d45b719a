package io.gptree.format.internal.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.storage.Region;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The properties of each feature, in the order of the id look-up. The index holds the offset at which each feature's
 * values start, then the section's length; it is empty where no feature has any.
 *
 * <pre>
 * value  0 field (2)   2 tag (1)   3 nothing, 8 bytes, or a length (4) and so many bytes, as the tag says
 * </pre>
 */
public final class PropertyStore {
    public static final byte NULL = 0;
    public static final byte FALSE = 1;
    public static final byte TRUE = 2;
    public static final byte INTEGER = 3;
    public static final byte DOUBLE = 4;
    public static final byte TEXT = 5;
    public static final byte BINARY = 6;

    /** In place of the offset of a value that a feature lacks. */
    public static final long ABSENT = -1;

    private static final int TAG_OFFSET = Short.BYTES;
    private static final int PAYLOAD_OFFSET = TAG_OFFSET + Byte.BYTES;

    private final Region index;
    private final Region values;

    public PropertyStore(Region index, Region values) {
        this.index = index;
        this.values = values;
    }

    /** One value. Null where the feature lacks the field. */
    public @Nullable Object get(long row, int field) {
        long at = find(row, field);
        return at == ABSENT ? null : value(at);
    }

    /** The offset of a value, found by stepping over the others. */
    public long find(long row, int field) {
        long end = start(row + 1);
        for (long at = start(row); at < end; at = next(at)) {
            if (field(at) == field) {
                return at;
            }
        }
        return ABSENT;
    }

    /** Looks at a value where it lies. */
    public Scalar read(long at, Scalar into) {
        long payload = at + PAYLOAD_OFFSET;
        return switch (at == ABSENT ? NULL : values.getByte(at + TAG_OFFSET)) {
            case NULL -> into.setNull();
            case FALSE -> into.set(false);
            case TRUE -> into.set(true);
            case INTEGER -> into.set(values.getLong(payload));
            case DOUBLE -> into.set(values.getDouble(payload));
            case TEXT -> {
                int length = values.getInt(payload);
                values.require(payload + Integer.BYTES, length);
                yield into.setText(values, payload + Integer.BYTES, length);
            }
            case BINARY -> into.setOpaque();
            default -> throw unknownTag(at);
        };
    }

    /** Brings some rows' values into the cache, so that the misses overlap. The result means nothing, but must be used. */
    public long touch(long[] rows, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += start(rows[i]);
        }
        for (int i = 0; i < count; i++) {
            sum += values.touch(start(rows[i]), Long.SIZE);
        }
        return sum;
    }

    public Map<String, @Nullable Object> getAll(long row, List<String> fields) {
        Map<String, @Nullable Object> all = new LinkedHashMap<>();
        long end = start(row + 1);
        long at = start(row);
        for (; at < end; at = next(at)) {
            if (field(at) >= fields.size()) {
                throw values.corrupt(at, "field " + field(at) + " has no name");
            }
            all.put(fields.get(field(at)), value(at));
        }
        if (at != end) {
            throw values.corrupt(at, "the values do not end where the index says");
        }
        return all;
    }

    private long start(long row) {
        return index.length() == 0 ? 0 : index.getLong(row * Long.BYTES);
    }

    private int field(long at) {
        return values.getByte(at) & 0xFF | (values.getByte(at + 1) & 0xFF) << 8;
    }

    private long next(long at) {
        long payload = at + PAYLOAD_OFFSET;
        return switch (values.getByte(at + TAG_OFFSET)) {
            case NULL, FALSE, TRUE -> payload;
            case INTEGER, DOUBLE -> payload + Long.BYTES;
            case TEXT, BINARY -> payload + Integer.BYTES + Integer.toUnsignedLong(values.getInt(payload));
            default -> throw unknownTag(at);
        };
    }

    private @Nullable Object value(long at) {
        long payload = at + PAYLOAD_OFFSET;
        return switch (values.getByte(at + TAG_OFFSET)) {
            case NULL -> null;
            case FALSE -> false;
            case TRUE -> true;
            case INTEGER -> values.getLong(payload);
            case DOUBLE -> values.getDouble(payload);
            case TEXT -> new String(bytes(payload), UTF_8);
            case BINARY -> bytes(payload);
            default -> throw unknownTag(at);
        };
    }

    private byte[] bytes(long payload) {
        return values.getBytes(payload + Integer.BYTES, values.getInt(payload));
    }

    private CorruptIndexException unknownTag(long at) {
        return values.corrupt(at, "unknown tag " + values.getByte(at + TAG_OFFSET));
    }
}
