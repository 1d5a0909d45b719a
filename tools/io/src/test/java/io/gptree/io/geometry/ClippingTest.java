package io.gptree.io.geometry;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.gptree.io.refusal.TimeLimit;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.algorithm.RayCrossingCounter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;

class ClippingTest {
    private static final Envelope BOX = new Envelope(3, 9, 2, 8);
    private final Random random = new Random(5);

    private Geometries.PathBuilder path(int vertices, boolean onLattice) {
        Geometries.PathBuilder path = new Geometries.PathBuilder(vertices);
        DoubleSupplier ordinate = () -> onLattice ? random.nextInt(12) : random.nextDouble(12);
        IntStream.range(0, vertices).forEach(i -> path.add(ordinate.getAsDouble(), ordinate.getAsDouble(), false));
        return path;
    }

    private static Geometry clipped(Geometry shape) {
        return Cutting.together(Cutting.members(shape).stream()
                .flatMap(member -> Cutting.within(BOX, member, TimeLimit.NONE).stream())
                .toList());
    }

    /** On a lattice, so that many vertices and edges lie on the sides. */
    @Test
    void aValidPolygonIsCutAsAnOverlayCutsIt() {
        for (int round = 0; round < 500; round++) {
            Geometry shape = Cutting.box(new Envelope(1, 10, 1, 10));
            for (int i = 0; i < 4; i++) {
                int x = random.nextInt(10);
                int y = random.nextInt(10);
                shape = shape.difference(Cutting.box(new Envelope(x, x + 1 + random.nextInt(4), y, y + 1)));
            }
            Geometry expected = shape.intersection(Cutting.box(BOX));
            Geometry found = clipped(shape);
            assertEquals(expected.getArea(), found.getArea(), 1e-9, shape::toText);
            assertEquals(expected.buffer(0).getLength(), found.getLength(), 1e-9, shape::toText);
        }
    }

    @Test
    void aPolygonThatCrossesItselfKeepsItsEvenOddInside() {
        for (int round = 0; round < 500; round++) {
            Polygon shape = Geometries.polygon(
                    List.of(path(9, false).ring(), path(4, false).ring()));
            List<Geometry> pieces = Cutting.members(clipped(shape));
            for (int i = 0; i < 50; i++) {
                Coordinate point = new Coordinate(random.nextDouble(12), random.nextDouble(12));
                assertEquals(
                        BOX.contains(point) && holds(shape, point),
                        pieces.stream().anyMatch(piece -> holds(piece, point)),
                        () -> shape + " at " + point);
            }
        }
    }

    private static boolean holds(Geometry polygon, Coordinate point) {
        return Cutting.pathsOf(polygon).stream()
                                .filter(ring -> RayCrossingCounter.locatePointInRing(point, ring) == Location.INTERIOR)
                                .count()
                        % 2
                == 1;
    }

    @Test
    void aLineKeepsWhatOfEachSegmentIsInside() {
        for (int round = 0; round < 500; round++) {
            LineString line = path(8, true).line();
            double length = IntStream.range(1, 8)
                    .mapToObj(i -> new LineSegment(line.getCoordinateN(i - 1), line.getCoordinateN(i)))
                    .filter(segment -> segment.getLength() > 0)
                    .mapToDouble(segment -> segment.toGeometry(line.getFactory())
                            .intersection(Cutting.box(BOX))
                            .getLength())
                    .sum();
            assertEquals(length, clipped(line).getLength(), 1e-9, line::toText);
        }
    }
}
