package io.gptree.io.geojson;

import io.gptree.format.FieldType;
import io.gptree.format.value.JsonText;
import io.gptree.format.value.Tag;
import io.gptree.format.value.ValueRow;
import io.gptree.io.geometry.GeometryText;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.Schema;
import io.gptree.io.record.TextRowWriter;
import io.gptree.io.text.Columns;
import io.gptree.io.text.Json;
import io.gptree.io.text.Lines;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** A feature collection, or one feature a line. */
public final class GeoJsonWriter extends TextRowWriter {
    /** The field that holds a feature's own id, where a property has taken that name. */
    public static final String OWN_ID = "geojson:id";

    private final boolean sequence;
    private final String beforeRecord;
    private final List<String> names;

    public GeoJsonWriter(OutputStream out, Schema schema, boolean sequence, boolean withSeparators) {
        super(out, schema);
        this.beforeRecord =
                withSeparators ? String.valueOf(GeoJsonSequenceReader.RECORD_SEPARATOR) : sequence ? "" : ",\n";
        this.sequence = sequence;
        // The id stands outside the properties, so a property may have its name.
        List<String> properties = new ArrayList<>(
                schema.columns().stream().map(Schema.Column::name).toList());
        if (schema.idColumn() >= 0) {
            properties.set(schema.idColumn(), "\0");
        }
        this.names = Columns.unique(properties);
    }

    @Override
    protected String start() {
        return sequence
                ? ""
                : startCollection(new StringBuilder(), schema.crs()).toString();
    }

    @Override
    protected int separatorBytes() {
        return sequence ? 0 : 1;
    }

    @Override
    public RowBatch newBatch(OrderedExecutor.Turn turn) {
        return new Lines(turn) {
            @Override
            protected void add(ValueRow given, @Nullable Geometry geometry, @Nullable Object ownId) {
                ValueRow row = typed(given);
                startFeature(text.append(beforeRecord), schema.idColumn() < 0 ? ownId : row.value(schema.idColumn()));
                for (int column = 0; column < row.size(); column++) {
                    if (column != schema.idColumn() && row.tag(column) != Tag.ABSENT) {
                        appendProperty(
                                text,
                                names.get(column),
                                schema.columns().get(column).type(),
                                row.value(column));
                    }
                }
                endProperties(text, geometry).append(sequence ? "}\n" : "}");
            }
        };
    }

    /** Leaves its features open. Takes an empty system for none. */
    public static StringBuilder startCollection(StringBuilder out, String crs) {
        out.append("{\"type\":\"FeatureCollection\",");
        if (!crs.isEmpty() && !crs.equals("EPSG:4326")) {
            JsonText.append(out.append("\"crs\":{\"type\":\"name\",\"properties\":{\"name\":"), crs)
                    .append("}},");
        }
        return out.append("\"features\":[");
    }

    /** Leaves its properties open. Takes null for no id. */
    public static void startFeature(StringBuilder out, @Nullable Object id) {
        out.append("{\"type\":\"Feature\",");
        if (id != null) {
            JsonText.append(out.append("\"id\":"), id).append(',');
        }
        out.append("\"properties\":{");
    }

    public static void appendProperty(
            StringBuilder out, String name, @Nullable FieldType type, @Nullable Object value) {
        JsonText.append(out.charAt(out.length() - 1) == '{' ? out : out.append(','), name)
                .append(':');
        JsonText.append(out, asJson(type, value));
    }

    /** Leaves the feature open. */
    public static StringBuilder endProperties(StringBuilder out, @Nullable Geometry geometry) {
        return GeometryText.appendGeoJson(out.append("},\"geometry\":"), geometry);
    }

    /** A value of a type, for {@link JsonText}: JSON stays nested, and a decimal is a number. */
    private static @Nullable Object asJson(@Nullable FieldType type, @Nullable Object value) {
        if (type == null || !(value instanceof String string)) {
            return value;
        }
        String json = type.kind() == FieldType.Kind.JSON
                ? Json.nested(string)
                : type.kind() == FieldType.Kind.DECIMAL && string.matches("-?(0|[1-9]\\d*)(\\.\\d+)?") ? string : null;
        return json == null ? value : new JsonText.Raw(json);
    }

    @Override
    protected String end() {
        return sequence ? "" : "\n]}\n";
    }
}
