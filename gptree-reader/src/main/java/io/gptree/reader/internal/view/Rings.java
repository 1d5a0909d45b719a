package io.gptree.reader.internal.view;

import io.gptree.format.internal.geometry.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.impl.PackedCoordinateSequence;

/**
 * Closes what is left of a polygon's rings, along the frame that cut them. Going round the frame, each end of a stretch leads into the
 * polygon or out of it. So one corner tells all, whichever way the rings run.
 */
final class Rings {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final int CORNERS = 4;

    private final Box frame;

    Rings(Box frame) {
        this.frame = frame;
    }

    /** Takes whether the polygon holds the south-west corner, and the rings that were not cut. Each shell is followed by its holes. */
    List<Piece> assemble(List<double[]> stretches, boolean holdsCorner, List<Piece> whole) {
        List<double[]> shells = link(stretches, holdsCorner);
        whole.stream().filter(ring -> !ring.isHole()).forEach(ring -> shells.add(ring.xy()));
        List<Piece> holes = whole.stream().filter(Piece::isHole).collect(Collectors.toCollection(ArrayList::new));
        if (shells.isEmpty()) {
            // By the even-odd rule, a hole that has strayed from its shell is an area.
            return holes.stream().map(hole -> new Piece(hole.xy(), false)).toList();
        }
        // The longest gets the holes that no other holds, and so is never searched.
        shells.sort(Comparator.comparingInt(shell -> shell.length));
        List<Piece> rings = new ArrayList<>();
        for (double[] shell : shells.subList(0, shells.size() - 1)) {
            rings.add(new Piece(shell, false));
            if (!holes.isEmpty() && shell.length >= 2 * CORNERS) {
                moveHolesOf(shell, holes, rings);
            }
        }
        rings.add(new Piece(shells.get(shells.size() - 1), false));
        rings.addAll(holes);
        return rings;
    }

    private static void moveHolesOf(double[] shell, List<Piece> holes, List<Piece> rings) {
        Box bounds = new Box().setPath(shell, 0, shell.length / 2);
        IndexedPointInAreaLocator inside = new IndexedPointInAreaLocator(
                FACTORY.createLinearRing(new PackedCoordinateSequence.Double(shell, 2, 0)));
        holes.removeIf(hole -> bounds.contains(hole.xy()[0], hole.xy()[1])
                && inside.locate(new Coordinate(hole.xy()[0], hole.xy()[1])) != Location.EXTERIOR
                && rings.add(hole));
    }

    /** An end is twice the number of its stretch, plus 1 unless it is the start. */
    private List<double[]> link(List<double[]> stretches, boolean holdsCorner) {
        List<double[]> shells = new ArrayList<>();
        int count = 2 * stretches.size();
        if (count == 0 && holdsCorner) {
            DoubleStream.Builder ring = DoubleStream.builder();
            IntStream.rangeClosed(0, CORNERS).forEach(corner -> addCorner(corner, ring));
            shells.add(ring.build().toArray());
        }
        double[] places = new double[count];
        Arrays.setAll(
                places, end -> placeOf(stretches.get(end / 2), end % 2 == 0 ? 0 : stretches.get(end / 2).length - 2));
        int[] ends = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(end -> places[end]))
                .mapToInt(end -> end)
                .toArray();
        int[] ranks = new int[count];
        IntStream.range(0, count).forEach(rank -> ranks[ends[rank]] = rank);

        BitSet used = new BitSet();
        for (int first = 0; first < stretches.size(); first = used.nextClearBit(first)) {
            DoubleStream.Builder ring = DoubleStream.builder();
            for (int end = 2 * first; !used.get(end / 2); ) {
                used.set(end / 2);
                double[] xy = stretches.get(end / 2);
                for (int i = 0; i < xy.length; i += 2) {
                    int at = end % 2 == 0 ? i : xy.length - 2 - i;
                    ring.add(xy[at]).add(xy[at + 1]);
                }
                int rank = ranks[end ^ 1];
                int next = (rank % 2 == 0) == holdsCorner ? rank - 1 : rank + 1;
                end = ends[Math.floorMod(next, count)];
                addCorners(places[ends[rank]], places[end] + CORNERS * Math.floorDiv(next, count), ring);
            }
            shells.add(ring.add(stretches.get(first)[0])
                    .add(stretches.get(first)[1])
                    .build()
                    .toArray());
        }
        return shells;
    }

    /** From 0 to 4, anticlockwise from the south-west corner. */
    private double placeOf(double[] xy, int at) {
        double east = (xy[at] - frame.minX) / (frame.maxX - frame.minX);
        double north = (xy[at + 1] - frame.minY) / (frame.maxY - frame.minY);
        double nearest = Math.min(Math.min(east, 1 - east), Math.min(north, 1 - north));
        return north == nearest ? east : 1 - east == nearest ? 1 + north : 1 - north == nearest ? 3 - east : 4 - north;
    }

    private void addCorners(double from, double to, DoubleStream.Builder ring) {
        for (int corner = (int) Math.floor(from) + 1; corner < to; corner++) {
            addCorner(corner, ring);
        }
        for (int corner = (int) Math.ceil(from) - 1; corner > to; corner--) {
            addCorner(corner, ring);
        }
    }

    private void addCorner(int corner, DoubleStream.Builder ring) {
        ring.add((corner + 1 & 2) == 0 ? frame.minX : frame.maxX).add((corner & 2) == 0 ? frame.minY : frame.maxY);
    }
}
