package io.gptree.io.file;

import io.gptree.writer.publish.Disk;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** Numbers that wait, if they are many in a temporary file: all are written, and then read in order. It has no name once it is open. */
public final class LongFile implements Closeable {
    private static final int BUFFER_BYTES = 1 << 15;

    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
    private @Nullable FileChannel channel;
    private long unread;

    private FileChannel channel() throws IOException {
        if (channel == null) {
            channel = TempFolder.nameless();
        }
        return channel;
    }

    /** Throws no checked exception, so that it can stand in a callback. */
    public void add(long value) {
        if (!buffer.hasRemaining()) {
            flush();
        }
        buffer.putLong(value);
        unread++;
    }

    private void flush() {
        try {
            for (buffer.flip(); buffer.hasRemaining(); ) {
                channel().write(buffer);
            }
            buffer.clear();
        } catch (IOException e) {
            throw new UncheckedIOException(Disk.naming(TempFolder.DESCRIPTION, e));
        }
    }

    /** Ends the writing. */
    public LongFile rewind() throws IOException {
        if (channel != null) {
            flush();
            channel.position(0);
        }
        buffer.flip();
        return this;
    }

    public boolean hasNext() {
        return unread > 0;
    }

    public long next() {
        try {
            while (buffer.remaining() < Long.BYTES) {
                if (channel().read(buffer.compact()) < 0) {
                    throw new EOFException();
                }
                buffer.flip();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        unread--;
        return buffer.getLong();
    }

    @Override
    public void close() throws IOException {
        if (channel != null) {
            channel.close();
        }
    }
}
