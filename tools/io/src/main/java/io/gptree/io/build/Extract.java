package io.gptree.io.build;

import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.writer.CoordinateUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;

/** Tells which geometries meet the box of an extract. Threads may share one. */
final class Extract {
    private final List<PreparedGeometry> copies;

    /** On longitudes, the box also stands a turn to the west and a turn to the east. Takes null for a system that is not known. */
    Extract(BoundingBox box, @Nullable Crs system, boolean impliesLonLat) {
        boolean isOnGlobe = system != null && system.isKnown()
                ? system.unit() == CoordinateUnit.DEGREES
                : impliesLonLat || box.isInverted();
        box.requireSense(isOnGlobe);
        boolean wraps = box.isInverted() || (isOnGlobe && box.south() >= -90 && box.north() <= 90);
        int onward = box.isInverted() ? 360 : 0;
        this.copies = (wraps ? IntStream.of(0, -360, 360) : IntStream.of(0))
                .mapToObj(turn ->
                        new BoundingBox(box.west() + turn, box.south(), box.east() + (turn + onward), box.north()))
                .map(copy -> PreparedGeometryFactory.prepare(copy.onPlane()))
                .toList();
    }

    boolean keeps(@Nullable Geometry geometry) {
        for (int i = 0; geometry != null && i < copies.size(); i++) {
            if (copies.get(i).intersects(geometry)) {
                return true;
            }
        }
        return false;
    }
}
