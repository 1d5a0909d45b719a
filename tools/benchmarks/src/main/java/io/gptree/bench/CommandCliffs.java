package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.io.geometry.Geometries;
import io.gptree.reader.GpTree;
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

    private static Path file(String name) {
        return Cache.file("cliff-" + name);
    }

    private static void send(HttpRequest.Builder request, Set<Integer> statuses) {
        HttpResponse<Void> response = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding())
                .join();
        if (!statuses.contains(response.statusCode())) {
            throw new IllegalStateException("a wrong status for " + response.uri());
        }
    }

    private static void scribble() throws IOException {
        Path places = Suite.root().resolve("examples/data/places.csv");
        Path index = file("mercator.gpt");
        Processes.run(Processes.gptree("", "build --to-crs EPSG:3857 --skip-invalid", places, "-o", index));
        Random random = new Random(1);
        String line = Stream.generate(() -> String.format(
                        Locale.ROOT, "[%.4f,%.4f]", random.nextDouble(-180, 180), random.nextDouble(-90, 90)))
                .limit(1500)
                .collect(Collectors.joining(",", "{\"type\":\"LineString\",\"coordinates\":[", "]}"));
        try (ServerProcess server = ServerProcess.gptree("-Xmx128m", index, "--timeout", "1s")) {
            HttpRequest.Builder post = HttpRequest.newBuilder(URI.create(server.urlOf(index) + "/query"))
                    .POST(HttpRequest.BodyPublishers.ofString(line));
            double longest = 0;
            for (int round = 0; round < ROUNDS; round++) {
                longest = Math.max(longest, Processes.seconds(() -> send(post, Set.of(200, 503))));
            }
            Results.record(1e6 * longest, "cliffs", "SCRIBBLE", "hard");
        }
    }

    /** The mean of pages from random ids. The first, which is kept in the figure, sorts the answer. */
    private static void pages() throws IOException {
        Path roads = new DataSet(Suite.ROADS).index();
        try (ServerProcess server = ServerProcess.gptree("", roads)) {
            Random random = new Random(2);
            for (String side : List.of("easy", "easy", "hard")) {
                String page = server.urlOf(roads) + "/items?" + (side.equals("hard") ? "bbox=-180,-90,180,90&" : "");
                double seconds = Processes.seconds(() -> random.ints(PAGES, 0, 900_000)
                        .forEach(from -> send(HttpRequest.newBuilder(URI.create(page + "from=" + from)), Set.of(200))));
                Results.record(1e6 * seconds / PAGES, "cliffs", "PAGES", side);
            }
        }
    }

    private static void zones() throws IOException {
        Path buildings = new DataSet(Suite.BUILDINGS).index();
        try (GpTree index = GpTree.open(buildings)) {
            Envelope all = index.extent();
            Stream<Geometry> zones = IntStream.range(0, 12)
                    .mapToObj(i -> Geometries.point(
                                    all.getMinX() + all.getWidth() * (i % 3 + 0.5) / 3,
                                    all.getMinY() + all.getHeight() * (Math.floorDiv(i, 3) + 0.5) / 4)
                            .buffer(all.minExtent() / 4, 5000));
            DataSet.write(file("zones.gpt"), zones);
        }
        List<Path> files = new ArrayList<>(List.of(file("zones.gpt"), buildings));
        for (String side : List.of("hard", "easy")) {
            ProcessBuilder join =
                    Processes.gptree("", "join --count", files.get(0), files.get(1), "-o", file("counts.csv"));
            Results.record(1e6 * Processes.leastSeconds(ROUNDS, () -> Processes.run(join)), "cliffs", "ZONES", side);
            Collections.reverse(files);
        }
    }

    private static void patchOfKeys() throws IOException {
        Path one = Files.writeString(file("key.csv"), "id,x,y\nfirst,0,0\n");
        Stream<String> rows =
                IntStream.range(0, 600_000).mapToObj(i -> "way/" + i + "," + i % 997 / 10.0 + "," + i % 601 / 10.0);
        Path many = Files.write(
                file("keys.csv"), Stream.concat(Stream.of("id,x,y"), rows).toList());
        Processes.run(Processes.gptree("", "build --id id", one, "-o", file("key.gpt")));
        ProcessBuilder patch =
                Processes.gptree("-Xmx64m", "patch --id id", file("key.gpt"), many, "-o", file("patch.gpt"));
        ProcessBuilder build = Processes.gptree("-Xmx64m", "build --id id", many, "-o", file("keys.gpt"));
        Results.record(1e6 * Processes.betterOfTwo(patch), "cliffs", "KEYS", "hard");
        Results.record(1e6 * Processes.betterOfTwo(build), "cliffs", "KEYS", "easy");
    }
}
