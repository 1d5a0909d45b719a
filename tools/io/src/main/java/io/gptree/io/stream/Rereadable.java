package io.gptree.io.stream;

import io.gptree.io.crs.Crs;
import io.gptree.io.record.ReadOptions;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An input whose fields must be known before its first row is written. Where the format has no header, that takes a
 * pass of its own, and what comes through a pipe is kept in a temporary file for the second.
 */
public final class Rereadable implements Closeable {
    private final Path path;
    private final ReadOptions options;
    private final @Nullable FileChannel copy;
    private boolean copying = true;
    private Source source;
    private @Nullable Crs crs;

    public Rereadable(Path path, InputStream standardInput, ReadOptions options) throws IOException {
        this.path = path;
        this.options = options;
        boolean named = !path.toString().equals(Inputs.STANDARD_INPUT);
        if (named && (Files.isRegularFile(path) || Files.isDirectory(path) || !Files.exists(path))) {
            copy = null;
            source = Source.open(path, standardInput, options);
            return;
        }
        FileChannel kept = FileChannel.open(
                Files.createTempFile("gptree-", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        copy = kept;
        source = Source.ofStream(
                Inputs.nameOf(path),
                copying(named ? new FileInputStream(path.toFile()) : standardInput, kept),
                options);
    }

    private InputStream copying(InputStream stream, FileChannel to) {
        OutputStream out = Channels.newOutputStream(to);
        return new FilterInputStream(stream) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = in.read(into, offset, length);
                if (copying && count > 0) {
                    out.write(into, offset, count);
                }
                return count;
            }
        };
    }

    /** Call this first. */
    public List<String> fields() throws IOException {
        List<String> declared = source.reader().fields();
        if (declared != null) {
            copying = false;
            return declared;
        }
        Set<String> found = new LinkedHashSet<>();
        String name = Inputs.nameOf(path);
        Pipeline.Step<Set<String>> keys = (position, feature, record, results) ->
                results.accept(feature.properties().keySet());
        new Pipeline<>(
                        name,
                        source.reader(),
                        new BadRecords(options.skipInvalid, toldNextTime -> {}),
                        keys,
                        found::addAll)
                .run(Runtime.getRuntime().availableProcessors());
        crs = source.reader().crs();
        source.close();
        source = copy == null
                ? Source.open(path, InputStream.nullInputStream(), options)
                : Source.ofStream(name, Channels.newInputStream(copy.position(0)), options);
        return List.copyOf(found);
    }

    /** The system that a first pass found, wherever in the input it is named. */
    public @Nullable Crs crs() {
        return crs;
    }

    /** The input, from its first record. */
    public Source source() {
        return source;
    }

    @Override
    public void close() throws IOException {
        try (copy) {
            source.close();
        }
    }
}
