package io.gptree.io.stream;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Converters;
import io.gptree.io.refusal.InputException;
import io.gptree.io.types.TypeCheck;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** An open input, whose start can be looked at before it is read, and how far through it the reader is. */
public final class Source implements Closeable {
    private static final int MAX_SEEN = 1000;

    private final String name;
    private final AtomicLong bytesRead = new AtomicLong();
    private final long size;
    private final FeatureReader input;

    /** Gives the records that were looked at, and then the rest of the input. */
    private final FeatureReader reader;

    private final Queue<RawRecord> seen = new ArrayDeque<>();
    private boolean ended;

    /** Opens a file or a folder, or standard input for {@code -}. */
    public static Source open(Path path, InputStream standardInput, ReadOptions options) throws IOException {
        return new Source(Inputs.nameOf(path), path, standardInput, options);
    }

    static Source ofStream(String name, InputStream stream, ReadOptions options) throws IOException {
        return new Source(name, Path.of(Inputs.STANDARD_INPUT), stream, options);
    }

    private Source(String name, Path path, InputStream standardInput, ReadOptions options) throws IOException {
        this.name = name;
        boolean piped = path.toString().equals(Inputs.STANDARD_INPUT);
        if (!piped && !Files.exists(path)) {
            throw new NoSuchFileException(name, null, Converters.whyMissing(name));
        }
        Path file = !piped && Files.isRegularFile(path) ? path : null;
        size = file == null ? 0 : Files.size(file);
        // Not Files.newInputStream, whose available() fails on a pipe.
        FeatureReader opened = !piped && Files.isDirectory(path)
                ? Folder.open(name, path, options)
                : Inputs.open(name, counted(piped ? standardInput : new FileInputStream(path.toFile())), file, options);
        input = TypeCheck.of(NestedFields.of(new AntimeridianCheck(name, opened, options), options), options);
        reader = new ForwardingReader(input) {
            @Override
            public @Nullable RawRecord next() throws IOException {
                return seen.isEmpty() && !ended ? input.next() : seen.poll();
            }
        };
    }

    public FeatureReader reader() {
        return reader;
    }

    /** The first geometry that has a coordinate, if it comes soon. Its record is still there to be read. Call it once, and first. */
    public @Nullable Geometry firstGeometry() throws IOException {
        while (seen.size() < MAX_SEEN && !ended) {
            try {
                RawRecord record = input.next();
                ended = record == null;
                Geometry geometry = record == null ? null : keep(record);
                if (geometry != null && !geometry.isEmpty()) {
                    return geometry;
                }
            } catch (IOException | RuntimeException e) {
                throw InputException.explaining(name, e);
            }
        }
        return null;
    }

    /** A record can be decoded only once, so it is the outcome that is kept. */
    private @Nullable Geometry keep(RawRecord record) {
        try {
            Feature feature = record.decode(new ValueBatch());
            seen.add(new RawRecord(record.unit(), record.number(), record.bytes(), values -> feature));
            return feature == null ? null : feature.geometry();
        } catch (BadRecordException problem) {
            seen.add(RawRecord.bad(record.unit(), record.number(), problem));
            return null;
        }
    }

    /** NaN where it is not known. */
    public double fraction() {
        double own = reader.fraction();
        return !Double.isNaN(own) || size == 0 ? own : bytesRead.get() / (double) size;
    }

    private InputStream counted(InputStream stream) {
        return new FilterInputStream(stream) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = in.read(into, offset, length);
                bytesRead.addAndGet(Math.max(0, count));
                return count;
            }
        };
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
