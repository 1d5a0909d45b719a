package io.gptree.reader;

import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * A random shape, often invalid, whose edges run along a small integer lattice or its diagonals. Edges then cross only
 * at half-integers, so the quarter-integers sample every vertex, edge and face, and relations follow from their
 * definitions. All arithmetic on such values is exact.
 */
final class LatticeShape {
    static final int SIDE = 5;

    private static final GeometryFactory FACTORY = Fixtures.FACTORY;
    private static final int SAMPLES = 4 * SIDE + 1;

    /** One direction into each of the eight faces that can meet at a point. */
    private static final int[][] AROUND = {{2, 1}, {1, 2}, {-1, 2}, {-2, 1}, {-2, -1}, {-1, -2}, {1, -2}, {2, -1}};

    final Geometry geometry;

    private final List<Geometry> parts = new ArrayList<>();
    private final BitSet covered = new BitSet();
    private final BitSet interior = new BitSet();
    private final int dimension;

    /** The interior of a ring that encloses nothing is a matter of convention, which this oracle stays out of. */
    final boolean hasBareRing;

    LatticeShape(Random random) {
        this(any(random));
    }

    LatticeShape(Geometry geometry) {
        this.geometry = geometry;
        for (int i = 0; i < geometry.getNumGeometries(); i++) {
            parts.add(geometry.getGeometryN(i));
        }
        for (int sample = 0; sample < SAMPLES * SAMPLES; sample++) {
            int row = sample / SAMPLES;
            classify(sample, sample % SAMPLES / 4.0, row / 4.0);
        }
        dimension = covered.stream().map(LatticeShape::dimensionOfSample).max().orElseThrow();
        hasBareRing = findBareRing();
    }

    private static Geometry any(Random random) {
        int kind = random.nextInt(6);
        if (kind == 5) {
            // Boxes that tile and overlap, which gives seams, and gaps whose corners are all crossings.
            return FACTORY.buildGeometry(Stream.generate(() -> tile(random))
                    .limit(random.nextInt(4, 9))
                    .toList());
        }
        return FACTORY.buildGeometry(Stream.generate(
                        () -> part(kind == 4 ? random.nextInt(3) : Math.min(kind, 2), random))
                .limit(random.nextInt(1, 4))
                .toList());
    }

    private static Geometry tile(Random random) {
        int from = random.nextInt(SIDE);
        int to = Math.min(SIDE, from + random.nextInt(1, 3));
        return random.nextBoolean() ? Fixtures.box(from, 0, to, SIDE) : Fixtures.box(0, from, SIDE, to);
    }

    boolean relates(Relation relation, LatticeShape query) {
        return switch (relation) {
            case INTERSECTS -> covered.intersects(query.covered);
            case COVERS -> query.covered.stream().allMatch(covered::get);
            case CONTAINS -> relates(Relation.COVERS, query) && interior.intersects(query.interior);
            case COVERED_BY -> query.relates(Relation.COVERS, this);
            case WITHIN -> query.relates(Relation.CONTAINS, this);
            case EQUALS -> covered.equals(query.covered);
            case TOUCHES -> covered.intersects(query.covered) && !interior.intersects(query.interior);
            case CROSSES ->
                dimension == query.dimension
                        ? dimension == 1 && sharedDimension(query) == 0
                        : sharedDimension(query) >= 0
                                && (dimension < query.dimension ? escapes(query) : query.escapes(this));
            case OVERLAPS ->
                dimension == query.dimension
                        && sharedDimension(query) >= (dimension == 1 ? 1 : 0)
                        && escapes(query)
                        && query.escapes(this);
        };
    }

    private boolean escapes(LatticeShape other) {
        return !interior.stream().allMatch(other.covered::get);
    }

    private int sharedDimension(LatticeShape other) {
        return interior.stream()
                .filter(other.interior::get)
                .map(LatticeShape::dimensionOfSample)
                .max()
                .orElse(-1);
    }

    /** Edges end and cross only at half-integers, so a sample stands for a point, for a stretch, or for a face. */
    private static int dimensionOfSample(int sample) {
        int x = sample % SAMPLES;
        int y = sample / SAMPLES;
        if ((x % 4 == 0 && y % 4 == 0) || (x % 4 == 2 && y % 4 == 2)) {
            return 0;
        }
        return x % 4 == 0 || y % 4 == 0 || (x % 2 == 1 && y % 2 == 1) ? 1 : 2;
    }

    private boolean findBareRing() {
        return covered.stream().anyMatch(sample -> {
            int row = sample / SAMPLES;
            double x = sample % SAMPLES / 4.0;
            return isOn(2, x, row / 4.0) && facesAround(x, row / 4.0) == 0;
        });
    }

    private void classify(int sample, double x, double y) {
        int faces = facesAround(x, y);
        if (faces > 0 || isOn(2, x, y)) {
            covered.set(sample);
            interior.set(sample, faces == AROUND.length);
        } else if (isOn(1, x, y) || isOn(0, x, y)) {
            Coordinate here = new Coordinate(x, y);
            long ends = parts.stream()
                    .filter(LineString.class::isInstance)
                    .flatMap(line -> Stream.of(line.getCoordinate(), line.getCoordinates()[line.getNumPoints() - 1]))
                    .filter(here::equals2D)
                    .count();
            covered.set(sample);
            interior.set(sample, ends % 2 == 0);
        }
    }

    private int facesAround(double x, double y) {
        int faces = 0;
        for (int[] way : AROUND) {
            faces += parts.stream().anyMatch(part -> encloses(part, x + way[0] / 64.0, y + way[1] / 64.0)) ? 1 : 0;
        }
        return faces;
    }

    private static boolean encloses(Geometry part, double x, double y) {
        boolean odd = false;
        for (Line2D edge : part instanceof Polygon ? edges(part) : List.<Line2D>of()) {
            if ((edge.getY1() > y) != (edge.getY2() > y)) {
                odd ^= x
                        < edge.getX1()
                                + (y - edge.getY1()) * (edge.getX2() - edge.getX1()) / (edge.getY2() - edge.getY1());
            }
        }
        return odd;
    }

    private boolean isOn(int ofDimension, double x, double y) {
        return parts.stream()
                .filter(part -> part.getDimension() == ofDimension)
                .flatMap(part -> edges(part).stream())
                .anyMatch(edge -> edge.getP1().equals(edge.getP2())
                        ? edge.getP1().distance(x, y) == 0
                        : edge.ptSegDistSq(x, y) < 1e-9);
    }

    private static List<Line2D> edges(Geometry part) {
        List<Line2D> edges = new ArrayList<>();
        Geometry paths = part instanceof Polygon ? part.getBoundary() : part;
        for (int i = 0; i < paths.getNumGeometries(); i++) {
            Coordinate[] path = paths.getGeometryN(i).getCoordinates();
            for (int j = 0; j < Math.max(1, path.length - 1); j++) {
                Coordinate next = path[Math.min(j + 1, path.length - 1)];
                edges.add(new Line2D.Double(path[j].x, path[j].y, next.x, next.y));
            }
        }
        return edges;
    }

    private static Geometry part(int dimension, Random random) {
        if (dimension < 2) {
            Coordinate[] path = path(random, false);
            return dimension == 0 ? FACTORY.createPoint(path[0]) : FACTORY.createLineString(path);
        }
        LinearRing[] holes = random.nextInt(4) == 0 ? new LinearRing[] {ring(random)} : new LinearRing[0];
        return FACTORY.createPolygon(ring(random), holes);
    }

    private static LinearRing ring(Random random) {
        if (random.nextBoolean()) {
            return FACTORY.createLinearRing(path(random, true));
        }
        int x = random.nextInt(3);
        int y = random.nextInt(3);
        return ((Polygon) Fixtures.box(x, y, random.nextInt(x + 1, SIDE + 1), random.nextInt(y + 1, SIDE + 1)))
                .getExteriorRing();
    }

    private static Coordinate[] path(Random random, boolean closed) {
        while (true) {
            Coordinate[] path = new Coordinate[closed ? random.nextInt(4, 7) : random.nextInt(2, 4)];
            Arrays.setAll(path, i -> new Coordinate(random.nextInt(SIDE + 1), random.nextInt(SIDE + 1)));
            path[0] = closed ? path[path.length - 1] : path[0];
            if (IntStream.range(1, path.length).allMatch(i -> isLatticeStep(path[i - 1], path[i]))) {
                return path;
            }
        }
    }

    private static boolean isLatticeStep(Coordinate a, Coordinate b) {
        return a.x == b.x || a.y == b.y || Math.abs(a.x - b.x) == Math.abs(a.y - b.y);
    }
}
