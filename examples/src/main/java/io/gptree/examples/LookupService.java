package io.gptree.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.gptree.format.IndexFormatException;
import io.gptree.reader.Filter;
import io.gptree.reader.OpenMode;
import io.gptree.reader.Query;
import io.gptree.reader.QueryTimeoutException;
import io.gptree.reader.ReloadingGpTree;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * A service on loopback, which picks up each new index that is published at its path. {@code GET /at?x=13.4&y=52.5} tells
 * what is at a point, and {@code /nearest?x=13.4&y=52.5&field=kind&value=fuel} the nearest features with that value.
 */
public final class LookupService implements AutoCloseable {
    private static final Pattern QUERY =
            Pattern.compile("x=(-?\\d{1,9}(?:\\.\\d+)?)&y=(-?\\d{1,9}(?:\\.\\d+)?)(?:&field=([^&]*)&value=(.*))?");
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private final ReloadingGpTree handle;
    private final String field;
    private final HttpServer server;
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(4);
    private final Future<?> reloading;

    LookupService(Path file, String field, int port, Duration interval) throws IOException {
        this.field = field;
        handle = ReloadingGpTree.open(file, OpenMode.PRELOAD);
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
        reloading = threads.scheduleWithFixedDelay(this::reload, 0, interval.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Arguments: the index, the field to answer with, and the port. */
    public static void main(String[] args) throws IOException {
        LookupService service =
                new LookupService(Path.of(args[0]), args[1], Integer.parseInt(args[2]), Duration.ofSeconds(5));
        System.out.println("Try http://localhost:" + service.port() + "/at?x=13.4&y=52.5");
    }

    int port() {
        return server.getAddress().getPort();
    }

    private void reload() {
        try {
            handle.reload();
        } catch (IOException | IndexFormatException e) {
            System.err.println("Keeping the old index: " + e.getMessage());
        }
    }

    private void answer(HttpExchange exchange) throws IOException {
        Matcher query = QUERY.matcher(String.valueOf(exchange.getRequestURI().getQuery()));
        String path = exchange.getRequestURI().getPath();
        if (!query.matches() || !path.equals(query.group(3) == null ? "/at" : "/nearest")) {
            send(exchange, 400, "Ask for /at?x=LONGITUDE&y=LATITUDE, or /nearest with &field=NAME&value=TEXT as well");
            return;
        }
        double x = Double.parseDouble(query.group(1));
        double y = Double.parseDouble(query.group(2));
        try {
            List<String> values = query.group(3) == null ? at(x, y) : nearest(x, y, query.group(3), query.group(4));
            send(
                    exchange,
                    values.isEmpty() ? 404 : 200,
                    values.isEmpty() ? "Nothing is there" : String.join("\n", values));
        } catch (IllegalArgumentException | QueryTimeoutException e) {
            send(exchange, e instanceof QueryTimeoutException ? 503 : 400, String.valueOf(e.getMessage()));
        }
    }

    private List<String> at(double x, double y) {
        // One read holds one version, so each id is looked up in the file that gave it.
        return handle.read(index -> {
            List<String> found = new ArrayList<>();
            index.forEachAt(x, y, id -> found.add(String.valueOf(index.property(id, field))));
            return found;
        });
    }

    private List<String> nearest(double x, double y, String usersField, String usersText) {
        Query query = Query.nearestInMetres(FACTORY.createPoint(new Coordinate(x, y)), 5)
                .where(Filter.equal(usersField, usersText))
                .maxDistance(200_000)
                .timeout(Duration.ofSeconds(1));
        return handle.read(index -> index.neighbors(query).stream()
                .map(near -> index.property(near.id(), field) + ": " + Math.round(near.distance()) + " m")
                .toList());
    }

    private static void send(HttpExchange exchange, int status, String text) throws IOException {
        try (exchange) {
            byte[] body = (text + "\n").getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
            exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        reloading.cancel(false);
        server.stop(0);
        threads.shutdown();
        handle.close();
    }
}
