package io.gptree.io.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.FieldPath;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Typing;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.table.ColumnSearch;
import io.gptree.io.table.GeometryColumns;
import io.gptree.io.text.Json;
import io.gptree.io.text.Text;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** Objects in an array, or one after another. Their members are the fields. */
public final class JsonRecordsReader extends FeatureReader {
    private static final int SAMPLE_RECORDS = 200;
    private static final Pattern GEOJSON_TYPE =
            Pattern.compile("(?i)Feature(Collection)?|(Multi)?(Point|LineString|Polygon)|GeometryCollection");

    private final String name;
    private final JsonParser parser;
    private final List<String> names;
    private final GeometryColumns columns;

    /** The members that hold only the geometry. */
    private final List<String> dropped;

    private final ValueBatch members = new ValueBatch();
    private long count;

    private JsonRecordsReader(String name, Reader text, List<Map<String, @Nullable Object>> sample, ReadOptions options)
            throws IOException {
        this.name = name;
        this.names =
                sample.stream().flatMap(JsonRecordsReader::namesOf).distinct().toList();
        List<List<String>> rows = sample.stream()
                .map(record -> names.stream().map(field -> cell(record, field)).toList())
                .toList();
        this.columns = ColumnSearch.require(name, names, rows, options);
        this.dropped = IntStream.range(0, names.size())
                .filter(column -> !columns.isField(column, options.has(Setting.KEEP_COORDINATES)))
                .mapToObj(names::get)
                .toList();
        this.parser = hold(Json.FACTORY.createParser(text));
        facts.impliesLonLat = columns.areLonLat(names, rows);
        options.heed(Setting.X, Setting.Y, Setting.GEOMETRY);
    }

    /** Null if the sample has no whole object, or has any that is meant as GeoJSON. */
    public static @Nullable FeatureReader open(String name, Reader text, String sample, ReadOptions options)
            throws IOException {
        List<Map<String, @Nullable Object>> records = new ArrayList<>();
        try (JsonParser start = Json.FACTORY.createParser(sample)) {
            while (records.size() < SAMPLE_RECORDS && nextValue(start) && start.hasToken(JsonToken.START_OBJECT)) {
                records.add(Json.members(start));
            }
        } catch (JsonProcessingException cutOrBroken) {
            // The records so far tell.
        }
        return records.isEmpty() || records.stream().anyMatch(JsonRecordsReader::isGeoJson)
                ? null
                : new JsonRecordsReader(name, text, records, options);
    }

    private static boolean isGeoJson(Map<String, @Nullable Object> record) {
        return GEOJSON_TYPE.matcher(String.valueOf(record.get("type"))).matches()
                || Stream.of("features", "geometries", "coordinates")
                        .anyMatch(key -> Text.of(record.get(key)).startsWith("["))
                || (record.containsKey("geometry") && record.containsKey("properties"));
    }

    /** Steps into and out of an outer array. */
    private static boolean nextValue(JsonParser parser) throws IOException {
        JsonToken token = parser.nextToken();
        while (token == JsonToken.END_ARRAY
                || (token == JsonToken.START_ARRAY && parser.getParsingContext().getNestingDepth() == 1)) {
            token = parser.nextToken();
        }
        return token != null;
    }

    /** With the members of its objects, since coordinates are often in one, as location.lat is. */
    private static Stream<String> namesOf(Map<String, @Nullable Object> record) {
        return record.entrySet().stream().flatMap(member -> {
            try {
                return Stream.concat(
                        Stream.of(member.getKey()),
                        Json.members(member.getValue()).keySet().stream()
                                .filter(key -> !key.equals("coordinates"))
                                .map(key -> member.getKey() + "." + key));
            } catch (IOException onlyLooksLikeOne) {
                return Stream.of(member.getKey());
            }
        });
    }

    private static String cell(Map<String, @Nullable Object> record, String field) {
        FieldPath path = record.containsKey(field) ? null : FieldPath.of(field, List.copyOf(record.keySet()));
        return Text.of(path == null ? record.get(field) : path.in(record.get(path.field()), () -> {}));
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        try {
            if (!nextValue(parser)) {
                return null;
            }
            String unit = "line " + parser.currentLocation().getLineNr() + ", record";
            if (!parser.hasToken(JsonToken.START_OBJECT)) {
                BadRecordException problem = new BadRecordException(
                        "expected an object, found " + BadRecordException.quote(parser.getText()));
                parser.skipChildren();
                return RawRecord.bad(unit, count++, problem);
            }
            Map<String, FieldType> nested = new HashMap<>();
            ValueRow record =
                    Json.members(parser, members, field -> nested.put(field, FieldType.of(FieldType.Kind.JSON)));
            return new RawRecord(unit, count++, record.bytes(), values -> decode(record, nested, values));
        } catch (JsonProcessingException e) {
            throw Json.refusal(name, parser, e);
        }
    }

    private Feature decode(ValueRow record, Map<String, FieldType> nested, ValueBatch values) {
        Geometry geometry = columns.geometryOf(column -> cell(record, names.get(column)));
        for (int place = 0; place < record.size(); place++) {
            if (!dropped.contains(record.name(place))) {
                values.copy(record.name(place), record, place);
            }
        }
        return new Feature(geometry, values.endRow(), nested.isEmpty() ? Typing.NONE : Typing.of(nested));
    }
}
