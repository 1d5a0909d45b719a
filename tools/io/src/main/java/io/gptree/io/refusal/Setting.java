package io.gptree.io.refusal;

import io.gptree.format.FieldType;
import io.gptree.reader.Filter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Something that a user or a caller can say of the reading of inputs. In a message it is its name, marked so that each front end can
 * {@link #spell} it in its own way.
 */
@SuppressWarnings("UnusedTypeParameter") // That of its value.
public record Setting<T>(String name) {
    /** A table's columns, by name or by number from 1. */
    public static final Setting<String> X = new Setting<>("x");

    public static final Setting<String> Y = new Setting<>("y");
    public static final Setting<String> GEOMETRY = new Setting<>("geometry");
    public static final Setting<Boolean> LON_FIRST = new Setting<>("lon-first");
    public static final Setting<Boolean> NO_HEADER = new Setting<>("no-header");
    public static final Setting<Charset> ENCODING = new Setting<>("encoding");
    public static final Setting<String> LAYER = new Setting<>("layer");
    public static final Setting<Map<String, FieldType>> TYPES = new Setting<>("types");
    public static final Setting<Boolean> SKIP_INVALID = new Setting<>("skip-invalid");
    public static final Setting<Boolean> SPLIT_ANTIMERIDIAN = new Setting<>("split-antimeridian");
    public static final Setting<String> ID = new Setting<>("id");
    public static final Setting<List<String>> FIELDS = new Setting<>("fields");
    public static final Setting<Filter> WHERE = new Setting<>("where");

    /** The four sides, between commas. */
    public static final Setting<String> BBOX = new Setting<>("bbox");

    public static final Setting<String> CRS = new Setting<>("crs");
    public static final Setting<String> TO_CRS = new Setting<>("to-crs");
    public static final Setting<String> QUERY_CRS = new Setting<>("query-crs");

    /** Every cell of a table stays its text, the coordinates included. */
    public static final Setting<Boolean> VERBATIM = new Setting<>("verbatim");

    /** An index gives its features in its own order, with their ids as a first field. */
    public static final Setting<Boolean> INDEX_AS_ROWS = new Setting<>("index-as-rows");

    /** A table's columns of coordinates are properties too. */
    public static final Setting<Boolean> KEEP_COORDINATES = new Setting<>("keep-coordinates");

    /** Those that the user named. A row number that is no attribute is read only if it is among them. */
    public static final Setting<List<String>> NAMED_FIELDS = new Setting<>("named-fields");

    /** The others need not be decoded. */
    public static final Setting<Boolean> ONLY_NAMED_FIELDS = new Setting<>("only-named-fields");

    /** An invisible separator, so that a message that nobody spells still reads well. */
    private static final String MARK = "\u2063";

    public static String spell(String message, UnaryOperator<String> ofName) {
        return !message.contains(MARK)
                ? message
                : Pattern.compile(MARK + "([a-z-]+)")
                        .matcher(message)
                        .replaceAll(found -> ofName.apply(found.group(1)));
    }

    @Override
    public String toString() {
        return MARK + name;
    }
}
