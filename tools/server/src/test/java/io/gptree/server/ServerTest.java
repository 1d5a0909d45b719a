package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.gptree.io.FeatureSource;
import io.gptree.io.query.Arguments;
import io.gptree.io.text.Json;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.PatchWriter;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Serves files of the folder on loopback, and asks as a client would. */
abstract class ServerTest {
    static final Path ROOT = Path.of(System.getProperty("gptree.root", "../.."));
    static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @TempDir
    Path folder;

    final List<String> log = new CopyOnWriteArrayList<>();
    List<String> origins = List.of();
    String timeField;
    FeatureServer server;
    String root;

    void serve(Limits limits, String... files) throws IOException {
        stop();
        server = new FeatureServer(
                Stream.of(files).map(folder::resolve).toList(),
                new FeatureServer.Settings("127.0.0.1", 0, origins, limits, 5, timeField),
                log::add);
        root = server.url();
    }

    /** Closing waits a while for the client's idle connections, and no test need wait for that. */
    @AfterEach
    void stop() {
        if (server != null) {
            new Thread(server::close).start();
        }
    }

    void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    void build(String input, String index, UnaryOperator<FeatureSource> options) throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve(index))) {
            options.apply(FeatureSource.of(folder.resolve(input)).withWarnings(unused -> {}))
                    .addTo(writer);
            writer.commit();
        }
    }

    void buildSample(String file, String index) throws IOException {
        build(ROOT.resolve("examples/data/" + file).toAbsolutePath().toString(), index, source -> source);
    }

    void patch(String index, String patch, Consumer<PatchWriter> changes) throws IOException {
        try (PatchWriter writer = PatchWriter.on(folder.resolve(index)).writeTo(folder.resolve(patch))) {
            changes.accept(writer);
            writer.commit();
        }
    }

    /** Posts if there is a body. A path may be a whole URL. */
    HttpResponse<String> send(String path, String body, String... headers) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(path.startsWith("http") ? path : root + path));
        if (body != null) {
            request.POST(HttpRequest.BodyPublishers.ofString(body));
        }
        for (int i = 0; i < headers.length; i += 2) {
            request.header(headers[i], headers[i + 1]);
        }
        return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    Object get(String path) throws IOException, InterruptedException {
        return post(path, null);
    }

    Object post(String path, String body) throws IOException, InterruptedException {
        HttpResponse<String> response = send(path, body);
        assertEquals(200, response.statusCode(), response.body());
        return parse(response.body());
    }

    void refused(int status, String path, String body, String cause) throws IOException, InterruptedException {
        HttpResponse<String> response = send(path, body);
        assertEquals(status, response.statusCode(), path + " " + response.body());
        assertEquals(
                "application/json",
                response.headers().firstValue("Content-Type").orElseThrow());
        assertTrue(at(parse(response.body()), "description").toString().contains(cause), response.body());
        assertFalse(
                response.body().contains(folder.toString()) || response.body().contains("Exception"), response.body());
    }

    HttpResponse<byte[]> fetch(String method, String path, String... headers) throws IOException, InterruptedException {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(root + path)).method(method, HttpRequest.BodyPublishers.noBody());
        return CLIENT.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofByteArray());
    }

    /** Runs a program of GDAL's in the folder, and returns what it says. */
    String gdal(String words, String... more) throws IOException, InterruptedException {
        assumeTrue(Files.exists(Path.of("/usr/bin/ogr2ogr")) || System.getenv("CI") != null, "GDAL is not installed");
        Process process = new ProcessBuilder(Stream.concat(Stream.of(words.split(" ")), Stream.of(more))
                        .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), output);
        return output;
    }

    static String encoded(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    static void await(Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + 60_000_000_000L;
        while (!condition.call()) {
            assertTrue(System.nanoTime() < deadline, "it never came about");
            Thread.sleep(2);
        }
    }

    static Object parse(String json) throws IOException {
        try (JsonParser parser = Json.FACTORY.createParser(json)) {
            parser.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION).nextToken();
            return valueAt(parser);
        }
    }

    private static Object valueAt(JsonParser parser) throws IOException {
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            Map<String, Object> members = new LinkedHashMap<>();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                members.put(name, valueAt(parser));
            }
            return members;
        } else if (parser.hasToken(JsonToken.START_ARRAY)) {
            List<Object> elements = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                elements.add(valueAt(parser));
            }
            return elements;
        }
        return Json.property(parser);
    }

    /** Follows names and positions. */
    static Object at(Object json, Object... steps) {
        Object found = json;
        for (Object step : steps) {
            found = step instanceof Integer position ? ((List<?>) found).get(position) : ((Map<?, ?>) found).get(step);
        }
        return found;
    }

    /** One thing of each feature, as text. */
    static List<String> each(Object collection, Object... steps) {
        return ((List<?>) at(collection, "features"))
                .stream().map(feature -> String.valueOf(at(feature, steps))).toList();
    }

    static String link(Object document, String relation) {
        List<?> links = (List<?>) at(document, "links");
        return links == null
                ? null
                : links.stream()
                        .filter(link -> at(link, "rel").equals(relation))
                        .map(link -> (String) at(link, "href"))
                        .findFirst()
                        .orElse(null);
    }

    /** The ids of all pages. */
    List<String> paged(String path, String body) throws IOException, InterruptedException {
        List<String> ids = new ArrayList<>();
        for (String next = path; next != null; ) {
            Object page = post(next, body);
            ids.addAll(each(page, "id"));
            next = link(page, "next");
        }
        return ids;
    }

    /** What the library finds in a box, ascending. */
    List<String> idsIn(String file, String box, String filter) throws IOException {
        try (GpTree index = GpTree.open(folder.resolve(file))) {
            Query query = Query.range(Arguments.box(box).onGlobe(index.extent()), Relation.INTERSECTS)
                    .where(Filter.parse(filter));
            return LongStream.of(index.ids(query))
                    .sorted()
                    .mapToObj(String::valueOf)
                    .toList();
        }
    }
}
