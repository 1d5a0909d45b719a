package io.gptree.server;

import io.gptree.format.value.JsonText;
import io.gptree.io.geojson.GeoJsonWriter;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.Columns;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Writes features into an answer, trimmed as {@code fields} and {@code geometry} ask. */
final class FeatureJson {
    private final Exchange exchange;
    private final StringBuilder text;
    private final Version version;
    private final boolean withGeometry;
    /** Null for all that each feature has. */
    private final @Nullable List<Field> fields;

    private int count;

    FeatureJson(Exchange exchange, Parameters parameters, Version version) {
        this.exchange = exchange;
        this.text = exchange.text;
        this.version = version;
        this.withGeometry = parameters.flag("geometry", true);
        String names = parameters.get("fields");
        this.fields = names == null || names.equals("*")
                ? null
                : names.isEmpty()
                        ? List.of()
                        : Stream.of(names.split(",", -1))
                                .map(name -> version.index.field(spellingOf(name, version.index.fields())))
                                .toList();
        exchange.setType(Exchange.GEOJSON);
    }

    private static String spellingOf(String wanted, List<String> known) {
        int field = Columns.find(wanted, known);
        if (field < 0) {
            throw new Refusal(
                    400,
                    "the collection has no field " + BadRecordException.quote(wanted) + "; its queryables list them");
        }
        return known.get(field);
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
        Map<String, @Nullable Object> shown = new LinkedHashMap<>(added);
        properties(feature).forEach((name, value) -> {
            Version.Column field = Objects.requireNonNull(version.fields.get(name));
            shown.put(added.isEmpty() ? name : field.nameBesideAdded(), GeoJsonWriter.asJson(field.type(), value));
        });
        Geometry geometry = withGeometry ? feature.geometry() : null;
        GeoJsonWriter.startFeature(
                text, version.stored.shownId(feature), shown, geometry == null ? null : version.toClient(geometry));
    }

    private Map<String, @Nullable Object> properties(FeatureCursor feature) {
        if (fields == null) {
            return feature.properties();
        }
        Map<String, @Nullable Object> chosen = new LinkedHashMap<>();
        fields.forEach(field -> chosen.put(field.name(), feature.property(field)));
        return chosen;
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
