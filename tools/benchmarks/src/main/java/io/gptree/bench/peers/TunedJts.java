package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.hprtree.HPRtree;
import org.locationtech.jts.index.strtree.STRtree;

/** The one to beat: an HPRtree of the features' members, with prepared geometries and indexed facet distances, and an STRtree for kNN. */
public final class TunedJts implements Contender {
    // The node capacities that are quickest here: the HPRtree's, then the STRtree's.
    static final int ITEMS_A_NODE = 8;
    private static final int POINTS_A_NODE = 10;
    private static final int SHAPES_A_NODE = 4;

    private final List<Item> items;

    private final HPRtree tree = new HPRtree(ITEMS_A_NODE);

    public TunedJts(List<Geometry> features) {
        this(features, UnaryOperator.identity());
    }

    private TunedJts(List<Geometry> features, UnaryOperator<List<Item>> layOut) {
        items = layOut.apply(Item.ofParts(features));
        items.forEach(item -> tree.insert(item.geometry.getEnvelopeInternal(), item));
        tree.build();
    }

    /** For a service, which pays once for the copies. */
    static TunedJts laidOut(List<Geometry> features) {
        return new TunedJts(features, Item::laidOut);
    }

    @Override
    public @Nullable Answering answering(Workload workload) {
        if (workload.kind() == Workload.Kind.NEAREST) {
            return PlainJts.nearest(nearestTree(workload), (int) workload.parameter(), Item::distanceTo);
        }
        Item.prepareFor(workload, items);
        return Refinement.ifRange(workload, query -> {
            Refinement refinement = Refinement.of(workload, query);
            return new Ids()
                    .addMatching(tree, refinement.box(), refinement.test())
                    .toArray();
        });
    }

    /** Only the tree holds these copies, so the collector lays them out in its order, as in a program that does nothing else. */
    private STRtree nearestTree(Workload workload) {
        List<Item> copies = items.stream().map(Item::copy).toList();
        Item.prepareFor(workload, copies);
        Point probe = (Point) workload.queries().get(0);
        STRtree nearest = new STRtree(copies.get(0).geometry instanceof Point ? POINTS_A_NODE : SHAPES_A_NODE);
        for (Item item : copies) {
            item.distanceTo(probe);
            nearest.insert(item.geometry.getEnvelopeInternal(), item);
        }
        nearest.build();
        return nearest;
    }
}
