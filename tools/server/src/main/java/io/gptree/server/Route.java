package io.gptree.server;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every path that is served, with its parameters. Requests are checked against this, and the OpenAPI document is made of it. */
enum Route {
    LANDING("/", "Links to the rest. In a browser, the map", ""),
    CONFORMANCE("/conformance", "The conformance classes that are met", ""),
    API("/api", "The OpenAPI document", ""),
    API_PAGE("/api.html", "The same, to be read", ""),
    HEALTH("/health", "Whether the server is up", ""),
    METRICS("/metrics", "Figures for Prometheus", ""),
    ASSET("/assets/{name}", "A file of the map", ""),
    COLLECTIONS("/collections", "All collections", ""),
    COLLECTION("/collections/{collectionId}", "One collection", ""),
    QUERYABLES("/collections/{collectionId}/queryables", "The fields that a filter may test", "profile"),
    SORTABLES("/collections/{collectionId}/sortables", "The fields that sortby may name", ""),
    SCHEMA("/collections/{collectionId}/schema", "The JSON Schema of a feature", ""),
    XML_SCHEMA(
            "/collections/{collectionId}/schema.xsd",
            "Its fields as an XML Schema, which tells GDAL of 64-bit integers",
            ""),
    TILEJSON("/collections/{collectionId}/tilejson.json", "Its vector tiles, as TileJSON", "filter fields"),
    TILE("/collections/{collectionId}/tiles/{z}/{x}/{y}.mvt", "A Mapbox Vector Tile in Web Mercator", "filter fields"),
    ITEMS(
            "/collections/{collectionId}/items",
            "A page of features, by id",
            "bbox bbox-crs datetime sortby limit from filter filter-lang filter-crs fields geometry crs"),
    ITEM("/collections/{collectionId}/items/{featureId}", "One feature", "fields geometry crs"),
    AT("/collections/{collectionId}/at", "What holds a point", "point limit from filter fields geometry"),
    NEAREST(
            "/collections/{collectionId}/nearest",
            "The features nearest to a point, nearest first",
            "point k within closest filter fields geometry"),
    QUERY(
            "/collections/{collectionId}/query",
            "A question about a GeoJSON geometry, or about each point of an array",
            "relation k within closest split-antimeridian limit from filter fields geometry");

    private static final List<Route> ALL = List.of(values());

    final String path;
    final String summary;
    final String label = name().toLowerCase(Locale.ROOT);

    @SuppressWarnings("ImmutableEnumChecker") // Neither list can change.
    final List<String> parameters;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> steps;

    Route(String path, String summary, String parameters) {
        this.path = path;
        this.summary = summary;
        this.parameters = Stream.of((parameters + " f").strip().split(" ", -1)).toList();
        this.steps = stepsOf(path);
    }

    /** The last of four may hold slashes, as an id or the address of a tile does. */
    static List<String> stepsOf(String path) {
        return List.of(path.substring(1, Math.max(1, path.length() - (path.endsWith("/") ? 1 : 0)))
                .split("/", 4));
    }

    static @Nullable Route of(List<String> steps) {
        for (Route route : ALL) {
            if (route.matches(steps)) {
                return route;
            }
        }
        return null;
    }

    private boolean matches(List<String> given) {
        boolean same = given.size() == steps.size();
        for (int i = 0; same && i < steps.size(); i++) {
            same = steps.get(i).startsWith("{") || steps.get(i).equals(given.get(i));
        }
        return same;
    }

    boolean isQuery() {
        return parameters.contains("fields");
    }

    /** Empty where the path says all. */
    String example() {
        String call =
                switch (this) {
                    case TILE -> "tiles/4/8/5.mvt?fields=name";
                    case ITEMS -> "items?bbox=5,47,15,55&filter=population%3E100000&limit=10";
                    case AT -> "at?point=13.4,52.5";
                    case NEAREST -> "nearest?point=13.4,52.5&k=3&within=50km";
                    case QUERY -> "query?k=1 with the body [[13.4,52.5],[2.35,48.85]]";
                    default -> "";
                };
        return call.isEmpty() ? call : "/collections/places/" + call;
    }

    String methods() {
        return this == QUERY ? "POST" : "GET, HEAD";
    }

    boolean allows(String method) {
        return this == QUERY ? method.equals("POST") : method.equals("GET") || method.equals("HEAD");
    }
}
