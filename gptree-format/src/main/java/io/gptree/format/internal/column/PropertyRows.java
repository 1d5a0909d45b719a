package io.gptree.format.internal.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The properties of version 1, a feature at a time. The index holds the offset at which each feature's values start, then the
 * section's length; it is empty where no feature has any. A value's handle is its offset.
 *
 * <pre>
 * value  0 field (2)   2 tag (1)   3 nothing, 8 bytes, or a length (4) and so many bytes, as the tag says
 * </pre>
 */
public final class PropertyRows implements PropertyStore {
    /** By tag. */
    private static final Form[] FORMS = {
        Form.NULL, Form.FALSE, Form.TRUE, Form.INTEGER, Form.DOUBLE, Form.TEXT, Form.BINARY
    };

    private static final int TAG_OFFSET = Short.BYTES;
    private static final int PAYLOAD_OFFSET = TAG_OFFSET + Byte.BYTES;

    private final Packed starts;
    private final Region values;
    private final Features features;

    public PropertyRows(Region index, Region values, Features features) {
        long count = features.count() + 1;
        this.starts = index.length() == 0
                ? Packed.multiples(index, count, 0)
                : Packed.longs(index).requireCount(count, count);
        this.values = values;
        this.features = features;
    }

    @Override
    public PropertyCursor cursor() {
        return new Reading();
    }

    @Override
    public RowCursor rows(List<String> fields) {
        ValueBatch batch = new ValueBatch();
        return row -> read(row, fields, batch.startRow());
    }

    private ValueRow read(long row, List<String> fields, ValueBatch all) {
        Reading cursor = new Reading();
        long end = starts.get(row + 1);
        for (cursor.at = starts.get(row); cursor.at < end; cursor.at = next(cursor.at)) {
            if (field(cursor.at) >= fields.size()) {
                throw values.corrupt(cursor.at, "field " + field(cursor.at) + " has no name");
            }
            all.put(fields.get(field(cursor.at)), cursor.value());
        }
        if (cursor.at != end) {
            throw values.corrupt(cursor.at, "the values do not end where the index says");
        }
        return all.endRowOfMembers();
    }

    private int field(long at) {
        return values.getByte(at) & 0xFF | (values.getByte(at + 1) & 0xFF) << 8;
    }

    private long next(long at) {
        long payload = at + PAYLOAD_OFFSET;
        Form form = formAt(at);
        return form == Form.TEXT || form == Form.BINARY
                ? payload + Integer.BYTES + Integer.toUnsignedLong(values.getInt(payload))
                : payload + (form.hasNumber ? Long.BYTES : 0);
    }

    private Form formAt(long at) {
        byte tag = values.getByte(at + TAG_OFFSET);
        if (tag < 0 || tag >= FORMS.length) {
            throw values.corrupt(at, "unknown tag " + tag);
        }
        return FORMS[tag];
    }

    private final class Reading implements PropertyCursor {

        private long at;

        @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the touches.
        private long touched;

        @Override
        public PropertyCursor moveTo(long row, int field) {
            long end = starts.get(row + 1);
            at = starts.get(row);
            while (at < end && field(at) != field) {
                at = next(at);
            }
            at = at < end ? at : ABSENT;
            return this;
        }

        @Override
        public long handle() {
            return at;
        }

        @Override
        public PropertyCursor moveToHandle(long handle, int field) {
            at = handle;
            return this;
        }

        @Override
        public Scalar read(Scalar into) {
            long payload = at + PAYLOAD_OFFSET;
            return switch (form()) {
                case FALSE, TRUE -> into.set(form() == Form.TRUE);
                case INTEGER -> into.set(values.getLong(payload));
                case DOUBLE -> into.set(values.getDouble(payload));
                case TEXT -> into.setText(values, payload + Integer.BYTES, values.getInt(payload));
                case BINARY -> into.setOpaque();
                default -> into.setNull();
            };
        }

        @Override
        public @Nullable Object value() {
            long payload = at + PAYLOAD_OFFSET;
            return switch (form()) {
                case FALSE, TRUE -> form() == Form.TRUE;
                case INTEGER -> values.getLong(payload);
                case DOUBLE -> values.getDouble(payload);
                case TEXT -> new String(values.getBytes(payload + Integer.BYTES, values.getInt(payload)), UTF_8);
                case BINARY -> values.getBytes(payload + Integer.BYTES, values.getInt(payload));
                default -> null;
            };
        }

        @Override
        public void gather(long[] rows, int from, int to, int field, CellBatch into) {
            for (int i = from; i < to; i++) {
                moveTo(rows[i], field);
                Form form = form();
                into.forms[i] = form.kind;
                into.numbers[i] = form == Form.INTEGER || form == Form.DOUBLE ? values.getLong(at + PAYLOAD_OFFSET) : 0;
            }
        }

        private Form form() {
            return at == ABSENT ? Form.NULL : formAt(at);
        }

        /** Those of neighbouring parts are far apart, so this makes the cache misses overlap. */
        @Override
        public void survey(int base, long parts, int field, int[] codes, long[] numbers) {
            long[] rows = numbers;
            long sum = 0;
            for (long left = parts; left != 0; left &= left - 1) {
                rows[Long.numberOfTrailingZeros(left)] = features.rowOf(base + Long.numberOfTrailingZeros(left));
            }
            for (long left = parts; left != 0; left &= left - 1) {
                rows[Long.numberOfTrailingZeros(left)] = starts.get(rows[Long.numberOfTrailingZeros(left)]);
            }
            for (long left = parts; left != 0; left &= left - 1) {
                long start = rows[Long.numberOfTrailingZeros(left)];
                sum += values.touch(start) + values.touch(start + Long.SIZE);
                codes[Long.numberOfTrailingZeros(left)] = -1;
            }
            touched = sum;
        }
    }
}
