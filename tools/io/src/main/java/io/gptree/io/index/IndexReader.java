package io.gptree.io.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.io.crs.Crs;
import io.gptree.io.file.LongFile;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.Typing;
import io.gptree.io.refusal.InputException;
import io.gptree.io.text.Values;
import io.gptree.reader.GpTree;
import io.gptree.reader.OpenMode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The features of an index, in order of id. */
public final class IndexReader implements FeatureReader {
    private static final String MAGIC = "\u0089GPT";

    private final GpTree index;

    private final StoredFields stored;
    private final Typing typing;
    private final LongFile ids;

    private final long size;
    private long count;

    private IndexReader(GpTree index) throws IOException {
        this.index = index;
        this.stored = new StoredFields(index);
        this.typing = Typing.of(stored.types());
        this.size = index.size();
        this.ids = idsOf(index, id -> true);
    }

    /** An index tells its ids to a callback, so they wait in a file to be asked for. */
    static LongFile idsOf(GpTree index, LongPredicate wanted) throws IOException {
        LongFile ids = new LongFile();
        try {
            index.forEachId(id -> {
                if (wanted.test(id)) {
                    ids.add(id);
                }
                return true;
            });
            return ids.rewind();
        } catch (IOException | RuntimeException e) {
            ids.close();
            throw e;
        }
    }

    public static boolean recognises(String start) {
        return start.startsWith(MAGIC);
    }

    /** Verifies the file, since damage that was copied would get checksums of its own. */
    public static FeatureReader open(Path file) throws IOException {
        GpTree index = GpTree.open(file, OpenMode.VERIFY);
        return ForwardingReader.holding(index::close, () -> new IndexReader(index));
    }

    private static boolean isIndex(Path path) throws IOException {
        if (!Files.isRegularFile(path)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(path)) {
            return recognises(new String(in.readNBytes(MAGIC.length()), ISO_8859_1));
        }
    }

    /** Empty if the path is not that of an index. */
    public static List<String> indexedFields(Path path) throws IOException {
        if (!isIndex(path)) {
            return List.of();
        }
        try (GpTree index = GpTree.open(path)) {
            return index.indexedFields();
        } catch (RuntimeException e) {
            throw InputException.explaining(path.toString(), e);
        }
    }

    /** Empty if the path is not that of an index with a feature. */
    public static OptionalLong largestId(Path path) throws IOException {
        if (!isIndex(path)) {
            return OptionalLong.empty();
        }
        try (GpTree index = GpTree.open(path)) {
            long[] last = {0};
            index.forEachId(id -> {
                last[0] = id;
                return true;
            });
            return index.size() == 0 ? OptionalLong.empty() : OptionalLong.of(last[0]);
        } catch (RuntimeException e) {
            throw InputException.explaining(path.toString(), e);
        }
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        if (count == size) {
            return null;
        }
        count++;
        long id = ids.next();
        Geometry geometry = index.geometry(id);
        Feature feature = new Feature(geometry, stored.properties(id), typing)
                .knownBy(index.hasKeys() ? null : id, index.hasKeys() ? index.key(id) : null);
        return new RawRecord(
                "id",
                id,
                (geometry == null ? 0 : 16L * geometry.getNumPoints())
                        + Values.sizeOf(feature.properties().values()),
                () -> feature);
    }

    @Override
    public @Nullable Crs crs() {
        return index.crs().map(Crs::of).orElse(null);
    }

    @Override
    public boolean impliesLonLat() {
        return index.isLonLat();
    }

    @Override
    public List<String> fields() {
        return index.fields();
    }

    @Override
    public Map<String, String> metadata() {
        return index.metadata();
    }

    @Override
    public double fraction() {
        return count / (double) size;
    }

    @Override
    public void close() throws IOException {
        ids.close();
    }
}
