package io.gptree.io.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.filter.FilteringParserDelegate;
import com.fasterxml.jackson.core.filter.JsonPointerBasedFilter;
import com.fasterxml.jackson.core.filter.TokenFilter;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.gptree.format.value.JsonText;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.InputLimits;
import java.io.IOException;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The JSON parser's settings, and values out of JSON. */
public final class Json {
    static final int MAX_DEPTH = 256;

    /** What a member costs beside its text. */
    private static final int MEMBER_CHARS = 32;

    private static final int MAX_TEXT = Math.min(InputLimits.MAX_PROPERTY_BYTES, InputLimits.MAX_RECORD_CHARS);

    public static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            // So that a NaN is a bad record with a name, and not the end of the file.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxStringLength(MAX_TEXT)
                    .build())
            .build();

    private Json() {}

    /** The current value as a property. Objects and arrays stay JSON text, with their numbers as they were written. */
    public static @Nullable Object property(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case VALUE_NULL -> null;
            case VALUE_TRUE -> true;
            case VALUE_FALSE -> false;
            case VALUE_NUMBER_INT -> Values.integer(parser.getText());
            case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case START_OBJECT, START_ARRAY -> text(parser);
            default -> parser.getText();
        };
    }

    static String text(JsonParser parser) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(text)) {
            int depth = 0;
            do {
                JsonToken token = parser.currentToken();
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
                if (token.isNumeric()) {
                    out.writeNumber(parser.getText());
                } else {
                    out.copyCurrentEvent(parser);
                }
                requireFit(text.getBuffer().length());
            } while (depth > 0 && parser.nextToken() != null);
        }
        return text.toString();
    }

    /** The members of an object, as {@link #property} gives them. Empty for any other value. */
    public static ValueRow members(JsonParser parser) throws IOException {
        return members(parser, new ValueBatch(), nested -> {});
    }

    /** Also tells the names of those that are objects or arrays. */
    public static ValueRow members(JsonParser parser, ValueBatch members, Consumer<String> nested) throws IOException {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            parser.skipChildren();
            return ValueRow.EMPTY;
        }
        members.startRow();
        long size = 0;
        for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
            if (parser.nextToken().isStructStart()) {
                nested.accept(key);
            }
            Object value = property(parser);
            members.put(key, value);
            size += MEMBER_CHARS + key.length() + (value instanceof String text ? text.length() : 0);
            requireFit(size);
        }
        return members.endRowOfMembers();
    }

    /**
     * What a column of JSON holds, as the property that GeoJSON would give. Objects, arrays and broken JSON stay as they are, and so does a
     * string that would be taken for one of those.
     */
    public static @Nullable Object scalar(String json) {
        try (JsonParser parser = FACTORY.createParser(json)) {
            if (parser.nextToken() == null || parser.currentToken().isStructStart()) {
                return json;
            }
            Object value = property(parser);
            return parser.nextToken() != null || (value instanceof String text && nested(text) != null) ? json : value;
        } catch (IOException notJson) {
            return json;
        }
    }

    /** The member at a path of names and positions, with a dot between them. Null if there is none. */
    public static @Nullable Object at(String json, String path, Runnable ifNested) {
        JsonPointer pointer = JsonPointer.compile(
                "/" + path.replace("~", "~0").replace("/", "~1").replace('.', '/'));
        try (JsonParser parser = new FilteringParserDelegate(
                FACTORY.createParser(json),
                new JsonPointerBasedFilter(pointer),
                TokenFilter.Inclusion.ONLY_INCLUDE_ALL,
                false)) {
            if (parser.nextToken() != null && parser.currentToken().isStructStart()) {
                ifNested.run();
            }
            return parser.hasCurrentToken() ? property(parser) : null;
        } catch (IOException notJson) {
            return null;
        }
    }

    /** The text with no space between its tokens, or null unless it is one valid object or array, or a string that {@link #scalar} left. */
    public static @Nullable String nested(String text) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            parser.disable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());
            JsonToken first = parser.nextToken();
            boolean isKept = first != null
                    && (first.isStructStart() || (first == JsonToken.VALUE_STRING && nested(parser.getText()) != null));
            String compact = isKept ? text(parser) : null;
            return parser.nextToken() == null ? compact : null;
        } catch (IOException | BadRecordException notJson) {
            return null;
        }
    }

    private static void requireFit(long chars) {
        if (chars > InputLimits.MAX_RECORD_CHARS) {
            throw new BadRecordException("the properties are " + InputLimits.over(InputLimits.MAX_RECORD_CHARS));
        }
    }

    /** The members of a small object that is held as text. */
    public static Map<String, @Nullable Object> members(@Nullable Object json) throws IOException {
        if (!(json instanceof String text) || !text.stripLeading().startsWith("{")) {
            return Map.of();
        }
        try (JsonParser parser = FACTORY.createParser(text)) {
            parser.nextToken();
            return members(parser);
        }
    }

    public static String of(Object value) {
        return JsonText.append(new StringBuilder(), value).toString();
    }

    /** An object to be written, with its members in this order. */
    public static Map<String, Object> object(Object... keysAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            object.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return object;
    }

    public static InputException refusal(String input, JsonParser parser, JsonProcessingException e) {
        return new InputException(input + ", line " + parser.currentLocation().getLineNr() + ", column "
                + parser.currentLocation().getColumnNr() + ": " + reason(e));
    }

    /** Jackson's account of a syntax error, without its advice to programmers. */
    public static String reason(JsonProcessingException e) {
        String message = String.valueOf(e.getOriginalMessage());
        if (message.startsWith("String value length")) {
            return "a string is "
                    + (MAX_TEXT < InputLimits.MAX_PROPERTY_BYTES
                            ? InputLimits.over(MAX_TEXT)
                            : "over the limit of 256 MiB");
        }
        return "bad JSON: "
                + message.replaceFirst("(?s)(, from `| \\((start marker|for \\w+ starting) at|: enable `).*", "");
    }
}
