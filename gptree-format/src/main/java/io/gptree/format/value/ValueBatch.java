package io.gptree.format.value;

import io.gptree.format.FieldType.Kind;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Builds rows of typed values in arrays that they share. A row lies in one piece and has only the fields that it names, so sparse tags cost
 * what is there, and a bad record is dropped by starting again. It serves one thread at a time, but any thread may read an ended row.
 */
public final class ValueBatch {
    private static final int MOST_VALUES = 1 << 10;

    /** A row keeps its neighbours' texts alive, so only this much of those shares a slab. */
    private static final int MOST_BYTES = 1 << 16;

    private static final int FEW_NAMES = 16;
    private static final Slab NONE = new Slab(0);

    /** What has been written in one never changes. */
    static final class Slab {
        final String[] names;
        final int[] tags;
        final long[] numbers;
        final @Nullable Object[] objects;
        final @Nullable String[] spellings;

        Slab(int capacity) {
            names = new String[capacity];
            tags = new int[capacity];
            numbers = new long[capacity];
            objects = new Object[capacity];
            spellings = new String[capacity];
        }

        void copy(int from, Slab target, int to) {
            target.tags[to] = tags[from];
            target.numbers[to] = numbers[from];
            target.objects[to] = objects[from];
            target.spellings[to] = spellings[from];
        }
    }

    private Slab slab = NONE;
    private int rowStart;
    private int end;
    private long bytes;

    /** Drops a row that was not ended. */
    public ValueBatch startRow() {
        rowStart = end;
        return this;
    }

    public ValueRow endRow() {
        ValueRow row = new ValueRow(slab, rowStart, end - rowStart);
        if (bytes > MOST_BYTES) {
            slab = NONE;
            end = 0;
        }
        rowStart = end;
        return row;
    }

    /** As {@link #endRow}, where a name may have come again, as in JSON. Its last value then stands in its first place. */
    public ValueRow endRowOfMembers() {
        ValueRow row = endRow();
        boolean isUnique = row.size() <= FEW_NAMES || new HashSet<>(row.names()).size() == row.size();
        for (int place = 1; row.size() <= FEW_NAMES && place < row.size(); place++) {
            isUnique &= row.placeOf(row.name(place)) == place;
        }
        return isUnique ? row : rowOf(new LinkedHashMap<>(row));
    }

    public ValueRow rowOf(Map<String, ? extends @Nullable Object> values) {
        startRow();
        values.forEach((name, value) -> put(Objects.requireNonNull(name, "field name"), value));
        return endRow();
    }

    /** For the tags that have no object. */
    public ValueBatch put(String name, Tag tag, int detail, long number) {
        int at = next(name);
        slab.tags[at] = tag.with(detail);
        slab.numbers[at] = number;
        return this;
    }

    public ValueBatch putLong(String name, long value) {
        return put(name, Tag.INTEGER, 0, value);
    }

    public ValueBatch putDouble(String name, double value) {
        return put(name, Tag.DOUBLE, 0, Double.doubleToRawLongBits(value));
    }

    public ValueBatch putAbsent(String name) {
        return put(name, Tag.ABSENT, 0, 0);
    }

    public ValueBatch put(String name, @Nullable Object value) {
        Kind kind = ValueKinds.of(value);
        if (value == null) {
            return put(name, Tag.NULL, 0, 0);
        } else if (kind == Kind.INTEGER || kind == Kind.DOUBLE) {
            Number number = (Number) value;
            return kind == Kind.INTEGER ? putLong(name, number.longValue()) : putDouble(name, number.doubleValue());
        } else if (value instanceof Boolean truth) {
            return put(name, Tag.BOOLEAN, 0, truth ? 1 : 0);
        }
        int at = next(name);
        slab.tags[at] = (kind == Kind.TEXT ? Tag.TEXT : kind == Kind.BINARY ? Tag.BINARY : Tag.OTHER).with(0);
        slab.objects[at] = value;
        // What another object holds is not known.
        bytes += kind == null ? MOST_BYTES / FEW_NAMES : lengthOf(value);
        return this;
    }

    /** Gives the last value the pattern of its {@link Spelling}. */
    public void spell(String pattern) {
        slab.spellings[end - 1] = pattern;
    }

    public ValueBatch copy(String name, ValueRow row, int place) {
        int at = next(name);
        row.slab.copy(row.first + place, slab, at);
        bytes += lengthOf(slab.objects[at]);
        return this;
    }

    public ValueBatch copyAll(ValueRow row) {
        for (int place = 0; place < row.size(); place++) {
            copy(row.name(place), row, place);
        }
        return this;
    }

    static int lengthOf(@Nullable Object value) {
        if (value instanceof String text) {
            return text.length();
        }
        return value instanceof byte[] binary
                ? binary.length
                : value instanceof TypedText typed ? typed.text().length() : 0;
    }

    private int next(String name) {
        if (end == slab.tags.length) {
            moveRow();
        }
        slab.names[end] = name;
        return end++;
    }

    private void moveRow() {
        Slab full = slab;
        int count = end - rowStart;
        slab = new Slab(Math.max(2 * count + 8, Math.min(MOST_VALUES, 4 * end)));
        bytes = 0;
        for (end = 0; end < count; end++) {
            slab.names[end] = full.names[rowStart + end];
            full.copy(rowStart + end, slab, end);
            bytes += lengthOf(slab.objects[end]);
        }
        rowStart = 0;
    }
}
