package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.SpatialIndex;
import org.locationtech.jts.index.quadtree.Quadtree;
import org.locationtech.jts.index.strtree.STRtree;

/** The paper's single-entry baselines: an STRtree or a Quadtree, with plain predicates. */
final class PlainJts implements Contender {
    private final SpatialIndex tree;

    PlainJts(List<Geometry> features, boolean packed) {
        tree = packed ? new STRtree() : new Quadtree();
        Item.of(features).forEach(item -> tree.insert(item.geometry.getEnvelopeInternal(), item));
        if (tree instanceof STRtree unbuilt) {
            unbuilt.build();
        }
    }

    static Answering nearest(STRtree tree, int k, ToDoubleBiFunction<Item, Point> distance) {
        return query -> {
            Object[] found = tree.nearestNeighbour(
                    query.getEnvelopeInternal(),
                    query,
                    (a, b) -> distance.applyAsDouble(
                            (Item) (a.getItem() instanceof Item ? a : b).getItem(), (Point) query),
                    k);
            long[] ids = new long[found.length];
            Arrays.setAll(ids, i -> ((Item) found[i]).id);
            return ids;
        };
    }

    @Override
    public @Nullable Answering answering(Workload workload) {
        if (workload.kind() == Workload.Kind.NEAREST && tree instanceof STRtree packed) {
            return nearest(packed, (int) workload.parameter(), (item, point) -> item.geometry.distance(point));
        }
        return Refinement.ifRange(workload, query -> {
            Envelope box = query.getEnvelopeInternal();
            double distance = workload.parameter() * box.getWidth();
            box.expandBy(distance);
            Predicate<Item> test = item ->
                    distance > 0 ? query.isWithinDistance(item.geometry, distance) : query.intersects(item.geometry);
            return new Ids().addMatching(tree, box, test).toArray();
        });
    }
}
