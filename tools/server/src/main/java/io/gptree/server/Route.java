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
    QUERYABLES("/collections/{collectionId}/queryables", "The fields that a filter may test", ""),
    SCHEMA("/collections/{collectionId}/schema", "The JSON Schema of a feature", ""),
    ITEMS(
            "/collections/{collectionId}/items",
            "A page of features, by id",
            "bbox datetime limit from filter filter-lang filter-crs fields geometry"),
    ITEM("/collections/{collectionId}/items/{featureId}", "One feature", "fields geometry"),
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

    /** The last of four may hold slashes, as an id may. */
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

    boolean allows(String method) {
        return this == QUERY ? method.equals("POST") : method.equals("GET") || method.equals("HEAD");
    }
}
