package io.gptree.reader;

import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.polygonize.Polygonizer;

/** What two shapes share on the plane, by cutting at every crossing and testing a point of each piece. */
final class OverlapOracle {
    private static final double ON = 1e-10;

    private final List<Coordinate> points = new ArrayList<>();
    private final List<LineSegment> lines = new ArrayList<>();
    private final List<LineSegment> edges = new ArrayList<>();
    private final List<Path2D> polygons = new ArrayList<>();
    final int dimension;

    OverlapOracle(Geometry geometry) {
        add(geometry);
        dimension = !polygons.isEmpty() ? 2 : !lines.isEmpty() ? 1 : 0;
    }

    private void add(Geometry member) {
        if (member instanceof GeometryCollection all) {
            IntStream.range(0, all.getNumGeometries())
                    .mapToObj(all::getGeometryN)
                    .forEach(this::add);
        } else if (member instanceof Polygon polygon) {
            Path2D outline = new Path2D.Double(Path2D.WIND_EVEN_ODD);
            for (int i = -1; i < polygon.getNumInteriorRing(); i++) {
                Coordinate[] ring = (i < 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(i)).getCoordinates();
                outline.moveTo(ring[0].x, ring[0].y);
                Stream.of(ring).forEach(vertex -> outline.lineTo(vertex.x, vertex.y));
                edges.addAll(segments(ring));
            }
            polygons.add(outline);
        } else if (member instanceof LineString && member.getLength() > 0) {
            lines.addAll(segments(member.getCoordinates()));
            edges.addAll(segments(member.getCoordinates()));
        } else if (!member.isEmpty()) {
            points.add(member.getCoordinate());
        }
    }

    private static List<LineSegment> segments(Coordinate[] path) {
        return IntStream.range(1, path.length)
                .mapToObj(i -> new LineSegment(path[i - 1], path[i]))
                .toList();
    }

    double sharedWith(OverlapOracle feature) {
        return feature.dimension < dimension ? feature.within(this) : within(feature);
    }

    private double within(OverlapOracle region) {
        return switch (dimension) {
            case 0 -> points.stream().filter(region::covers).count();
            case 1 -> lines.stream().mapToDouble(region::lengthOf).sum();
            default -> area(region);
        };
    }

    private boolean encloses(Coordinate place) {
        return polygons.stream().anyMatch(polygon -> polygon.contains(place.x, place.y));
    }

    private boolean covers(Coordinate place) {
        return encloses(place) || points.contains(place) || edges.stream().anyMatch(edge -> edge.distance(place) < ON);
    }

    private double lengthOf(LineSegment line) {
        if (line.getLength() == 0) {
            return 0;
        }
        TreeSet<Double> cuts = new TreeSet<>(List.of(0.0, 1.0));
        for (LineSegment edge : edges) {
            Stream.of(line.intersection(edge), edge.p0, edge.p1)
                    .filter(place -> place != null && line.distance(place) < ON)
                    .forEach(place -> cuts.add(line.segmentFraction(place)));
        }
        points.forEach(point -> cuts.add(line.segmentFraction(point)));
        return line.getLength()
                * cuts.headSet(1.0).stream()
                        .mapToDouble(from ->
                                covers(line.pointAlong((from + cuts.higher(from)) / 2)) ? cuts.higher(from) - from : 0)
                        .sum();
    }

    private double area(OverlapOracle other) {
        Polygonizer faces = new Polygonizer();
        faces.add(OverlayNGRobust.union(Stream.concat(edges.stream(), other.edges.stream())
                .map(edge -> (Geometry) edge.toGeometry(Fixtures.FACTORY))
                .toList()));
        Geometry all = faces.getGeometry();
        return IntStream.range(0, all.getNumGeometries())
                .mapToObj(all::getGeometryN)
                .filter(face -> encloses(face.getInteriorPoint().getCoordinate())
                        && other.encloses(face.getInteriorPoint().getCoordinate()))
                .mapToDouble(Geometry::getArea)
                .sum();
    }
}
