package io.gptree.server;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;

/** The files of the map. They are the only ones that are served. */
final class Assets {
    static final String PAGE = "map.html";

    private static final String LEAFLET = "/META-INF/resources/webjars/leaflet/1.9.4/dist/";
    private static final Map<String, String> TYPES = Map.of(
            PAGE,
            "text/html",
            "map.js",
            "text/javascript",
            "map.css",
            "text/css",
            "leaflet.js",
            "text/javascript",
            "leaflet.css",
            "text/css");

    private Assets() {}

    /** Also sets the headers. */
    static byte[] open(String name, Exchange exchange) throws IOException {
        String type = TYPES.get(name);
        if (type == null) {
            throw new Refusal(404, "there is no such asset");
        }
        exchange.setType(type + "; charset=utf-8");
        exchange.response.getHeaders().put("Content-Security-Policy", "default-src 'self'; img-src 'self' data:");
        try (InputStream in = Assets.class.getResourceAsStream(name.startsWith("leaflet") ? LEAFLET + name : name)) {
            return Objects.requireNonNull(in).readAllBytes();
        }
    }
}
