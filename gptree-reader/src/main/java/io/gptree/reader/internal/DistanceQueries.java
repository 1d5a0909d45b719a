package io.gptree.reader.internal;

import io.gptree.format.internal.Layer;
import io.gptree.reader.internal.metric.Metres;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.PlanarMetric;
import io.gptree.reader.internal.metric.QueryDistance;
import io.gptree.reader.internal.nearest.NearestList;
import io.gptree.reader.internal.nearest.NearestSearch;
import io.gptree.reader.internal.range.RangeSearch;
import io.gptree.reader.internal.search.Glance;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.PreparedShape;
import io.gptree.reader.internal.shape.ShapeTests;
import io.gptree.reader.internal.zone.BufferZone;
import org.jspecify.annotations.Nullable;

/** The queries that measure, with the metrics and the {@link QueryDistance} that they share. A service that measures nothing never loads it. */
final class DistanceQueries {
    private final SearchContext context;
    private final LoadedQuery loaded;
    private final PreparedShape query;
    private final RangeSearch ranges;
    private final QueryDistance queryDistance;
    private final BufferZone buffer;
    private final NearestSearch nearest;
    private final Metric planar = new PlanarMetric();
    private Metric inMetres = planar;
    private long fileOfMetres;
    private @Nullable Glance glance;

    DistanceQueries(SearchContext context, LoadedQuery loaded, RangeSearch ranges) {
        this.context = context;
        this.loaded = loaded;
        this.query = loaded.shape;
        this.ranges = ranges;
        this.queryDistance = new QueryDistance(query, planar);
        this.buffer = new BufferZone(query, new ShapeTests(query), queryDistance);
        this.nearest = new NearestSearch(context, query, queryDistance);
    }

    Metric metric(boolean metres) {
        if (!metres) {
            return planar;
        }
        if (fileOfMetres != context.layer.top.serial) {
            inMetres = Metres.of(context.layer.whole, context.deadline);
            fileOfMetres = context.layer.top.serial;
        }
        inMetres.prepare(query.bounds);
        return inMetres;
    }

    void within(Request.Within request, Hits into) {
        Metric metric = metric(request.metres());
        if (query.isEmpty()) {
            return;
        }
        if (request.distance() == 0 && !metric.hasAliases(query.bounds)) {
            ranges.intersect(loaded.toEdges, into);
        } else {
            prepareDistance(metric);
            ranges.within(buffer.prepare(metric, request.distance()), loaded.toEdges, into);
        }
    }

    /** No only if a layer has nothing within a distance of the query. */
    boolean mayReach(Layer layer, boolean metres, double distance) {
        if (glance == null) {
            glance = new Glance(layer.file, context.deadline);
        }
        return distance == Double.POSITIVE_INFINITY
                || query.isEmpty()
                || glance.mayHaveAnyNear(layer.file, query.bounds, metric(metres), distance);
    }

    /** The list is good until the next search. */
    NearestList nearest(int k, boolean metres, double maxDistance, boolean withRuns) {
        Metric metric = metric(metres);
        // The search measures to edges, so it would miss what lies inside a polygon, or round the query.
        // On the sphere it would also put a point that is exactly on an edge a hair away from it.
        boolean touchingFirst = query.hasPolygons()
                || (context.hasPolygons && !loaded.toEdges)
                || (!metric.isExact() && !(query.isPoint() && context.onlyPoints));
        nearest.start(k, metric.toReduced(maxDistance), touchingFirst, withRuns);
        if (query.isEmpty()) {
            return nearest.finish(metric);
        }
        if (touchingFirst) {
            ranges.intersect(loaded.toEdges, nearest.touching());
        }
        if (touchingFirst && withRuns) {
            queryDistance.prepare(planar);
            nearest.findRunsOfTouching(planar);
        }
        if (!touchingFirst || !(nearest.isFullOfTouching() || maxDistance == 0) || metric.hasAliases(query.bounds)) {
            prepareDistance(metric);
            nearest.search(metric);
        }
        return nearest.finish(metric);
    }

    private void prepareDistance(Metric metric) {
        loaded.shortenEdges(metric.shortEdge());
        queryDistance.prepare(metric);
    }
}
