package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.value.JsonText;
import io.gptree.io.refusal.Setting;
import io.gptree.io.refusal.TimeLimit;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.http.PreEncodedHttpField;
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
    /** A client must send so many bytes within its time, or take twice as many. */
    static final int CHUNK = 1 << 15;

    /** A shorter answer fits a packet or two as it is. */
    private static final int WORTH_GZIP = 2048;

    private static final HttpField REVALIDATE = new PreEncodedHttpField(HttpHeader.CACHE_CONTROL, "no-cache");

    final Request request;
    final Response response;
    final Limits limits;
    /** What is yet to be sent. */
    final StringBuilder text = new StringBuilder(1024);

    private byte @Nullable [] binary;
    private @Nullable Gzip gzip;
    private Scheduler.@Nullable Task cutOff;

    /** Runs from the request's arrival, which for one with a body is when that is whole. */
    final TimeLimit time;

    byte[] body = new byte[0];

    Exchange(Request request, Response response, Limits limits) {
        this.request = request;
        this.response = response;
        this.limits = limits;
        this.time = new TimeLimit(limits.queryTime(), request.getHeadersNanoTime());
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

    void received(byte[] bytes) {
        body = bytes;
        time.excludeSince(request.getHeadersNanoTime());
    }

    String digestOfBody() {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(body));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }

    /** Tells of what may be a mistake, in a header. */
    void warn(String message) {
        response.getHeaders()
                .add(
                        "GPTree-Warning",
                        Setting.spell(message, name -> name)
                                .replace("°", " degrees")
                                .replaceAll("[^ -~]", "?"));
    }

    void setType(String type) {
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, type);
    }

    void json(String type, Object document) {
        setType(type);
        JsonText.append(text, document);
    }

    void binary(String type, byte[] bytes) {
        setType(type);
        binary = bytes;
    }

    static HttpField entityTag(String version) {
        return new PreEncodedHttpField(HttpHeader.ETAG, "W/\"" + version + '"');
    }

    /** Gives the answer its tag. If the client has that one already, the answer is 304. */
    boolean isKnownToClient(HttpField entityTag) {
        response.getHeaders().add(entityTag).add(REVALIDATE);
        String known = request.getHeaders().get(HttpHeader.IF_NONE_MATCH);
        boolean isKnown = known != null && known.contains(entityTag.getValue().substring("W/".length()));
        response.setStatus(isKnown ? HttpStatus.NOT_MODIFIED_304 : HttpStatus.OK_200);
        return isKnown;
    }

    void sendIfFull() throws IOException {
        ByteBuffer bytes = text.length() >= CHUNK ? take(false) : null;
        for (int at = 0; bytes != null && at < bytes.limit(); at += 2 * CHUNK) {
            limitWaiting();
            Content.Sink.write(response, false, bytes.slice(at, Math.min(2 * CHUNK, bytes.limit() - at)));
            stopWaiting();
        }
    }

    /** Does not wait for the client. */
    void finish(Callback callback) {
        response.write(true, take(true), callback);
    }

    private ByteBuffer take(boolean isLast) {
        byte[] bytes = binary != null ? binary : text.toString().getBytes(UTF_8);
        text.setLength(0);
        if (!response.isCommitted() && bytes.length >= WORTH_GZIP) {
            response.getHeaders().add(HttpHeader.VARY, "Accept-Encoding");
            if (request.getHeaders().getQualityCSV(HttpHeader.ACCEPT_ENCODING).contains("gzip")) {
                response.getHeaders().put(HttpHeader.CONTENT_ENCODING, "gzip");
                gzip = new Gzip();
            }
        }
        return ByteBuffer.wrap(gzip == null ? bytes : gzip.compress(bytes, isLast));
    }

    /** An idle timeout alone would let a client that trickles hold a query for ever. */
    void limitWaiting() {
        stopWaiting();
        var connection = request.getConnectionMetaData().getConnection().getEndPoint();
        cutOff = request.getComponents()
                .getScheduler()
                .schedule(() -> connection.close(new TimeoutException("the client is too slow")), limits.clientTime());
    }

    void stopWaiting() {
        if (cutOff != null) {
            cutOff.cancel();
        }
    }

    static void refuse(Response response, Callback callback, int status, String reason) {
        response.setStatus(status);
        response.getHeaders().remove(EnumSet.of(HttpHeader.ETAG, HttpHeader.CONTENT_ENCODING));
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, JSON);
        if (status == HttpStatus.SERVICE_UNAVAILABLE_503) {
            response.getHeaders().put(HttpHeader.RETRY_AFTER, 1);
        }
        Content.Sink.write(response, true, error(status, reason), callback);
    }

    /** Says why, if the client still listens. Breaking the connection is then the one way left to say that the answer is not whole. */
    void cutOff(Callback callback, Refusal refusal) {
        text.setLength(0);
        text.append('\n')
                .append(error(refusal.status, String.valueOf(refusal.getMessage())))
                .append('\n');
        response.write(false, take(false), Callback.from(() -> callback.failed(refusal)));
    }

    private static String error(int status, String reason) {
        Map<String, String> error = new TreeMap<>(
                Map.of("code", HttpStatus.getMessage(status), "description", Setting.spell(reason, name -> name)));
        return JsonText.append(new StringBuilder(), error).toString();
    }
}
