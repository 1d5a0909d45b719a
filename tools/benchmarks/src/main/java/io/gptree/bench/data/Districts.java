package io.gptree.bench.data;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

/** Zones that tile a box, with borders as ragged as a river's. Neighbours share every vertex of their border. */
public record Districts(Envelope box, int across, int verticesEach) {
    /** How far a border's longest wave strays, as a part of the border's length. */
    private static final double SWING = 0.03;

    public Stream<Geometry> stream() {
        return IntStream.range(0, across * across).mapToObj(zone -> zone(zone % across, zone / across));
    }

    private Polygon zone(int column, int row) {
        int steps = verticesEach / 4;
        Coordinate[] ring = new Coordinate[4 * steps + 1];
        for (int step = 0; step < steps; step++) {
            double forth = (double) step / steps;
            double back = (double) (steps - step) / steps;
            ring[step] = onBorder(column, row, true, forth);
            ring[steps + step] = onBorder(column + 1, row, false, forth);
            ring[2 * steps + step] = onBorder(column, row + 1, true, back);
            ring[3 * steps + step] = onBorder(column, row, false, back);
        }
        ring[4 * steps] = ring[0];
        return new GeometryFactory().createPolygon(ring);
    }

    /** A place along the border that runs east or north from a corner of the grid. */
    private Coordinate onBorder(int column, int row, boolean runsEast, double along) {
        double aside = 0;
        for (int waves = 1; 4 * waves <= verticesEach / 4; waves *= 2) {
            double phase = (31 * column + 17 * row + (runsEast ? 5 : 0)) * (waves + 0.3);
            aside += SWING * Math.pow(waves, -0.7) * Math.sin(2 * Math.PI * waves * along + phase);
        }
        // Borders straighten towards their corners, so that none crosses another.
        aside *= 4 * along * (1 - along);
        return new Coordinate(
                box.getMinX() + box.getWidth() * (column + (runsEast ? along : aside)) / across,
                box.getMinY() + box.getHeight() * (row + (runsEast ? aside : along)) / across);
    }
}
