package io.gptree.server;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The files of the map. They are the only ones that are served. */
final class Assets {
    static final String PAGE = "map.html";
    private static final String OPENLAYERS = "/META-INF/resources/webjars/ol/10.7.0/";
    private static final Map<String, String> LIBRARY =
            Map.of("ol.js", OPENLAYERS + "dist/ol.js", "ol.css", OPENLAYERS + "ol.css");
    private static final Set<String> OWN =
            Set.of(PAGE, "map.css", "map.js", "api.js", "canvas.js", "panel.js", "state.js");

    private Assets() {}

    static void send(String name, Exchange exchange) throws IOException {
        if (!OWN.contains(name) && !LIBRARY.containsKey(name)) {
            throw new Refusal(404, "there is no such asset");
        }
        exchange.response.getHeaders().put("Content-Security-Policy", "default-src 'self'; img-src 'self' data:");
        try (InputStream in = Assets.class.getResourceAsStream(LIBRARY.getOrDefault(name, name))) {
            byte[] bytes = Objects.requireNonNull(in).readAllBytes();
            if (!exchange.isKnownToClient(Exchange.entityTag(Integer.toHexString(Arrays.hashCode(bytes))))) {
                exchange.binary(
                        (name.endsWith(".js") ? "text/javascript" : name.endsWith(".css") ? "text/css" : "text/html")
                                + "; charset=utf-8",
                        bytes);
            }
        }
    }
}
