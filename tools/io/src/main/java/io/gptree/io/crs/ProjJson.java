package io.gptree.io.crs;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.gptree.io.text.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns PROJJSON, which has the same structure as WKT 2, into the nodes of that. */
final class ProjJson {
    private static final Map<String, Double> UNITS = Map.of("metre", 1.0, "degree", Math.PI / 180, "unity", 1.0);

    private ProjJson() {}

    /** Throws {@link IllegalArgumentException} if the text is not JSON. */
    static WktNode parse(String text) {
        try (JsonParser parser = Json.FACTORY.createParser(text)) {
            parser.nextToken();
            return system(object(read(parser)));
        } catch (IOException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private static WktNode system(Map<?, ?> json) {
        if (json.containsKey("source_crs")) {
            return node(
                    "BOUNDCRS",
                    List.of(),
                    Stream.of(
                            node("SOURCECRS", List.of(), Stream.of(system(object(json.get("source_crs"))))),
                            node("TARGETCRS", List.of(), Stream.of(system(object(json.get("target_crs"))))),
                            operation(
                                    "ABRIDGEDTRANSFORMATION", object(json.get("transformation")), ProjJson::abridged)));
        } else if (json.containsKey("components")) {
            return named("COMPOUNDCRS", json, list(json.get("components")).map(ProjJson::system));
        }
        Map<?, ?> axes = object(json.get("coordinate_system"));
        Stream<WktNode> common = Stream.concat(
                Stream.of(leaf("CS", Objects.toString(axes.get("subtype"), "ellipsoidal"))),
                list(axes.get("axis"))
                        .map(axis -> node(
                                "AXIS", List.of("", String.valueOf(axis.get("direction"))), unit(axis.get("unit")))));
        if (json.containsKey("base_crs")) {
            return named(
                    "ProjectedCRS".equals(json.get("type")) || !json.containsKey("type") ? "PROJCRS" : "DERIVEDCRS",
                    json,
                    Stream.concat(
                            common,
                            Stream.of(
                                    system(object(json.get("base_crs"))),
                                    operation(
                                            "CONVERSION",
                                            object(json.get("conversion")),
                                            parameter -> quantity("PARAMETER", parameter.get("name"), parameter)))));
        }
        Map<?, ?> datum = object(json.containsKey("datum") ? json.get("datum") : json.get("datum_ensemble"));
        return datum.containsKey("ellipsoid")
                ? named("GEOGCRS", json, Stream.concat(common, datum(datum)))
                : named("ENGCRS", json, common);
    }

    private static Stream<WktNode> datum(Map<?, ?> json) {
        Map<?, ?> shape = object(json.get("ellipsoid"));
        double major = inBaseUnit(shape.containsKey("radius") ? shape.get("radius") : shape.get("semi_major_axis"));
        double minor = shape.containsKey("semi_minor_axis") ? inBaseUnit(shape.get("semi_minor_axis")) : major;
        Object inverse = shape.containsKey("inverse_flattening")
                ? shape.get("inverse_flattening")
                : minor == major ? 0 : major / (major - minor);
        Object meridian =
                Objects.requireNonNullElse(object(json.get("prime_meridian")).get("longitude"), 0);
        return Stream.of(
                named("DATUM", json, Stream.of(leaf("ELLIPSOID", "", major, inverse))),
                quantity(
                        "PRIMEM",
                        "",
                        meridian instanceof Map<?, ?> withUnit
                                ? withUnit
                                : Map.of("value", meridian, "unit", "degree")));
    }

    private static WktNode operation(String keyword, Map<?, ?> json, Function<Map<?, ?>, WktNode> parameter) {
        return node(
                keyword,
                List.of(),
                Stream.concat(
                        Stream.of(named("METHOD", object(json.get("method")), Stream.empty())),
                        list(json.get("parameters")).map(parameter)));
    }

    /** WKT leaves the units out here: they are metres, seconds of arc, and the whole factor of scale. */
    private static WktNode abridged(Map<?, ?> parameter) {
        String name = Names.of(String.valueOf(parameter.get("name")));
        double value = parameter.get("value") instanceof Number ? inBaseUnit(parameter) : 0;
        return leaf(
                "PARAMETER",
                name,
                name.endsWith("rotation")
                        ? value / DatumShift.ARC_SECOND
                        : name.startsWith("scale") ? 1 + value : value);
    }

    private static WktNode quantity(String keyword, @Nullable Object name, Map<?, ?> json) {
        return node(keyword, List.of(String.valueOf(name), String.valueOf(json.get("value"))), unit(json.get("unit")));
    }

    private static double inBaseUnit(@Nullable Object measure) {
        WktNode node = quantity(
                "", "", measure instanceof Map<?, ?> withUnit ? withUnit : Collections.singletonMap("value", measure));
        return node.number(1)
                * (node.children().isEmpty() ? 1 : node.children().get(0).number(1));
    }

    private static Stream<WktNode> unit(@Nullable Object json) {
        Object size =
                json instanceof String name ? UNITS.get(name) : object(json).get("conversion_factor");
        return json == null ? Stream.empty() : Stream.of(leaf("UNIT", "", size));
    }

    private static WktNode named(String keyword, Map<?, ?> json, Stream<WktNode> children) {
        Stream<WktNode> ids = Stream.concat(Stream.of(object(json.get("id"))), list(json.get("ids")))
                .filter(id -> !id.isEmpty())
                .map(id -> leaf("ID", id.get("authority"), id.get("code")));
        return node(keyword, List.of(Objects.toString(json.get("name"), "")), Stream.concat(children, ids));
    }

    private static WktNode node(String keyword, List<String> values, Stream<WktNode> children) {
        return new WktNode(keyword, values, children.toList());
    }

    private static WktNode leaf(String keyword, @Nullable Object... values) {
        return new WktNode(keyword, Stream.of(values).map(String::valueOf).toList(), List.of());
    }

    private static Map<?, ?> object(@Nullable Object json) {
        return json instanceof Map<?, ?> members ? members : Map.of();
    }

    private static Stream<Map<?, ?>> list(@Nullable Object json) {
        return json instanceof List<?> elements ? elements.stream().map(ProjJson::object) : Stream.empty();
    }

    private static @Nullable Object read(JsonParser parser) throws IOException {
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            List<@Nullable Object> elements = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                elements.add(read(parser));
            }
            return elements;
        } else if (parser.currentToken() == JsonToken.START_OBJECT) {
            Map<String, @Nullable Object> members = new HashMap<>();
            for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                parser.nextToken();
                members.put(key, read(parser));
            }
            return members;
        }
        return Json.property(parser);
    }
}
