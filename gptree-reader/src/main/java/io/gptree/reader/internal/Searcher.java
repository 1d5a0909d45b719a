package io.gptree.reader.internal;

import io.gptree.format.internal.Layers;
import io.gptree.reader.Neighbor;
import io.gptree.reader.QueryStats;
import io.gptree.reader.Relation;
import io.gptree.reader.Snap;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.HitBatch;
import io.gptree.reader.internal.answer.HitSource;
import io.gptree.reader.internal.answer.StoredFeature;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.nearest.NearestList;
import io.gptree.reader.internal.overlap.OverlapMeasure;
import io.gptree.reader.internal.range.RangeSearch;
import io.gptree.reader.internal.relate.RelationSearch;
import io.gptree.reader.internal.search.Answer;
import io.gptree.reader.internal.search.FeatureHits;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.Operand;
import io.gptree.reader.internal.shape.ShapeLoader;
import io.gptree.reader.internal.snap.Snapper;
import io.gptree.reader.internal.view.ViewSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;

/**
 * Runs one query at a time, and keeps its buffers for the next. It puts the query to each layer of the index in turn, so that the
 * searches know of one file only. Each search is made when it is first needed.
 */
public final class Searcher {
    /** How many cells with no match a filtered search opens in one layer, before it first tries the other. */
    private static final int FIRST_PATIENCE = 32;

    private final SearchContext context;
    private final Answer answer;
    private final FeatureHits hits;
    private final LoadedQuery query;
    private final PointLocator locator;
    private Layers index;
    private QueryOptions options = QueryOptions.NONE;

    /** That of the options, or of a look-up, which has none. */
    private @Nullable Condition filter;

    /** The layer that last had the nearest matches of a filter, as it is likely to again. */
    private int likelyLayer;

    private @Nullable Trace trace;
    private @Nullable Ranking ranking;
    private @Nullable RangeSearch ranges;
    private @Nullable DistanceQueries distances;
    private @Nullable RelationSearch relations;
    private @Nullable Snapper snapper;
    private @Nullable OverlapMeasure overlaps;
    private @Nullable StoredFeature feature;
    private @Nullable HitBatch spareBatch;

    Searcher(Layers index) {
        this.index = index;
        this.context = new SearchContext(index.searched[0]);
        this.answer = new Answer(context.deadline);
        this.hits = new FeatureHits(context, answer);
        this.query = new LoadedQuery(context.deadline);
        this.locator = new PointLocator(context);
    }

    void use(Layers next) {
        index = next;
        feature = null;
        overlaps = null;
        spareBatch = null;
    }

    public Layers index() {
        return index;
    }

    /** For look-ups by id. It stays where the last one left it. */
    public StoredFeature feature() {
        if (feature == null) {
            feature = new StoredFeature(index);
        }
        return feature;
    }

    public OverlapMeasure overlaps(QueryOptions given) {
        start(given);
        if (overlaps == null) {
            overlaps = new OverlapMeasure(index.searched[0], context.deadline);
        }
        return overlaps;
    }

    /** For a cursor, which outlasts its search. Fresh memory is in no cache, so the cursor gives it back. */
    public HitBatch takeBatch() {
        HitBatch batch = spareBatch != null ? spareBatch : new HitBatch(new StoredFeature(index), HitSource.BATCH);
        spareBatch = null;
        return batch;
    }

    public void giveBack(HitBatch batch) {
        spareBatch = batch;
    }

    /** Sets the filter of the look-ups that follow. */
    public Searcher where(@Nullable Condition condition) {
        filter = condition;
        enter(0);
        return this;
    }

    @SuppressWarnings("ReferenceEquality")
    private void start(QueryOptions given) {
        context.deadline.start(given.timeoutNanos());
        if (given != QueryOptions.NONE) {
            options = given;
            filter = given.filter();
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void enter(int layer) {
        if (context.layer != index.searched[layer]) {
            context.use(index.searched[layer]);
        }
        context.filter.set(filter, options.ids());
        answer.layer = layer;
        query.toEdges = options.toEdges() && context.hasPolygons;
        if (trace != null) {
            context.trace = trace.ofLayer(layer);
        }
    }

    public long[] ids(Request request, QueryOptions given) {
        start(given);
        answer.startListing();
        run(request);
        return answer.toArray();
    }

    public Found find(Request request, QueryOptions given) {
        start(given);
        if (given.snaps() || request instanceof Request.Nearest) {
            List<Snap> snaps = given.snaps() ? snap(request, given) : null;
            Ranking found = snaps == null ? rank(request, null) : Objects.requireNonNull(ranking);
            return Found.measured(
                    Arrays.copyOf(found.hits, found.size), Arrays.copyOf(found.distances, found.size), snaps);
        }
        answer.startPlacing();
        run(request);
        return answer.toFound();
    }

    public Found findAt(double x, double y) {
        answer.startPlacing();
        locate(x, y);
        return answer.toFound();
    }

    public Found view(Request request, QueryOptions given, double tolerance, int mostParts) {
        Envelope box = request.operand().asBox();
        if (box == null || !(request instanceof Request.Range range) || range.relation() != Relation.INTERSECTS) {
            throw new IllegalArgumentException("a view takes a query for what intersects a rectangle");
        }
        start(given);
        ViewSearch search = new ViewSearch(context, ranges(), locator, box, tolerance);
        return search.find(index.searched.length, mostParts, layer -> {
            enter(layer);
            load(request.operand());
        });
    }

    public long count(Request request, QueryOptions given) {
        start(given);
        answer.startCounting();
        run(request);
        return answer.count();
    }

    public boolean forEach(Request request, QueryOptions given, LongPredicate callback) {
        start(given);
        answer.startCalling(callback);
        run(request);
        return answer.wantsMore();
    }

    public QueryStats explain(Request request, QueryOptions given) {
        Trace traced = new Trace();
        trace = traced;
        traced.finish(count(request, given));
        return traced;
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

    public List<Neighbor> neighbors(Request request, QueryOptions given) {
        start(given);
        Ranking found = rank(request, null);
        List<Neighbor> neighbors = new ArrayList<>(found.size);
        for (int rank = 0; rank < found.size; rank++) {
            neighbors.add(new Neighbor(found.ids[rank], found.distances[rank]));
        }
        return neighbors;
    }

    public List<Snap> snap(Request request, QueryOptions given) {
        start(given);
        List<Snap> snaps = new ArrayList<>();
        int count = rank(request, snaps).size;
        if (index.searched.length > 1) {
            snaps.sort(Comparator.comparingDouble(Snap::distance).thenComparingLong(Snap::id));
            snaps.subList(count, snaps.size()).clear();
        }
        return snaps;
    }

    /** The result is good until the next query. If there is a list for them, each layer adds its snaps to it. */
    private Ranking rank(Request request, @Nullable List<Snap> snaps) {
        Ranking found = ranking(request instanceof Request.Nearest knn ? knn.k() : Integer.MAX_VALUE);
        boolean mayLackMatches = index.searched.length > 1
                && request instanceof Request.Nearest
                && (filter != null || options.ids() != null);
        int first = mayLackMatches ? rankEitherLayer(request, found, snaps) : rankLayer(0, request, found, snaps);
        Request.Nearest asked = request.measuring();
        if (otherLayerMatters(first, asked.metres(), found.reach(asked.maxDistance()))) {
            rankLayer(1 - first, request, found, snaps);
        }
        return found;
    }

    /**
     * A layer in which nothing passes would be searched to its end, unless the other's matches bound it. So the two are tried in turn, with
     * ever more patience, until one is finished. Returns that.
     */
    private int rankEitherLayer(Request request, Ranking found, @Nullable List<Snap> snaps) {
        for (long patience = FIRST_PATIENCE; ; patience *= 2, likelyLayer ^= 1) {
            context.filter.giveUpAfter(patience);
            if (rankLayer(likelyLayer, request, found, snaps) >= 0) {
                context.filter.giveUpAfter(Long.MAX_VALUE);
                return likelyLayer;
            }
        }
    }

    /** Returns the layer, or -1 if the filter gave up on it. */
    private int rankLayer(int layer, Request request, Ranking found, @Nullable List<Snap> snaps) {
        enter(layer);
        Request.Nearest asked = asNearest(request);
        load(asked.operand());
        NearestList near =
                distances().nearest(asked.k(), asked.metres(), found.reach(asked.maxDistance()), snaps != null);
        if (context.filter.hasGivenUp()) {
            return -1;
        }
        found.add(near, layer);
        if (snaps != null) {
            context.filter.giveUpAfter(Long.MAX_VALUE);
            snaps.addAll(snapper().snap(near, distances().metric(asked.metres()), asked.metres(), query.toEdges));
        }
        return layer;
    }

    Ranking rank(double x, double y, int k, boolean metres) {
        Ranking found = ranking(k);
        query.load(x, y);
        for (int layer = 0; layer < index.searched.length; layer++) {
            enter(layer);
            found.add(distances().nearest(k, metres, found.reach(Double.POSITIVE_INFINITY), false), layer);
            if (layer > 0 || !otherLayerMatters(layer, metres, found.reach(Double.POSITIVE_INFINITY))) {
                break;
            }
        }
        return found;
    }

    private boolean otherLayerMatters(int layer, boolean metres, double reach) {
        return index.searched.length > 1 && distances().mayReach(index.searched[1 - layer], metres, reach);
    }

    private Request.Nearest asNearest(Request request) {
        if (request instanceof Request.Range range && range.relation() != Relation.INTERSECTS) {
            LongHashSet related = new LongHashSet();
            answer.startCalling(related::add);
            searchLayer(request);
            context.filter.set(null, related::contains);
        }
        return request.measuring();
    }

    private Ranking ranking(int k) {
        if (ranking == null) {
            ranking = new Ranking();
        }
        ranking.start(k);
        return ranking;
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

    private Snapper snapper() {
        if (snapper == null) {
            snapper = new Snapper(context, query.shape, locator);
        }
        return snapper;
    }

    private void load(Operand operand) {
        query.load(operand);
        context.deadline.look();
    }

    private void locate(double x, double y) {
        ShapeLoader.requireFinite(x, y);
        int layers = index.layersAt(x, y);
        for (int layer = 0; layer < layers && answer.wantsMore(); layer++) {
            enter(layer);
            locator.locate(x, y, hits.clear());
        }
    }

    private void run(Request request) {
        if (request instanceof Request.Nearest) {
            Ranking found = rank(request, null);
            for (int rank = 0; rank < found.size; rank++) {
                answer.add(found.ids[rank]);
            }
            return;
        }
        CoordinateSequence point = request.operand().asPoint();
        if (point != null && request instanceof Request.Range range && range.relation() == Relation.INTERSECTS) {
            context.deadline.look();
            locate(point.getX(0), point.getY(0));
            return;
        }
        for (int layer = 0; layer < index.searched.length && answer.wantsMore(); layer++) {
            enter(layer);
            searchLayer(request);
        }
    }

    private void searchLayer(Request request) {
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
    @SuppressWarnings("ReferenceEquality")
    void finish() {
        // Storing a reference has a cost, which the simplest look-ups would feel.
        if (options != QueryOptions.NONE) {
            options = QueryOptions.NONE;
        }
        filter = null;
        trace = null;
        context.trace = null;
        context.deadline.start(Deadline.NONE);
        context.filter.giveUpAfter(Long.MAX_VALUE);
        context.filter.set(null, null);
        answer.finish();
        query.finish();
    }
}
