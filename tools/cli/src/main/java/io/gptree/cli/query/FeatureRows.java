package io.gptree.cli.query;

import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.geojson.GeoJsonWriter;
import io.gptree.io.index.StoredFields;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.record.FieldPicker;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes whole features, with their ids, properties and geometry. Each core takes a stretch of the cursor at a time. */
final class FeatureRows {
    private static final int MOST_IN_A_TASK = 1 << 13;

    /** How many times larger than in the file a feature may be in an output. */
    private static final int SWELL = 8;

    final Schema schema;
    private final StoredFields stored;
    private final FieldPicker picker;

    /** By field. Null for one that is stored, and not a path or the geometry. */
    private final List<@Nullable Function<FeatureCursor, @Nullable Object>> derived = new ArrayList<>();

    private final boolean hasOwnIds;
    private final boolean readsProperties;

    FeatureRows(GpTree index, List<String> shown, boolean isGeoJson) {
        List<String> fields = new ArrayList<>(shown);
        this.stored = new StoredFields(index);
        this.hasOwnIds = isGeoJson && !index.hasKeys() && fields.remove(GeoJsonWriter.OWN_ID);
        this.readsProperties = !shown.isEmpty();
        this.picker = new FieldPicker(fields);
        Schema.Column id = hasOwnIds ? new Schema.Column("id", null) : stored.idColumn("id");
        this.schema = new Schema(
                Stream.concat(Stream.of(id), fields.stream().map(stored::column))
                        .toList(),
                0,
                true,
                index.crs().orElse(""));
        fields.forEach(field -> derived.add(stored.isStored(field) ? null : stored.asWritten(field)));
    }

    /** Takes the size of the index's file, so that a task's rows mostly fit one batch. */
    void write(FeatureCursor all, long fileBytes, RowWriter writer) throws IOException {
        double bytesEach = SWELL * (double) fileBytes / Math.max(1, stored.index.size());
        int each = (int) Math.max(1, Math.min(MOST_IN_A_TASK, RowBatch.MOST_BYTES / bytesEach));
        OrderedExecutor.Tasks tasks = () -> {
            FeatureCursor part = all.split(each);
            return part == null ? null : turn -> write(part, writer.newBatch(turn));
        };
        new OrderedExecutor(tasks, 4).run();
    }

    private void write(FeatureCursor part, RowBatch rows) throws IOException {
        try (part) {
            while (part.next()) {
                put(part, rows.startRow());
                rows.endRow(part.geometry());
            }
        }
        rows.deliver();
    }

    private void put(FeatureCursor feature, ValueBatch row) {
        ValueRow properties = readsProperties ? ValueRow.of(feature.properties()) : ValueRow.EMPTY;
        Object ownId = hasOwnIds ? properties.get(GeoJsonWriter.OWN_ID) : null;
        if (ownId != null) {
            row.put("id", ownId);
        } else {
            stored.putId("id", feature, row);
        }
        int[] places = picker.placesIn(properties);
        for (int field = 0; field < places.length; field++) {
            String name = schema.columns().get(field + 1).name();
            Function<FeatureCursor, @Nullable Object> reader = derived.get(field);
            if (reader != null) {
                row.put(name, reader.apply(feature));
            } else if (places[field] < 0) {
                row.putAbsent(name);
            } else {
                row.copy(name, properties, places[field]);
            }
        }
    }
}
