package io.gptree.writer.internal.workspace;

import io.gptree.format.internal.storage.Packed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** A file that is written once, read back through a mapping, and gone when closed. */
public final class TempFile extends Output implements AutoCloseable {
    TempFile(Path path, Workspace workspace) throws IOException {
        super(workspace.disk.create(path, true), path, workspace);
    }

    /** Appends a number as the one at an index. Most files leave such an array all zeros, so those are written only before something else. */
    public void putLongAt(long index, long value) throws IOException {
        while (position() < index * Long.BYTES) {
            putLong(0);
        }
        putLong(value);
    }

    /** What has been written, as an array of 64-bit numbers. */
    public Packed longs() throws IOException {
        return Packed.longs(map(0));
    }

    @Override
    public void close() {
        unmap();
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
