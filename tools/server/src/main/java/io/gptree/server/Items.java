package io.gptree.server;

import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.text.Values;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Filter;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpHeader;

/** The features of OGC API Features. A page starts at an id and not at a count, so it is the same however deep it lies. */
final class Items {
    static final int DEFAULT_LIMIT = 1000;

    /** That of RFC 3339, or a day alone. */
    private static final Pattern INSTANT =
            Pattern.compile("(?i)\\d{4}-\\d\\d-\\d\\d(T\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[-+]\\d\\d:\\d\\d))?");

    private final Exchange exchange;
    private final Parameters parameters;
    private final Version version;
    private final FeatureJson features;
    private final String collection;

    Items(Exchange exchange, Parameters parameters, Version version) {
        this.exchange = exchange;
        this.parameters = parameters;
        this.version = version;
        this.features = new FeatureJson(exchange, parameters, version);
        this.collection = exchange.urlOf(version.name);
    }

    void one(String key) {
        long id = version.index
                .idOf(key)
                .orElseThrow(() -> new Refusal(404, "no feature has the id " + BadRecordException.quote(key)));
        try (FeatureCursor feature = version.index.features(id)) {
            feature.next();
            features.startFeature(feature, Map.of());
        }
        features.end(List.of(
                Documents.link("self", Exchange.GEOJSON, collection + "/items/" + Exchange.encode(key)),
                Documents.link("collection", Exchange.JSON, collection)));
    }

    void page() throws IOException {
        checkDatetime();
        long from = parameters.integer("from", Long.MIN_VALUE);
        Matches.Shown page = find(from, parameters.count("limit", DEFAULT_LIMIT, exchange.limits.features()));
        exchange.response
                .getHeaders()
                .put(
                        HttpHeader.LINK,
                        "<" + collection + "/queryables>; rel=\"" + Documents.QUERYABLES + "\"; type=\""
                                + Documents.SCHEMA + '"');
        features.startCollection();
        features.addAll(page.features(), Map.of());
        List<Map<String, Object>> links = new ArrayList<>();
        links.add(Documents.link("self", Exchange.GEOJSON, collection + "/items" + parameters.asQuery(null)));
        if (page.startOfNext() != null) {
            links.add(Documents.link(
                    "next", Exchange.GEOJSON, collection + "/items" + parameters.asQuery(page.startOfNext())));
        }
        features.endCollection(page.matched(), links);
    }

    /** The matches are not counted where that would make each page read the whole file. */
    private Matches.Shown find(long from, int size) throws IOException {
        Filter filter = parameters.filter();
        Queries queries = version.asking(Question.range(null).where(filter), exchange);
        TimeLimit time = exchange.time;
        if (parameters.has("bbox")) {
            BoundingBox box = box();
            return version.matches.page(
                    parameters::ofSearch,
                    from,
                    size,
                    () -> queries.find(version.toIndex(box, queries, time), null, time));
        }
        boolean counts = filter != null && !parameters.has("from");
        Page.Collector ids = new Page.Collector(from, size);
        version.index.forEachIdFrom(from, filter, time.left(), id -> ids.test(id) && (counts || !ids.overflows()));
        return version.matches.show(
                counts ? ids.finish() : ids.finish().withMatched(filter == null ? version.index.size() : -1));
    }

    /** Heights are allowed, and every feature is at all of them. */
    private BoundingBox box() {
        String[] sides = parameters.require("bbox").split(",", -1);
        BoundingBox box = Arguments.box(
                sides.length == 6 ? String.join(",", sides[0], sides[1], sides[3], sides[4]) : String.join(",", sides));
        if (sides.length == 6 && !(height(sides[2]) <= height(sides[5]))) {
            throw parameters.refusal("bbox", "the least height third, and the greatest last");
        } else if (box.south() > 90
                || box.north() < -90
                || (box.isInverted() && (box.west() > 180 || box.east() < -180))) {
            throw parameters.refusal("bbox", "west, south, east and north in degrees");
        }
        return box;
    }

    private static double height(String text) {
        return Values.number(text.strip(), 0, text.strip().length());
    }

    /** No field is the time of a feature, and the standard has such features match any. */
    private void checkDatetime() {
        if (parameters.has("datetime") && !isTimeOrInterval(parameters.require("datetime"))) {
            throw parameters.refusal("datetime", "a time such as 2026-03-01T12:00:00Z, or two in order with a slash");
        }
    }

    private static boolean isTimeOrInterval(String text) {
        try {
            List<Instant> ends = Stream.of(text.split("/", 2))
                    .filter(end -> !end.isEmpty() && !end.equals(".."))
                    .map(Items::instantOf)
                    .toList();
            return !ends.isEmpty() && !ends.get(0).isAfter(ends.get(ends.size() - 1));
        } catch (DateTimeException e) {
            return false;
        }
    }

    private static Instant instantOf(String text) {
        if (!INSTANT.matcher(text).matches()) {
            throw new DateTimeException(text);
        }
        String time = text.toUpperCase(Locale.ROOT).replaceFirst("(\\.\\d{9})\\d+", "$1");
        return Instant.parse(time.contains("T") ? time : time + "T00:00:00Z");
    }
}
