package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.prep.PreparedPolygon;
import org.locationtech.jts.index.hprtree.HilbertEncoder;
import org.locationtech.jts.noding.SegmentStringUtil;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;
import org.locationtech.jts.shape.fractal.HilbertCode;

/** A feature in a JTS index, with what a careful program would build for it once and keep. */
final class Item {
    /** Below this many vertices, a scan beats an index. */
    private static final int SMALL = 32;

    final int id;
    final Geometry geometry;
    final int vertices;

    /** Whether its feature has other items, so that its id may already be in an answer. */
    final boolean sharesId;

    private @Nullable IndexedPointInAreaLocator locator;
    private @Nullable IndexedFacetDistance facets;
    private @Nullable PreparedPolygon prepared;

    Item(int id, Geometry geometry) {
        this(id, geometry, false);
    }

    private Item(int id, Geometry geometry, boolean sharesId) {
        this.id = id;
        this.sharesId = sharesId;
        this.geometry = geometry;
        this.vertices = geometry.getNumPoints();
    }

    static List<Item> of(List<Geometry> features) {
        return IntStream.range(0, features.size())
                .mapToObj(id -> new Item(id, features.get(id)))
                .toList();
    }

    /** An item for each member of each feature, under the feature's id. */
    static List<Item> ofParts(List<Geometry> features) {
        List<Item> items = new ArrayList<>();
        for (int id = 0; id < features.size(); id++) {
            for (int part = 0; part < features.get(id).getNumGeometries(); part++) {
                items.add(new Item(
                        id,
                        features.get(id).getGeometryN(part),
                        features.get(id).getNumGeometries() > 1));
            }
        }
        return items;
    }

    /** Copies in Hilbert order, so that neighbours are near in memory. That can halve a query's time. */
    static List<Item> laidOut(List<Item> items) {
        Envelope extent = new Envelope();
        items.forEach(item -> extent.expandToInclude(item.geometry.getEnvelopeInternal()));
        HilbertEncoder curve = new HilbertEncoder(HilbertCode.MAX_LEVEL, extent);
        return IntStream.range(0, items.size())
                .mapToLong(i -> (long) curve.encode(items.get(i).geometry.getEnvelopeInternal()) << 32 | i)
                .sorted()
                .mapToObj(key -> items.get((int) key).copy())
                .toList();
    }

    /** Builds the features' own indexes beforehand, so that no timed query is charged for what is built once. */
    static void prepareFor(Workload workload, List<Item> items) {
        for (Item item : workload.queries().isEmpty() ? List.<Item>of() : items) {
            if (workload.queries().get(0) instanceof Point probe) {
                item.holds(probe);
            } else if (item.isPolygonOfMoreThan(Refinement.MANY_VERTICES)) {
                item.prepared().getIntersectionFinder();
                item.holds(item.geometry.getFactory().createPoint(item.geometry.getCoordinate()));
                item.facets().distance(item.geometry.getFactory().createPoint(item.geometry.getCoordinate()));
            }
        }
    }

    Item copy() {
        return new Item(id, geometry.copy(), sharesId);
    }

    boolean isPolygonOfMoreThan(int count) {
        return vertices > count && geometry instanceof Polygon;
    }

    /** As {@code PreparedPolygon.intersects}, less its loop over every hole, which a valid polygon does not need. */
    boolean intersects(PreparedPolygon query) {
        return query.getPointLocator().locate(geometry.getCoordinate()) != Location.EXTERIOR
                || holdsAVertexOfSomeMember(query.getGeometry())
                || prepared()
                        .getIntersectionFinder()
                        .intersects(SegmentStringUtil.extractSegmentStrings(query.getGeometry()));
    }

    private boolean holdsAVertexOfSomeMember(Geometry query) {
        for (int i = 0; i < query.getNumGeometries(); i++) {
            if (holds(geometry.getFactory().createPoint(query.getGeometryN(i).getCoordinate()))) {
                return true;
            }
        }
        return false;
    }

    private PreparedPolygon prepared() {
        if (prepared == null) {
            prepared = new PreparedPolygon((Polygon) geometry);
        }
        return prepared;
    }

    IndexedFacetDistance facets() {
        if (facets == null) {
            facets = new IndexedFacetDistance(geometry);
        }
        return facets;
    }

    /** The locator is what {@code PreparedGeometry} uses for a point, without its wrapping. */
    boolean holds(Point point) {
        if (geometry.getDimension() < 2) {
            return geometry instanceof LineString line
                    ? PointLocation.isOnLine(point.getCoordinate(), line.getCoordinateSequence())
                    : geometry.intersects(point);
        }
        if (locator == null) {
            locator = new IndexedPointInAreaLocator(geometry);
        }
        return locator.locate(point.getCoordinate()) != Location.EXTERIOR;
    }

    double distanceTo(Point point) {
        if (geometry instanceof Point own) {
            return own.getCoordinate().distance(point.getCoordinate());
        }
        if (geometry.getDimension() == 2
                && geometry.getEnvelopeInternal().covers(point.getCoordinate())
                && holds(point)) {
            return 0;
        }
        if (geometry instanceof LineString line && line.getNumPoints() < SMALL) {
            return Distance.pointToSegmentString(point.getCoordinate(), line.getCoordinates());
        }
        return facets().distance(point);
    }
}
