package io.gptree.reader.internal;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Summary;
import io.gptree.reader.Neighbor;
import io.gptree.reader.Relation;
import io.gptree.reader.Snap;
import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.filter.Deadline;
import io.gptree.reader.internal.filter.Screen;
import io.gptree.reader.internal.relate.RelationSearch;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.NearestList;
import io.gptree.reader.internal.search.RangeSearch;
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

/** Runs one query at a time on one file, and keeps its buffers for the next. */
public final class Searcher {

    final IndexFile file;

    private final Screen screen;
    private final Hits hits;

    private final LoadedQuery query = new LoadedQuery();
    private final RangeSearch ranges;
    private @Nullable Gauge gauge;
    private @Nullable RelationSearch relations;
    private @Nullable Snapper snapper;
    private @Nullable Trace trace;

    Searcher(IndexFile file) {
        this.file = file;
        this.screen = new Screen(file);
        this.hits = new Hits(file, screen);
        this.ranges = new RangeSearch(file, query.shape, screen);
    }

    /** Sets the filter of the look-ups that follow. */
    public Searcher where(@Nullable Condition filter) {
        screen.start(filter, null, Deadline.NONE);
        return this;
    }

    private void start(Terms terms) {
        screen.start(terms.filter(), terms.ids(), terms.timeoutNanos());
        query.toEdges = terms.toEdges() && file.summary.has(Summary.HAS_POLYGONS);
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
        locate(x, y, hits.keepingSmallest());
        return hits.smallestOr(absent);
    }

    public boolean forEachAt(double x, double y, LongPredicate callback) {
        locate(x, y, hits.calling(callback));
        return hits.ranToEnd();
    }

    Box extent() {
        return file.summary.extent();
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
            snapper = new Snapper(file, query.shape, screen.deadline);
        }
        return snapper.snap(found, gauge().metric(asked.metres()), query.toEdges);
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
            run(request, hits.calling(related::add));
            screen.keepOnly(related::contains);
        }
        return new Request.Nearest(request.operand(), Integer.MAX_VALUE, false, 0);
    }

    private NearestList nearest(Request.Nearest request, boolean placing) {
        load(request.operand());
        return gauge().nearest(request.k(), request.metres(), request.maxDistance(), placing, trace);
    }

    /** The list is good until the next query. */
    NearestList nearest(double x, double y, int k, boolean metres) {
        query.load(x, y);
        return gauge().nearest(k, metres, Double.POSITIVE_INFINITY, false, null);
    }

    private Gauge gauge() {
        if (gauge == null) {
            gauge = new Gauge(file, query, ranges, screen);
        }
        return gauge;
    }

    private void load(Operand operand) {
        query.load(operand);
        screen.deadline.look();
    }

    private void locate(double x, double y, Hits into) {
        ShapeLoader.requireFinite(x, y);
        ranges.locate(x, y, into);
    }

    private Hits run(Request request, Hits into) {
        if (request instanceof Request.Nearest knn) {
            NearestList found = nearest(knn, false);
            for (int rank = 0; rank < found.size(); rank++) {
                into.addId(found.id(rank));
            }
            return into;
        }
        CoordinateSequence point = request.operand().asPoint();
        if (point != null && request instanceof Request.Range range && range.relation() == Relation.INTERSECTS) {
            screen.deadline.look();
            locate(point.getX(0), point.getY(0), into);
            return into;
        }
        load(request.operand());
        if (request instanceof Request.Within within) {
            gauge().within(within, into);
        } else if (!query.shape.isEmpty()) {
            findRelated(((Request.Range) request).relation(), into);
        }
        return into;
    }

    private void findRelated(Relation relation, Hits into) {
        if (relation == Relation.INTERSECTS) {
            ranges.intersect(false, into);
            return;
        }
        if (relations == null) {
            relations = new RelationSearch(file, query.shape, screen);
        }
        relations.find(relation, into, trace);
    }

    /** Ends a query, and returns roughly how many words of memory it has left in the buffers. */
    long finish() {

        trace = null;
        ranges.traceTo(null);
        screen.finish();
        return hits.finish()
                + ranges.wordsHeld()
                + (gauge == null ? 0 : gauge.wordsHeld())
                + query.finish()
                + (snapper == null ? 0 : snapper.wordsHeld())
                + (relations == null ? 0 : relations.wordsHeld());
    }
}
