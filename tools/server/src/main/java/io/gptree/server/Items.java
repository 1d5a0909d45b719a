package io.gptree.server;

import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.index.Placement;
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
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/** The features of OGC API Features. A page starts at an id and not at a count, so it is the same however deep it lies. */
final class Items {
    static final int DEFAULT_LIMIT = 1000;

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
        exchange.response.getHeaders().put("Content-Crs", "<" + features.system.uri() + ">");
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
        long from = parameters.integer("from", Long.MIN_VALUE);
        Matches.Shown page = find(from, parameters.limit(DEFAULT_LIMIT, exchange.limits));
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
        Filter filter = filter();
        Queries queries = version.asking(Question.range(null).where(filter), exchange);
        TimeLimit time = exchange.time;
        ClientSystem ofBox = version.system(parameters, "bbox-crs");
        Matches.Search inBox = parameters.has("bbox") ? searchOfBox(ofBox, queries) : null;
        if (parameters.has("sortby")) {
            Sorting sorting = new Sorting(parameters.require("sortby"), version);
            FeatureCursor matches = inBox != null ? inBox.find() : version.index.allFeatures(filter);
            return version.matches.show(sorting.page(matches, parameters.has("from") ? from : null, size, time));
        } else if (inBox != null) {
            return version.matches.page(parameters::ofSearch, from, size, inBox);
        }
        boolean counts = filter != null && !parameters.has("from");
        Page.Collector ids = new Page.Collector(from, size);
        version.index.forEachIdFrom(from, filter, time.left(), id -> ids.test(id) && (counts || !ids.overflows()));
        return version.matches.show(
                counts ? ids.finish() : ids.finish().withMatched(filter == null ? version.index.size() : -1));
    }

    private @Nullable Filter filter() {
        Filter filter = parameters.filter();
        try {
            Filter inTime = parameters.has("datetime") ? version.times.within(parameters.require("datetime")) : null;
            return filter == null ? inTime : inTime == null ? filter : filter.and(inTime);
        } catch (DateTimeException e) {
            throw parameters.refusal("datetime", "a time such as 2026-03-01T12:00:00Z, or two in order with a slash");
        }
    }

    private Matches.Search searchOfBox(ClientSystem system, Queries queries) {
        BoundingBox box = box(system.isNorthFirst());
        TimeLimit time = exchange.time;
        if (!system.crs().isSameAs(Crs.WGS_84)) {
            Crs from = system.crs().isSameAs(Objects.requireNonNull(Placement.systemOf(version.index)))
                    ? null
                    : system.crs();
            return () -> queries.find(queries.place(queries.shapeOf(box, from), from, time), null, time);
        } else if (box.south() > 90
                || box.north() < -90
                || (box.isInverted() && (box.west() > 180 || box.east() < -180))) {
            throw parameters.refusal("bbox", "west, south, east and north in degrees");
        }
        return () -> queries.find(version.toIndex(box, queries, time), null, time);
    }

    /** Heights are allowed, and every feature is at all of them. */
    private BoundingBox box(boolean isNorthFirst) {
        List<String> sides = new ArrayList<>(List.of(parameters.require("bbox").split(",", -1)));
        if (sides.size() == 6 && !(height(sides.remove(5)) >= height(sides.remove(2)))) {
            throw parameters.refusal("bbox", "the least height third, and the greatest last");
        } else if (sides.size() == 4 && isNorthFirst) {
            Collections.swap(sides, 0, 1);
            Collections.swap(sides, 2, 3);
        }
        return Arguments.box(String.join(",", sides));
    }

    private static double height(String text) {
        return Values.number(text.strip(), 0, text.strip().length());
    }
}
