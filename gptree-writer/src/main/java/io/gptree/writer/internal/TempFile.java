package io.gptree.writer.internal;

import io.gptree.format.internal.storage.Packed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;

/** A file that is written once, read back through a mapping, and gone when closed. */
final class TempFile extends Output implements AutoCloseable {
    TempFile(FileChannel channel, Workspace workspace) {
        super(channel, workspace);
    }

    /** What has been written, as an array of 64-bit numbers. */
    Packed longs() throws IOException {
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
