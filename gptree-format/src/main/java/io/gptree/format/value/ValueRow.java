package io.gptree.format.value;

import io.gptree.format.internal.tree.Entry;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One row of a {@link ValueBatch}. It is immutable, and its values are read by their places, with no boxing. It is also a map by name, so
 * that it can pass through the public methods that take or give one.
 */
public final class ValueRow extends AbstractMap<String, @Nullable Object> {
    public static final ValueRow EMPTY = new ValueBatch().endRow();

    final ValueBatch.Slab slab;
    final int first;
    private final int size;

    ValueRow(ValueBatch.Slab slab, int first, int size) {
        this.slab = slab;
        this.first = first;
        this.size = size;
    }

    /** The map itself, if it is a row. */
    public static ValueRow of(Map<String, ? extends @Nullable Object> values) {
        return values instanceof ValueRow row ? row : new ValueBatch().rowOf(values);
    }

    @Override
    public int size() {
        return size;
    }

    public ValueRow head(int count) {
        return count == size ? this : new ValueRow(slab, first, count);
    }

    public String name(int place) {
        return Objects.requireNonNull(slab.names[first + place]);
    }

    public List<String> names() {
        return Collections.unmodifiableList(Arrays.asList(slab.names).subList(first, first + size));
    }

    public Tag tag(int place) {
        return Tag.of(slab.tags[first + place]);
    }

    public int detail(int place) {
        return Tag.detailOf(slab.tags[first + place]);
    }

    /** Of a double, its bits. */
    public long number(int place) {
        return slab.numbers[first + place];
    }

    /** Of a double or a numeral. */
    public double real(int place) {
        return tag(place) == Tag.DOUBLE
                ? Double.longBitsToDouble(number(place))
                : number(place) / Numeral.powerOfTen(detail(place));
    }

    /** As a property: null, a String, a Long, a Double, a Boolean or bytes. */
    public @Nullable Object value(int place) {
        return switch (tag(place)) {
            case ABSENT, NULL -> null;
            case BOOLEAN -> number(place) != 0;
            case INTEGER -> number(place);
            case DOUBLE -> real(place);
            case NUMERAL -> Numeral.text(detail(place), number(place));
            case TIME -> TimeLayout.text(detail(place), number(place));
            case TEXT, BINARY, OTHER -> slab.objects[first + place];
        };
    }

    /** Whether it was read from a text that is not its own. */
    public boolean hasSpelling(int place) {
        return slab.spellings[first + place] != null;
    }

    /** That text, or else the value. */
    public @Nullable Object asWritten(int place) {
        return Spelling.asWritten(slab.spellings[first + place], value(place));
    }

    /** As the commands print it, with nothing for a null. */
    public String text(int place) {
        Object written = asWritten(place);
        return written == null ? "" : TypedValue.text(written);
    }

    /** Roughly how many bytes its values take. */
    public long bytes() {
        long bytes = 0;
        for (int place = 0; place < size; place++) {
            bytes += Long.BYTES + ValueBatch.lengthOf(slab.objects[first + place]);
        }
        return bytes;
    }

    /** Or -1. */
    public int placeOf(@Nullable Object name) {
        for (int place = 0; place < size; place++) {
            if (name(place).equals(name)) {
                return place;
            }
        }
        return -1;
    }

    @Override
    public boolean containsKey(@Nullable Object name) {
        return placeOf(name) >= 0;
    }

    @Override
    public @Nullable Object get(@Nullable Object name) {
        int place = placeOf(name);
        return place < 0 ? null : value(place);
    }

    @Override
    public Set<Entry<String, @Nullable Object>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return size;
            }

            @Override
            public Iterator<Entry<String, @Nullable Object>> iterator() {
                return new Iterator<>() {
                    private int place;

                    @Override
                    public boolean hasNext() {
                        return place < size;
                    }

                    @Override
                    public Entry<String, @Nullable Object> next() {
                        if (!hasNext()) {
                            throw new NoSuchElementException();
                        }
                        return new SimpleImmutableEntry<String, @Nullable Object>(name(place), value(place++));
                    }
                };
            }
        };
    }
}
