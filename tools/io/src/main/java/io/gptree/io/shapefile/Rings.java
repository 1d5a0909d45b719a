package io.gptree.io.shapefile;

import io.gptree.io.geometry.Geometries;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateSequence;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/**
 * Sorts a shape's rings into shells and holes by how they nest. The format says that shells run clockwise, but writers do
 * not keep to that, so winding counts only where nesting leaves doubt.
 */
final class Rings {
    /** How far a ring may stick out of the one round it, as a share of its own size. */
    private static final double SLIGHTLY = 0.01;

    private Rings() {}

    static List<Polygon> toPolygons(List<LinearRing> paths) {
        if (paths.size() == 1) {
            return List.of(Geometries.polygon(paths));
        }
        List<Ring> rings =
                paths.stream().filter(path -> !path.isEmpty()).map(Ring::new).toList();
        List<Ring> largestFirst = rings.stream()
                .sorted(Comparator.comparingDouble((Ring ring) -> -Math.abs(ring.clockwiseArea))
                        .thenComparing(ring -> !ring.isClockwise()))
                .toList();
        STRtree byBox = new STRtree();
        for (int rank = 0; rank < largestFirst.size(); rank++) {
            byBox.insert(largestFirst.get(rank).path.getEnvelopeInternal(), rank);
        }
        for (int rank = 0; rank < largestFirst.size(); rank++) {
            Ring ring = largestFirst.get(rank);
            Ring around = smallestAround(rank, largestFirst, byBox);
            ring.shell = around != null && around.shell == null ? around : null;
        }
        Map<Ring, List<LinearRing>> polygons = new LinkedHashMap<>();
        rings.stream()
                .filter(ring -> ring.shell == null)
                .forEach(shell -> polygons.put(shell, new ArrayList<>(List.of(shell.path))));
        rings.stream()
                .filter(ring -> ring.shell != null)
                .forEach(
                        hole -> Objects.requireNonNull(polygons.get(hole.shell)).add(hole.path));
        return polygons.values().stream().map(Geometries::polygon).toList();
    }

    private static @Nullable Ring smallestAround(int rank, List<Ring> largestFirst, STRtree byBox) {
        Ring ring = largestFirst.get(rank);
        BitSet near = new BitSet();
        byBox.query(new Envelope(ring.path.getEnvelopeInternal().centre()), other -> near.set((Integer) other));
        for (int other = near.previousSetBit(rank - 1); other >= 0; other = near.previousSetBit(other - 1)) {
            if (largestFirst.get(other).holds(ring)) {
                return largestFirst.get(other);
            }
        }
        return null;
    }

    private static final class Ring {
        final LinearRing path;
        final double clockwiseArea;

        /** The ring that this is a hole of. */
        @Nullable
        Ring shell;

        private final IndexedPointInAreaLocator locator;
        private @Nullable IndexedFacetDistance edges;

        Ring(LinearRing path) {
            this.path = path;
            this.clockwiseArea = Area.ofRingSigned(path.getCoordinateSequence());
            this.locator = new IndexedPointInAreaLocator(path);
        }

        boolean isClockwise() {
            return clockwiseArea > 0;
        }

        /** Judges by the other's vertices and the middles of its edges, since all its vertices may touch. */
        boolean holds(Ring other) {
            CoordinateSequence vertices = other.path.getCoordinateSequence();
            double slight = SLIGHTLY * other.path.getEnvelopeInternal().getDiameter();
            // A ring that is wound like a hole in a shell has the benefit of the doubt. Two holes may overlap or
            // repeat.
            boolean woundAsHole = shell == null && other.isClockwise() != isClockwise();
            int inside = 0;
            int outside = 0;
            boolean far = false;
            for (int i = 0; i < 2 * (vertices.size() - 1) && (woundAsHole || !far); i++) {
                Coordinate point = new Coordinate(
                        vertices.getX(i / 2) / 2 + vertices.getX((i + 1) / 2) / 2,
                        vertices.getY(i / 2) / 2 + vertices.getY((i + 1) / 2) / 2);
                int location = locator.locate(point);
                inside += location == Location.INTERIOR ? 1 : 0;
                outside += location == Location.EXTERIOR ? 1 : 0;
                far = far || (location == Location.EXTERIOR && !isNear(point, slight));
            }
            if (far) {
                return woundAsHole && inside > outside;
            }
            // A ring that is written twice the same way round is not a hole that takes all away.
            return woundAsHole || (inside > 0 && !isRepeatedBy(other));
        }

        private boolean isRepeatedBy(Ring other) {
            return path.getNumPoints() == other.path.getNumPoints()
                    && path.getEnvelopeInternal().equals(other.path.getEnvelopeInternal())
                    && Math.abs(other.clockwiseArea / clockwiseArea - 1) < 1e-9;
        }

        private boolean isNear(Coordinate point, double distance) {
            if (edges == null) {
                edges = new IndexedFacetDistance(path);
            }
            return edges.isWithinDistance(Geometries.point(point.x, point.y), distance);
        }
    }
}
