package io.gptree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gptree.server.FeatureServer;
import io.gptree.server.Limits;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the commands of docs/deployment.md in a shell, beside a server of their folder. */
@Tag("long")
class DeploymentTest extends CliTest {
    private void shell(String script) throws Exception {
        ProcessBuilder bash = new ProcessBuilder(
                "bash", "-ec", "gptree() { \"$JAVA\" -XX:TieredStopAtLevel=1 io.gptree.cli.Main \"$@\"; }\n" + script);
        bash.environment()
                .putAll(Map.of(
                        "JAVA",
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                        "CLASSPATH", System.getProperty("java.class.path"),
                        "SERVER", folder.resolve("served").toString()));
        Process process =
                bash.directory(folder.toFile()).redirectErrorStream(true).start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), said);
    }

    @Test
    void theServerFollowsEachStep() throws Exception {
        assumeTrue(Files.exists(Path.of("/usr/bin/rsync")) || System.getenv("CI") != null, "rsync is not installed");
        List<String> steps = Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(Files.readString(ROOT.resolve("docs/deployment.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        for (String input : List.of("places.csv", "changes.csv")) {
            Files.copy(ROOT.resolve("examples/data/" + input), folder.resolve(input));
        }
        BlockingQueue<String> log = new LinkedBlockingQueue<>();
        FeatureServer.Settings settings = new FeatureServer.Settings("127.0.0.1", 0, List.of(), Limits.DEFAULTS, 5);
        try (FeatureServer server =
                new FeatureServer(List.of(Files.createDirectory(folder.resolve("served"))), settings, log::add)) {
            for (int step : new int[] {0, 2, 3}) {
                shell(steps.get(step) + steps.get(1));
                assertEquals(
                        step == 0 ? "now serving towns" : "serving a new version of towns",
                        log.poll(1, TimeUnit.MINUTES));
                try (InputStream in = URI.create(server.url() + "/collections/towns/items?limit=1")
                        .toURL()
                        .openStream()) {
                    assertTrue(new String(in.readAllBytes(), UTF_8)
                            .contains("\"numberMatched\":" + (step == 0 ? 7322 : 7323)));
                }
            }
        }
        assertEquals(
                List.of("tuesday.gpt"),
                List.of(folder.resolve("served/bases").toFile().list()));
    }
}
