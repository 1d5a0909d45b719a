package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygonal;
import org.locationtech.jts.geom.prep.PreparedPolygon;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/**
 * How JTS is used well to test candidates: the query is prepared once, and so is any feature that is larger.
 *
 * @param box what to ask the index for
 */
record Refinement(Envelope box, Predicate<Item> test) {
    static final int MANY_VERTICES = 200;

    /** Returns the answering, or null for a kind of query that is no range. */
    static @Nullable Answering ifRange(Workload workload, Answering answering) {
        return switch (workload.kind()) {
            case OUTLINE, RECTANGLE, DISTANCE, POINT -> answering;
            default -> null;
        };
    }

    static Refinement of(Workload workload, Geometry query) {
        return of(workload, query, Math.max(MANY_VERTICES, query.getNumPoints()));
    }

    /** For features that are decoded for one test, and so are not worth preparing. */
    static Refinement ofQueryAlone(Workload workload, Geometry query) {
        return of(workload, query, Integer.MAX_VALUE);
    }

    private static Refinement of(Workload workload, Geometry query, int large) {
        Envelope box = query.getEnvelopeInternal();
        if (query instanceof Point point) {
            return new Refinement(box, item -> item.holds(point));
        }
        PreparedPolygon prepared = new PreparedPolygon((Polygonal) query);
        Predicate<Item> intersects = item -> item.geometry instanceof Point point
                ? prepared.getPointLocator().locate(point.getCoordinate()) != Location.EXTERIOR
                : item.isPolygonOfMoreThan(large) ? item.intersects(prepared) : prepared.intersects(item.geometry);
        if (workload.kind() == Workload.Kind.RECTANGLE) {
            return new Refinement(
                    box, item -> box.covers(item.geometry.getEnvelopeInternal()) || intersects.test(item));
        }
        if (workload.kind() == Workload.Kind.OUTLINE) {
            return new Refinement(box, intersects);
        }
        double distance = workload.parameter() * box.getWidth();
        IndexedFacetDistance facets = new IndexedFacetDistance(query);
        box.expandBy(distance);
        return new Refinement(
                box,
                item -> intersects.test(item)
                        || (item.isPolygonOfMoreThan(large)
                                ? item.facets().isWithinDistance(query, distance)
                                : facets.isWithinDistance(item.geometry, distance)));
    }

    /** For an index that may give a candidate more than once. */
    long[] distinctHits(Consumer<Consumer<Item>> candidates) {
        IntHashSet seen = new IntHashSet();
        Ids ids = new Ids();
        candidates.accept(item -> {
            if (seen.add(item.id) && box.intersects(item.geometry.getEnvelopeInternal()) && test.test(item)) {
                ids.add(item.id);
            }
        });
        return ids.toArray();
    }
}
