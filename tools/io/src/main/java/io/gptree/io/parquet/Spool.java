package io.gptree.io.parquet;

import io.gptree.io.file.BinaryFile;
import io.gptree.io.file.NamedOutput;
import io.gptree.io.file.TempFolder;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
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
    private final List<Group> groups = new ArrayList<>();
    private long length;

    Spool() throws IOException {}

    /** Takes a batch that starts with room for its length. */
    void add(ByteBuffer batch, int rows) throws IOException {
        long start = length;
        out.write(batch.putInt(0, batch.position()).array(), batch.arrayOffset(), batch.position());
        length += batch.position();
        Group last = groups.isEmpty() ? null : groups.get(groups.size() - 1);
        if (last != null && last.end - last.start < RowGroups.BYTES) {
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
        int bytes = BinaryFile.readFully(file, offset, Integer.BYTES).getInt();
        return BinaryFile.readFully(file, offset, bytes).position(Integer.BYTES);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
