package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.InputException;
import io.gptree.io.text.Json;
import io.gptree.reader.QueryTimeoutException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Takes each request to what answers it, and turns each failure into a status. */
final class Routes extends Handler.Abstract {
    private static final HttpField NO_SNIFFING = new PreEncodedHttpField("X-Content-Type-Options", "nosniff");

    private final Catalog collections;
    private final Limits limits;
    private final Metrics metrics;
    private final Consumer<String> log;
    private final Semaphore freeQueries;
    private final Uploads uploads;

    Routes(Catalog collections, Limits limits, Metrics metrics, Consumer<String> log) {
        this.collections = collections;
        this.limits = limits;
        this.metrics = metrics;
        this.log = log;
        this.uploads = new Uploads(limits);
        this.freeQueries = new Semaphore(limits.queries());
        metrics.watchQueries(() -> limits.queries() - freeQueries.availablePermits());
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback) {
        List<String> steps = Route.stepsOf(request.getHttpURI().getPath());
        Route route = Route.of(steps);
        Exchange exchange = new Exchange(request, response, limits);
        response.getHeaders().put(NO_SNIFFING);
        if (route == Route.QUERY && route.allows(request.getMethod())) {
            uploads.receive(exchange, failure -> respond(route, steps, exchange, failure, callback));
        } else {
            respond(route, steps, exchange, null, callback);
        }
        return true;
    }

    private void respond(
            @Nullable Route route,
            List<String> steps,
            Exchange exchange,
            @Nullable Throwable failureOfBody,
            Callback callback) {
        Response response = exchange.response;
        long start = exchange.request.getHeadersNanoTime();
        int status;
        try {
            if (failureOfBody != null) {
                throw refusalFor(failureOfBody);
            }
            answer(route, steps, exchange);
            status = response.getStatus();
            exchange.stopWaiting();
            exchange.finish(callback);
        } catch (IOException | RuntimeException | OutOfMemoryError | InternalError e) {
            Refusal refusal = refusalFor(e instanceof UncheckedIOException unchecked ? unchecked.getCause() : e);
            status = refusal.status;
            if (response.isCommitted()) {
                // A map drops its requests whenever it is moved.
                if (!(e instanceof UncheckedIOException unchecked && unchecked.getCause() instanceof EofException)) {
                    log.accept("an answer was cut off: " + refusal.getMessage());
                }
                exchange.cutOff(callback, refusal);
            } else {
                Exchange.refuse(response, callback, status, String.valueOf(refusal.getMessage()));
            }
        } finally {
            exchange.stopWaiting();
        }
        metrics.answered(route == null ? "none" : route.label, status, System.nanoTime() - start);
    }

    private void answer(@Nullable Route route, List<String> steps, Exchange exchange) throws IOException {
        if (route == null) {
            throw new Refusal(404, "there is nothing here; /api lists what there is");
        } else if (!route.allows(exchange.request.getMethod())) {
            boolean asksWhich = exchange.request.getMethod().equals("OPTIONS");
            exchange.response.getHeaders().put(HttpHeader.ALLOW, route.methods() + ", OPTIONS");
            if (!asksWhich) {
                throw new Refusal(405, "this takes only " + route.methods());
            }
            exchange.response.setStatus(HttpStatus.NO_CONTENT_204);
            return;
        } else if (route == Route.LANDING && wantsPage(exchange)) {
            // Its parameters are the map's own.
            Assets.send(Assets.PAGE, exchange);
            return;
        }
        Parameters parameters = new Parameters(exchange.request.getHttpURI().getQuery(), route);
        switch (route) {
            case LANDING -> Documents.landing(exchange);
            case ASSET -> Assets.send(steps.get(1), exchange);
            case CONFORMANCE -> Documents.conformance(exchange);
            case API, API_PAGE -> {
                if (route == Route.API_PAGE || wantsPage(exchange)) {
                    OpenApi.describeInHtml(exchange);
                } else {
                    OpenApi.describe(exchange, collections.names());
                }
            }
            case HEALTH -> exchange.json(Exchange.JSON, Map.of("status", "ok"));
            case METRICS -> metrics.write(exchange);
            case COLLECTIONS -> Documents.collections(exchange, collections.all());
            default -> admit(route, steps, exchange, parameters);
        }
    }

    private static boolean wantsPage(Exchange exchange) {
        exchange.response.getHeaders().add(HttpHeader.VARY, "Accept");
        List<String> accepted = exchange.request.getHeaders().getQualityCSV(HttpHeader.ACCEPT);
        return !("&" + exchange.request.getHttpURI().getQuery()).contains("&f=")
                && !accepted.isEmpty()
                && accepted.get(0).startsWith("text/html");
    }

    private void admit(Route route, List<String> steps, Exchange exchange, Parameters parameters) {
        String name = decode(steps.get(1));
        ServedIndex collection = collections.get(name);
        int places = route.isQuery() ? 1 : 0;
        if (!freeQueries.tryAcquire(places)) {
            throw new Refusal(503, "the server is at its limit of " + limits.queries() + " queries at once");
        }
        try {
            if (collection == null
                    || !collection.read(version -> answerAbout(version, route, steps, exchange, parameters))) {
                throw new Refusal(404, "there is no collection " + BadRecordException.quote(name));
            }
        } finally {
            freeQueries.release(places);
        }
    }

    private static void answerAbout(
            Version version, Route route, List<String> steps, Exchange exchange, Parameters parameters)
            throws IOException {
        if (route != Route.QUERY && exchange.isKnownToClient(version.entityTag)) {
            return;
        }
        switch (route) {
            case COLLECTION -> exchange.json(Exchange.JSON, Documents.collection(exchange, version));
            case QUERYABLES -> Schemas.queryables(exchange, version, parameters);
            case SORTABLES -> Schemas.sortables(exchange, version);
            case SCHEMA -> Schemas.ofFeature(exchange, version);
            case XML_SCHEMA -> Schemas.inXml(exchange, version);
            case TILEJSON -> new Tiles(exchange, parameters, version).describe();
            case TILE -> new Tiles(exchange, parameters, version).tile(steps.get(3));
            case ITEMS -> new Items(exchange, parameters, version).page();
            case ITEM -> new Items(exchange, parameters, version).one(decode(steps.get(3)));
            default -> new Lookups(route, exchange, parameters, version).answer();
        }
    }

    private static String decode(String step) {
        return URLDecoder.decode(step.replace("+", "%2B"), UTF_8);
    }

    private Refusal refusalFor(@Nullable Throwable failure) {
        if (failure instanceof Refusal refusal) {
            return refusal;
        } else if (failure instanceof QueryTimeoutException) {
            return new Refusal(
                    503,
                    "the query passed the time limit of " + limits.queryTime().toMillis() + " ms");
        } else if (failure instanceof JsonProcessingException json) {
            return new Refusal(400, Json.reason(json));
        } else if (failure instanceof IllegalArgumentException
                || failure instanceof BadRecordException
                || failure instanceof InputException) {
            return new Refusal(400, String.valueOf(failure.getMessage()));
        } else if (failure instanceof IOException) {
            return new Refusal(408, "the client stopped, or was too slow");
        }
        log.accept("a request failed: " + failure);
        return failure instanceof OutOfMemoryError
                ? new Refusal(503, "the server is short of memory")
                : new Refusal(500, "the request failed; the server's log says why");
    }
}
