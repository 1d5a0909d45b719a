package io.gptree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server as a process of its own, in a heap of 64 MB. */
@Tag("long")
@Timeout(120)
class ServeCommandTest extends CliTest {

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private Process process;
    private BufferedReader said;
    private URI zones;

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

    private void launch() throws IOException {
        process = startJvm("-Xmx64m", "serve @zones.gpt --port 0 --reload 1ms");
        said = process.inputReader(UTF_8);
        String line = said.readLine();
        assertTrue(line.startsWith("Serving zones at http://127.0.0.1:"), line);
        zones = URI.create(line.substring(line.indexOf("http")) + "/collections/zones/");
    }

    /** The status and the body. It posts if there is a body. */
    private String send(String path, String body) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(zones.resolve(path));
        HttpResponse<String> response = CLIENT.send(
                (body == null ? request : request.POST(HttpRequest.BodyPublishers.ofString(body))).build(),
                HttpResponse.BodyHandlers.ofString());
        return response.statusCode() + " " + response.body();
    }

    @Test
    void whatCannotBeServedIsRefusedAtTheStart() throws IOException {
        write("plane.csv", "x,y\n500000,5000000\n");
        ok("build @plane.csv -o @plane.gpt");
        launch();

        fails(1, "serve @plane.gpt --port 0", "--crs");
        fails(1, "serve @zones.gpt @zones.gpt --port 0", "two files");
        fails(1, "serve @zones.gpt --port " + zones.getPort(), "cannot listen", "in use");
        fails(2, "serve @zones.gpt --cors a.example", "origins such as");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"{\"type\":\"LineString\",\"coordinates\":~}", "{\"type\":\"Polygon\",\"coordinates\":[~]}"})
    void aScribbleOverTheGlobeEnds(String shape) throws Exception {
        ok("build @zones.csv --crs EPSG:4326 --to-crs EPSG:3857 -o @zones.gpt");
        launch();
        Random random = new Random(1);
        String path = Stream.generate(() -> List.of(random.nextDouble(-180, 180), random.nextDouble(-85, 85)))
                .limit(1500)
                .toList()
                .toString();

        assertTrue(send("query", shape.replace("~", path)).matches("(?s)503 .*short of memory.*"));
        assertTrue(said.readLine().contains("too many vertices"));
        assertTrue(send("at?point=1,1", null).contains("\"numberReturned\":3"));
    }

    @Test
    void sigtermLetsARunningRequestFinish() throws Exception {
        launch();
        try (Socket running = new Socket("127.0.0.1", zones.getPort())) {
            running.getOutputStream()
                    .write(
                            "POST /collections/zones/query HTTP/1.1\r\nHost: x\r\nConnection: close\r\nContent-Length: 7\r\n\r\n[[1,1]"
                                    .getBytes(UTF_8));
            // Nothing shows that the upload has begun. A later request has been answered, at least.
            send("/health", null);
            process.toHandle().destroy();
            try {
                while (send("/health", null).startsWith("200")) {
                    Thread.sleep(2);
                }
            } catch (IOException notListening) {
                // That too shows that it is stopping.
            }
            running.getOutputStream().write(']');
            assertTrue(new String(running.getInputStream().readAllBytes(), UTF_8).endsWith("\"numberReturned\":3}"));
        }
        assertEquals(143, process.waitFor());
        assertEquals(List.of(), said.lines().toList());
    }

    @Test
    void aThousandSwapsUnderLoadFailNoRequest() throws Exception {
        Files.copy(folder.resolve("zones.gpt"), folder.resolve("base.gpt"));
        ok("diff @base.gpt @other.gpt -o @patch.gpt");
        launch();
        AtomicBoolean done = new AtomicBoolean();
        ExecutorService clients = Executors.newCachedThreadPool();
        List<Future<Integer>> answered = new ArrayList<>();
        for (String path : List.of("at?point=1,1", "nearest?point=5,5&k=3", "items?bbox=0,0,1,1")) {
            answered.add(clients.submit(() -> {
                int count = 0;
                for (; !done.get(); count++) {
                    assertTrue(send(path, null).matches("200 .*(\"name\":\"(?:zones|other)\").*\\1.*\\1.*"));
                }
                return count;
            }));
        }
        try {
            for (int swap = 0; swap < 1000; swap++) {
                Path next = Files.copy(
                        folder.resolve(
                                List.of("other.gpt", "base.gpt", "patch.gpt").get(swap % 3)),
                        folder.resolve("next"));
                Files.move(next, folder.resolve("zones.gpt"), StandardCopyOption.ATOMIC_MOVE);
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
