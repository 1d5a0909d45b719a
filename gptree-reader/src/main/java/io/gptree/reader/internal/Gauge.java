package io.gptree.reader.internal;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Summary;
import io.gptree.reader.internal.filter.Screen;
import io.gptree.reader.internal.metric.Metres;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.PlanarMetric;
import io.gptree.reader.internal.metric.Ruler;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.NearestList;
import io.gptree.reader.internal.search.NearestSearch;
import io.gptree.reader.internal.search.RangeSearch;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.PreparedShape;
import org.jspecify.annotations.Nullable;

/** What the searches that measure share: the metrics, the ruler, and kNN. A service that measures nothing never loads it. */
final class Gauge {
    private final Ruler ruler;
    private final IndexFile file;
    private final LoadedQuery loaded;
    private final PreparedShape query;
    private final RangeSearch ranges;
    private final NearestSearch nearest;
    private final Metric planar = new PlanarMetric();
    private @Nullable Metric inMetres;

    Gauge(IndexFile file, LoadedQuery loaded, RangeSearch ranges, Screen screen) {
        this.file = file;
        this.loaded = loaded;
        this.query = loaded.shape;
        this.ranges = ranges;
        this.ruler = new Ruler(query, planar);
        this.nearest = new NearestSearch(file, ruler, screen);
    }

    Metric metric(boolean metres) {
        if (!metres) {
            return planar;
        }
        if (inMetres == null) {
            inMetres = Metres.of(file.summary);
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
            prepareRuler(metric);
            ranges.within(ruler, metric, request.distance(), loaded.toEdges, into);
        }
    }

    /** The list is good until the next search. */
    NearestList nearest(int k, boolean metres, double maxDistance, boolean placing, @Nullable Trace trace) {
        Metric metric = metric(metres);
        // The search measures to edges, so it would miss what lies inside a polygon, or round the query.
        // On the sphere it would also put a point that is exactly on an edge a hair away from it.
        boolean touchingFirst = query.hasPolygons()
                || (file.summary.has(Summary.HAS_POLYGONS) && !loaded.toEdges)
                || (!metric.isExact() && !(query.isPoint() && file.parts.areAllPoints()));
        nearest.start(k, metric.toKey(maxDistance), touchingFirst, placing);
        if (query.isEmpty()) {
            return nearest.finish(metric, trace);
        }
        if (touchingFirst) {
            ranges.intersect(loaded.toEdges, nearest.touching());
        }
        if (touchingFirst && placing) {
            ruler.prepare(planar);
            nearest.placeTouching();
        }
        boolean settled =
                touchingFirst && (nearest.isFullOfTouching() || maxDistance == 0) && !metric.hasAliases(query.bounds);
        if (!settled
                && !(query.isPoint() && trace == null && nearest.searchOutwards(query.xy[0], query.xy[1], metric))) {
            prepareRuler(metric);
            nearest.search(trace);
        }
        return nearest.finish(metric, trace);
    }

    private void prepareRuler(Metric metric) {
        loaded.shortenEdges(metric.shortEdge());
        ruler.prepare(metric);
    }

    long wordsHeld() {
        return nearest.wordsHeld();
    }
}
