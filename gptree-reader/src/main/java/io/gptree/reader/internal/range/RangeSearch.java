package io.gptree.reader.internal.range;

import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.SearchContext;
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
    private final SearchContext context;
    private final PreparedShape query;
    private final PointLocator locator;
    private final AcceptedParts accepted;
    private final RangeWalk walk;
    private final RectangleZone rectangle = new RectangleZone();
    private @Nullable ShapeZone outline;
    private @Nullable SmallShapeZone smallOutline;

    public RangeSearch(SearchContext context, PreparedShape query, PointLocator locator) {
        this.context = context;
        this.query = query;
        this.locator = locator;
        this.accepted = new AcceptedParts(context);
        this.walk = new RangeWalk(context, accepted);
    }

    /** The features that intersect the query. With {@code toEdges}, a polygon is its rings alone. */
    public void intersect(boolean toEdges, Hits into) {
        if (query.isPoint() && !toEdges) {
            locator.locate(query.xy[0], query.xy[1], into);
        } else {
            start(into, false, toEdges);
            walk.walk(wholeQuery(), 0);
            accepted.finish();
        }
    }

    /** The features that meet a buffer of the query. */
    public void within(BufferZone buffer, boolean toEdges, Hits into) {
        IntArrayList clusters = buffer.findClusters();
        start(into, clusters.size() > 1, toEdges);
        for (int i = 0; i < clusters.size() && !accepted.isStopped(); i++) {
            walk.walk(buffer.around(clusters.getInt(i)), clusters.getInt(i));
        }
        accepted.finish();
    }

    private Zone wholeQuery() {
        if (query.isRectangle() || query.isPoint()) {
            return rectangle.of(query.bounds);
        }
        if (outline == null || smallOutline == null) {
            outline = new ShapeZone(query, new ShapeTests(query));
            smallOutline = new SmallShapeZone(query, outline);
        }
        return query.blockCount() <= SmallShapeZone.MAX_BLOCKS ? smallOutline.prepare() : outline.prepare();
    }

    /** Finds the polygons round the query, which no walk would. */
    private void start(Hits into, boolean manyWalks, boolean toEdges) {
        accepted.start(into, manyWalks);
        if (context.hasPolygons && !toEdges) {
            locator.startSeries(accepted);
            for (int path = 0; path < query.pathCount() && !accepted.isStopped(); path++) {
                int at = query.pathStart(path);
                locator.locateNext(query.xy[at], query.xy[at + 1], true, accepted);
            }
        }
    }
}
