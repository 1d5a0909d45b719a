package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.io.geometry.Geometries;
import io.gptree.reader.GpTree;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** The {@link Cliffs} of the command and the server, each timed as its user waits for it. */
final class CommandCliffs {
    private static final int ROUNDS = 5;
    private static final int PAGES = 300;
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private CommandCliffs() {}

    static void measure() throws IOException {
        scribble();
        pages();
        zones();
        patchOfKeys();
    }

    private static String cached(String name) {
        return Cache.folder().resolve(name).toString();
    }

    private static HttpResponse<Void> send(HttpRequest.Builder request) {
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding())
                .join();
    }

    private static void scribble() throws IOException {
        String places = Suite.root().resolve("examples/data/places.csv").toString();
        Processes.run(Processes.gptree(
                "", "build", places, "--to-crs", "EPSG:3857", "--skip-invalid", "-o", cached("cliff-mercator.gpt")));
        Random random = new Random(1);
        String line = Stream.generate(() -> String.format(
                        Locale.ROOT, "[%.4f,%.4f]", random.nextDouble(-180, 180), random.nextDouble(-90, 90)))
                .limit(1500)
                .collect(Collectors.joining(",", "{\"type\":\"LineString\",\"coordinates\":[", "]}"));
        Process server = Processes.gptree(
                        "-Xmx128m", "serve", cached("cliff-mercator.gpt"), "--port", "0", "--timeout", "1s")
                .start();
        try {
            HttpRequest.Builder post = HttpRequest.newBuilder(
                            URI.create(Serving.urlOf(server) + "/collections/cliff-mercator/query"))
                    .POST(HttpRequest.BodyPublishers.ofString(line));
            double longest = 0;
            for (int round = 0; round < ROUNDS; round++) {
                longest = Math.max(
                        longest,
                        Processes.seconds(() ->
                                require(Set.of(200, 503).contains(send(post).statusCode()), "the scribble")));
            }
            Results.record(1e6 * longest, "cliffs", "scribble", "hard");
        } finally {
            server.destroyForcibly();
        }
    }

    /** The mean of pages from random ids. The first, which is kept in the figure, sorts the answer. */
    private static void pages() throws IOException {
        Path roads = new DataSet(Suite.ROADS).index();
        Process server =
                Processes.gptree("", "serve", roads.toString(), "--port", "0").start();
        try {
            String items = Serving.urlOf(server) + "/collections/"
                    + String.valueOf(roads.getFileName()).replace(".gpt", "") + "/items?";
            Random random = new Random(2);
            for (String side : List.of("easy", "easy", "hard")) {
                String box = side.equals("hard") ? "bbox=-180,-90,180,90&" : "";
                double seconds = Processes.seconds(() -> random.ints(PAGES, 0, 900_000)
                        .forEach(from -> require(
                                send(HttpRequest.newBuilder(URI.create(items + box + "from=" + from)))
                                                .statusCode()
                                        == 200,
                                "a page")));
                Results.record(1e6 * seconds / PAGES, "cliffs", "pages", side);
            }
        } finally {
            server.destroyForcibly();
        }
    }

    private static void zones() throws IOException {
        String buildings = new DataSet(Suite.BUILDINGS).index().toString();
        try (GpTree index = GpTree.open(Path.of(buildings))) {
            Envelope all = index.extent();
            Stream<Geometry> zones = IntStream.range(0, 12)
                    .mapToObj(i -> Geometries.point(
                                    all.getMinX() + all.getWidth() * (i % 3 + 0.5) / 3,
                                    all.getMinY() + all.getHeight() * (Math.floorDiv(i, 3) + 0.5) / 4)
                            .buffer(all.minExtent() / 4, 5000));
            DataSet.build(zones, Path.of(cached("cliff-zones.gpt")), WriterOptions.defaults());
        }
        List<String> files = new ArrayList<>(List.of(cached("cliff-zones.gpt"), buildings));
        for (String side : List.of("hard", "easy")) {
            ProcessBuilder join = Processes.gptree(
                    "", "join", files.get(0), files.get(1), "--count", "-o", cached("cliff-counts.csv"));
            Results.record(1e6 * Processes.leastSeconds(ROUNDS, () -> Processes.run(join)), "cliffs", "zones", side);
            Collections.reverse(files);
        }
    }

    private static void patchOfKeys() throws IOException {
        Files.writeString(Path.of(cached("cliff-key.csv")), "id,x,y\nfirst,0,0\n");
        Files.write(
                Path.of(cached("cliff-keys.csv")),
                Stream.concat(
                                Stream.of("id,x,y"),
                                IntStream.range(0, 600_000)
                                        .mapToObj(i -> "way/" + i + "," + i % 997 / 10.0 + "," + i % 601 / 10.0))
                        .toList());
        Processes.run(
                Processes.gptree("", "build", cached("cliff-key.csv"), "--id", "id", "-o", cached("cliff-key.gpt")));
        ProcessBuilder patch = Processes.gptree(
                "-Xmx64m",
                "patch",
                cached("cliff-key.gpt"),
                cached("cliff-keys.csv"),
                "--id",
                "id",
                "-o",
                cached("cliff-patch.gpt"));
        ProcessBuilder build = Processes.gptree(
                "-Xmx64m", "build", cached("cliff-keys.csv"), "--id", "id", "-o", cached("cliff-keys.gpt"));
        Results.record(1e6 * Processes.betterOfTwo(patch), "cliffs", "keys", "hard");
        Results.record(1e6 * Processes.betterOfTwo(build), "cliffs", "keys", "easy");
    }

    private static void require(boolean isRight, String what) {
        if (!isRight) {
            throw new IllegalStateException("a wrong status for " + what);
        }
    }

    static void addRows(Results results, Table table) {
        table.row(
                "A line of 1,500 random vertices over the globe, posted to a projected collection with `--timeout 1s` in 128 MB",
                "",
                "A 503 in at most " + Table.micros(results.get("cliffs", "scribble", "hard")),
                "",
                "");
        Cliffs.addPair(results, table, "pages", "A page deep in a world-wide `bbox` of the roads; with no `bbox`");
        Cliffs.addPair(
                results,
                table,
                "zones",
                "`join --count` of 12 zones of 20,000 vertices with the buildings; the other way round");
        Cliffs.addPair(results, table, "keys", "`patch` of 600,000 text ids in 64 MB; `build` of them");
    }
}
