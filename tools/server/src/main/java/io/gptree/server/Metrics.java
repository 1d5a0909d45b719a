package io.gptree.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.function.IntSupplier;

/** What Prometheus is told. No label holds a client's text. */
final class Metrics {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final Histogram requests = Histogram.builder()
            .name("gptree_request_seconds")
            .help("The time from a request's headers to the last of its answer.")
            .labelNames("route", "status")
            .classicOnly()
            .classicExponentialUpperBounds(0.0001, 4, 9)
            .withoutExemplars()
            .register(registry);
    private final Counter reloads = Counter.builder()
            .name("gptree_reloads_total")
            .help("New files that were taken into service, or refused.")
            .labelNames("collection", "outcome")
            .register(registry);

    void watchQueries(IntSupplier running) {
        GaugeWithCallback.builder()
                .name("gptree_running_queries")
                .help("The queries that are being answered.")
                .callback(gauge -> gauge.call(running.getAsInt()))
                .register(registry);
    }

    void answered(String route, int status, long nanos) {
        requests.labelValues(route, Integer.toString(status)).observe(nanos / 1e9);
    }

    void reloaded(String collection, boolean taken) {
        reloads.labelValues(collection, taken ? "taken" : "refused").inc();
    }

    void write(Exchange exchange) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(out, registry.scrape());
        exchange.setType(PrometheusTextFormatWriter.CONTENT_TYPE);
        exchange.text.append(out.toString(UTF_8));
    }
}
