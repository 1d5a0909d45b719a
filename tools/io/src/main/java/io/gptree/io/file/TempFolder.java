package io.gptree.io.file;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A folder for copies of inputs and for rows on their way out, removed when closed or when the program ends. */
public final class TempFolder implements Closeable {
    /** What errors call a temporary file that has no name. */
    public static final String DESCRIPTION = "a temporary file in " + System.getProperty("java.io.tmpdir");

    private final Path folder = Files.createTempDirectory("gptree-");

    public TempFolder() throws IOException {
        folder.toFile().deleteOnExit();
    }

    /** A file that is gone once it is closed, or the program is killed. */
    public static FileChannel nameless() throws IOException {
        return FileChannel.open(
                Files.createTempFile("gptree-", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    public Path copy(InputStream in, String name) throws IOException {
        Path file = newFile(name);
        try (OutputStream out = new NamedOutput(file, Files.newOutputStream(file, StandardOpenOption.CREATE_NEW))) {
            in.transferTo(out);
        }
        return file;
    }

    public Path newFile(String name) {
        Path file = folder.resolve(name);
        file.toFile().deleteOnExit();
        return file;
    }

    @Override
    public void close() throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
        Files.delete(folder);
    }
}
