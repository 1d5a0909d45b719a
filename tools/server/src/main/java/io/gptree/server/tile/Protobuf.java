package io.gptree.server.tile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The bytes of a Protocol Buffers message. */
final class Protobuf {
    private static final int FIXED_64 = 1;
    private static final int SIZED = 2;
    private static final int MAX_VARINT = 10;

    private byte[] bytes = new byte[256];
    private int length;

    int length() {
        return length;
    }

    Protobuf clear() {
        length = 0;
        return this;
    }

    static long zigzag(long value) {
        return value << 1 ^ value >> 63;
    }

    /** With no field, as in a packed list. */
    Protobuf varint(long value) {
        reserve(MAX_VARINT);
        long left = value;
        for (; (left & ~0x7F) != 0; left >>>= 7) {
            bytes[length++] = (byte) (left | 0x80);
        }
        bytes[length++] = (byte) left;
        return this;
    }

    Protobuf number(int field, long value) {
        return varint(field << 3).varint(value);
    }

    Protobuf real(int field, double value) {
        byte[] bits = ByteBuffer.allocate(Double.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putDouble(value)
                .array();
        return varint(field << 3 | FIXED_64).append(bits, bits.length);
    }

    Protobuf text(int field, String value) {
        byte[] utf8 = value.getBytes(StandardCharsets.UTF_8);
        return varint(field << 3 | SIZED).varint(utf8.length).append(utf8, utf8.length);
    }

    Protobuf message(int field, Protobuf value) {
        return varint(field << 3 | SIZED).varint(value.length).append(value);
    }

    Protobuf append(Protobuf more) {
        return append(more.bytes, more.length);
    }

    private Protobuf append(byte[] more, int count) {
        reserve(count);
        System.arraycopy(more, 0, bytes, length, count);
        length += count;
        return this;
    }

    private void reserve(int count) {
        if (length + count > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * length + count);
        }
    }

    byte[] toArray() {
        return Arrays.copyOf(bytes, length);
    }
}
