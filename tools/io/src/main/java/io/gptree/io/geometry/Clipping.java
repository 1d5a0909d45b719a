package io.gptree.io.geometry;

import io.gptree.io.refusal.TimeLimit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;

/**
 * Cuts lines and polygons to a box, one side at a time. Unlike an overlay it never looks for where a shape crosses itself, so its time
 * follows the number of vertices. A polygon's inside is by the even-odd rule, as an index has it.
 */
final class Clipping {
    /** The coordinate that the side fixes: 0 for x, 1 for y. */
    private final int axis;

    private final double side;
    private final boolean keepsAbove;

    private Clipping(int axis, double side, boolean keepsAbove) {
        this.axis = axis;
        this.side = side;
        this.keepsAbove = keepsAbove;
    }

    /** The pieces of a line or a polygon. */
    static List<Geometry> within(Envelope box, Geometry member, TimeLimit time) {
        boolean isArea = member instanceof Polygon;
        List<double[]> paths =
                Cutting.pathsOf(member).stream().map(Cutting::flat).toList();
        for (Clipping half : List.of(
                new Clipping(0, box.getMinX(), true),
                new Clipping(0, box.getMaxX(), false),
                new Clipping(1, box.getMinY(), true),
                new Clipping(1, box.getMaxY(), false))) {
            time.check();
            paths = isArea
                    ? half.rings(paths)
                    : paths.stream()
                            .flatMap(line -> half.chains(line, 0, false).stream())
                            .toList();
        }
        return isArea
                ? polygons(paths, time)
                : paths.stream()
                        .<Geometry>map(xy -> new Geometries.PathBuilder(xy).line())
                        .toList();
    }

    /** A vertex on the side counts as outside for a ring, so that no piece without area is left along it. */
    private boolean keeps(double[] xy, int at, boolean isRing) {
        return xy[at + axis] == side ? !isRing : xy[at + axis] > side == keepsAbove;
    }

    /** The stretches that are kept. A ring is followed from one of its vertices that is not. */
    private List<double[]> chains(double[] xy, int first, boolean isRing) {
        List<double[]> chains = new ArrayList<>();
        DoubleStream.Builder chain = null;
        for (int step = 0, before = -1; step < xy.length; step += 2) {
            int at = isRing ? (first + step) % (xy.length - 2) : step;
            boolean isKept = keeps(xy, at, isRing);
            if (isKept && chain == null) {
                chain = DoubleStream.builder();
                if (before >= 0 && xy[at + axis] != side) {
                    addCrossing(xy, before, at, chain);
                }
            } else if (!isKept && chain != null) {
                if (xy[before + axis] != side) {
                    addCrossing(xy, at, before, chain);
                }
                chains.add(chain.build().toArray());
                chain = null;
            }
            if (chain != null) {
                chain.add(xy[at]).add(xy[at + 1]);
            }
            before = at;
        }
        if (chain != null) {
            chains.add(chain.build().toArray());
        }
        return chains.stream().filter(kept -> kept.length > 2).toList();
    }

    private void addCrossing(double[] xy, int outside, int inside, DoubleStream.Builder chain) {
        double share = (side - xy[outside + axis]) / (xy[inside + axis] - xy[outside + axis]);
        double along = xy[outside + 1 - axis] + share * (xy[inside + 1 - axis] - xy[outside + 1 - axis]);
        chain.add(axis == 0 ? side : along).add(axis == 0 ? along : side);
    }

    private List<double[]> rings(List<double[]> given) {
        List<double[]> rings = new ArrayList<>();
        List<double[]> chains = new ArrayList<>();
        for (double[] ring : given) {
            int outside = 0;
            while (outside < ring.length && keeps(ring, outside, true)) {
                outside += 2;
            }
            if (outside == ring.length) {
                rings.add(ring);
            } else {
                chains.addAll(chains(ring, outside, true));
            }
        }
        link(chains, rings);
        return rings;
    }

    /** Along the side, the stretch from the first end of a chain to the second is inside, as is that from the third to the fourth. */
    private void link(List<double[]> chains, List<double[]> rings) {
        int[] ends = IntStream.range(0, 2 * chains.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(end -> ordinate(chains, end, 0, 1 - axis) + 0.0)
                        .thenComparingDouble(end -> slope(chains, end)))
                .mapToInt(end -> end)
                .toArray();
        int[] partners = new int[ends.length];
        IntStream.range(0, ends.length).forEach(rank -> partners[ends[rank]] = ends[rank ^ 1]);
        BitSet used = new BitSet();
        for (int start = 0; start < chains.size(); start = used.nextClearBit(start)) {
            DoubleStream.Builder ring = DoubleStream.builder();
            for (int end = 2 * start; !used.get(end / 2); end = partners[end ^ 1]) {
                used.set(end / 2);
                for (int i = 0; 2 * i < chains.get(end / 2).length; i++) {
                    ring.add(ordinate(chains, end, i, 0)).add(ordinate(chains, end, i, 1));
                }
            }
            rings.add(ring.add(chains.get(start)[0])
                    .add(chains.get(start)[1])
                    .build()
                    .toArray());
        }
    }

    /** Of the vertex so many in from an end. An even end is a chain's start. */
    private static double ordinate(List<double[]> chains, int end, int steps, int ofAxis) {
        double[] chain = chains.get(end / 2);
        return chain[(end % 2 == 0 ? 2 * steps : chain.length - 2 - 2 * steps) + ofAxis];
    }

    /** Orders the ends that meet the side at one point. */
    private double slope(List<double[]> chains, int end) {
        return (ordinate(chains, end, 1, 1 - axis) - ordinate(chains, end, 0, 1 - axis))
                / Math.abs(ordinate(chains, end, 1, axis) - side);
    }

    /** A ring that lies in a larger one is a hole of that. Rings that cross stay one polygon, for the even-odd rule's sake. */
    private static List<Geometry> polygons(List<double[]> paths, TimeLimit time) {
        List<LinearRing> rings = paths.stream()
                .map(xy -> new Geometries.PathBuilder(xy).ring())
                .sorted(Comparator.comparingDouble(
                        ring -> -ring.getEnvelopeInternal().getArea()))
                .toList();
        if (rings.size() > 1 && Cutting.crossMoreThan(0, Geometries.polygon(rings), time)) {
            return List.of(Geometries.polygon(rings));
        }
        List<List<LinearRing>> polygons = new ArrayList<>();
        IdentityHashMap<List<LinearRing>, IndexedPointInAreaLocator> shells = new IdentityHashMap<>();
        for (LinearRing ring : rings) {
            time.check();
            polygons.stream()
                    .filter(polygon -> polygon.get(0).getEnvelopeInternal().intersects(ring.getEnvelopeInternal())
                            && entersInto(
                                    ring,
                                    shells.computeIfAbsent(
                                            polygon, unused -> new IndexedPointInAreaLocator(polygon.get(0)))))
                    .findFirst()
                    .ifPresentOrElse(polygon -> polygon.add(ring), () -> polygons.add(new ArrayList<>(List.of(ring))));
        }
        return polygons.stream().<Geometry>map(Geometries::polygon).toList();
    }

    private static boolean entersInto(LinearRing ring, IndexedPointInAreaLocator shell) {
        return IntStream.range(0, ring.getNumPoints())
                        .map(i -> shell.locate(ring.getCoordinateN(i)))
                        .filter(location -> location != Location.BOUNDARY)
                        .findFirst()
                        .orElse(Location.EXTERIOR)
                == Location.INTERIOR;
    }
}
