package io.gptree.server;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jetty.http.HttpField;

/** The files of the map. They are the only ones that are served. */
final class Assets {
    static final String PAGE = "map.html";
    private static final String OPENLAYERS = "/META-INF/resources/webjars/ol/10.7.0/";
    private static final Map<String, String> LIBRARY =
            Map.of("ol.js", OPENLAYERS + "dist/ol.js", "ol.css", OPENLAYERS + "ol.css");
    private static final Set<String> OWN =
            Set.of(PAGE, "map.css", "map.js", "api.js", "canvas.js", "panel.js", "state.js");

    /** Each is read when it is first asked for. */
    private static final Map<String, Asset> READ = new ConcurrentHashMap<>();

    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    private record Asset(String type, byte[] bytes, HttpField entityTag) {}

    private Assets() {}

    static void send(String name, Exchange exchange) {
        if (!OWN.contains(name) && !LIBRARY.containsKey(name)) {
            throw new Refusal(404, "there is no such asset");
        }
        Asset asset = READ.computeIfAbsent(name, Assets::read);
        exchange.response.getHeaders().put("Content-Security-Policy", "default-src 'self'; img-src 'self' data:");
        if (!exchange.isKnownToClient(asset.entityTag)) {
            exchange.binary(asset.type, asset.bytes);
        }
    }

    private static Asset read(String name) {
        String type = name.endsWith(".js") ? "text/javascript" : name.endsWith(".css") ? "text/css" : "text/html";
        try (InputStream in = Assets.class.getResourceAsStream(LIBRARY.getOrDefault(name, name))) {
            byte[] bytes = Objects.requireNonNull(in).readAllBytes();
            HttpField entityTag = Exchange.entityTag(Integer.toHexString(Arrays.hashCode(bytes)));
            return new Asset(type + "; charset=utf-8", bytes, entityTag);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
