package io.gptree.bench.peers;

import java.util.List;
import java.util.function.Consumer;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.index.strtree.STRtree;

/** The paper's multi-entry R-tree: each feature as several tiles.  */
final class MultiEntryRtree extends CellIndex {

    private final STRtree tree = new STRtree();

    MultiEntryRtree(List<Geometry> features) {
        super(features);
        for (Item item : items) {
            for (GridCell cell : GridCell.of(item.geometry)) {
                tree.insert(cell.box().intersection(item.geometry.getEnvelopeInternal()), item);
            }
        }
        tree.build();
    }

    @Override
    void search(Envelope box, Consumer<Item> found) {
        tree.query(box, item -> found.accept((Item) item));
    }
}
