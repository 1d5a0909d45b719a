package io.gptree.io.file;

import io.gptree.io.crs.Crs;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A folder for copies of inputs, removed when closed or when the program ends. */
public final class TempFolder implements Closeable {
    private final Path folder = Files.createTempDirectory("gptree-");

    public interface Opener {
        FeatureReader open(TempFolder folder) throws IOException;
    }

    private TempFolder() throws IOException {
        folder.toFile().deleteOnExit();
    }

    /** A reader of files in a new folder, which goes when the reader is closed. */
    public static FeatureReader holding(Opener opener) throws IOException {
        TempFolder folder = new TempFolder();
        try {
            return new Holder(opener.open(folder), folder);
        } catch (IOException | RuntimeException e) {
            folder.close();
            throw e;
        }
    }

    public Path copy(InputStream in, String name) throws IOException {
        return copy(in, name, Long.MAX_VALUE);
    }

    public Path copy(InputStream in, String name, long maxBytes) throws IOException {
        Path file = folder.resolve(name);
        file.toFile().deleteOnExit();
        try (FileChannel out = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            out.transferFrom(Channels.newChannel(in), 0, maxBytes);
        }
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

    private record Holder(FeatureReader reader, TempFolder folder) implements FeatureReader {
        @Override
        public @Nullable RawRecord next() throws IOException {
            return reader.next();
        }

        @Override
        public double fraction() {
            return reader.fraction();
        }

        @Override
        public @Nullable Crs crs() {
            return reader.crs();
        }

        @Override
        public @Nullable List<String> fields() {
            return reader.fields();
        }

        @Override
        public void close() throws IOException {
            try (folder) {
                reader.close();
            }
        }
    }
}
