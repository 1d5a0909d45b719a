package io.gptree.format.internal.column;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.internal.storage.Region;
import io.gptree.format.value.IsoTime;
import io.gptree.format.value.Numeral;
import io.gptree.format.value.TimeLayout;
import org.jspecify.annotations.Nullable;

/**
 * A property's value as filters and indexed fields compare it, read in place. One instance is reused from value to value,
 * and allocates nothing. The kinds, and the order within each, are those of the format's page.
 */
public final class Scalar {
    /** In the order of an indexed field's categories. */
    public enum Kind {
        NULL(0),
        BOOLEAN(1),
        NUMBER(2),
        /** Text that is a decimal number. */
        NUMERAL(3),
        /** Text that is an ISO date or time. */
        TIME(4),
        TEXT(5),
        /** Binary values and NaN, which equal nothing. */
        OPAQUE(6);

        public final int code;

        Kind(int code) {
            this.code = code;
        }
    }

    private static final byte[] NO_BYTES = new byte[0];

    private final Numeral number = new Numeral();
    private final IsoTime time = new IsoTime();
    private Kind kind = Kind.NULL;
    private boolean anyYear;
    private @Nullable Region region;
    private byte[] bytes = NO_BYTES;
    private long offset;
    private int length;

    /** Of a packed time. Its text is printed only if that is asked for, and until then the length is negative. */
    private int layout;

    private long ticks;

    /** The characters of a text, as the parsers see them. */
    private final CharSequence chars = new CharSequence() {
        @Override
        public int length() {
            return length;
        }

        @Override
        public char charAt(int index) {
            return (char) byteAt(index);
        }

        @Override
        public CharSequence subSequence(int from, int to) {
            return toString().substring(from, to);
        }

        @Override
        public String toString() {
            return new String(region == null ? bytes : region.getBytes(offset, length), ISO_8859_1);
        }
    };

    /** Says whether the texts that follow are of a field of dates, and so may have years of more than four digits. */
    public Scalar ofTimes(boolean areTimes) {
        anyYear = areTimes;
        return this;
    }

    public Scalar setNull() {
        kind = Kind.NULL;
        return this;
    }

    Scalar setOpaque() {
        kind = Kind.OPAQUE;
        return this;
    }

    public Scalar set(boolean truth) {
        kind = Kind.BOOLEAN;
        number.set(truth ? 1 : 0);
        return this;
    }

    public Scalar set(long integer) {
        kind = Kind.NUMBER;
        number.set(integer);
        return this;
    }

    public Scalar set(double real) {
        kind = Double.isNaN(real) ? Kind.OPAQUE : Kind.NUMBER;
        number.set(real);
        return this;
    }

    /** Reading the result changes nothing in it, so threads may share it. */
    public Scalar set(String text) {
        bytes = text.getBytes(UTF_8);
        if (classify(null, 0, bytes.length).kind == Kind.NUMERAL) {
            number.exact();
        }
        return this;
    }

    /** Takes any value that a property may have. */
    public Scalar setValue(@Nullable Object value) {
        if (value instanceof Double || value instanceof Float) {
            return set(((Number) value).doubleValue());
        } else if (value instanceof Number integer) {
            return set(integer.longValue());
        } else if (value instanceof Boolean truth) {
            return set(truth.booleanValue());
        }
        return value == null ? setNull() : value instanceof byte[] ? setOpaque() : set(value.toString());
    }

    Scalar setText(Region source, long at, int count) {
        source.require(at, count);
        return classify(source, at, count);
    }

    Scalar setTime(int ofText, long count) {
        time.set(ofText, count);
        kind = Kind.TIME;
        layout = ofText;
        ticks = count;
        length = -1;
        return this;
    }

    private void printTime() {
        bytes = bytes.length < TimeLayout.MAX_LENGTH ? new byte[TimeLayout.MAX_LENGTH] : bytes;
        region = null;
        length = TimeLayout.print(layout, ticks, bytes);
    }

    /** A stored text, followed by the digits of an unsigned number. */
    Scalar setNumbered(Region source, long at, int count, long suffix) {
        source.require(at, count);
        int end = count + 1;
        for (long left = Long.divideUnsigned(suffix, 10); left != 0; left /= 10) {
            end++;
        }
        if (bytes.length < end) {
            bytes = new byte[2 * end];
        }
        source.getBytes(at, bytes, 0, count);
        long left = suffix;
        for (int i = end - 1; i >= count; i--, left = Long.divideUnsigned(left, 10)) {
            bytes[i] = (byte) ('0' + Long.remainderUnsigned(left, 10));
        }
        return classify(null, 0, end);
    }

    private Scalar classify(@Nullable Region source, long at, int count) {
        region = source;
        offset = at;
        length = count;
        boolean mayBeMore = count > 0 && byteAt(0) <= '9';
        kind = mayBeMore && time.parse(chars, anyYear)
                ? Kind.TIME
                : mayBeMore && number.parse(chars) ? Kind.NUMERAL : Kind.TEXT;
        return this;
    }

    public Kind kind() {
        return kind;
    }

    public boolean isText() {
        return kind == Kind.NUMERAL || kind == Kind.TIME || kind == Kind.TEXT;
    }

    /** A boolean is 0 or 1. */
    public boolean isNumeric() {
        return kind == Kind.BOOLEAN || kind == Kind.NUMBER || kind == Kind.NUMERAL;
    }

    /** Of a value that {@link #isNumeric}. */
    public Numeral number() {
        return number;
    }

    /** Of a text, in bytes of UTF-8. */
    public int length() {
        if (length < 0) {
            printTime();
        }
        return length;
    }

    public int byteAt(int index) {
        if (length < 0) {
            printTime();
        }
        return Byte.toUnsignedInt(region == null ? bytes[index] : region.getByte(offset + index));
    }

    public int compareTimes(Scalar other) {
        return time.compareWith(other.time);
    }

    /** By bytes, which is by code points. */
    public int compareTexts(Scalar other) {
        for (int i = 0, end = Math.min(length(), other.length()); i < end; i++) {
            if (byteAt(i) != other.byteAt(i)) {
                return byteAt(i) - other.byteAt(i);
            }
        }
        return length - other.length;
    }

    /** The order of categories. Two values have one category only if no filter could tell them apart. */
    public int compareCategories(Scalar other) {
        if (kind != other.kind) {
            return kind.compareTo(other.kind);
        }
        int byMeaning = isNumeric() ? number.compareWith(other.number) : kind == Kind.TIME ? compareTimes(other) : 0;
        if (byMeaning != 0) {
            return byMeaning;
        }
        return isText() ? compareTexts(other) : kind == Kind.NUMBER ? number.compareForms(other.number) : 0;
    }

    /** A number that never falls as {@link #compareCategories} rises, and mostly settles it. */
    public long categoryPrefix() {
        long prefix = 0;
        if (isNumeric()) {
            long bits = Double.doubleToLongBits(number.exact() + 0.0);
            prefix = (bits ^ (bits >> 63 | Long.MIN_VALUE)) >>> 4;
        } else if (kind == Kind.TIME) {
            prefix = time.rough();
        }
        for (int i = 0; kind == Kind.TEXT && i < 7; i++) {
            prefix = prefix << 8 | (i < length ? byteAt(i) : 0);
        }
        return (long) kind.code << 60 | prefix;
    }

    /** The same for values that mean the same number, the same time or the same text. */
    public long hash() {
        long hash = isNumeric() || kind == Kind.TIME ? categoryPrefix() << 4 : 0;
        for (int i = 0; kind == Kind.TEXT && i < length; i++) {
            hash = 31 * hash + byteAt(i);
        }
        return (hash ^ hash >>> 32) * 0x9E3779B97F4A7C15L;
    }
}
