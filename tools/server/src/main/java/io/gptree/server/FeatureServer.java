package io.gptree.server;

import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.ForwardedRequestCustomizer;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.CrossOriginHandler;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.HostPort;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** Serves index files until it is closed, and looks for new versions of them. */
public final class FeatureServer implements Closeable {
    /** Those that stay free to refuse, and to answer for health, when all queries are taken. */
    private static final int SPARE_THREADS = 32;

    private static final long IDLE_MILLIS_WHEN_STOPPING = 3000;

    private final Catalog collections;
    private final ScheduledExecutorService reloader = Executors.newSingleThreadScheduledExecutor();
    private final Server jetty;

    /**
     * How to serve.
     *
     * @param port 0 for any that is free
     * @param origins those whose pages may call the server, or {@code *}
     * @param timeField the one that {@code datetime} tests, in collections with several fields of times
     */
    public record Settings(
            String host,
            int port,
            List<String> origins,
            Limits limits,
            long reloadMillis,
            @Nullable String timeField) {
        public Settings(String host, int port, List<String> origins, Limits limits, long reloadMillis) {
            this(host, port, origins, limits, reloadMillis, null);
        }
    }

    /** Takes index files, and folders of them. */
    @SuppressWarnings("FutureReturnValueIgnored") // Reloading logs its own failures.
    public FeatureServer(List<Path> files, Settings settings, Consumer<String> log) throws IOException {
        Metrics metrics = new Metrics();
        collections = new Catalog(settings, metrics, log);
        jetty = jetty(settings, new Routes(collections, settings.limits, metrics, log));
        try {
            collections.open(files);
            requireTimeField(settings.timeField);
            start(jetty, settings);
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
        reloader.scheduleWithFixedDelay(
                collections::reload, settings.reloadMillis, settings.reloadMillis, TimeUnit.MILLISECONDS);
    }

    private void requireTimeField(@Nullable String field) {
        List<Boolean> haveIt = new ArrayList<>();
        collections
                .all()
                .forEach(index -> index.read(version -> haveIt.add(field == null || version.times.isIn(field))));
        if (!haveIt.isEmpty() && !haveIt.contains(true)) {
            throw new IllegalArgumentException(
                    "no collection has a field of dates or times that is named '" + field + "'");
        }
    }

    /** Jetty as it is set up for any handler, so that a benchmark can give it another. */
    public static Server jetty(Settings settings, Handler handler) {
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        // A filter may be as long as a body.
        http.setRequestHeaderSize(http.getRequestHeaderSize() + settings.limits.bodyBytes());
        http.addCustomizer(new ForwardedRequestCustomizer());
        // An id may be any text, such as way/7, and no path ever names a file.
        http.setUriCompliance(UriCompliance.from(EnumSet.of(
                UriCompliance.Violation.AMBIGUOUS_PATH_SEPARATOR,
                UriCompliance.Violation.AMBIGUOUS_EMPTY_SEGMENT,
                UriCompliance.Violation.AMBIGUOUS_PATH_ENCODING,
                UriCompliance.Violation.SUSPICIOUS_PATH_CHARACTERS)));
        Server server = new Server(new QueuedThreadPool(settings.limits.queries() + SPARE_THREADS));
        ServerConnector connector = new ServerConnector(server, new HttpConnectionFactory(http));
        connector.setHost(settings.host);
        connector.setPort(settings.port);
        // So that the server's own limits always come first.
        connector.setIdleTimeout(connector.getIdleTimeout()
                + settings.limits.clientTime().plus(settings.limits.queryTime()).toMillis());
        connector.setShutdownIdleTimeout(IDLE_MILLIS_WHEN_STOPPING);
        server.addConnector(connector);
        server.setHandler(
                new GracefulHandler(settings.origins.isEmpty() ? handler : sharedWith(settings.origins, handler)));
        server.setErrorHandler((request, response, callback) -> {
            int status = response.getStatus();
            Object reason = status == HttpStatus.URI_TOO_LONG_414
                    ? "the address is over the limit of " + settings.limits.bodyBytes() + " bytes"
                    : status < 500 ? request.getAttribute(ErrorHandler.ERROR_MESSAGE) : null;
            Exchange.refuse(
                    response, callback, status, reason == null ? "the server cannot answer now" : reason.toString());
            return true;
        });
        server.setStopTimeout(
                settings.limits.queryTime().plus(settings.limits.clientTime()).toMillis());
        return server;
    }

    private static Handler sharedWith(List<String> origins, Handler handler) {
        CrossOriginHandler cors = new CrossOriginHandler();
        cors.setAllowedOriginPatterns(origins.stream()
                .map(origin -> origin.equals("*") ? origin : Pattern.quote(origin))
                .collect(Collectors.toSet()));
        cors.setAllowedHeaders(Set.of("Content-Type", "If-None-Match"));
        cors.setExposedHeaders(Set.of("ETag", "Content-Crs", "GPTree-Warning", Tiles.THINNED));
        cors.setAllowCredentials(false);
        cors.setHandler(handler);
        return cors;
    }

    private static void start(Server server, Settings settings) throws IOException {
        try {
            server.start();
        } catch (Exception e) {
            String reason = e.getCause() instanceof BindException taken
                    ? taken.getMessage()
                    : e.getCause() instanceof UnresolvedAddressException ? "no such host" : e.getMessage();
            throw new IOException("cannot listen on " + settings.host + ", port " + settings.port + ": " + reason, e);
        }
    }

    public String url() {
        ServerConnector connector = (ServerConnector) jetty.getConnectors()[0];
        return "http://" + HostPort.normalizeHost(connector.getHost()) + ":" + connector.getLocalPort();
    }

    public List<String> collections() {
        return collections.names();
    }

    /** So that SIGTERM lets running requests finish. */
    public void stopAtShutdown() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    public void join() throws InterruptedException {
        jetty.join();
    }

    /** Lets running requests finish. */
    @Override
    public void close() {
        reloader.shutdown();
        try {
            jetty.stop();
        } catch (Exception e) {
            throw new IllegalStateException("the server did not stop cleanly", e);
        } finally {
            collections.close();
        }
    }
}
