package io.gptree.cli.serve;

import io.gptree.cli.command.Subcommand;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.io.query.Arguments;
import io.gptree.server.FeatureServer;
import io.gptree.server.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the server until the process is told to end. */
@Command(
        description = "Serve indexes over HTTP: OGC API Features, look-ups, vector tiles and a map.",
        footer = "  gptree serve countries.gpt places.gpt --port 8080")
public final class ServeCommand extends Subcommand {
    private static final int MOST_QUERIES = 10_000;

    @Parameters(
            arity = "1..*",
            paramLabel = "INDEX",
            description =
                    "Each is a collection, named after its file. A folder stands for the .gpt files in it, as they come and go.")
    List<Path> files = List.of();

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "Where to listen. Default: ${DEFAULT-VALUE}, this machine alone.")
    String host = "127.0.0.1";

    @Option(names = "--port", paramLabel = "PORT", description = "0 takes any that is free. Default: ${DEFAULT-VALUE}.")
    int port = 8080;

    @Option(
            names = "--cors",
            split = ",",
            paramLabel = "ORIGIN",
            description = "Let the pages of these origins, or of '*', call it.")
    @Nullable
    List<String> origins;

    @Option(
            names = "--reload",
            paramLabel = "TIME",
            description = "How often to look for new files. Default: ${DEFAULT-VALUE}.")
    String reload = "1s";

    @Option(
            names = "--time",
            paramLabel = "FIELD",
            description = "The field that datetime tests. Default: a collection's only field of times.")
    @Nullable
    String timeField;

    @Option(
            names = "--max-body",
            paramLabel = "BYTES",
            description = "The largest body, or address. Default: ${DEFAULT-VALUE}.")
    int maxBody = Limits.DEFAULTS.bodyBytes();

    @Option(names = "--max-k", paramLabel = "K", description = "The largest k. Default: ${DEFAULT-VALUE}.")
    int maxK = Limits.DEFAULTS.k();

    @Option(names = "--max-limit", paramLabel = "N", description = "The largest page. Default: ${DEFAULT-VALUE}.")
    int maxLimit = Limits.DEFAULTS.features();

    @Option(
            names = "--max-queries",
            paramLabel = "N",
            description = "The most queries at once. Default: ${DEFAULT-VALUE}.")
    int maxQueries = Limits.DEFAULTS.queries();

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "The longest that a request may take to find its answer. Default: ${DEFAULT-VALUE}.")
    String timeout = Limits.DEFAULTS.queryTime().toSeconds() + "s";

    @Option(
            names = "--client-timeout",
            paramLabel = "TIME",
            description =
                    "The longest that a client may stall in sending a body or reading its answer. Default: ${DEFAULT-VALUE}.")
    String clientTimeout = Limits.DEFAULTS.clientTime().toSeconds() + "s";

    @Override
    public void run(Terminal terminal) throws IOException {
        Limits limits = new Limits(
                inRange("--max-body", maxBody, 1, Integer.MAX_VALUE / 2),
                inRange("--max-k", maxK, 1, Integer.MAX_VALUE),
                inRange("--max-limit", maxLimit, 1, Integer.MAX_VALUE / 8),
                time("timeout", timeout),
                time("client-timeout", clientTimeout),
                inRange("--max-queries", maxQueries, 1, MOST_QUERIES));
        FeatureServer.Settings settings = new FeatureServer.Settings(
                host,
                inRange("--port", port, 0, 65_535),
                checkedOrigins(),
                limits,
                time("reload", reload).toMillis(),
                timeField);
        try (FeatureServer server = new FeatureServer(files, settings, message -> terminal.say("gptree: " + message))) {
            server.stopAtShutdown();
            terminal.say("Serving "
                    + (server.collections().isEmpty() ? "no index yet" : String.join(", ", server.collections()))
                    + " at " + server.url());
            server.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private List<String> checkedOrigins() {
        List<String> given = origins == null ? List.of() : origins;
        for (String origin : given) {
            if (!origin.matches("\\*|[a-z][a-z\\d+.-]*://[^/*\\s]+")) {
                throw new UsageException(
                        "--cors takes origins such as https://example.org, with no path, not '" + origin + "'");
            }
        }
        return given;
    }

    private static Duration time(String name, String text) {
        Duration time = Arguments.duration(name, text);
        if (time.toMillis() < 1) {
            throw new UsageException("--" + name + " must be at least 1ms");
        }
        return time;
    }

    private static int inRange(String flag, int value, int least, int most) {
        if (value < least || value > most) {
            throw new UsageException(flag + " takes " + least + " to " + most + ", not " + value);
        }
        return value;
    }
}
