package io.gptree.writer.internal.sort;

import java.nio.ByteBuffer;
import net.openhft.chronicle.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/** Bytes that wait to be sorted. They move off the heap once they are many, so a small build never starts Chronicle Bytes. */
final class Staging {
    private static final int MAX_ON_HEAP = 1 << 22;

    /** Native memory costs nothing until it is written, and growing copies it. So this much is asked for at once. */
    private static final int MAX_RESERVED = 1 << 28;

    private final long budget;
    private ByteBuffer onHeap = ByteBuffer.allocate(1 << 12);
    private @Nullable Bytes<?> offHeap;

    /** Takes the size at which it will be emptied. */
    Staging(long budget) {
        this.budget = budget;
    }

    void append(byte[] bytes, int from, int length) {
        if (offHeap == null && length > onHeap.remaining()) {
            grow((long) onHeap.position() + length);
        }
        if (offHeap == null) {
            onHeap.put(bytes, from, length);
        } else {
            offHeap.write(bytes, from, length);
        }
    }

    private void grow(long needed) {
        if (needed <= MAX_ON_HEAP) {
            onHeap = ByteBuffer.allocate(2 * Integer.highestOneBit((int) needed - 1))
                    .put(onHeap.flip());
        } else {
            offHeap = OffHeap.allocate();
            offHeap.ensureCapacity(Math.min(budget, MAX_RESERVED));
            offHeap.write(onHeap.array(), onHeap.arrayOffset(), onHeap.position());
            onHeap = ByteBuffer.allocate(0);
        }
    }

    /** Brings the two ends of some bytes into the cache. The result means nothing, but must be used. */
    int touch(long at, int length) {
        return offHeap == null || length <= 0 ? 0 : offHeap.readByte(at) + offHeap.readByte(at + length - 1);
    }

    void copy(long at, byte[] into, int from, int length) {
        if (offHeap == null) {
            onHeap.get((int) at, into, from, length);
        } else {
            offHeap.read(at, into, from, length);
        }
    }

    void clear() {
        onHeap.clear();
        if (offHeap != null) {
            offHeap.clear();
        }
    }

    void release() {
        onHeap = ByteBuffer.allocate(0);
        if (offHeap != null) {
            offHeap.releaseLast();
            offHeap = null;
        }
    }
}
