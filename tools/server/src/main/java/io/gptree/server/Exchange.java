package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.io.text.JsonText;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/** One request and its answer. A small answer goes in one write, and a large one streams. */
final class Exchange {
    static final String JSON = "application/json";
    static final String GEOJSON = "application/geo+json";
    private static final int CHUNK_CHARS = 1 << 15;

    final Request request;
    final Response response;
    final Limits limits;
    /** What is yet to be sent. */
    final StringBuilder text = new StringBuilder(1024);

    private Scheduler.@Nullable Task cutOff;
    private long searchNanos;

    Exchange(Request request, Response response, Limits limits) {
        this.request = request;
        this.response = response;
        this.limits = limits;
    }

    /** The server's root as the client knows it, which a proxy tells in its headers. */
    String root() {
        HttpURI uri = request.getHttpURI();
        String prefix = request.getHeaders().get("X-Forwarded-Prefix");
        return HttpURI.from(uri.getScheme(), uri.getHost(), uri.getPort(), "").asString()
                + (prefix == null
                        ? ""
                        : ("/" + prefix + "/").replaceAll("/+", "/").replaceFirst("/$", ""));
    }

    String urlOf(String collection) {
        return root() + "/collections/" + encode(collection);
    }

    static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    Duration searchTimeLeft() {
        return Duration.ofNanos(Math.max(1, limits.queryTime().toNanos() - searchNanos));
    }

    void searchedSince(long startNanos) {
        searchNanos += System.nanoTime() - startNanos;
    }

    /** Reading past the limit refuses the request. */
    InputStream body() {
        requireWithinLimit(request.getLength());
        limitWaiting();
        return new FilterInputStream(Request.asInputStream(request)) {
            private long total;

            @Override
            public int read(byte[] into, int at, int length) throws IOException {
                int count = in.read(into, at, length);
                total += Math.max(0, count);
                requireWithinLimit(total);
                return count;
            }
        };
    }

    private void requireWithinLimit(long bytes) {
        if (bytes > limits.bodyBytes()) {
            throw new Refusal(413, "the body is over the limit of " + limits.bodyBytes() + " bytes");
        }
    }

    void setType(String type) {
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
    }

    void json(String type, Object document) {
        setType(type);
        JsonText.append(text, document);
    }

    void sendIfFull() throws IOException {
        if (text.length() >= CHUNK_CHARS) {
            limitWaiting();
            Content.Sink.write(response, false, take());
        }
    }

    /** Does not wait for the client. */
    void finish(Callback callback) {
        response.write(true, take(), callback);
    }

    private ByteBuffer take() {
        ByteBuffer bytes = ByteBuffer.wrap(text.toString().getBytes(UTF_8));
        text.setLength(0);
        return bytes;
    }

    /** An idle timeout alone would let a client that trickles hold a query for ever. */
    private void limitWaiting() {
        if (cutOff == null) {
            var connection = request.getConnectionMetaData().getConnection().getEndPoint();
            cutOff = request.getComponents()
                    .getScheduler()
                    .schedule(
                            () -> connection.close(new TimeoutException("the client is too slow")),
                            limits.clientTime());
        }
    }

    void stopWaiting() {
        if (cutOff != null) {
            cutOff.cancel();
        }
    }

    static void refuse(Response response, Callback callback, int status, String reason) {
        response.setStatus(status);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, JSON);
        if (status == HttpStatus.SERVICE_UNAVAILABLE_503) {
            response.getHeaders().put(HttpHeader.RETRY_AFTER, 1);
        }
        Content.Sink.write(response, true, error(status, reason), callback);
    }

    /** Says why, if the client still listens. Breaking the connection is then the one way left to say that the answer is not whole. */
    static void cutOff(Response response, Callback callback, Refusal refusal) {
        String reason = "\n" + error(refusal.status, String.valueOf(refusal.getMessage())) + "\n";
        Content.Sink.write(response, false, reason, Callback.from(() -> callback.failed(refusal)));
    }

    private static String error(int status, String reason) {
        Map<String, String> error = new TreeMap<>(Map.of("code", HttpStatus.getMessage(status), "description", reason));
        return JsonText.append(new StringBuilder(), error).toString();
    }
}
