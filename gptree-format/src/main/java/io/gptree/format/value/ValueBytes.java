package io.gptree.format.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.FieldType.Kind;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Values as bytes, for temporary files.
 *
 * <pre>
 * value  0 tag (1)   1 nothing for a null, a double (8), a number after any detail, or a length and so many bytes
 * </pre>
 *
 * Numbers, details and lengths are varints. The tag {@code OTHER} stands for the text of a Java decimal, whose point is a point whatever its field's notation.
 */
public final class ValueBytes {
    private static final int MAX_VARINT = 10;

    private ByteBuffer buffer = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);

    /** Its buffer, with room for so many more. */
    public ByteBuffer reserve(long bytes) {
        long needed = buffer.position() + bytes;
        if (needed > buffer.capacity()) {
            buffer = ByteBuffer.allocate(Math.toIntExact(needed + needed / 2))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(buffer.flip());
        }
        return buffer;
    }

    public void put(ValueRow row, int place) {
        Tag tag = row.tag(place);
        switch (tag) {
            case ABSENT, NULL -> begin(Tag.NULL, 0);
            case DOUBLE -> begin(tag, Long.BYTES).putLong(row.number(place));
            case BOOLEAN, INTEGER -> putNumber(begin(tag, MAX_VARINT), row.number(place));
            case NUMERAL, TIME ->
                putNumber(putNumber(begin(tag, 2 * MAX_VARINT), row.detail(place)), row.number(place));
            case TEXT, BINARY, OTHER -> putObject(Objects.requireNonNull(row.value(place)));
        }
    }

    /** Takes a text, bytes or a {@link TypedText}. */
    public void putObject(Object value) {
        if (value instanceof String text) {
            putBytes(Tag.TEXT, text.getBytes(UTF_8));
        } else if (value instanceof TypedText typed) {
            putBytes(
                    typed.type().kind() == Kind.DECIMAL ? Tag.OTHER : Tag.TEXT,
                    typed.text().getBytes(UTF_8));
        } else {
            putBytes(Tag.BINARY, (byte[]) value);
        }
    }

    private void putBytes(Tag tag, byte[] bytes) {
        putNumber(begin(tag, (long) MAX_VARINT + bytes.length), bytes.length).put(bytes);
    }

    private static ByteBuffer putNumber(ByteBuffer out, long number) {
        long left = number << 1 ^ number >> 63;
        for (; left >>> 7 != 0; left >>>= 7) {
            out.put((byte) (left | 0x80));
        }
        return out.put((byte) left);
    }

    public static long number(ByteBuffer in) {
        long zigzag = 0;
        for (int shift = 0, next = -1; next < 0; shift += 7) {
            next = in.get();
            zigzag |= (next & 0x7FL) << shift;
        }
        return zigzag >>> 1 ^ -(zigzag & 1);
    }

    /** A detail or a length. */
    public static int count(ByteBuffer in) {
        return (int) number(in);
    }

    private ByteBuffer begin(Tag tag, long payloadBytes) {
        return reserve(1 + payloadBytes).put((byte) tag.with(0));
    }

    /** Reads what follows a tag, as {@link ValueRow#value} gives it. */
    public static @Nullable Object value(Tag tag, ByteBuffer in) {
        return switch (tag) {
            case ABSENT, NULL -> null;
            case BOOLEAN -> number(in) != 0;
            case INTEGER -> number(in);
            case DOUBLE -> in.getDouble();
            case NUMERAL -> Numeral.text(count(in), number(in));
            case TIME -> TimeLayout.text(count(in), number(in));
            case BINARY -> bytes(in);
            case TEXT, OTHER -> new String(bytes(in), UTF_8);
        };
    }

    public static byte[] bytes(ByteBuffer in) {
        byte[] bytes = new byte[count(in)];
        in.get(bytes);
        return bytes;
    }
}
