package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** An index of each feature's cells, which may give a feature more than once. Refined with a prepared query. */
abstract class CellIndex implements Contender {
    final List<Item> items;

    CellIndex(List<Geometry> features) {
        items = Item.of(features);
    }

    abstract void search(Envelope box, Consumer<Item> found);

    @Override
    public final @Nullable Function<Geometry, long[]> answering(Workload workload) {
        Item.prepareFor(workload, items);
        return !Refinement.supports(workload)
                ? null
                : query -> {
                    Refinement refinement = Refinement.of(workload, query);
                    return refinement.distinctHits(found -> search(refinement.box(), found));
                };
    }
}
