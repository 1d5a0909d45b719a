package io.gptree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.server.Limits;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the server promises in production. */
@Tag("long")
class ServeLimitsTest extends ServerTest {
    private static final String ZONES = "/collections/zones";
    private static final Duration LONG = Duration.ofSeconds(60);

    private Process process;
    private BufferedReader said;

    @BeforeEach
    void build() throws IOException {
        for (String name : List.of("zones", "other")) {
            write("zones.csv", "name,wkt\n" + (name + ",\"POLYGON ((0 0,2 0,2 2,0 2,0 0))\"\n").repeat(3));
            ok("build @zones.csv -o @" + name + ".gpt");
        }
    }

    @AfterEach
    void kill() {
        if (process != null) {
            process.destroyForcibly();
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
                400 ~/items?limit=3 limit takes 1 to 2
                400 ~/items?limit=x limit takes a whole number
                400 ~/items?limit=1&limit=2 given twice
                400 ~/items?bbox=1,2,3 bbox takes
                400 ~/items?bbox=500000,5000000,600000,6000000 in degrees
                400 ~/items?datetime=soon datetime takes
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
        awaitRunning(1);
        return socket;
    }

    private void awaitRunning(int queries) throws Exception {
        await(() -> send("/metrics", null).body().contains("gptree_running_queries " + queries));
    }

    @Test
    void oneQueryTooManyIsRefusedAndHealthStillAnswers() throws Exception {
        serve(new Limits(100, 5, 9, LONG, LONG, 1), "zones.gpt");
        try (Socket held = startPosting()) {
            refused(503, ZONES + "/at?point=1,1", null, "1 queries at once");
            assertEquals("ok", at(get("/health"), "status"));
            held.getOutputStream().write(']');
            awaitRunning(0);
        }
        assertEquals(3, each(get(ZONES + "/at?point=1,1")).size());
    }

    @Test
    void aClientThatStallsLosesItsQuery() throws Exception {
        serve(new Limits(1 << 20, 5, 9, LONG, Duration.ofMillis(700), 1), "zones.gpt");
        try (Socket sender = startPosting()) {
            awaitRunning(0);
            assertEquals(-1, sender.getInputStream().read());
        }
        String batch = "[" + "[1,1],".repeat(100_000) + "[1,1]]";
        try (Socket reader = open("POST " + ZONES + "/query HTTP/1.1\r\nHost: x\r\nContent-Length: " + batch.length()
                + "\r\n\r\n" + batch)) {
            await(() -> send("/metrics", null).body().contains("count{route=\"query\",status=\"408\"} 2"));
            assertFalse(new String(reader.getInputStream().readAllBytes(), UTF_8).contains("numberReturned"));
        }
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
        ok("build @plane.csv -o @plane.gpt");
        for (byte[] file : List.of(damaged, Files.readAllBytes(folder.resolve("plane.gpt")), other)) {
            assertEquals("zones", at(get(ZONES + "/items/0"), "properties", "name"));
            log.clear();
            publish(file);
            await(() -> !log.isEmpty());
            assertEquals(file != other, log.get(0).startsWith("keeping the old version of zones"), log.get(0));
        }
        assertEquals("other", at(get(ZONES + "/items/0"), "properties", "name"));
        fails(1, "serve @plane.gpt --port 0", "--crs");
        fails(1, "serve @zones.gpt @zones.gpt --port 0", "two files");
        fails(1, "serve @zones.gpt --port " + URI.create(root).getPort(), "cannot listen", "in use");
        fails(2, "serve @zones.gpt --cors a.example", "origins such as");
    }

    private void launch() throws IOException {
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "serve",
                        folder.resolve("zones.gpt").toString(),
                        "--port",
                        "0",
                        "--reload",
                        "1ms")
                .redirectErrorStream(true)
                .start();
        said = process.inputReader(UTF_8);
        String line = said.readLine();
        assertTrue(line.startsWith("Serving zones at http://127.0.0.1:"), line);
        root = line.substring(line.indexOf("http"));
    }

    @Test
    void sigtermLetsARunningRequestFinish() throws Exception {
        launch();
        try (Socket running = startPosting()) {
            process.toHandle().destroy();
            await(() -> {
                try {
                    return send("/health", null).statusCode() == 503;
                } catch (IOException notListening) {
                    return true;
                }
            });
            running.getOutputStream().write(']');
            assertTrue(new String(running.getInputStream().readAllBytes(), UTF_8).endsWith("\"numberReturned\":3}"));
        }
        assertEquals(143, process.waitFor());
        assertEquals(List.of(), said.lines().toList());
    }

    @Test
    void aThousandSwapsUnderLoadInASmallHeapFailNoRequest() throws Exception {
        Files.copy(folder.resolve("zones.gpt"), folder.resolve("base.gpt"));
        ok("diff @base.gpt @other.gpt -o @patch.gpt");
        List<byte[]> files = new ArrayList<>();
        for (String name : List.of("other", "base", "patch")) {
            files.add(Files.readAllBytes(folder.resolve(name + ".gpt")));
        }
        launch();
        AtomicBoolean done = new AtomicBoolean();
        ExecutorService clients = Executors.newCachedThreadPool();
        List<Future<Integer>> answered = new ArrayList<>();
        for (String path : List.of("/at?point=1,1", "/nearest?point=5,5&k=3", "/items?bbox=0,0,1,1")) {
            answered.add(clients.submit(() -> {
                int count = 0;
                for (; !done.get(); count++) {
                    assertTrue(String.join(",", each(get(ZONES + path), "properties", "name"))
                            .matches("(zones|other),\\1,\\1"));
                }
                return count;
            }));
        }
        try {
            for (int swap = 0; swap < 1000; swap++) {
                publish(files.get(swap % files.size()));
                assertEquals("gptree: serving a new version of zones", said.readLine());
            }
        } finally {
            done.set(true);
            clients.shutdown();
        }
        for (Future<Integer> count : answered) {
            assertTrue(count.get() > 0);
        }
    }
}
