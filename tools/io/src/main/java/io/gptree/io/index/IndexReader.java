package io.gptree.io.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.crs.Crs;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.Typing;
import io.gptree.io.refusal.InputException;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import io.gptree.reader.OpenMode;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The features of an index, in order of id. */
public sealed class IndexReader extends FeatureReader permits IndexRows {
    private static final String MAGIC = "\u0089GPT";

    final GpTree index;
    final StoredFields stored;
    private final Typing typing;
    private long count;

    private final FeatureCursor all;
    private final ValueBatch values = new ValueBatch();

    IndexReader(GpTree index, FeatureCursor all) {
        this.index = index;
        this.all = all;
        this.stored = new StoredFields(index);
        this.typing = Typing.of(stored.types());
        hold(all::close);
        facts.crs = index.crs().map(Crs::of).orElse(null);
        facts.impliesLonLat = index.isLonLat();
        facts.fields = index.fields();
        facts.metadata = index.metadata();
        facts.fraction = () -> count / (double) index.size();
    }

    public static boolean recognises(String start) {
        return start.startsWith(MAGIC);
    }

    /** Verifies the file, since damage that was copied would get checksums of its own. */
    public static FeatureReader open(Path file) throws IOException {
        GpTree index = GpTree.open(file, OpenMode.VERIFY);
        return holding((Closeable) index::close, unused -> new IndexReader(index, index.allFeatures(null)));
    }

    /** Empty if the path is not that of an index, or the answer is null. */
    private static <T> Optional<T> ask(Path path, Function<GpTree, @Nullable T> question) throws IOException {
        try (InputStream in = Files.isRegularFile(path) ? Files.newInputStream(path) : InputStream.nullInputStream()) {
            if (!recognises(new String(in.readNBytes(MAGIC.length()), ISO_8859_1))) {
                return Optional.empty();
            }
        }
        try (GpTree index = GpTree.open(path)) {
            return Optional.ofNullable(question.apply(index));
        } catch (RuntimeException e) {
            throw InputException.explaining(path.toString(), e);
        }
    }

    /** Empty if the path is not that of an index. */
    public static List<String> indexedFields(Path path) throws IOException {
        return ask(path, GpTree::indexedFields).orElse(List.of());
    }

    /** Empty if the path is not that of an index with a feature. */
    public static Optional<Long> largestId(Path path) throws IOException {
        return ask(path, index -> {
            long[] last = {0};
            index.forEachId(id -> {
                last[0] = id;
                return true;
            });
            return index.size() == 0 ? null : last[0];
        });
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        if (!all.next()) {
            return null;
        }
        count++;
        Feature feature = featureOf(all, values);
        Geometry geometry = feature.geometry();
        long bytes = (geometry == null ? 0 : 16L * geometry.getNumPoints())
                + feature.properties().bytes();
        return new RawRecord("id", all.id(), bytes, unused -> feature);
    }

    Feature featureOf(FeatureCursor feature, ValueBatch batch) {
        return new Feature(feature.geometry(), StoredFields.asWritten(feature, batch), typing)
                .knownBy(stored.hasKeys ? null : feature.id(), stored.hasKeys ? feature.key() : null);
    }
}
