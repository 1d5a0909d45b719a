package io.gptree.io.parquet;

import io.gptree.io.file.NamedOutput;
import io.gptree.io.file.TempFolder;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;

/** Batches of rows that wait in a temporary file, to be read back a row group at a time. */
final class Spool implements Closeable {
    /** A stretch of the file. */
    record Group(long start, long end, long rows) {}

    private final FileChannel file = TempFolder.nameless();
    private final OutputStream out = new NamedOutput(TempFolder.DESCRIPTION, Channels.newOutputStream(file));
    private final long groupBytes;
    private final List<Group> groups = new ArrayList<>();
    private long length;

    Spool(long groupBytes) throws IOException {
        this.groupBytes = groupBytes;
    }

    /** Takes a batch that starts with room for its length. */
    void add(ByteBuffer batch, int rows) throws IOException {
        long start = length;
        out.write(batch.putInt(0, batch.position()).array(), batch.arrayOffset(), batch.position());
        length += batch.position();
        Group last = groups.isEmpty() ? null : groups.get(groups.size() - 1);
        if (last != null && last.end - last.start < groupBytes) {
            groups.set(groups.size() - 1, new Group(last.start, length, last.rows + rows));
        } else {
            groups.add(new Group(start, length, rows));
        }
    }

    List<Group> groups() {
        return groups;
    }

    /** The batch at an offset, standing at its first row. Any thread may call this. */
    ByteBuffer batchAt(long offset) throws IOException {
        return read(offset, read(offset, Integer.BYTES).getInt()).position(Integer.BYTES);
    }

    private ByteBuffer read(long offset, int bytes) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
        while (buffer.hasRemaining()) {
            if (file.read(buffer, offset + buffer.position()) < 0) {
                throw new EOFException();
            }
        }
        return buffer.flip();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
