package io.gptree.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the server promises in production. */
@Tag("long")
class LimitsTest extends ServerTest {
    private static final String ZONES = "/collections/zones";
    private static final Duration LONG = Duration.ofSeconds(60);

    @BeforeEach
    void build() throws IOException {
        for (String name : List.of("zones", "other")) {
            write("zones.csv", "name,wkt\n" + (name + ",\"POLYGON ((0 0,2 0,2 2,0 2,0 0))\"\n").repeat(3));
            build("zones.csv", name + ".gpt", source -> source);
        }
    }

    @Test
    void eachMistakeGetsItsStatusAndCause() throws Exception {
        serve(new Limits(100, 5, 2, LONG, LONG, 4), "zones.gpt");
        for (String line : """
                404 /collections/roads/items no collection 'roads'
                404 /collections/zones/items/9 no feature
                404 /zones.gpt nothing here
                404 /assets/Routes.class no such asset
                400 /assets/%2e%2e/x Ambiguous
                400 /health?verbose=1 no parameter 'verbose'
                400 ~/items?offset=1 no parameter 'offset'
                400 ~/items?limit=0 limit takes 1 to 2
                400 ~/items?limit=x limit takes a whole number
                400 ~/items?limit=1&limit=2 given twice
                400 ~/items?bbox=1,2,3 bbox takes
                400 ~/items?bbox=500000,5000000,600000,6000000 in degrees
                400 ~/items?datetime=soon datetime takes
                400 ~/items?datetime=2026-03-01T12:00:00 datetime takes
                400 ~/items?datetime=../.. datetime takes
                400 ~/items?datetime=2026-02-30T00:00:00Z datetime takes
                400 ~/items?datetime=2026-03-02/2026-03-01 in order
                400 ~/items?bbox=1,1,a,2,2,b least height
                400 ~/items?bbox=1,1,9,2,2,8 least height
                400 ~/items?filter=name=DATE('soon') a date such as
                400 ~/items?filter=colour=1 colour
                400 ~/items?filter=name= bad filter
                400 ~/items?filter=%FF UTF-8
                400 ~/items?filter-lang=cql2-json filter-lang takes
                400 ~/items?fields=colour no field 'colour'
                400 ~/items?geometry=no geometry takes
                400 ~/at point is missing
                400 ~/at?point=NaN,1 point
                400 ~/at?point=35,139 longitude comes first
                400 ~/at?point=1e300,1 a longitude is beyond
                400 ~/nearest?point=1,1&k=6 k takes 1 to 5
                400 ~/nearest?point=1,1&within=-1 within takes
                405 ~/query only POST
                """.replace("~", ZONES).lines().toList()) {
            String[] parts = line.split(" ", 3);
            refused(Integer.parseInt(parts[0]), parts[1], null, parts[2]);
        }
        refused(405, ZONES + "/items", "{}", "only GET");
        refused(413, ZONES + "/query", "[" + " ".repeat(99) + "]", "100 bytes");
        refused(400, ZONES + "/query", "", "one GeoJSON geometry");
        refused(400, ZONES + "/query", "\0\0\0[abcd", "UTF-8");
        try (Socket chunked =
                open("POST " + ZONES + "/query HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n65\r\n"
                        + " ".repeat(101) + "\r\n")) {
            assertEquals("HTTP/1.1 413", new String(chunked.getInputStream().readNBytes(12), UTF_8));
        }
        refused(400, ZONES + "/query", "[] []", "one GeoJSON geometry");
        refused(400, ZONES + "/query", "[[1,1", "bad JSON");
        refused(400, ZONES + "/query", "{\"type\":\"Blob\"}", "Blob");
        refused(400, ZONES + "/query", "[[5,5],[1]]", "point 1");
        refused(400, ZONES + "/query", "[[5,5],[1,1]]", "point 1 has more matches");
        refused(400, ZONES + "/query?relation=near", "[]", "relation takes");
        refused(400, ZONES + "/query?relation=within&k=1", "[]", "does not go with");
        refused(400, ZONES + "/query?closest=true", "[]", "goes with k");
        assertEquals(List.of(), log);
    }

    @Test
    void aQueryPastItsTimeIsRefused() throws Exception {
        serve(new Limits(100, 5, 2, Duration.ofNanos(1), LONG, 4), "zones.gpt");
        for (String path : List.of("/at?point=1,1", "/items?bbox=0,0,1,1", "/items?filter=name='x'")) {
            refused(503, ZONES + path, null, "time limit");
        }
    }

    private Socket open(String request) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(1024);
        socket.connect(new InetSocketAddress("127.0.0.1", URI.create(root).getPort()));
        socket.getOutputStream().write(request.getBytes(UTF_8));
        return socket;
    }

    /** Sends all of a query but its last byte. */
    private Socket startPosting() throws Exception {
        Socket socket = open(
                "POST " + ZONES + "/query HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Length: 7\r\n\r\n[[1,1]");
        // The upload takes no query, so nothing shows that it has begun. A later request has been answered, at least.
        get("/health");
        return socket;
    }

    /** Sends a batch, and does not read its long answer. */
    private Socket startReading() throws IOException {
        String batch = "[" + "[1,1],".repeat(100_000) + "[1,1]]";
        return open("POST " + ZONES + "/query HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Length: "
                + batch.length() + "\r\n\r\n" + batch);
    }

    private void awaitRunning(int queries) throws Exception {
        await(() -> send("/metrics", null).body().contains("gptree_running_queries " + queries));
    }

    @Test
    void oneQueryTooManyIsRefusedAndHealthStillAnswers() throws Exception {
        serve(new Limits(1 << 20, 5, 9, LONG, LONG, 1), "zones.gpt");
        try (Socket held = startReading()) {
            awaitRunning(1);
            refused(503, ZONES + "/at?point=1,1", null, "1 queries at once");
            assertEquals("ok", at(get("/health"), "status"));
            held.close();
            awaitRunning(0);
        }
        assertEquals(3, each(get(ZONES + "/at?point=1,1")).size());
    }

    @Test
    void aClientThatStallsLosesItsQuery() throws Exception {
        serve(new Limits(1 << 20, 5, 9, LONG, Duration.ofMillis(700), 1), "zones.gpt");
        try (Socket sender = startPosting()) {
            assertEquals(-1, sender.getInputStream().read());
        }
        try (Socket reader = startReading()) {
            await(() -> send("/metrics", null).body().contains("count{route=\"query\",status=\"408\"} 2"));
            assertFalse(new String(reader.getInputStream().readAllBytes(), UTF_8).contains("numberReturned"));
        }
    }

    @Test
    void uploadsThatStallTakeNoQueryAndNoThread() throws Exception {
        serve(new Limits(100, 5, 9, LONG, LONG, 1), "zones.gpt");
        List<Socket> stalled = new ArrayList<>();
        while (stalled.size() < 100) {
            stalled.add(startPosting());
        }
        assertEquals(3, each(post(ZONES + "/query", "[[1,1]]")).size());
        for (Socket socket : stalled) {
            try (socket) {
                socket.getOutputStream().write(']');
                assertTrue(new String(socket.getInputStream().readAllBytes(), UTF_8).endsWith("\"numberReturned\":3}"));
            }
        }
    }

    @Test
    void aClientThatKeepsReadingIsNotCutOff() throws Exception {
        serve(new Limits(1 << 20, 5, 9, LONG, Duration.ofSeconds(2), 1), "zones.gpt");
        String batch = "[" + "[1,1],".repeat(100_000) + "[1,1]]";
        HttpRequest request = HttpRequest.newBuilder(URI.create(root + ZONES + "/query"))
                .POST(HttpRequest.BodyPublishers.ofString(batch))
                .build();
        String last = "";
        try (InputStream answer =
                CLIENT.send(request, HttpResponse.BodyHandlers.ofInputStream()).body()) {
            // Some 50 MB, so it takes more than twice the limit.
            for (byte[] part = answer.readNBytes(1 << 20); part.length > 0; part = answer.readNBytes(1 << 20)) {
                last = new String(part, UTF_8);
                Thread.sleep(100);
            }
        }
        assertTrue(last.endsWith("\"numberReturned\":300003}"));
    }

    @Test
    void theTimeOfCuttingCounts() throws Exception {
        build("zones.csv", "zones.gpt", source -> source.withCrs("EPSG:4326").withTargetCrs("EPSG:3857"));
        serve(new Limits(1000, 5, 2, Duration.ofNanos(1), LONG, 4), "zones.gpt");
        // This is off the map, and so never comes to a search.
        refused(
                503,
                ZONES + "/query?k=1",
                "{\"type\":\"LineString\",\"coordinates\":[[-100,89.99],[60,89.99]]}",
                "time limit");
    }

    @Test
    void pagesOfALongAnswerMayBeAskedForInAnyOrder() throws Exception {
        write(
                "grid.csv",
                "n,x,y\n"
                        + IntStream.range(0, 400)
                                .mapToObj(i -> i % 2 + "," + i * 7 % 20 + "," + i / 20 + "\n")
                                .collect(Collectors.joining()));
        build("grid.csv", "zones.gpt", source -> source);
        serve(Limits.DEFAULTS, "zones.gpt");
        for (String box : List.of("0,0,9,19", "3,0,19,19")) {
            for (String filter : List.of("n=0", "n=1")) {
                List<String> ids = idsIn("zones.gpt", box, filter);
                String path = ZONES + "/items?limit=7&bbox=" + box + "&filter=" + filter;
                assertEquals(ids, paged(path, null));
                Object page = get(path + "&from=" + ids.get(2));
                assertEquals(ids.subList(2, 9), each(page, "id"));
                assertEquals((long) ids.size(), at(page, "numberMatched"));
            }
            String shape = "{\"type\":\"LineString\",\"coordinates\":[[%s,0],[%<s,19]]}".formatted(box.substring(0, 1));
            assertEquals(
                    idsIn("zones.gpt", "%s,0,%<s,19".formatted(box.substring(0, 1)), "TRUE"),
                    paged(ZONES + "/query?limit=2", shape));
        }
    }

    @Test
    void aDoubtIsToldInAHeader() throws Exception {
        serve(Limits.DEFAULTS, "zones.gpt");
        String line = "{\"type\":\"LineString\",\"coordinates\":[[179,1],[-179,1]]}";
        assertTrue(send(ZONES + "/items?filter=name=5", null)
                .headers()
                .firstValue("GPTree-Warning")
                .orElseThrow()
                .contains("which is text"));
        assertTrue(send(ZONES + "/query", line)
                .headers()
                .firstValue("GPTree-Warning")
                .orElseThrow()
                .contains("split-antimeridian"));
        assertEquals(0, each(post(ZONES + "/query?split-antimeridian", line)).size());
    }

    @Test
    void aPatchThatCannotBeServedOrHasLostItsBaseIsLogged() throws Exception {
        patch("other.gpt", "live.gpt", changes -> {});
        serve(Limits.DEFAULTS, "live.gpt");
        Files.move(folder.resolve("other.gpt"), folder.resolve("aside"));
        await(() -> log.stream().anyMatch(line -> line.contains("other.gpt: no such file, and")));
        write("plane.csv", "x,y\n500000,5000000\n");
        build("plane.csv", "plane.gpt", source -> source);
        patch("plane.gpt", "live.gpt", changes -> {});
        await(() -> log.stream().anyMatch(line -> line.contains("records no coordinate system")));
        assertEquals("live", at(get("/collections"), "collections", 0, "id"));
        assertEquals(3, each(get("/collections/live/at?point=1,1")).size());
    }

    @Test
    void onlyTheNamedOriginsMayCall() throws Exception {
        serve(Limits.DEFAULTS, "zones.gpt");
        assertEquals(Optional.empty(), allowed("https://a.example"));
        origins = List.of("https://a.example");
        serve(Limits.DEFAULTS, "zones.gpt");
        assertEquals(Optional.of("https://a.example"), allowed("https://a.example"));
        assertEquals(Optional.empty(), allowed("https://a-example"));
    }

    private Optional<String> allowed(String origin) throws Exception {
        return send("/health", null, "Origin", origin).headers().firstValue("Access-Control-Allow-Origin");
    }

    private void publish(byte[] file) throws IOException {
        Files.move(
                Files.write(folder.resolve("next"), file), folder.resolve("zones.gpt"), StandardCopyOption.ATOMIC_MOVE);
    }

    @Test
    void aReplacementThatCannotBeServedIsLoggedAndTheOldOneStays() throws Exception {
        serve(Limits.DEFAULTS, "zones.gpt");
        byte[] other = Files.readAllBytes(folder.resolve("other.gpt"));
        byte[] damaged = other.clone();
        damaged[new String(other, ISO_8859_1).indexOf("other")] ^= 1;
        write("plane.csv", "x,y\n500000,5000000\n");
        build("plane.csv", "plane.gpt", source -> source);
        for (byte[] file : List.of(damaged, Files.readAllBytes(folder.resolve("plane.gpt")), other)) {
            assertEquals("zones", at(get(ZONES + "/items/0"), "properties", "name"));
            log.clear();
            publish(file);
            await(() -> !log.isEmpty());
            assertEquals(file != other, log.get(0).startsWith("keeping the old version of zones"), log.get(0));
        }
        assertEquals("other", at(get(ZONES + "/items/0"), "properties", "name"));
    }
}
