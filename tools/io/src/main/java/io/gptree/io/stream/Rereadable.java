package io.gptree.io.stream;

import io.gptree.format.FieldType;
import io.gptree.io.crs.Crs;
import io.gptree.io.file.NamedOutput;
import io.gptree.io.file.TempFolder;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.refusal.Setting;
import io.gptree.io.types.Survey;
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
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An input that can be read twice, as one must be whose fields are needed before its first row, where the format has no header or no
 * types. What comes through a pipe is kept in a temporary file.
 */
public final class Rereadable implements Closeable {
    private final Path path;
    private final ReadOptions options;
    private final @Nullable FileChannel copy;
    private boolean copying = true;
    private Source source;
    private @Nullable Crs crs;
    private Map<String, FieldType> types = Map.of();

    public Rereadable(Path path, InputStream standardInput, ReadOptions given) throws IOException {
        this.path = path;
        // A second pass has nothing new to say.
        this.options = given.withEachWarningOnce(message -> message);
        boolean named = !path.toString().equals(Inputs.STANDARD_INPUT);
        if (named && (Files.isRegularFile(path) || Files.isDirectory(path) || !Files.exists(path))) {
            copy = null;
            source = Source.open(path, standardInput, options);
            return;
        }
        FileChannel kept = TempFolder.nameless();
        copy = kept;
        source = Source.ofStream(
                Inputs.nameOf(path),
                copying(named ? new FileInputStream(path.toFile()) : standardInput, kept),
                options);
    }

    private InputStream copying(InputStream stream, FileChannel to) {
        OutputStream out = new NamedOutput(TempFolder.DESCRIPTION, Channels.newOutputStream(to));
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

    /** Call this first. It can also find the fields' {@link #types}. */
    public List<String> fields(boolean withTypes) throws IOException {
        List<String> declared = source.reader().fields();
        Map<String, FieldType> known = withTypes ? source.reader().types() : Map.of();
        if (declared != null && known != null) {
            copying = false;
            types = known;
            return declared;
        }
        List<String> found;
        String name = Inputs.nameOf(path);
        try (Survey survey = new Survey(options)) {
            Pipeline.Steps steps = turn -> (position, feature, record, values) ->
                    turn.deliver(() -> survey.add(feature, () -> name + ", " + record.place()));
            new Pipeline(
                            name,
                            source.reader(),
                            new BadRecords(options.has(Setting.SKIP_INVALID), toldNextTime -> {}),
                            steps)
                    .run(Runtime.getRuntime().availableProcessors());
            found = declared != null ? declared : survey.fields();
            types = known != null ? known : survey.types();
        }
        crs = source.reader().crs();
        reopen();
        return found;
    }

    /** Starts again, after all has been read. */
    public Source reopen() throws IOException {
        source.close();
        source = copy == null
                ? Source.open(path, InputStream.nullInputStream(), options)
                : Source.ofStream(Inputs.nameOf(path), Channels.newInputStream(copy.position(0)), options);
        return source;
    }

    public Map<String, FieldType> types() {
        return types;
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
