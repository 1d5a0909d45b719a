package io.gptree.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.GpTreeWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.io.WKTReader;

@Timeout(60)
class ExamplesTest {
    @TempDir
    Path folder;

    private void publish(String name) throws Exception {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("live.gpt"))) {
            writer.add(1, new WKTReader().read("POLYGON((10 50,15 50,15 55,10 55,10 50))"), Map.of("name", name));
            writer.commit();
        }
    }

    private static String get(LookupService service, String query) throws IOException {
        URL url = URI.create(
                        "http://localhost:" + service.port() + (query.contains("field") ? "/nearest?" : "/at?") + query)
                .toURL();
        HttpURLConnection connection = (HttpURLConnection) url.openConnection(Proxy.NO_PROXY);
        int status = connection.getResponseCode();
        try (InputStream body = status == 200 ? connection.getInputStream() : connection.getErrorStream()) {
            return status + " " + new String(body.readAllBytes(), UTF_8).strip();
        }
    }

    @Test
    void theServiceAnswersThroughASwap() throws Exception {
        publish("old");
        try (LookupService service = new LookupService(folder.resolve("live.gpt"), "name", 0, Duration.ofMillis(20))) {
            assertEquals("200 old", get(service, "x=13.4&y=52.5"));
            assertEquals("404 Nothing is there", get(service, "x=-13.4&y=52.5"));
            assertTrue(get(service, "x=NaN&y=1").startsWith("400 "));
            assertEquals("200 old: 111195 m", get(service, "x=12&y=49&field=name&value=old"));
            assertTrue(get(service, "x=12&y=49&field=name&value='%20OR%20name%20%3C%3E%20'")
                    .startsWith("404 "));
            assertTrue(get(service, "x=12&y=40&field=name&value=old").startsWith("404 "));
            assertTrue(get(service, "x=12&y=49&field=kind&value=old").startsWith("400 "));
            publish("new");
            String answer = "200 old";
            for (int tries = 0; tries < 1000 && answer.equals("200 old"); tries++) {
                Thread.sleep(20);
                answer = get(service, "x=13.4&y=52.5");
            }
            assertEquals("200 new", answer);
        }
    }

    @Test
    void theProgramsPrintWhatTheyShould() throws Exception {
        publish("Here");
        PrintStream original = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            Lookup.main(new String[] {folder.resolve("live.gpt").toString()});
            Tour.main(new String[] {folder.resolve("tour.gpt").toString()});
            Convert.main(new String[] {
                Path.of(System.getProperty("gptree.root", ".."), "examples/data/countries.geojson")
                        .toString(),
                folder.resolve("countries.gpt").toString()
            });
        } finally {
            System.setOut(original);
        }
        assertEquals(
                List.of(
                        "in Here",
                        "1 countries within 300 km",
                        "Here: 0 km",
                        "1 false 42",
                        "42 at 3.0,4.0",
                        "42 is nearest to 43",
                        "43 is nearest to 42",
                        "1 feature",
                        "177 features"),
                printed.toString(UTF_8).lines().toList());
    }
}
