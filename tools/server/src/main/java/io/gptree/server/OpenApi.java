package io.gptree.server;

import static io.gptree.server.Documents.object;

import io.gptree.io.query.Question;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The OpenAPI 3.0 document, made from the routes and the limits. */
final class OpenApi {
    static final String TYPE = "application/vnd.oai.openapi+json;version=3.0";

    private OpenApi() {}

    static void describe(Exchange exchange, Collection<String> collections) {
        Map<String, Object> paths = new LinkedHashMap<>();
        Map<String, Object> parameters = new LinkedHashMap<>();
        for (Route route : Route.values()) {
            route.parameters.forEach(name -> parameters.put(name, parameter(name, exchange.limits)));
            paths.put(route.path, object(route == Route.QUERY ? "post" : "get", operation(route, collections)));
        }
        exchange.json(
                TYPE,
                object(
                        "openapi",
                        "3.0.3",
                        "info",
                        object("title", "GP-Tree", "version", "1"),
                        "servers",
                        List.of(object("url", exchange.root())),
                        "paths",
                        paths,
                        "components",
                        object("parameters", parameters)));
    }

    /** It holds no text of a user's, so nothing need be escaped. */
    static void describeInHtml(Exchange exchange) {
        exchange.setType("text/html; charset=utf-8");
        StringBuilder page =
                exchange.text.append("<!DOCTYPE html><html lang=en><title>GP-Tree API</title><h1>GP-Tree API</h1>");
        for (Route route : Route.values()) {
            page.append("<h2>%s %s</h2><p>%s</p><dl>"
                    .formatted(route == Route.QUERY ? "POST" : "GET", route.path, route.summary));
            if (!route.example().isEmpty()) {
                page.append("<dt>Example<dd><code>%s</code>"
                        .formatted(route.example().replace("&", "&amp;")));
            }
            for (String name : route.parameters) {
                page.append("<dt>%s<dd>%s"
                        .formatted(name, parameter(name, exchange.limits).get("description")));
            }
            page.append("</dl>");
        }
    }

    private static String typeOf(Route route) {
        return switch (route) {
            case API -> TYPE;
            case API_PAGE -> "text/html";
            case METRICS -> "text/plain";
            case ASSET -> "text/*";
            case QUERYABLES, SORTABLES, SCHEMA -> Documents.SCHEMA;
            case XML_SCHEMA -> Schemas.XML;
            case TILE -> Tiles.TYPE;
            case TILEJSON -> Exchange.JSON;
            default -> route.isQuery() ? Exchange.GEOJSON : Exchange.JSON;
        };
    }

    private static Map<String, Object> operation(Route route, Collection<String> collections) {
        List<Object> parameters = new ArrayList<>();
        Stream.of("collectionId", "featureId", "name", "z", "x", "y")
                .filter(name -> route.path.contains("{" + name + "}"))
                .forEach(name -> parameters.add(object(
                        "name",
                        name,
                        "in",
                        "path",
                        "required",
                        true,
                        "schema",
                        name.equals("collectionId")
                                ? oneOf(collections.toArray(new String[0]))
                                : object("type", "string"))));
        route.parameters.forEach(name -> parameters.add(object("$ref", "#/components/parameters/" + name)));
        Map<String, Object> responses =
                object("200", object("description", route.summary, "content", object(typeOf(route), object())));
        for (String status : List.of("400", "404", "503", "default")) {
            responses.put(
                    status,
                    object("description", "A code and a description", "content", object(Exchange.JSON, object())));
        }
        Map<String, Object> operation = object(
                "operationId", route.label, "summary", route.summary, "parameters", parameters, "responses", responses);
        if (!route.example().isEmpty()) {
            operation.put("description", "For example: `" + route.example() + "`");
        }
        if (route == Route.QUERY) {
            operation.put("requestBody", object("required", true, "content", object(Exchange.JSON, object())));
        }
        return operation;
    }

    private static Map<String, Object> parameter(String name, Limits limits) {
        Map<String, Object> text = object("type", "string");
        Map<String, Object> flag = object("type", "boolean");
        return switch (name) {
            case "bbox" -> inQuery(name, "West, south, east and north", numbers(4, 6));
            case "point" -> inQuery(name, "Longitude and latitude", numbers(2, 2));
            case "datetime" -> inQuery(name, "A time, or two with a slash between", text);
            case "limit" -> inQuery(name, "The most features in a page", count(Items.DEFAULT_LIMIT, limits.features()));
            case "k" -> inQuery(name, "How many of the nearest", count(1, limits.k()));
            case "from" ->
                inQuery(
                        name,
                        "Where a page starts, as a next link gives it",
                        object("type", "integer", "format", "int64"));
            case "filter" -> inQuery(name, "A test of the properties, in CQL2 text", text);
            case "filter-lang" ->
                inQuery(
                        name,
                        "The filter's language",
                        object("type", "string", "enum", List.of("cql2-text", "cql-text"), "default", "cql2-text"));
            case "filter-crs" -> inQuery(name, "The filter's coordinate system", text);
            case "crs" -> inQuery(name, "The answer's coordinate system, from the collection's list", text);
            case "bbox-crs" -> inQuery(name, "The box's coordinate system, from the same list", text);
            case "sortby" -> inQuery(name, "Indexed fields, between commas. A minus before one reverses it", text);
            case "profile" -> inQuery(name, "Leaves out what that client cannot test", oneOf("gdal"));
            case "fields" -> inQuery(name, "The properties to give, between commas", text);
            case "geometry" -> inQuery(name, "False leaves the geometries out", flag);
            case "within" -> inQuery(name, "A distance: metres, or as in 2km", text);
            case "split-antimeridian" ->
                inQuery(name, "Takes an edge of over 180 degrees of longitude the short way round", flag);
            case "closest" -> inQuery(name, "Adds each feature's closest point", flag);
            case "relation" ->
                inQuery(name, "How a feature stands to the geometry", oneOf(Question.RELATIONS.split(", | or ", -1)));
            case "f" -> inQuery(name, "Asks for JSON, also in a browser", oneOf("json", "geojson"));
            default -> throw new IllegalStateException("the parameter " + name + " is not described");
        };
    }

    private static Map<String, Object> inQuery(String name, String description, Map<String, Object> schema) {
        return object(
                "name",
                name,
                "in",
                "query",
                "description",
                description,
                "required",
                name.equals("point"),
                "style",
                "form",
                "explode",
                false,
                "schema",
                schema);
    }

    private static Map<String, Object> numbers(int least, int most) {
        return object("type", "array", "minItems", least, "maxItems", most, "items", object("type", "number"));
    }

    private static Map<String, Object> count(int usual, int most) {
        return object("type", "integer", "minimum", 1, "maximum", most, "default", Math.min(usual, most));
    }

    private static Map<String, Object> oneOf(String... choices) {
        return object("type", "string", "enum", List.of(choices));
    }
}
