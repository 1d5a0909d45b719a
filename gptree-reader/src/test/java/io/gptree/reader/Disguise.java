package io.gptree.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.util.GeometryTransformer;

/** Ways to change a {@link LatticeShape}'s coordinates, exactly, that change none of its relations. */
enum Disguise {
    NONE,
    /** Vertices are added along the edges, so that shared borders have different ones. */
    DENSE,
    /** Seen in perspective. Lines stay straight and vertices whole, but no double lies where edges cross. */
    WARPED,
    /** Warped, and so large that products overflow. */
    HUGE,
    /** Warped, and so small that products underflow. */
    TINY;

    /** The least multiple of every depth from 3 to 18. */
    private static final double MULTIPLE = 12_252_240;

    Geometry apply(Geometry geometry, Random random) {
        if (geometry instanceof GeometryCollection) {
            return Fixtures.FACTORY.buildGeometry(IntStream.range(0, geometry.getNumGeometries())
                    .mapToObj(i -> apply(geometry.getGeometryN(i), random))
                    .toList());
        }
        return new GeometryTransformer() {
            @Override
            protected CoordinateSequence transformCoordinates(CoordinateSequence path, Geometry parent) {
                return createCoordinateSequence(apply(path.toCoordinateArray(), random));
            }
        }.transform(geometry);
    }

    private Coordinate[] apply(Coordinate[] path, Random random) {
        List<Coordinate> changed = new ArrayList<>();
        for (int i = 0; i < path.length; i++) {
            for (int eighth = 1; this == DENSE && i > 0 && eighth <= 8; eighth++) {
                if (random.nextInt(3) == 0) {
                    changed.add(new Coordinate(
                            path[i - 1].x - 2 + (path[i].x - path[i - 1].x) * eighth / 8,
                            path[i - 1].y - 1 + (path[i].y - path[i - 1].y) * eighth / 8));
                }
            }
            double scale = this == NONE || this == DENSE
                    ? 1
                    : Math.scalb(
                            MULTIPLE / (3 + path[i].x + 2 * path[i].y), this == HUGE ? 600 : this == TINY ? -560 : 0);
            changed.add(new Coordinate((path[i].x - 2) * scale + 0.0, (path[i].y - 1) * scale + 0.0));
        }
        return changed.toArray(new Coordinate[0]);
    }
}
