package io.gptree.server;

import io.gptree.format.FieldType;
import io.gptree.format.value.JsonText;
import io.gptree.format.value.ValueRow;
import io.gptree.io.geojson.GeoJsonWriter;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Writes features into an answer, trimmed as {@code fields} and {@code geometry} ask. */
final class FeatureJson {
    private final Exchange exchange;
    private final StringBuilder text;
    private final Version version;
    private final boolean withGeometry;
    final ClientSystem system;
    /** Null for all that each feature has. */
    private final @Nullable List<Field> fields;

    private int count;

    FeatureJson(Exchange exchange, Parameters parameters, Version version) {
        this.exchange = exchange;
        this.text = exchange.text;
        this.version = version;
        this.withGeometry = parameters.flag("geometry", true);
        this.fields = version.fieldsNamed(parameters.get("fields"));
        this.system = version.system(parameters, "crs");
        exchange.setType(Exchange.GEOJSON);
    }

    void startCollection() {
        GeoJsonWriter.startCollection(text, "");
    }

    /** Takes the properties that the question adds, such as a distance. */
    void add(FeatureCursor feature, Map<String, @Nullable Object> added) throws IOException {
        text.append(count++ == 0 ? "" : ",");
        startFeature(feature, added);
        text.append('}');
        exchange.sendIfFull();
    }

    /** Adds all that are left, and closes the cursor. */
    void addAll(FeatureCursor found, Map<String, @Nullable Object> added) throws IOException {
        try (found) {
            while (found.next()) {
                add(found, added);
            }
        }
    }

    /** Leaves the object open. */
    void startFeature(FeatureCursor feature, Map<String, @Nullable Object> added) {
        GeoJsonWriter.startFeature(text, version.stored.shownId(feature));
        added.forEach((name, value) -> GeoJsonWriter.appendProperty(text, name, null, value));
        if (fields == null) {
            ValueRow row = ValueRow.of(feature.properties());
            for (int place = 0; place < row.size(); place++) {
                appendProperty(row.name(place), row.value(place), added.isEmpty());
            }
        } else {
            fields.forEach(field -> appendProperty(field.name(), feature.property(field), added.isEmpty()));
        }
        Geometry geometry = withGeometry ? feature.geometry() : null;
        GeoJsonWriter.endProperties(text, geometry == null ? null : system.toClient(geometry));
    }

    private void appendProperty(String name, @Nullable Object value, boolean keepsName) {
        Version.Column field = Objects.requireNonNull(version.fields.get(name));
        FieldType type = field.type();
        boolean isTimestamp = type != null && type.kind().isTime() && type.kind() != FieldType.Kind.DATE;
        GeoJsonWriter.appendProperty(
                text,
                keepsName ? name : field.nameBesideAdded(),
                type,
                isTimestamp && value instanceof String time ? Times.asRfc3339(time) : value);
    }

    /** Takes a negative number if the matches were not counted. */
    void endCollection(long matched, List<Map<String, Object>> links) {
        text.append("],\"numberReturned\":").append(count);
        if (matched >= 0) {
            text.append(",\"numberMatched\":").append(matched);
        }
        end(links);
    }

    void end(List<Map<String, Object>> links) {
        if (!links.isEmpty()) {
            JsonText.append(text.append(",\"links\":"), links);
        }
        text.append('}');
    }
}
