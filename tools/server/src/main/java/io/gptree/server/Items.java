package io.gptree.server;

import io.gptree.format.FieldType;
import io.gptree.format.internal.value.TypedValue;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.query.Arguments;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.reader.Filter;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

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
    }

    void one(String key) {
        long id = version.index
                .idOf(key)
                .orElseThrow(() -> new Refusal(404, "no feature has the id " + BadRecordException.quote(key)));
        features.startFeature(id, Map.of());
        features.end(List.of(
                Documents.link("self", Exchange.GEOJSON, collection + "/items/" + Exchange.encode(key)),
                Documents.link("collection", Exchange.JSON, collection)));
    }

    void page() throws IOException {
        checkDatetime();
        long from = parameters.integer("from", Long.MIN_VALUE);
        Page page = new Page(from, parameters.count("limit", DEFAULT_LIMIT, exchange.limits.features()));
        long matched = fill(page, from);
        features.startCollection();
        for (long id : page.ids()) {
            features.add(id, Map.of());
        }
        List<Map<String, Object>> links = new ArrayList<>();
        links.add(Documents.link("self", Exchange.GEOJSON, collection + "/items" + parameters.asQuery(null)));
        if (page.overflows()) {
            links.add(Documents.link(
                    "next", Exchange.GEOJSON, collection + "/items" + parameters.asQuery(page.startOfNext())));
        }
        features.endCollection(matched, links);
    }

    /** Returns the number of matches, or -1 where counting them would make each page read the whole file. */
    private long fill(Page page, long from) throws IOException {
        Filter filter = parameters.filter();
        Duration time = exchange.searchTimeLeft();
        if (parameters.has("bbox")) {
            Query query =
                    Query.range(version.toIndex(box()), Relation.INTERSECTS).timeout(time);
            version.index.forEach(filter == null ? query : query.where(filter), page);
            return page.matched();
        }
        boolean counts = filter != null && !parameters.has("from");
        version.index.forEachIdFrom(from, filter, time, id -> page.test(id) && (counts || !page.overflows()));
        return filter == null ? version.index.size() : counts ? page.matched() : -1;
    }

    /** Heights are allowed, and every feature is at all of them. */
    private BoundingBox box() {
        String[] sides = parameters.require("bbox").split(",", -1);
        BoundingBox box = Arguments.box(
                sides.length == 6 ? String.join(",", sides[0], sides[1], sides[3], sides[4]) : String.join(",", sides));
        if (box.south() > 90 || box.north() < -90 || (box.isInverted() && (box.west() > 180 || box.east() < -180))) {
            throw parameters.refusal("bbox", "west, south, east and north in degrees");
        }
        return box;
    }

    /** No field is the time of a feature, and the standard has such features match any. */
    private void checkDatetime() {
        if (parameters.has("datetime")
                && !Stream.of(parameters.require("datetime").split("/", 2)).allMatch(Items::isTimeOrOpen)) {
            throw parameters.refusal("datetime", "a time such as 2026-03-01T12:00:00Z, or two with a slash");
        }
    }

    private static boolean isTimeOrOpen(String end) {
        return end.isEmpty()
                || end.equals("..")
                || new TypedValue().read(FieldType.of(FieldType.Kind.TIMESTAMPTZ), end) != TypedValue.UNFIT;
    }
}
