package io.gptree.reader.internal.search;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Summary;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.Ruler;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeTests;
import io.gptree.reader.internal.zone.BufferZone;
import io.gptree.reader.internal.zone.RectangleZone;
import io.gptree.reader.internal.zone.ShapeZone;
import io.gptree.reader.internal.zone.Zone;
import org.jspecify.annotations.Nullable;

/** Finds the features that meet the query, or come within a distance of it. */
public final class RangeSearch {
    private final boolean hasPolygons;
    private final Shape query;
    private final PointLocator locator;
    private final Matches matches;
    private final RangeWalk walk;
    private final RectangleZone rectangle = new RectangleZone();
    private final ShapeZone outline;
    private final BufferZone buffer;
    private @Nullable Trace trace;

    public RangeSearch(IndexFile file, Shape query, Ruler ruler) {
        ShapeTests tests = new ShapeTests(query);
        this.hasPolygons = file.summary.has(Summary.HAS_POLYGONS);
        this.query = query;
        this.locator = new PointLocator(file);
        this.matches = new Matches(new Hits(file));
        this.walk = new RangeWalk(file, matches);
        this.outline = new ShapeZone(query, tests);
        this.buffer = new BufferZone(query, tests, ruler);
    }

    public void traceTo(@Nullable Trace tracing) {
        trace = tracing;
    }

    /** The features that intersect the query. */
    public void intersect(Hits into) {
        if (query.isPoint()) {
            locate(query.xy[0], query.xy[1], into);
        } else {
            search(wholeQuery(), into);
        }
    }

    /** The features within a distance of the query, by the metric that the ruler was prepared with. */
    public void within(Metric metric, double distance, Hits into) {
        search(buffer.prepare(metric, distance), into);
    }

    /** The features that hold or touch a point. */
    public void locate(double x, double y, Hits into) {
        locator.locate(x, y, false, into, trace);
    }

    public long wordsHeld() {
        return matches.wordsHeld();
    }

    private Zone wholeQuery() {
        return query.isRectangle() || query.isPoint() ? rectangle.of(query.bounds) : outline.prepare();
    }

    private void search(Zone zone, Hits into) {
        matches.start(into);
        if (hasPolygons) {
            for (int path = 0; path < query.pathCount(); path++) {
                int at = query.pathStart(path);
                locator.locate(query.xy[at], query.xy[at + 1], true, matches, trace);
            }
        }
        walk.walk(zone, trace);
    }
}
