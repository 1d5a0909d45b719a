package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gptree.format.value.JsonText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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

    @Test
    void aUserPicksACollectionClicksAndFilters() throws Exception {
        buildSample("countries.geojson", "countries.gpt");
        write("zones.csv", "name,wkt\n" + MARKUP + ",\"POLYGON ((0 0,2 0,2 2,0 2,0 0))\"\nWell,POINT (1 1.5)\n");
        build("zones.csv", "zones.gpt", source -> source);
        serve(Limits.DEFAULTS, "countries.gpt", "zones.gpt");
        command("/url", Map.of("url", root));
        awaitText("#status", "177 in view");
        command(element("option[value=zones]") + "/click", Map.of());
        awaitText("#status", "2 in view");
        await(
                () -> (Boolean)
                        evaluate(
                                "(c => c.getContext('2d').getImageData(c.width / 2, c.height / 2, 1, 1).data[3] > 0)(document.querySelector('canvas'))"));
        command(element("#map") + "/click", Map.of());
        awaitText("#answer", "Here" + MARKUP);
        awaitText("#answer", "Well, 5");
        assertEquals(0L, evaluate("document.querySelectorAll('#answer img, #answer b').length"));
        command(element("#filter") + "/value", Map.of("text", "name = 'Well'" + ENTER));
        awaitText("#status", "1 in view");
        command(element("#filter") + "/value", Map.of("text", " AND" + ENTER));
        awaitText("#status", "bad filter");
        List<?> fetched = (List<?>) evaluate("performance.getEntriesByType('resource').map(entry => entry.name)");
        assertTrue(
                fetched.size() > 4
                        && fetched.stream().allMatch(url -> url.toString().startsWith(root)),
                fetched.toString());
    }
}
