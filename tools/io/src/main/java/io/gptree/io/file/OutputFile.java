package io.gptree.io.file;

import io.gptree.writer.publish.Disk;
import io.gptree.writer.publish.Publisher;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where a command writes: a file that appears only when it is whole, or a device or a pipe, which is never replaced. */
public final class OutputFile implements Closeable {
    private final @Nullable Publisher publisher;
    private final OutputStream stream;

    public OutputFile(Path path, Consumer<String> warn) throws IOException {
        boolean isDevice = Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
        publisher = isDevice ? null : Publisher.of(path, new Disk(), warn);
        stream = new NamedOutput(
                path,
                publisher == null
                        ? Files.newOutputStream(path, StandardOpenOption.WRITE)
                        : Channels.newOutputStream(publisher.channel()));
    }

    public OutputStream stream() {
        return stream;
    }

    public void commit() throws IOException {
        if (publisher != null) {
            publisher.publish();
        }
    }

    @Override
    public void close() throws IOException {
        try (publisher) {
            stream.close();
        }
    }
}
