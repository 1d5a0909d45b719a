package io.gptree.format.internal.storage;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Where an encoder puts little-endian bytes. */
public interface Sink {
    /** A buffer with room for a short record. */
    ByteBuffer reserve(int bytes) throws IOException;

    /** The bytes written so far. */
    long position();

    default void put(byte[] bytes, int from, int length) throws IOException {
        for (int done = 0; done < length; ) {
            ByteBuffer room = reserve(1);
            int step = Math.min(length - done, room.remaining());
            room.put(bytes, from + done, step);
            done += step;
        }
    }

    /** Seven bits a byte, the lowest first. The top bit of a byte says that another follows. */
    default void putVarint(long value) throws IOException {
        ByteBuffer room = reserve(10);
        long left = value;
        for (; left >>> 7 != 0; left >>>= 7) {
            room.put((byte) (left | 0x80));
        }
        room.put((byte) left);
    }
}
