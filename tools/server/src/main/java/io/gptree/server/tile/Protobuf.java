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
        length = put(value, bytes, length);
        return this;
    }

    /** Two at once. */
    Protobuf varints(long first, long second) {
        reserve(2 * MAX_VARINT);
        length = put(second, bytes, put(first, bytes, length));
        return this;
    }

    /** Returns where it ends. */
    private static int put(long value, byte[] into, int from) {
        int at = from;
        if (value >>> 14 == 0) {
            // Whether such a number takes one byte or two cannot be predicted, so this has no branch.
            int more = 0x7F - (int) value >>> 31;
            into[at] = (byte) (value | more << 7);
            into[at + 1] = (byte) (value >> 7);
            return at + 1 + more;
        }
        long left = value;
        for (; (left & ~0x7F) != 0; left >>>= 7) {
            into[at++] = (byte) (left | 0x80);
        }
        into[at] = (byte) left;
        return at + 1;
    }

    Protobuf number(int field, long value) {
        return varints(field << 3, value);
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
        return varints(field << 3 | SIZED, utf8.length).append(utf8, utf8.length);
    }

    Protobuf message(int field, Protobuf value) {
        return varints(field << 3 | SIZED, value.length).append(value);
    }

    /** Starts a message in place, and returns what {@link #close} takes. It leaves one byte for the size. */
    int open(int field) {
        return varints(field << 3 | SIZED, 0).length;
    }

    void close(int start) {
        int size = length - start;
        if (size <= 0x7F) {
            bytes[start - 1] = (byte) size;
        } else {
            byte[] message = Arrays.copyOfRange(bytes, start, length);
            length = start - 1;
            varint(size).append(message, size);
        }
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

    /** A field whose message is in two halves. */
    static byte[] messageOf(int field, Protobuf first, Protobuf second) {
        Protobuf head = new Protobuf().varints(field << 3 | SIZED, first.length + second.length);
        return ByteBuffer.allocate(head.length + first.length + second.length)
                .put(head.bytes, 0, head.length)
                .put(first.bytes, 0, first.length)
                .put(second.bytes, 0, second.length)
                .array();
    }
}
