package io.gptree.io.geojson;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.gptree.io.record.Feature;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.RawRecord;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.text.Json;
import io.gptree.io.text.Lines;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One GeoJSON feature a line, or after each record separator as in RFC 8142. A broken one spoils no other. */
public final class GeoJsonSequenceReader implements FeatureReader {
    private static final char RECORD_SEPARATOR = '\u001e';

    private final Lines lines;

    public GeoJsonSequenceReader(String name, Reader text, String sample) {
        this.lines = new Lines(name, text, sample.indexOf(RECORD_SEPARATOR) >= 0 ? RECORD_SEPARATOR : '\n');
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
        String line = lines.next();
        return line == null ? null : new RawRecord("line", lines.line(), line.length(), () -> decode(line));
    }

    /** Takes one feature or geometry. */
    public static Feature decode(String text) {
        try (JsonParser parser = Json.FACTORY.createParser(text)) {
            parser.nextToken();
            Feature feature = GeoJsonObject.read(parser).toFeature();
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

    @Override
    public boolean impliesLonLat() {
        return true;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
