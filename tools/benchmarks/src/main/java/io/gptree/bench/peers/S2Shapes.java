package io.gptree.bench.peers;

import com.google.common.geometry.S2ContainsPointQuery;
import com.google.common.geometry.S2LatLng;
import com.google.common.geometry.S2LaxPolygonShape;
import com.google.common.geometry.S2Point;
import com.google.common.geometry.S2Shape;
import com.google.common.geometry.S2ShapeIndex;
import io.gptree.bench.data.Workload;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/** S2's shape index, for point look-ups. Its edges are great circles, so a few answers differ. */
final class S2Shapes implements Contender {
    private final IdentityHashMap<S2Shape, Integer> ids = new IdentityHashMap<>();
    private final S2ContainsPointQuery query;

    S2Shapes(List<Geometry> features) {
        S2ShapeIndex index = new S2ShapeIndex();
        for (Item part : Item.ofParts(features)) {
            Polygon polygon = (Polygon) part.geometry;
            List<List<S2Point>> loops = new ArrayList<>(List.of(loop(polygon.getExteriorRing(), true)));
            for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
                loops.add(loop(polygon.getInteriorRingN(hole), false));
            }
            S2Shape shape = S2LaxPolygonShape.create(loops);
            // A ring that crosses itself can come out as the rest of the globe.
            if (!shape.containsOrigin()) {
                ids.put(shape, part.id);
                index.add(shape);
            }
        }
        query = new S2ContainsPointQuery(index);
    }

    /** The inside is on the left. */
    private static List<S2Point> loop(LinearRing ring, boolean shell) {
        List<S2Point> loop = new ArrayList<>();
        for (int i = 1; i < ring.getNumPoints(); i++) {
            loop.add(point(ring.getCoordinateN(i)));
        }
        if (Area.ofRingSigned(ring.getCoordinateSequence()) > 0 == shell) {
            Collections.reverse(loop);
        }
        return loop;
    }

    private static S2Point point(Coordinate c) {
        return S2LatLng.fromDegrees(c.y, c.x).toPoint();
    }

    @Override
    public @Nullable Answering answering(Workload workload) {
        return workload.kind() != Workload.Kind.POINT
                ? null
                : geometry -> {
                    Ids found = new Ids();
                    query.getContainingShapes(point(geometry.getCoordinate()))
                            .forEach(shape -> found.add(Objects.requireNonNull(ids.get(shape))));
                    return found.toArray();
                };
    }
}
