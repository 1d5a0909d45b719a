package io.gptree.io.geojson;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.gptree.format.value.ValueBatch;
import io.gptree.io.crs.Crs;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import io.gptree.io.text.Json;
import java.io.IOException;
import java.io.Reader;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** GeoJSON, streamed: a collection, an array of features, or single features and geometries one after another. */
public final class GeoJsonReader extends FeatureReader {
    private static final Pattern START = Pattern.compile("\\s*(\u001e|\\{\\s*[\"}]|\\[\\s*[{\\]])");

    private final String name;
    private final JsonParser parser;
    private final ValueBatch values = new ValueBatch();
    private boolean inFeatures;
    private long count;

    public GeoJsonReader(String name, Reader text) throws IOException {
        this.name = name;
        this.parser = hold(Json.FACTORY.createParser(text));
        facts.impliesLonLat = true;
    }

    public static boolean recognises(String sample) {
        return START.matcher(sample).lookingAt();
    }

    @Override
    public @Nullable RawRecord next() throws IOException {
        try {
            while (parser.nextToken() != null) {
                RawRecord record = inFeatures ? readElement() : readTopLevel();
                if (record != null) {
                    return record;
                }
            }
            return null;
        } catch (JsonProcessingException e) {
            throw Json.refusal(name, parser, e);
        }
    }

    private @Nullable RawRecord readElement() throws IOException {
        if (parser.currentToken() != JsonToken.END_ARRAY) {
            return readRecord();
        }
        inFeatures = false;
        if (parser.getParsingContext().inObject()) {
            readMembers(new GeoJsonObject(parser, values));
        }
        return null;
    }

    private @Nullable RawRecord readTopLevel() throws IOException {
        inFeatures = parser.currentToken() == JsonToken.START_ARRAY;
        return inFeatures ? null : readRecord();
    }

    /** Reads to the end of a top-level object. Returns null, and stops there, if it comes to an array of features. */
    private @Nullable GeoJsonObject readMembers(GeoJsonObject object) throws IOException {
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            if (parser.nextToken() == JsonToken.START_ARRAY && key.equals("features")) {
                inFeatures = true;
                return null;
            } else if (key.equals("crs")) {
                Crs named = GeoJsonObject.readCrs(parser);
                facts.crs = named == null ? facts.crs : named;
            } else {
                object.readMember(key);
            }
        }
        return object;
    }

    private @Nullable RawRecord readRecord() throws IOException {
        int outside = parser.getParsingContext().getNestingDepth()
                - (parser.currentToken().isStructStart() ? 1 : 0);
        long start = parser.currentLocation().getCharOffset();
        String unit = "line " + parser.currentLocation().getLineNr() + ", feature";
        try {
            GeoJsonObject object = !inFeatures && parser.hasToken(JsonToken.START_OBJECT)
                    ? readMembers(new GeoJsonObject(parser, values))
                    : GeoJsonObject.read(parser, values);
            return object == null
                    ? null
                    : new RawRecord(unit, count++, parser.currentLocation().getCharOffset() - start, object::toFeature);
        } catch (BadRecordException problem) {
            // What is left of the record is passed over, unless that is more than any record could be.
            long end = parser.currentLocation().getCharOffset() + InputLimits.MAX_RECORD_BYTES;
            while (parser.getParsingContext().getNestingDepth() > outside) {
                parser.nextToken();
                if (parser.currentLocation().getCharOffset() > end) {
                    throw new InputException(name + ", " + unit + " " + count + ": " + problem.reasonIn(name));
                }
            }
            return RawRecord.bad(unit, count++, problem);
        }
    }
}
