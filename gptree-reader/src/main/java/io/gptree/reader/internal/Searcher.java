package io.gptree.reader.internal;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Summary;
import io.gptree.reader.Neighbor;
import io.gptree.reader.Relation;
import io.gptree.reader.Snap;
import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.filter.Deadline;
import io.gptree.reader.internal.filter.Screen;
import io.gptree.reader.internal.metric.Metres;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.PlanarMetric;
import io.gptree.reader.internal.metric.Ruler;
import io.gptree.reader.internal.relate.RelationSearch;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.NearestList;
import io.gptree.reader.internal.search.NearestSearch;
import io.gptree.reader.internal.search.RangeSearch;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeLoader;
import io.gptree.reader.internal.snap.Snapper;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.LongPredicate;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/** Runs one query at a time on one file, and keeps its buffers for the next. */
public final class Searcher {

    private final IndexFile file;

    private final Screen screen;
    private final Hits hits;

    private final Shape query = new Shape();

    private final Metric planar = new PlanarMetric();
    private final Ruler ruler = new Ruler(query, planar);
    private final RangeSearch ranges;
    private final NearestSearch nearest;

    private @Nullable RelationSearch relations;
    private @Nullable Metric inMetres;
    private @Nullable Snapper snapper;
    private @Nullable Trace trace;
    private boolean toEdges;

    Searcher(IndexFile file) {
        this.file = file;

        this.screen = new Screen(file);
        this.hits = new Hits(file, screen);
        this.ranges = new RangeSearch(file, query, ruler, screen);
        this.nearest = new NearestSearch(file, ruler, screen);
    }

    /** Sets the filter of the look-ups that follow. */
    public Searcher where(@Nullable Condition filter) {
        screen.start(filter, null, Deadline.NONE);
        return this;
    }

    private void start(Terms terms) {
        screen.start(terms.filter(), terms.ids(), terms.timeoutNanos());
        toEdges = terms.toEdges() && file.summary.has(Summary.HAS_POLYGONS);
    }

    public long[] ids(Request request, Terms terms) {
        start(terms);
        return run(request, hits.collecting()).toArray();
    }

    public long count(Request request, Terms terms) {
        start(terms);
        return run(request, hits.counting()).count();
    }

    public boolean forEach(Request request, Terms terms, LongPredicate callback) {
        start(terms);
        return run(request, hits.calling(callback)).ranToEnd();
    }

    public Trace explain(Request request, Terms terms) {
        Trace tracing = new Trace();
        trace = tracing;
        ranges.traceTo(tracing);
        tracing.finish(count(request, terms));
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
        return hits.ranToEnd();
    }

    public long rowOf(long id) {
        long row = file.features.find(id);
        if (row < 0) {
            throw new NoSuchElementException("no feature has id " + id);
        }
        return row;
    }

    public List<Neighbor> neighbors(Request request, Terms terms) {
        start(terms);
        NearestList found = nearest(asNearest(request), false);
        List<Neighbor> neighbors = new ArrayList<>(found.size());
        for (int rank = 0; rank < found.size(); rank++) {
            neighbors.add(new Neighbor(found.id(rank), found.distance(rank)));
        }
        return neighbors;
    }

    public List<Snap> snap(Request request, Terms terms) {
        start(terms);
        Request.Nearest asked = asNearest(request);
        NearestList found = nearest(asked, true);
        if (snapper == null) {
            snapper = new Snapper(file, query, screen.deadline);
        }
        return snapper.snap(found, metric(asked.metres()), toEdges);
    }

    /** What is within a distance is the nearest up to that, and what is related is among those at distance 0. */
    private Request.Nearest asNearest(Request request) {
        if (request instanceof Request.Nearest knn) {
            return knn;
        } else if (request instanceof Request.Within within) {
            return new Request.Nearest(within.geometry(), Integer.MAX_VALUE, within.metres(), within.distance());
        }
        if (((Request.Range) request).relation() != Relation.INTERSECTS) {
            LongHashSet related = new LongHashSet();
            run(request, hits.calling(related::add));
            screen.keepOnly(related::contains);
        }
        return new Request.Nearest(request.geometry(), Integer.MAX_VALUE, false, 0);
    }

    private NearestList nearest(Request.Nearest request, boolean placing) {
        ShapeLoader.load(request.geometry(), query);
        Metric metric = metric(request.metres());
        screen.deadline.look();

        // The search measures to edges, so it would miss what lies inside a polygon, or round the query.
        // On the sphere it would also put a point that is exactly on an edge a hair away from it.
        boolean touchingFirst = query.hasPolygons()
                || (file.summary.has(Summary.HAS_POLYGONS) && !toEdges)
                || (!metric.isExact() && !(query.isPoint() && file.parts.areAllPoints()));
        nearest.start(request.k(), metric.toKey(request.maxDistance()), touchingFirst, placing);
        if (query.isEmpty()) {
            return nearest.finish(metric, trace);
        }
        if (touchingFirst) {
            ranges.intersect(toEdges, nearest.touching());
        }
        if (touchingFirst && placing) {
            ruler.prepare(planar);
            nearest.placeTouching();
        }
        boolean settled = touchingFirst && (nearest.isFullOfTouching() || request.maxDistance() == 0);
        if (!settled || metric.hasAliases(query.bounds)) {
            prepareRuler(request, metric);
            nearest.search(trace);
        }
        return nearest.finish(metric, trace);
    }

    private Hits run(Request request, Hits into) {
        if (request instanceof Request.Nearest knn) {
            NearestList found = nearest(knn, false);
            for (int rank = 0; rank < found.size(); rank++) {
                into.addId(found.id(rank));
            }
            return into;
        }
        ShapeLoader.load(request.geometry(), query);
        screen.deadline.look();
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
            ranges.intersect(toEdges, into);
        } else {
            prepareRuler(request, metric);
            ranges.within(metric, request.distance(), toEdges, into);
        }
    }

    private void prepareRuler(Request request, Metric metric) {
        ShapeLoader.cutLongEdges(request.geometry(), metric.shortEdge(), query);
        ruler.prepare(metric);
    }

    private void findRelated(Relation relation, Hits into) {
        if (relation == Relation.INTERSECTS) {
            ranges.intersect(toEdges, into);
            return;
        }
        if (relations == null) {
            relations = new RelationSearch(file, query, screen);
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
        screen.finish();
        return hits.finish()
                + ranges.wordsHeld()
                + nearest.wordsHeld()
                + query.xy.length
                + (snapper == null ? 0 : snapper.wordsHeld())
                + (relations == null ? 0 : relations.wordsHeld());
    }
}
