package io.gptree.server;

import java.time.Duration;

/**
 * What one client may ask of the server.
 *
 * @param features the most in a page, or for one point of a batch
 * @param queryTime for all that one request does but write its answer
 * @param clientTime for sending the next piece of a request's body, or taking the next of its answer
 * @param queries how many may run at once
 */
public record Limits(int bodyBytes, int k, int features, Duration queryTime, Duration clientTime, int queries) {
    public static final Limits DEFAULTS =
            new Limits(1 << 20, 1000, 10_000, Duration.ofSeconds(5), Duration.ofSeconds(60), 64);
}
