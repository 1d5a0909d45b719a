package io.gptree.io.file;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;

/** A file that takes the place of any earlier one only when it is complete. */
public final class OutputFile implements Closeable {
    private final Path target;
    private final Path pending;
    private final OutputStream stream;

    public OutputFile(Path path) throws IOException {
        if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "is a folder");
        }
        if (!Files.isDirectory(path.toAbsolutePath().resolveSibling("."))) {
            throw new NoSuchFileException(path.toString(), null, "its folder does not exist");
        }
        // A device or a pipe is written to, never replaced.
        boolean special = Files.exists(path) && !Files.isRegularFile(path);
        target = special || !Files.exists(path) ? path : path.toRealPath();
        pending = special
                ? target
                : target.resolveSibling(target.getFileName() + ".partial-"
                        + Long.toHexString(ThreadLocalRandom.current().nextLong()));
        if (!special) {
            pending.toFile().deleteOnExit();
        }
        stream = Files.newOutputStream(pending);
    }

    public OutputStream stream() {
        return stream;
    }

    public void commit() throws IOException {
        stream.close();
        if (!pending.equals(target)) {
            Files.move(pending, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        stream.close();
        if (!pending.equals(target)) {
            Files.deleteIfExists(pending);
        }
    }
}
