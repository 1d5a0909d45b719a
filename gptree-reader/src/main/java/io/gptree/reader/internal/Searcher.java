package io.gptree.reader.internal;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.Box;
import io.gptree.reader.Neighbor;
import io.gptree.reader.QueryStats;
import io.gptree.reader.Relation;
import io.gptree.reader.Snap;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.nearest.NearestList;
import io.gptree.reader.internal.range.RangeSearch;
import io.gptree.reader.internal.relate.RelationSearch;
import io.gptree.reader.internal.search.Answer;
import io.gptree.reader.internal.search.FeatureHits;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.Operand;
import io.gptree.reader.internal.shape.ShapeLoader;
import io.gptree.reader.internal.snap.Snapper;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.LongPredicate;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;

/** Runs one query at a time, and keeps its buffers for the next. Each search is made when it is first needed. */
public final class Searcher {
    final SearchContext context;
    private final Answer answer;
    private final FeatureHits hits;
    private final LoadedQuery query;
    private final PointLocator locator;
    private @Nullable RangeSearch ranges;
    private @Nullable DistanceQueries distances;
    private @Nullable RelationSearch relations;
    private @Nullable Snapper snapper;

    Searcher(IndexFile file) {
        this.context = new SearchContext(file);
        this.answer = new Answer(context.deadline);
        this.hits = new FeatureHits(context, answer);
        this.query = new LoadedQuery(context.deadline);
        this.locator = new PointLocator(context);
    }

    /** Sets the filter of the look-ups that follow. */
    public Searcher where(@Nullable Condition filter) {
        context.filter.set(filter, null);
        return this;
    }

    private void start(QueryOptions options) {
        context.deadline.start(options.timeoutNanos());
        context.filter.set(options.filter(), options.ids());
        query.toEdges = options.toEdges() && context.hasPolygons;
    }

    public long[] ids(Request request, QueryOptions options) {
        start(options);
        answer.startListing();
        run(request);
        return answer.toArray();
    }

    public long count(Request request, QueryOptions options) {
        start(options);
        answer.startCounting();
        run(request);
        return answer.count();
    }

    public boolean forEach(Request request, QueryOptions options, LongPredicate callback) {
        start(options);
        answer.startCalling(callback);
        run(request);
        return answer.wantsMore();
    }

    public QueryStats explain(Request request, QueryOptions options) {
        Trace trace = new Trace();
        context.trace = trace;
        trace.finish(count(request, options));
        return trace;
    }

    public long idAt(double x, double y, long absent) {
        answer.startKeepingSmallest();
        locate(x, y);
        return answer.smallestOr(absent);
    }

    public boolean forEachAt(double x, double y, LongPredicate callback) {
        answer.startCalling(callback);
        locate(x, y);
        return answer.wantsMore();
    }

    Box extent() {
        return context.file.summary.extent();
    }

    public long rowOf(long id) {
        long row = context.file.features.find(id);
        if (row < 0) {
            throw new NoSuchElementException("no feature has id " + id);
        }
        return row;
    }

    public List<Neighbor> neighbors(Request request, QueryOptions options) {
        start(options);
        NearestList found = nearest(asNearest(request), false);
        List<Neighbor> neighbors = new ArrayList<>(found.size());
        for (int rank = 0; rank < found.size(); rank++) {
            neighbors.add(new Neighbor(found.id(rank), found.distance(rank)));
        }
        return neighbors;
    }

    public List<Snap> snap(Request request, QueryOptions options) {
        start(options);
        Request.Nearest asked = asNearest(request);
        NearestList found = nearest(asked, true);
        if (snapper == null) {
            snapper = new Snapper(context, query.shape, locator);
        }
        return snapper.snap(found, distances().metric(asked.metres()), asked.metres(), query.toEdges);
    }

    /** What is within a distance is the nearest up to that, and what is related is among those at distance 0. */
    private Request.Nearest asNearest(Request request) {
        if (request instanceof Request.Nearest knn) {
            return knn;
        } else if (request instanceof Request.Within within) {
            return new Request.Nearest(within.operand(), Integer.MAX_VALUE, within.metres(), within.distance());
        }
        if (((Request.Range) request).relation() != Relation.INTERSECTS) {
            LongHashSet related = new LongHashSet();
            answer.startCalling(related::add);
            run(request);
            context.filter.set(null, related::contains);
        }
        return new Request.Nearest(request.operand(), Integer.MAX_VALUE, false, 0);
    }

    private NearestList nearest(Request.Nearest request, boolean withRuns) {
        load(request.operand());
        return distances().nearest(request.k(), request.metres(), request.maxDistance(), withRuns);
    }

    /** The list is good until the next query. */
    NearestList nearest(double x, double y, int k, boolean metres) {
        query.load(x, y);
        return distances().nearest(k, metres, Double.POSITIVE_INFINITY, false);
    }

    private RangeSearch ranges() {
        if (ranges == null) {
            ranges = new RangeSearch(context, query.shape, locator);
        }
        return ranges;
    }

    private DistanceQueries distances() {
        if (distances == null) {
            distances = new DistanceQueries(context, query, ranges());
        }
        return distances;
    }

    private void load(Operand operand) {
        query.load(operand);
        context.deadline.look();
    }

    private void locate(double x, double y) {
        ShapeLoader.requireFinite(x, y);
        locator.locate(x, y, hits.clear());
    }

    private void run(Request request) {
        if (request instanceof Request.Nearest knn) {
            NearestList found = nearest(knn, false);
            for (int rank = 0; rank < found.size(); rank++) {
                answer.add(found.id(rank));
            }
            return;
        }
        CoordinateSequence point = request.operand().asPoint();
        if (point != null && request instanceof Request.Range range && range.relation() == Relation.INTERSECTS) {
            context.deadline.look();
            locate(point.getX(0), point.getY(0));
            return;
        }
        load(request.operand());
        if (request instanceof Request.Within within) {
            distances().within(within, hits.clear());
        } else if (!query.shape.isEmpty()) {
            findRelated(((Request.Range) request).relation());
        }
    }

    private void findRelated(Relation relation) {
        if (relation == Relation.INTERSECTS) {
            ranges().intersect(false, hits.clear());
            return;
        }
        if (relations == null) {
            relations = new RelationSearch(context, query.shape, locator, hits);
        }
        hits.clear();
        relations.find(relation);
    }

    /** Ends a query, and lets go of all that is the caller's. */
    void finish() {
        context.trace = null;
        context.deadline.start(Deadline.NONE);
        context.filter.set(null, null);
        answer.finish();
        query.finish();
    }
}
