package io.gptree.io.geojson;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.geometry.GeometryType;
import io.gptree.io.record.Feature;
import io.gptree.io.record.Typing;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Budget;
import io.gptree.io.text.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** One GeoJSON object, taken a member at a time, in whatever order they come. */
public final class GeoJsonObject {
    private final JsonParser parser;
    private final ValueBatch values;
    private final int depth;
    private final Budget budget;
    private String type = "";
    private @Nullable Object coordinates;
    private @Nullable List<Geometry> geometries;
    private @Nullable Geometry geometry;
    private @Nullable Object id;
    private @Nullable Crs crs;
    private @Nullable Map<String, FieldType> nested;
    private ValueRow properties = ValueRow.EMPTY;

    /** A position on its own, as opposed to an array of positions. */
    private record Position(Geometries.PathBuilder path) {}

    GeoJsonObject(JsonParser parser, ValueBatch values) {
        this(parser, values, 0, new Budget());
    }

    private GeoJsonObject(JsonParser parser, ValueBatch values, int depth, Budget budget) {
        Geometries.checkDepth(depth);
        this.parser = parser;
        this.values = values;
        this.depth = depth;
        this.budget = budget;
        budget.addMember();
    }

    /** That of the geometry or the feature at which the parser stands. */
    public static @Nullable Geometry readGeometry(JsonParser parser) throws IOException {
        ValueBatch values = new ValueBatch();
        return read(parser, values).toFeature(values).geometry();
    }

    /** Reads the object at which the parser stands. */
    static GeoJsonObject read(JsonParser parser, ValueBatch values) throws IOException {
        return read(parser, values, 0, new Budget());
    }

    private static GeoJsonObject read(JsonParser parser, ValueBatch values, int depth, Budget budget)
            throws IOException {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw new BadRecordException(
                    "expected a GeoJSON object, found " + BadRecordException.quote(parser.getText()));
        }
        GeoJsonObject object = new GeoJsonObject(parser, values, depth, budget);
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            parser.nextToken();
            object.readMember(key);
        }
        return object;
    }

    void readMember(String key) throws IOException {
        if (parser.currentToken() == JsonToken.VALUE_NULL) {
            return;
        }
        switch (key) {
            case "type" -> type = String.valueOf(Json.property(parser));
            case "id" -> id = Json.property(parser);
            case "properties" -> properties = Json.members(parser, values, this::noteNested);
            case "geometry" ->
                geometry = read(parser, values, depth + 1, budget).toGeometry();
            case "crs" -> crs = readCrs(parser);
            case "coordinates" -> coordinates = readCoordinates(0);
            case "geometries" -> {
                requireArray();
                geometries = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    geometries.add(read(parser, values, depth + 1, budget).toGeometry());
                }
            }
            default -> parser.skipChildren();
        }
    }

    private void noteNested(String property) {
        nested = nested == null ? new HashMap<>() : nested;
        nested.put(property, FieldType.of(FieldType.Kind.JSON));
    }

    /** A feature, or a bare geometry as one. The {@code id} member is kept as a property. */
    Feature toFeature(ValueBatch batch) {
        if (!type.equalsIgnoreCase("Feature")) {
            return new Feature(toGeometry());
        }
        if (id != null && !properties.containsKey("id")) {
            properties = batch.copyAll(properties).put("id", id).endRow();
        } else if (id != null && !id.equals(properties.get("id")) && properties.get(GeoJsonWriter.OWN_ID) == null) {
            properties = batch.copyAll(properties).put(GeoJsonWriter.OWN_ID, id).endRowOfMembers();
        }
        if (geometry != null && geometry.getUserData() == null) {
            geometry.setUserData(crs);
        }
        return new Feature(geometry, properties, nested == null ? Typing.NONE : Typing.of(nested), null, null, id);
    }

    /** The "crs" member of GeoJSON before RFC 7946, which PostGIS writes inside each geometry. */
    static @Nullable Crs readCrs(JsonParser parser) throws IOException {
        Object member = Json.property(parser);
        Map<String, @Nullable Object> about = Json.members(Json.members(member).get("properties"));
        Object name = about.containsKey("code")
                ? "EPSG:" + about.get("code")
                : about.getOrDefault("name", about.getOrDefault("href", member));
        return name == null ? null : Crs.of(name.toString());
    }

    private Geometry toGeometry() {
        Geometry shape = shape();
        Object ofMembers = geometries == null
                ? null
                : geometries.stream()
                        .map(Geometry::getUserData)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
        shape.setUserData(crs != null ? crs : ofMembers);
        return shape;
    }

    private Geometry shape() {
        if (type.isEmpty()) {
            throw new BadRecordException("a GeoJSON object has no \"type\"");
        }
        GeometryType known = GeometryType.ofName(type);
        return switch (known) {
            case POINT -> (coordinates instanceof Position position ? position.path : emptyPath(coordinates)).point();
            case LINE_STRING -> path(coordinates).line();
            case MULTI_POINT -> path(coordinates).multiPoint();
            case POLYGON -> polygon(coordinates);
            case MULTI_LINE_STRING ->
                Geometries.collection(
                        known,
                        list(coordinates).stream()
                                .map(line -> path(line).line())
                                .toList());
            case MULTI_POLYGON ->
                Geometries.collection(
                        known, list(coordinates).stream().map(this::polygon).toList());
            default -> {
                if (geometries == null) {
                    throw new BadRecordException("a GeometryCollection has no \"geometries\"");
                }
                yield Geometries.collection(known, geometries);
            }
        };
    }

    private Polygon polygon(@Nullable Object rings) {
        return Geometries.polygon(
                list(rings).stream().map(ring -> path(ring).ring()).toList());
    }

    private Geometries.PathBuilder path(@Nullable Object value) {
        return value instanceof Geometries.PathBuilder path ? path : emptyPath(value);
    }

    private Geometries.PathBuilder emptyPath(@Nullable Object value) {
        if (!list(value).isEmpty()) {
            throw misnested();
        }
        return new Geometries.PathBuilder(0);
    }

    private List<?> list(@Nullable Object value) {
        if (value instanceof List<?> list) {
            return list;
        }
        throw misnested();
    }

    private BadRecordException misnested() {
        return new BadRecordException("the \"coordinates\" are missing, or not nested as a " + type + "'s are");
    }

    /** A {@link Position}, a path of them, or a list of paths or lists. */
    private Object readCoordinates(int level) throws IOException {
        requireArray();
        parser.nextToken();
        return readOpenedArray(level);
    }

    private Object readOpenedArray(int level) throws IOException {
        Geometries.checkDepth(level);
        budget.addMember();
        List<Object> members = new ArrayList<>();
        if (parser.currentToken() == JsonToken.END_ARRAY) {
            return members;
        }
        if (parser.currentToken() != JsonToken.START_ARRAY) {
            return new Position(readPosition(new Geometries.PathBuilder(1)));
        }
        if (parser.nextToken().isScalarValue()) {
            Geometries.PathBuilder path = readPosition(new Geometries.PathBuilder(5));
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                requireArray();
                parser.nextToken();
                readPosition(path);
            }
            return path;
        }
        members.add(readOpenedArray(level + 1));
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            members.add(readCoordinates(level + 1));
        }
        return members;
    }

    private Geometries.PathBuilder readPosition(Geometries.PathBuilder path) throws IOException {
        double x = number();
        parser.nextToken();
        double y = number();
        boolean extra = false;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            parser.skipChildren();
            extra = true;
        }
        budget.addVertex();
        return path.add(x, y, extra);
    }

    private double number() throws IOException {
        if (!parser.currentToken().isNumeric()) {
            throw new BadRecordException(
                    "a position needs two numbers, found " + BadRecordException.quote(parser.getText()));
        }
        return parser.getDoubleValue();
    }

    private void requireArray() throws IOException {
        if (parser.currentToken() != JsonToken.START_ARRAY) {
            throw new BadRecordException("expected an array, found " + BadRecordException.quote(parser.getText()));
        }
    }
}
