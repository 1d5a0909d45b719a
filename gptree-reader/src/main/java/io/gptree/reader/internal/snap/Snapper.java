package io.gptree.reader.internal.snap;

import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Run;
import io.gptree.reader.Snap;
import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.nearest.ClosestRun;
import io.gptree.reader.internal.nearest.NearestList;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.PreparedShape;
import io.gptree.reader.internal.shape.ShapeTests;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.agrona.collections.Int2IntHashMap;

/** Makes a snap of each result of a nearest search that kept its places. */
public final class Snapper {
    private static final int NONE = -1;

    private final SearchContext context;
    private final PreparedShape query;
    private final IntPredicate isNotSought = this::isNotSought;
    private final ShapeTests tests;
    private final PointLocator locator;
    private final Foot foot;
    private final LinearReference linearReference;
    private final Run run = new Run();

    /** For each polygon among the results that no edge of the query meets, the first path of the query that it holds. */
    private final Int2IntHashMap heldPaths = new Int2IntHashMap(Integer.MIN_VALUE);

    public Snapper(SearchContext context, PreparedShape query, PointLocator locator) {
        this.context = context;
        this.query = query;

        this.tests = new ShapeTests(query);
        this.locator = locator;
        this.foot = new Foot(query);
        this.linearReference = new LinearReference(context);
    }

    public List<Snap> snap(NearestList found, Metric metric, boolean inMetres, boolean toEdges) {
        linearReference.measureBy(metric, inMetres);
        // Those at distance 0 come first, and only they can lack a run.
        if (found.size() > 0 && found.distance(0) == 0 && !query.isPoint()) {
            tests.prepare();
            findHeldPaths(found, toEdges);
        }
        List<Snap> snaps = new ArrayList<>(found.size());
        for (int rank = 0; rank < found.size(); rank++) {
            context.deadline.tick();
            long closest = found.run(rank);
            snaps.add(
                    ClosestRun.isKnown(closest)
                            ? onRun(found.id(rank), found.distance(rank), closest, metric)
                            : inside(found.id(rank), ClosestRun.ordinal(closest)));
        }
        return snaps;
    }

    private Snap onRun(long id, double distance, long closest, Metric metric) {
        int ordinal = ClosestRun.ordinal(closest);
        long firstVertex = context.parts.firstVertex(ordinal) + ClosestRun.vertexInPart(closest);
        run.load(context.vertices, firstVertex, ClosestRun.segments(closest));
        if (ClosestRun.segments(closest) == 0) {
            return new Snap(id, distance, run.xy[0], run.xy[1], Double.NaN);
        }
        foot.find(run, metric, distance);
        double along = Double.NaN;
        if (context.parts.kind(ordinal) == Parts.LINE) {
            along = linearReference.to(ordinal, firstVertex + foot.segment)
                    + metric.length(run.xy[2 * foot.segment], run.xy[2 * foot.segment + 1], foot.x, foot.y);
        }
        return new Snap(id, distance, foot.x, foot.y, along);
    }

    /** No edges meet, so a whole path of one shape lies in a polygon of the other, and its first vertex will do. */
    private Snap inside(long id, int ordinal) {
        int path = query.isPoint() ? 0 : heldPaths.get(ordinal);
        if (path >= 0) {
            return new Snap(id, 0, query.xy[query.pathStart(path)], query.xy[query.pathStart(path) + 1], Double.NaN);
        }
        long vertex = context.parts.firstVertex(ordinal);
        long end = context.parts.firstVertex(ordinal + 1);
        while (context.parts.pathEnd(ordinal, vertex) < end
                && !tests.polygonsCover(context.vertices.x(vertex), context.vertices.y(vertex))) {
            context.deadline.tick();
            vertex = context.parts.pathEnd(ordinal, vertex);
        }
        double along = context.parts.kind(ordinal) == Parts.LINE ? linearReference.to(ordinal, vertex) : Double.NaN;
        return new Snap(id, 0, context.vertices.x(vertex), context.vertices.y(vertex), along);
    }

    private void findHeldPaths(NearestList found, boolean toEdges) {
        heldPaths.clear();
        heldPaths.compact();
        for (int rank = 0; rank < found.size() && !toEdges; rank++) {
            int ordinal = ClosestRun.ordinal(found.run(rank));
            if (!ClosestRun.isKnown(found.run(rank)) && context.parts.kind(ordinal) == Parts.POLYGON) {
                heldPaths.put(ordinal, NONE);
            }
        }
        locator.startSeries(isNotSought);
        for (int path = 0; path < query.pathCount() && !heldPaths.isEmpty(); path++) {
            int held = path;
            context.deadline.tick();
            locator.locateNext(
                    query.xy[query.pathStart(path)],
                    query.xy[query.pathStart(path) + 1],
                    true,
                    ordinal -> heldPaths.replace(ordinal, NONE, held));
        }
    }

    private boolean isNotSought(int ordinal) {
        return heldPaths.get(ordinal) != NONE;
    }
}
