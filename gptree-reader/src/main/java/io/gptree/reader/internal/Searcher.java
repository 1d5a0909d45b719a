package io.gptree.reader.internal;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Summary;
import io.gptree.reader.Neighbor;
import io.gptree.reader.Relation;
import io.gptree.reader.internal.metric.Metres;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.PlanarMetric;
import io.gptree.reader.internal.metric.Ruler;
import io.gptree.reader.internal.relate.RelationSearch;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.NearestSearch;
import io.gptree.reader.internal.search.RangeSearch;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Runs one query at a time on one file, and keeps its buffers for the next. */
public final class Searcher {

    private final IndexFile file;

    private final Hits hits;

    private final Shape query = new Shape();

    private final Metric planar = new PlanarMetric();
    private final Ruler ruler = new Ruler(query, planar);
    private final RangeSearch ranges;
    private final NearestSearch nearest;

    private @Nullable RelationSearch relations;
    private @Nullable Metric inMetres;
    private @Nullable Trace trace;

    Searcher(IndexFile file) {
        this.file = file;

        this.hits = new Hits(file);
        this.ranges = new RangeSearch(file, query, ruler);
        this.nearest = new NearestSearch(file, ruler);
    }

    public long[] ids(Request request) {
        return run(request, hits.collecting()).toArray();
    }

    public long count(Request request) {
        return run(request, hits.counting()).count();
    }

    public boolean forEach(Request request, LongPredicate callback) {
        return !run(request, hits.calling(callback)).isStopped();
    }

    public Trace explain(Request request) {
        Trace tracing = new Trace();
        trace = tracing;
        ranges.traceTo(tracing);
        tracing.finish(count(request));
        return tracing;
    }

    public long idAt(double x, double y, long absent) {
        ShapeLoader.requireFinite(x, y);
        ranges.locate(x, y, hits.keepingSmallest());
        return hits.smallestOr(absent);
    }

    public boolean forEachAt(double x, double y, LongPredicate callback) {
        ShapeLoader.requireFinite(x, y);
        ranges.locate(x, y, hits.calling(callback));
        return !hits.isStopped();
    }

    public long rowOf(long id) {
        long row = file.features.find(id);
        if (row < 0) {
            throw new NoSuchElementException("no feature has id " + id);
        }
        return row;
    }

    public List<Neighbor> nearest(Request.Nearest request) {
        ShapeLoader.load(request.geometry(), query);
        Metric metric = metric(request.metres());
        if (query.isEmpty()) {
            return new ArrayList<>();
        }

        // The search measures to edges, so it would miss what lies inside a polygon, or round the query.
        // On the sphere it would also put a point that is exactly on an edge a hair away from it.
        boolean touchingFirst = query.hasPolygons()
                || file.summary.has(Summary.HAS_POLYGONS)
                || (!metric.isExact() && !(query.isPoint() && file.parts.areAllPoints()));
        nearest.start(request.k(), touchingFirst);
        if (touchingFirst) {
            ranges.intersect(nearest.touching());
        }
        if (!nearest.isFullOfTouching() || metric.hasAliases(query.bounds)) {
            prepareRuler(request, metric);
            nearest.search(trace);
        }
        return nearest.finish(metric, trace);
    }

    private Hits run(Request request, Hits into) {
        if (request instanceof Request.Nearest knn) {
            for (Neighbor neighbor : nearest(knn)) {
                into.addId(neighbor.id());
            }
            return into;
        }
        ShapeLoader.load(request.geometry(), query);
        if (request instanceof Request.Within within) {
            findWithin(within, into);
        } else if (!query.isEmpty()) {
            findRelated(((Request.Range) request).relation(), into);
        }
        return into;
    }

    private void findWithin(Request.Within request, Hits into) {
        Metric metric = metric(request.metres());
        if (query.isEmpty()) {
            return;
        }
        if (request.distance() == 0 && !metric.hasAliases(query.bounds)) {
            ranges.intersect(into);
        } else {
            prepareRuler(request, metric);
            ranges.within(metric, request.distance(), into);
        }
    }

    private void prepareRuler(Request request, Metric metric) {
        ShapeLoader.cutLongEdges(request.geometry(), metric.shortEdge(), query);
        ruler.prepare(metric);
    }

    private void findRelated(Relation relation, Hits into) {
        if (relation == Relation.INTERSECTS) {
            ranges.intersect(into);
            return;
        }
        if (relations == null) {
            relations = new RelationSearch(file, query);
        }
        relations.find(relation, into, trace);
    }

    private Metric metric(boolean metres) {
        if (!metres) {
            return planar;
        }
        if (inMetres == null) {
            inMetres = Metres.of(file.summary);
        }
        inMetres.prepare(query.bounds);
        return inMetres;
    }

    /** Ends a query, and returns roughly how many words of memory it has left in the buffers. */
    long finish() {
        trace = null;
        ranges.traceTo(null);
        return hits.finish()
                + ranges.wordsHeld()
                + nearest.wordsHeld()
                + query.xy.length
                + (relations == null ? 0 : relations.wordsHeld());
    }
}
