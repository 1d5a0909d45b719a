package io.gptree.io.file;

import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Reads ranges of a file, mostly in order, through a window. No length is believed past the end of the file. */
public final class BinaryFile implements Closeable {
    private static final int WINDOW_BYTES = 1 << 16;

    public final String name;

    private final FileChannel channel;
    private final long size;
    private ByteBuffer window = ByteBuffer.allocate(0);
    private long windowStart;

    public BinaryFile(String name, Path path) throws IOException {
        this.name = name;
        this.channel = FileChannel.open(path);
        this.size = channel.size();
    }

    public long size() {
        return size;
    }

    /** Little-endian bytes that no later read disturbs. */
    public ByteBuffer read(long offset, long length) throws IOException {
        if (offset < 0 || length < 0 || length > size - offset) {
            throw new InputException(name + " is cut short or damaged: it has " + size + " bytes, and a record claims "
                    + length + " from byte " + offset);
        }
        if (length > InputLimits.MAX_RECORD_BYTES) {
            throw new InputException(
                    name + ": a record at byte " + offset + " is " + InputLimits.over(InputLimits.MAX_RECORD_BYTES));
        }
        if (offset < windowStart || offset + length > windowStart + window.limit()) {
            window = readFully(channel, offset, (int) Math.min(size - offset, Math.max(length, WINDOW_BYTES)));
            windowStart = offset;
        }
        return window.slice((int) (offset - windowStart), (int) length).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Little-endian bytes of any file. Threads may share its channel. */
    public static ByteBuffer readFully(FileChannel file, long offset, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            if (file.read(bytes, offset + bytes.position()) < 0) {
                throw new EOFException();
            }
        }
        return bytes.flip();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
