package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import io.gptree.format.value.JsonText;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The map in Debian's Chromium, driven over WebDriver. */
@Tag("long")
class MapTest extends ServerTest {
    private static final Path DRIVER = Path.of("/usr/bin/chromedriver");
    private static final String MARKUP = "<img src=x onerror=alert(1)><b>Zone</b>";
    private static final String ENTER = "\uE007";

    private static final String DRAWN = "Every feature in view is drawn";

    private Process driver;
    private String session;

    @BeforeEach
    void startBrowser() throws Exception {
        assumeTrue(Files.exists(DRIVER) || System.getenv("CI") != null, "chromium-driver is not installed");
        driver = new ProcessBuilder(DRIVER.toString(), "--port=0")
                .redirectErrorStream(true)
                .start();
        String started = driver.inputReader(UTF_8)
                .lines()
                .filter(line -> line.contains("successfully on port"))
                .findFirst()
                .orElseThrow();
        session = "http://127.0.0.1:" + started.replaceAll("\\D", "") + "/session";
        List<String> flags = List.of(
                "--headless",
                "--no-sandbox",
                "--disable-dev-shm-usage",
                "--window-size=1200,760",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + folder.resolve("profile"));
        session += "/"
                + at(
                        command(
                                "",
                                Map.of(
                                        "capabilities",
                                        Map.of("alwaysMatch", Map.of("goog:chromeOptions", Map.of("args", flags))))),
                        "sessionId");
    }

    @AfterEach
    void stopBrowser() {
        if (driver != null) {
            List<ProcessHandle> browser = driver.descendants().toList();
            browser.forEach(ProcessHandle::destroyForcibly);
            driver.destroyForcibly().onExit().join();
        }
    }

    private Object command(String path, Map<String, ?> body) throws Exception {
        return at(
                post(session + path, JsonText.append(new StringBuilder(), body).toString()), "value");
    }

    private Object evaluate(String expression) throws Exception {
        return command("/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
    }

    private String element(String selector) throws Exception {
        return "/element/"
                + ((Map<?, ?>) command("/element", Map.of("using", "css selector", "value", selector)))
                        .values()
                        .iterator()
                        .next();
    }

    private void awaitText(String selector, String text) throws Exception {
        await(() -> evaluate("document.querySelector('" + selector + "').textContent")
                .toString()
                .contains(text));
    }

    private void open(String url) throws Exception {
        command("/url", Map.of("url", url));
        awaitText("#status", DRAWN);
    }

    private void type(String selector, String keys) throws Exception {
        command(element(selector) + "/value", Map.of("text", keys));
    }

    private void click(String selector) throws Exception {
        command(element(selector) + "/click", Map.of());
    }

    /** Waits until the middle of the map has something drawn, or has not. */
    private void awaitMiddle(boolean drawn) throws Exception {
        await(() -> evaluate("[...document.querySelectorAll('#map canvas')].some(c => c.width > 0"
                        + " && c.getContext('2d').getImageData(c.width / 2, c.height / 2, 1, 1).data[3] > 0)")
                .equals(drawn));
    }

    private void serveZones() throws IOException {
        buildSample("countries.geojson", "countries.gpt");
        write(
                "zones.csv",
                "name,wkt\n" + MARKUP
                        + ",\"POLYGON ((0 0,2 0,2 2,0 2,0 0))\"\nWell,POINT (1 1.5)\nLane,\"LINESTRING (1.5 0.2,1.5 0.4)\"\n");
        build("zones.csv", "zones.gpt", source -> source);
        serve(Limits.DEFAULTS, "zones.gpt", "countries.gpt");
    }

    @Test
    void aUserClicksFiltersGoesBackAndPassesTheAddressOn() throws Exception {
        serveZones();
        open(root);
        awaitMiddle(true);
        awaitText("#fields", "nametext");
        awaitText("#map", "km");
        click("#map");
        awaitText("#answer", "Here" + MARKUP);
        awaitText("#answer", "NearestWell, 5");
        assertEquals(0L, evaluate("document.querySelectorAll('#answer img, #answer b').length"));
        String call = (String) evaluate("document.querySelector('#answer code').textContent");
        assertEquals(List.of(MARKUP), each(get(call.split("'")[1]), "properties", "name"));

        type("#filter", "name = 'Well'");
        click("#map");
        awaitText("#answer", "HereNothing");
        awaitMiddle(false);
        String address = (String) evaluate("location.href");
        type("#filter", " AND" + ENTER);
        awaitText("#status", "bad filter");
        command("/back", Map.of());
        awaitText("#answer", "HereNothing");
        open(address);
        awaitText("#answer", "NearestWell, 5");
        evaluate(
                "(box => { box.value = ''; box.dispatchEvent(new Event('input')); })(document.getElementById('filter'))");
        awaitMiddle(true);

        Object view = evaluate("new URLSearchParams(location.search).get('view')");
        click("option[value=countries]");
        awaitText("#tiles", "countries");
        assertEquals(view, evaluate("new URLSearchParams(location.search).get('view')"));
        List<?> fetched = (List<?>) evaluate("performance.getEntriesByType('resource').map(entry => entry.name)");
        assertTrue(
                fetched.size() > 4
                        && fetched.stream().allMatch(url -> url.toString().startsWith(root)),
                fetched.toString());

        // A line is picked from beside it, by keys alone, on a phone, a turn of the globe away.
        command("/window/rect", Map.of("width", 400, "height", 800));
        open(root + "/?collection=zones&filter=name%3D'Lane'&view=361.505,0.3,8&other=1");
        type("#map", ENTER);
        awaitText("#answer", "HereLane, 5");
        assertEquals(
                true,
                evaluate("document.querySelector('#answer summary').getBoundingClientRect().bottom < innerHeight"));
        open(root + "/?collection=countries&view=-260,60,4");
        awaitMiddle(true);
    }

    @Test
    void itWorksUnderAPrefixAndSaysWhenTheServerFails() throws Exception {
        serveZones();
        AtomicBoolean isDown = new AtomicBoolean();
        HttpServer proxy = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        proxy.createContext(
                "/geo/",
                call -> assertDoesNotThrow(() -> {
                    HttpResponse<byte[]> answer = fetch(
                            "GET",
                            call.getRequestURI().toString().substring("/geo".length()),
                            "Accept",
                            call.getRequestHeaders().getFirst("Accept"),
                            "X-Forwarded-Prefix",
                            "/geo");
                    byte[] body = isDown.get() ? "<h1>Bad Gateway</h1>".getBytes(UTF_8) : answer.body();
                    answer.headers()
                            .firstValue("Content-Type")
                            .ifPresent(type -> call.getResponseHeaders().add("Content-Type", type));
                    call.sendResponseHeaders(
                            isDown.get() ? 502 : answer.statusCode(), body.length == 0 ? -1 : body.length);
                    call.getResponseBody().write(body);
                    call.close();
                }));
        proxy.start();
        try {
            open("http://127.0.0.1:" + proxy.getAddress().getPort() + "/geo/");
            click("#map");
            awaitText("#answer", "/geo/collections/zones/nearest");
            isDown.set(true);
            type("#map", ENTER);
            awaitText("#status", "status 502");
            assertEquals(0L, evaluate("document.querySelectorAll('#answer section').length"));
            isDown.set(false);
            click("#retry");
            awaitText("#answer", "Here" + MARKUP);
            awaitText("#status", DRAWN);
        } finally {
            proxy.stop(0);
        }
        type("#map", ENTER);
        awaitText("#status", "cannot be reached");
    }
}
