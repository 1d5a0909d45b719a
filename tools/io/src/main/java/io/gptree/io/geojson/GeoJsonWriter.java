package io.gptree.io.geojson;

import io.gptree.format.FieldType;
import io.gptree.format.value.JsonText;
import io.gptree.io.geometry.GeometryText;
import io.gptree.io.record.Row;
import io.gptree.io.record.Schema;
import io.gptree.io.record.TextRowWriter;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Json;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** A feature collection, or one feature a line. */
public final class GeoJsonWriter extends TextRowWriter {
    /** The field that holds a feature's own id, where a property has taken that name. */
    public static final String OWN_ID = "geojson:id";

    private final boolean sequence;
    private final String beforeRecord;
    private final List<String> names;
    private boolean first = true;

    public GeoJsonWriter(OutputStream out, Schema schema, boolean sequence, boolean withSeparators) {
        super(out, schema);
        this.beforeRecord = withSeparators ? String.valueOf(GeoJsonSequenceReader.RECORD_SEPARATOR) : "";
        this.sequence = sequence;
        // The id stands outside the properties, so a property may have its name.
        List<String> properties = new ArrayList<>(
                schema.columns().stream().map(Schema.Column::name).toList());
        if (schema.idColumn() >= 0) {
            properties.set(schema.idColumn(), "\0");
        }
        this.names = Columns.unique(properties);
        if (!sequence) {
            startCollection(text, schema.crs());
        }
    }

    @Override
    protected void append(Row row) {
        Object id = row.ownId() == null ? Row.ABSENT : row.ownId();
        Map<String, @Nullable Object> properties = new LinkedHashMap<>();
        for (int column = 0; column < names.size(); column++) {
            Object value = asJson(schema.columns().get(column).type(), typed(row, column));
            if (column == schema.idColumn()) {
                id = value;
            } else if (value != Row.ABSENT) {
                properties.put(names.get(column), value);
            }
        }
        startFeature(text.append(sequence ? beforeRecord : first ? "\n" : ",\n"), id, properties, row.geometry())
                .append(sequence ? "}\n" : "}");
        first = false;
    }

    /** Leaves its features open. Takes an empty system for none. */
    public static void startCollection(StringBuilder out, String crs) {
        out.append("{\"type\":\"FeatureCollection\",");
        if (!crs.isEmpty() && !crs.equals("EPSG:4326")) {
            JsonText.append(out.append("\"crs\":{\"type\":\"name\",\"properties\":{\"name\":"), crs)
                    .append("}},");
        }
        out.append("\"features\":[");
    }

    /** Leaves the object open. The id may be {@link Row#ABSENT}. */
    public static StringBuilder startFeature(
            StringBuilder out,
            @Nullable Object id,
            Map<String, @Nullable Object> properties,
            @Nullable Geometry geometry) {
        out.append("{\"type\":\"Feature\",");
        if (id != Row.ABSENT) {
            JsonText.append(out.append("\"id\":"), id).append(',');
        }
        JsonText.append(out.append("\"properties\":"), properties);
        return GeometryText.appendGeoJson(out.append(",\"geometry\":"), geometry);
    }

    /** A value of a type, for {@link JsonText}: JSON stays nested, and a decimal is a number. */
    public static @Nullable Object asJson(@Nullable FieldType type, @Nullable Object value) {
        if (type == null || !(value instanceof String string)) {
            return value;
        }
        String json = type.kind() == FieldType.Kind.JSON
                ? Json.nested(string)
                : type.kind() == FieldType.Kind.DECIMAL && string.matches("-?(0|[1-9]\\d*)(\\.\\d+)?") ? string : null;
        return json == null ? value : new JsonText.Raw(json);
    }

    @Override
    protected void appendEnd() {
        text.append(sequence ? "" : "\n]}\n");
    }
}
