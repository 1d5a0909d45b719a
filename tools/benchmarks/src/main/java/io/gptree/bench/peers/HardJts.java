package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import io.gptree.reader.Relation;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.collections.IntHashSet;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.hprtree.HPRtree;
import org.locationtech.jts.operation.relateng.RelateNG;
import org.locationtech.jts.operation.relateng.RelatePredicate;

/** JTS on the hard cases: the tuned one for INTERSECTS, and an HPRtree with a prepared RelateNG for the other relations. */
public final class HardJts {
    private static final double RADIUS_METRES = 6_371_008.8;
    private static final double METRES_PER_DEGREE = RADIUS_METRES * Math.PI / 180;

    private final TunedJts tuned;
    private final List<Geometry> features;
    private final HPRtree tree = new HPRtree(TunedJts.ITEMS_A_NODE);

    public HardJts(List<Geometry> features) {
        this.features = features;
        tuned = TunedJts.laidOut(features);
        Item.laidOut(Item.of(features)).forEach(item -> tree.insert(item.geometry.getEnvelopeInternal(), item));
        tree.build();
    }

    /** The answers for kNN and for metres are brute force, and only for comparing. */
    public Answering answering(Question question) {
        return switch (question.kind()) {
            case "intersects" -> intersecting();
            case "knn" ->
                query -> nearest(question, feature -> query.intersects(feature) ? 0 : query.distance(feature));
            case "knn-metres" ->
                query -> nearest(question, feature -> metres(query.getCoordinate(), feature.getCoordinate()));
            case "distance" -> query -> within(query, question.parameter());
            case "metres" -> query -> withinMetres(query, question.parameter());
            default -> query -> related(query, question.relation());
        };
    }

    /** JTS defines no answer for an invalid shape. It finds that Chile, whose polygons overlap, is not within itself. */
    public boolean isDefined(Geometry query, long id) {
        return query.isValid() && features.get((int) id).isValid();
    }

    private long[] matching(Envelope box, Predicate<Item> test) {
        return new Ids().addMatching(tree, box, test).toArray();
    }

    private Answering intersecting() {
        Answering boxes = tuned.answering(Workload.Kind.RECTANGLE);
        Answering others = tuned.answering(Workload.Kind.OUTLINE);
        return query -> (query.isRectangle() ? boxes : others).apply(query);
    }

    /** The query is the prepared side, so each predicate is the converse. */
    private long[] related(Geometry query, Relation relation) {
        RelateNG prepared = RelateNG.prepare(query);
        return matching(
                query.getEnvelopeInternal(),
                item -> prepared.evaluate(
                        item.geometry,
                        switch (relation) {
                            case INTERSECTS -> RelatePredicate.intersects();
                            case WITHIN -> RelatePredicate.contains();
                            case COVERED_BY -> RelatePredicate.covers();
                            case CONTAINS -> RelatePredicate.within();
                            case COVERS -> RelatePredicate.coveredBy();
                            case TOUCHES -> RelatePredicate.touches();
                            case CROSSES -> RelatePredicate.crosses();
                            case OVERLAPS -> RelatePredicate.overlaps();
                            case EQUALS -> RelatePredicate.equalsTopo();
                        }));
    }

    /** One search for each member, which is far quicker than one for the box round them all. */
    private long[] within(Geometry query, double distance) {
        IntHashSet found = new IntHashSet();
        Ids ids = new Ids();
        for (int i = 0; i < query.getNumGeometries(); i++) {
            Geometry member = query.getGeometryN(i);
            Envelope box = member.getEnvelopeInternal();
            box.expandBy(distance);
            Predicate<Item> isNear = item -> member instanceof Point point
                    ? item.distanceTo(point) <= distance
                    : member.isWithinDistance(item.geometry, distance);
            ids.addMatching(tree, box, item -> isNear.test(item) && found.add(item.id));
        }
        return ids.toArray();
    }

    private long[] nearest(Question question, ToDoubleFunction<Geometry> distance) {
        return Nearest.among(features.stream().mapToDouble(distance).toArray(), (int) question.parameter());
    }

    /** For a query of one segment, south of 60 degrees. Two shapes that do not cross are nearest at a vertex of the feature. */
    private long[] withinMetres(Geometry query, double limit) {
        LineSegment edge = new LineSegment(query.getCoordinates()[0], query.getCoordinates()[1]);
        double reach = 2 * limit / METRES_PER_DEGREE;
        Envelope box = query.getEnvelopeInternal();
        box.expandBy(reach);
        return matching(
                box,
                item -> query.isWithinDistance(item.geometry, reach)
                        && (Stream.of(item.geometry.getCoordinates())
                                        .anyMatch(vertex -> leastAlong(edge, vertex) <= limit)
                                || Stream.of(edge.p0, edge.p1)
                                        .anyMatch(end -> reaches(item.geometry.getCoordinates(), end, limit))));
    }

    private static boolean reaches(Coordinate[] path, Coordinate point, double limit) {
        return IntStream.range(1, path.length)
                .anyMatch(i -> leastAlong(new LineSegment(path[i - 1], path[i]), point) <= limit);
    }

    private static double leastAlong(LineSegment edge, Coordinate point) {
        double low = 0;
        double high = 1;
        for (int step = 0; step < 50; step++) {
            double third = (high - low) / 3;
            if (metres(edge.pointAlong(low + third), point) < metres(edge.pointAlong(high - third), point)) {
                high -= third;
            } else {
                low += third;
            }
        }
        return metres(edge.pointAlong(low), point);
    }

    private static double metres(Coordinate a, Coordinate b) {
        double north = Math.sin(Math.toRadians(b.y - a.y) / 2);
        double east = Math.sin(Math.toRadians(b.x - a.x) / 2);
        return 2
                * RADIUS_METRES
                * Math.asin(Math.sqrt(
                        north * north + Math.cos(Math.toRadians(a.y)) * Math.cos(Math.toRadians(b.y)) * east * east));
    }
}
