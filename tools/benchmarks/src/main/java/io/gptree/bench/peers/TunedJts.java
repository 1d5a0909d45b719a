package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.hprtree.HPRtree;

/** The one to beat: an HPRtree of the features' members, with prepared geometries and indexed facet distances, and an STRtree for kNN. */
public final class TunedJts implements Contender {
    private final List<Item> items;
    private final boolean sharesIds;
    private final HPRtree tree = new HPRtree();

    public TunedJts(List<Geometry> features) {
        items = Item.ofParts(features);
        sharesIds = items.size() > features.size();
        items.forEach(item -> tree.insert(item.geometry.getEnvelopeInternal(), item));
        tree.build();
    }

    @Override
    public @Nullable Function<Geometry, long[]> answering(Workload workload) {
        Item.prepareFor(workload, items);
        if (workload.kind() == Workload.Kind.NEAREST) {
            Point probe = (Point) workload.queries().get(0);
            items.forEach(item -> item.distanceTo(probe));
            return PlainJts.nearest(PlainJts.strTree(items), (int) workload.parameter(), Item::distanceTo);
        }
        return !Refinement.supports(workload)
                ? null
                : query -> {
                    Refinement refinement = Refinement.of(workload, query);
                    Ids ids = new Ids();
                    tree.query(refinement.box(), candidate -> {
                        Item item = (Item) candidate;
                        if (!(sharesIds && ids.contains(item.id))
                                && refinement.test().test(item)) {
                            ids.add(item.id);
                        }
                    });
                    return ids.toArray();
                };
    }
}
