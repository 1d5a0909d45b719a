package io.gptree.io.index;

import io.gptree.format.FieldType;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ForwardingReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Typing;
import io.gptree.io.text.Columns;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** The features of an index as the rows of a join: in the file's own order, then those with no coordinate, each under its id. */
public final class IndexRows extends IndexReader {
    private static final String ID = "id";

    private final List<String> names;

    private final Map<String, FieldType> types = new HashMap<>();
    private final Typing typing = Typing.of(types);
    private final int[] wanted;

    private final Iterator<Map.Entry<Long, Geometry>> geometries;

    private IndexRows(GpTree index, ReadOptions options) {
        super(index);
        this.names = Columns.unique(
                Stream.concat(Stream.of(ID), index.fields().stream()).toList());
        this.wanted = IntStream.range(1, names.size())
                .filter(column -> options.wants(names.get(column)))
                .toArray();

        types.put(ID, stored.idColumn(ID).type());
        List<String> fields = index.fields();
        for (int column : wanted) {
            Optional.ofNullable(stored.types().get(fields.get(column - 1)))
                    .ifPresent(type -> types.put(names.get(column), type));
        }

        this.geometries = index.geometries().iterator();
    }

    public static FeatureReader open(Path file, ReadOptions options) throws IOException {
        GpTree index = GpTree.open(file);
        return ForwardingReader.holding(index::close, () -> new IndexRows(index, options));
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        if (!geometries.hasNext()) {
            return nextOf(feature -> !feature.nextPath());
        }
        Map.Entry<Long, Geometry> next = geometries.next();
        long id = next.getKey();
        // These ids come in the order of their rows, so none is searched for.
        Map<String, @Nullable Object> properties = wanted.length == 0 && !index.hasKeys()
                ? Collections.singletonMap(ID, id)
                : stored.read(id, this::properties);
        return recordOf(id, featureOf(id, next.getValue(), properties));
    }

    @Override
    Feature featureOf(FeatureCursor feature) {
        return featureOf(feature.id(), feature.geometry(), properties(feature));
    }

    private Feature featureOf(long id, @Nullable Geometry geometry, Map<String, @Nullable Object> properties) {
        return new Feature(geometry, properties, typing).knownBy(id, null).withOwnId(properties.get(ID));
    }

    private Map<String, @Nullable Object> properties(FeatureCursor feature) {
        Map<String, @Nullable Object> values = wanted.length == 0 ? Map.of() : stored.properties(feature);
        Map<String, @Nullable Object> properties = new HashMap<>(Map.of(ID, stored.shownId(feature)));
        List<String> fields = index.fields();
        for (int column : wanted) {
            if (values.containsKey(fields.get(column - 1))) {
                properties.put(names.get(column), values.get(fields.get(column - 1)));
            }
        }
        return properties;
    }

    @Override
    public List<String> fields() {
        return names;
    }

    @Override
    public Map<String, FieldType> types() {
        return types;
    }

    @Override
    public GpTree index() {
        return index;
    }
}
