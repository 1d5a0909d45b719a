package io.gptree.reader.internal.snap;

import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Parts;
import io.gptree.format.internal.Run;
import io.gptree.reader.Snap;
import io.gptree.reader.internal.filter.Deadline;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.search.NearestList;
import io.gptree.reader.internal.search.Places;
import io.gptree.reader.internal.search.PointLocator;
import io.gptree.reader.internal.shape.PreparedShape;
import io.gptree.reader.internal.shape.ShapeTests;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Int2IntHashMap;

/** Makes a snap of each result of a nearest search that kept its places. */
public final class Snapper {
    private static final int NONE = -1;

    private final IndexFile file;
    private final PreparedShape query;
    private final Deadline deadline;
    private final ShapeTests tests;
    private final PointLocator locator;
    private final Foot foot;
    private final Mileage mileage;
    private final Run run = new Run();

    /** For each polygon among the results that no edge of the query meets, the first path of the query that it holds. */
    private final Int2IntHashMap heldPaths = new Int2IntHashMap(Integer.MIN_VALUE);

    public Snapper(IndexFile file, PreparedShape query, Deadline deadline) {
        this.file = file;
        this.query = query;
        this.deadline = deadline;
        this.tests = new ShapeTests(query);
        this.locator = new PointLocator(file, ordinal -> heldPaths.get(ordinal) != NONE);
        this.foot = new Foot(query);
        this.mileage = new Mileage(file, deadline);
    }

    public List<Snap> snap(NearestList found, Metric metric, boolean toEdges) {
        // Those at distance 0 come first, and only they can lack a run.
        if (found.size() > 0 && found.distance(0) == 0 && !query.isPoint()) {
            tests.prepare();
            findHeldPaths(found, toEdges);
        }
        List<Snap> snaps = new ArrayList<>(found.size());
        for (int rank = 0; rank < found.size(); rank++) {
            deadline.tick();
            long place = found.place(rank);
            snaps.add(
                    Places.hasRun(place)
                            ? onRun(found.id(rank), found.distance(rank), place, metric)
                            : inside(found.id(rank), Places.ordinal(place), metric));
        }
        return snaps;
    }

    private Snap onRun(long id, double distance, long place, Metric metric) {
        int ordinal = Places.ordinal(place);
        long entryRun = Places.run(place, file.parts);
        run.load(file.vertices, entryRun);
        if (Entry.segments(entryRun) == 0) {
            return new Snap(id, distance, run.xy[0], run.xy[1], Double.NaN);
        }
        foot.find(run, metric, distance);
        double along = Double.NaN;
        if (file.parts.kind(ordinal) == Parts.LINE) {
            along = mileage.to(ordinal, Entry.firstVertex(entryRun) + foot.segment, metric)
                    + metric.length(run.xy[2 * foot.segment], run.xy[2 * foot.segment + 1], foot.x, foot.y);
        }
        return new Snap(id, distance, foot.x, foot.y, along);
    }

    /** No edges meet, so a whole path of one shape lies in a polygon of the other, and its first vertex will do. */
    private Snap inside(long id, int ordinal, Metric metric) {
        int path = query.isPoint() ? 0 : heldPaths.get(ordinal);
        if (path >= 0) {
            return new Snap(id, 0, query.xy[query.pathStart(path)], query.xy[query.pathStart(path) + 1], Double.NaN);
        }
        long vertex = file.parts.firstVertex(ordinal);
        long end = file.parts.firstVertex(ordinal + 1);
        while (file.parts.pathEnd(ordinal, vertex) < end
                && !tests.polygonsCover(file.vertices.x(vertex), file.vertices.y(vertex))) {
            vertex = file.parts.pathEnd(ordinal, vertex);
        }
        double along = file.parts.kind(ordinal) == Parts.LINE ? mileage.to(ordinal, vertex, metric) : Double.NaN;
        return new Snap(id, 0, file.vertices.x(vertex), file.vertices.y(vertex), along);
    }

    private void findHeldPaths(NearestList found, boolean toEdges) {
        heldPaths.clear();
        heldPaths.compact();
        for (int rank = 0; rank < found.size() && !toEdges; rank++) {
            int ordinal = Places.ordinal(found.place(rank));
            if (!Places.hasRun(found.place(rank)) && file.parts.kind(ordinal) == Parts.POLYGON) {
                heldPaths.put(ordinal, NONE);
            }
        }
        locator.startSeries();
        for (int path = 0; path < query.pathCount() && !heldPaths.isEmpty(); path++) {
            int held = path;
            deadline.tick();
            locator.locateNext(
                    query.xy[query.pathStart(path)],
                    query.xy[query.pathStart(path) + 1],
                    true,
                    ordinal -> heldPaths.replace(ordinal, NONE, held),
                    null);
        }
    }

    public long wordsHeld() {
        return heldPaths.capacity() + locator.wordsHeld();
    }
}
