package io.gptree.reader.internal.search;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Summary;
import io.gptree.reader.internal.filter.Screen;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.Ruler;
import io.gptree.reader.internal.shape.PreparedShape;
import io.gptree.reader.internal.shape.ShapeTests;
import io.gptree.reader.internal.zone.BufferZone;
import io.gptree.reader.internal.zone.RectangleZone;
import io.gptree.reader.internal.zone.ShapeZone;
import io.gptree.reader.internal.zone.SmallShapeZone;
import io.gptree.reader.internal.zone.Zone;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Finds the features that meet the query, or come within a distance of it. */
public final class RangeSearch {
    private final boolean hasPolygons;
    private final PreparedShape query;
    private final PointLocator locator;
    private final Matches matches;
    private final RangeWalk walk;
    private final RectangleZone rectangle = new RectangleZone();
    private final IntArrayList clusters = new IntArrayList();
    private @Nullable ShapeZone outline;
    private @Nullable SmallShapeZone smallOutline;
    private @Nullable BufferZone buffer;
    private @Nullable Trace trace;

    public RangeSearch(IndexFile file, PreparedShape query, Screen screen) {

        this.hasPolygons = file.summary.has(Summary.HAS_POLYGONS);
        this.query = query;
        this.matches = new Matches(new Hits(file, screen), screen);
        this.locator = new PointLocator(file, matches);
        this.walk = new RangeWalk(file, matches, screen);
    }

    public void traceTo(@Nullable Trace tracing) {
        trace = tracing;
    }

    /** The features that intersect the query. With {@code toEdges}, a polygon is its rings alone. */
    public void intersect(boolean toEdges, Hits into) {
        if (query.isPoint() && !toEdges) {
            locate(query.xy[0], query.xy[1], into);
        } else {
            start(into, false, toEdges);
            walk.walk(wholeQuery(), 0, trace);
            matches.finish();
        }
    }

    /** The features within a distance of the query, by the metric that the searcher's one ruler was prepared with. */
    public void within(Ruler ruler, Metric metric, double distance, boolean toEdges, Hits into) {
        if (buffer == null) {
            buffer = new BufferZone(query, new ShapeTests(query), ruler);
        }
        buffer.prepare(metric, distance);
        buffer.findClusters(clusters);
        start(into, clusters.size() > 1, toEdges);
        for (int i = 0; i < clusters.size() && !matches.isStopped(); i++) {
            walk.walk(buffer.around(clusters.getInt(i)), clusters.getInt(i), trace);
        }
        matches.finish();
    }

    /** The features that hold or touch a point. */
    public void locate(double x, double y, Hits into) {
        locator.locate(x, y, into, trace);
    }

    public long wordsHeld() {
        return matches.wordsHeld() + locator.wordsHeld() + clusters.capacity();
    }

    private Zone wholeQuery() {
        if (query.isRectangle() || query.isPoint()) {
            return rectangle.of(query.bounds);
        }
        if (outline == null || smallOutline == null) {
            outline = new ShapeZone(query, new ShapeTests(query));
            smallOutline = new SmallShapeZone(query, outline);
        }
        return query.blockCount() <= SmallShapeZone.MAX_BLOCKS && trace == null
                ? smallOutline.prepare()
                : outline.prepare();
    }

    /** Finds the polygons round the query, which no walk would. */
    private void start(Hits into, boolean manyWalks, boolean toEdges) {
        matches.start(into, manyWalks);
        if (hasPolygons && !toEdges) {
            locator.startSeries();
            for (int path = 0; path < query.pathCount() && !matches.isStopped(); path++) {
                int at = query.pathStart(path);
                locator.locateNext(query.xy[at], query.xy[at + 1], true, matches, trace);
            }
        }
    }
}
