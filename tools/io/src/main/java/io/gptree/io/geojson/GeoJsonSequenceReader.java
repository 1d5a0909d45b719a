package io.gptree.io.geojson;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.gptree.format.value.ValueBatch;
import io.gptree.io.crs.Crs;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.text.Json;
import io.gptree.io.text.Lines;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** One GeoJSON feature a line, or after each record separator as in RFC 8142. A record may be a collection. A broken one spoils no other. */
public final class GeoJsonSequenceReader extends FeatureReader {
    static final char RECORD_SEPARATOR = '\u001e';

    private final String name;
    private final Lines lines;

    /** The rest of a record that is a collection. */
    private @Nullable GeoJsonReader collection;

    public GeoJsonSequenceReader(String name, Reader text, String sample) {
        this.name = name;
        this.lines = hold(new Lines(name, text, sample.indexOf(RECORD_SEPARATOR) >= 0 ? RECORD_SEPARATOR : '\n'));
        facts.impliesLonLat = true;
    }

    /** By the separator, or by a first line that is a whole feature or geometry. */
    public static boolean recognises(String sample) {
        String first = sample.strip().lines().findFirst().orElse("");
        try {
            Map<String, @Nullable Object> members = sample.indexOf(RECORD_SEPARATOR) >= 0 ? null : Json.members(first);
            return members == null
                    || (members.containsKey("type") && !members.containsKey("features") && !members.containsKey("crs"));
        } catch (IOException notWhole) {
            return false;
        }
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        RawRecord member = nextMember();
        while (member == null) {
            String line = lines.next();
            if (line == null || !line.contains("\"features\"")) {
                return line == null
                        ? null
                        : new RawRecord("line", lines.line(), line.length(), values -> decode(line, values));
            }
            collection = new GeoJsonReader(name, new StringReader(line));
            member = nextMember();
        }
        return member;
    }

    private @Nullable RawRecord nextMember() throws IOException {
        GeoJsonReader members = collection;
        try {
            RawRecord member = members == null ? null : members.next();
            if (members == null || member == null) {
                collection = null;
                return null;
            }
            Crs named = members.crs();
            return new RawRecord(
                            "line " + lines.line() + ", feature", member.number(), member.bytes(), member.decoder())
                    .map((feature, values) -> in(named, feature));
        } catch (InputException broken) {
            collection = null;
            return RawRecord.bad(
                    "line",
                    lines.line(),
                    new BadRecordException(String.valueOf(broken.getMessage()).replaceFirst(".*?, column \\d+: ", "")));
        }
    }

    private static Feature in(@Nullable Crs system, Feature feature) {
        Geometry geometry = feature.geometry();
        if (geometry != null && Crs.of(geometry) == null) {
            geometry.setUserData(system);
        }
        return feature;
    }

    /** Takes one feature or geometry. */
    public static Feature decode(String text, ValueBatch values) {
        try (JsonParser parser = Json.FACTORY.createParser(text)) {
            parser.nextToken();
            Feature feature = GeoJsonObject.read(parser, values).toFeature(values);
            if (parser.nextToken() != null) {
                throw new BadRecordException("more follows the feature on its line");
            }
            return feature;
        } catch (JsonProcessingException e) {
            throw new BadRecordException(Json.reason(e));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
