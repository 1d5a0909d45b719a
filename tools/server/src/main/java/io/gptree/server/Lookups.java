package io.gptree.server;

import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Cut;
import io.gptree.io.geometry.Geometries;
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Snap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** The routes that put a question about a geometry: {@code at}, {@code nearest} and {@code query}. All distances are in metres. */
final class Lookups {
    private final Route route;
    private final Exchange exchange;
    private final Parameters parameters;
    private final Version version;
    private final FeatureJson features;
    private final Question question;
    private final Queries queries;
    private final boolean closest;
    private final int limit;

    Lookups(Route route, Exchange exchange, Parameters parameters, Version version) {
        this.route = route;
        this.exchange = exchange;
        this.parameters = parameters;
        this.version = version;
        this.features = new FeatureJson(exchange, parameters, version);
        this.question = questionOf(route, parameters, exchange.limits);
        this.queries = version.asking(question.where(parameters.filter()), exchange);
        this.closest = parameters.flag("closest", false);
        this.limit = parameters.limit(exchange.limits.features(), exchange.limits);
        if (closest && !question.isNearest()) {
            throw new Refusal(400, "closest goes with k");
        } else if (question.isNearest() && (parameters.has("limit") || parameters.has("from"))) {
            throw new Refusal(400, "the k nearest are not paged, so k does not go with limit or from");
        }
    }

    private static Question questionOf(Route route, Parameters parameters, Limits limits) {
        String within = parameters.get("within");
        if (parameters.has("relation") && (within != null || parameters.has("k"))) {
            throw new Refusal(400, "relation does not go with within or k");
        } else if (route == Route.NEAREST || parameters.has("k")) {
            // Too small a k is refused as it is everywhere.
            long k = parameters.integer("k", 1);
            return Question.nearest(
                    k < 1 ? (int) Math.max(k, Integer.MIN_VALUE) : parameters.count("k", 1, limits.k()), true, within);
        }
        return within == null ? Question.range(parameters.get("relation")) : Question.within(within, true);
    }

    void answer() throws IOException {
        QueryBody body = route == Route.QUERY
                ? QueryBody.parse(exchange.body)
                : new QueryBody.One(Arguments.point(parameters.require("point")));
        features.startCollection();
        if (body instanceof QueryBody.One one) {
            Crs from = Objects.requireNonNullElse(Crs.of(one.geometry()), Crs.WGS_84);
            answerOne(queries.acrossAntimeridian(one.geometry(), from, parameters.flag("split-antimeridian", false)));
        } else {
            answerEach(((QueryBody.Points) body).xy());
        }
    }

    private void answerOne(Geometry geometry) throws IOException {
        if (question.isNearest()) {
            addNearest(geometry, new LinkedHashMap<>());
            features.endCollection(-1, List.of());
            return;
        }
        Matches.Shown page = search(geometry, () -> route + parameters.ofSearch() + exchange.digestOfBody());
        features.addAll(page.features(), Map.of());
        List<Map<String, Object>> links = new ArrayList<>();
        if (page.startOfNext() != null) {
            String next = exchange.urlOf(version.name) + "/" + route.label + parameters.asQuery(page.startOfNext());
            links.add(Documents.link("next", Exchange.GEOJSON, next));
            links.get(0).put("method", exchange.request.getMethod());
        }
        features.endCollection(page.matched(), links);
    }

    private void answerEach(double[] xy) throws IOException {
        if (parameters.has("from")) {
            throw new Refusal(400, "a batch is not paged, so it does not go with from");
        }
        for (int position = 0; 2 * position < xy.length; position++) {
            Geometry point = Geometries.point(xy[2 * position], xy[2 * position + 1]);
            Map<String, @Nullable Object> added = new LinkedHashMap<>(Map.of("query", position));
            if (question.isNearest()) {
                addNearest(point, added);
                continue;
            }
            Matches.Shown page = search(point, point::toText);
            if (page.startOfNext() != null) {
                page.features().close();
                throw new Refusal(400, "point " + position + " has more matches than the limit of " + limit);
            }
            long start = System.nanoTime();
            features.addAll(page.features(), added);
            exchange.time.excludeSince(start);
        }
        features.endCollection(-1, List.of());
    }

    private Geometry place(Geometry geometry) throws IOException {
        Cut placed = version.toIndex(geometry, queries, exchange.time);
        if (question.isNearest()
                && !question.isWithin()
                && !placed.isWhole()
                && placed.kept().isEmpty()) {
            throw new Refusal(
                    400,
                    "nothing can be measured from " + BadRecordException.quote(geometry.toText())
                            + ", which is off the collection's map");
        }
        return placed.kept();
    }

    private Matches.Shown search(Geometry geometry, Supplier<String> name) throws IOException {
        return version.matches.page(
                name,
                parameters.integer("from", Long.MIN_VALUE),
                limit,
                () -> queries.find(place(geometry), null, exchange.time));
    }

    private void addNearest(Geometry geometry, Map<String, @Nullable Object> added) throws IOException {
        try (FeatureCursor found = queries.find(place(geometry), null, exchange.time, true, closest)) {
            long start = System.nanoTime();
            while (found.next()) {
                added.put("distance", found.distance());
                if (closest) {
                    Snap near = found.snap();
                    Coordinate place = version.toClient(Geometries.point(near.x(), near.y()))
                            .getCoordinate();
                    added.put("closest_x", place.x);
                    added.put("closest_y", place.y);
                    added.put("along", Double.isNaN(near.along()) ? null : near.along());
                }
                features.add(found, added);
            }
            exchange.time.excludeSince(start);
        }
    }
}
