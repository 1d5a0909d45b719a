package io.gptree.io.index;

import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Typing;
import io.gptree.io.text.Columns;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The features of an index as the rows of a join: in the file's own order, then those with no coordinate, each under its id. */
public final class IndexRows extends IndexReader implements FeatureReader.Stored {
    private static final String ID = "id";

    private final Map<String, FieldType> types = new HashMap<>();
    private final Typing typing = Typing.of(types);

    /** The columns of the fields that are wanted. */
    private final Map<String, String> columns = new HashMap<>();

    private IndexRows(GpTree index, ReadOptions options) {
        super(index, index.featuresInFileOrder());
        List<String> names = Columns.unique(
                Stream.concat(Stream.of(ID), index.fields().stream()).toList());
        types.put(ID, stored.idColumn(ID).type());
        for (int column = 1; column < names.size(); column++) {
            String field = index.fields().get(column - 1);
            if (options.wants(names.get(column))) {
                columns.put(field, names.get(column));
                types.compute(names.get(column), (name, none) -> stored.types().get(field));
            }
        }
        facts.fields = names;
        facts.types = types;
        facts.stored = this;
    }

    public static FeatureReader open(Path file, ReadOptions options) throws IOException {
        GpTree index = GpTree.open(file);
        return holding((Closeable) index::close, unused -> new IndexRows(index, options));
    }

    @Override
    Feature featureOf(FeatureCursor feature, ValueBatch batch) {
        return new Feature(
                feature.geometry(), valuesOf(feature, batch), typing, feature.id(), null, stored.shownId(feature));
    }

    @Override
    public ValueRow valuesOf(FeatureCursor feature, ValueBatch batch) {
        ValueRow own = columns.isEmpty() ? ValueRow.EMPTY : StoredFields.asWritten(feature, batch);
        stored.putId(ID, feature, batch);
        for (int place = 0; place < own.size(); place++) {
            String column = columns.get(own.name(place));
            if (column != null) {
                batch.copy(column, own, place);
            }
        }
        return batch.endRow();
    }

    @Override
    public GpTree index() {
        return index;
    }
}
