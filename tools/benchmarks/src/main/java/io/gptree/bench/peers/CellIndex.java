package io.gptree.bench.peers;

import io.gptree.bench.data.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * The paper's baselines that index each feature's cells, and so may give a feature more than once. They are refined with a
 * prepared query.
 *
 * @param search gives the candidates for a box
 */
record CellIndex(List<Item> items, BiConsumer<Envelope, Consumer<Item>> search) implements Contender {
    private static final int QUERY_CELLS_ACROSS = 4;

    /** The multi-entry R-tree: each feature as several tiles. */
    static CellIndex multiEntryRtree(List<Item> items) {
        STRtree tree = new STRtree();
        for (Item item : items) {
            for (GridCell cell : GridCell.of(item.geometry)) {
                tree.insert(cell.box().intersection(item.geometry.getEnvelopeInternal()), item);
            }
        }
        tree.build();
        return new CellIndex(items, (box, found) -> tree.query(box, item -> found.accept((Item) item)));
    }

    /** The B+tree: cell codes in a sorted tree. */
    static CellIndex sortedCells(List<Item> items) {
        NavigableMap<Long, List<Item>> tree = new TreeMap<>();
        for (Item item : items) {
            for (GridCell cell : GridCell.of(item.geometry)) {
                tree.computeIfAbsent(cell.code(cell.level()), code -> new ArrayList<>(1))
                        .add(item);
            }
        }
        return new CellIndex(items, (box, found) -> {
            LongHashSet ancestors = new LongHashSet();
            for (GridCell cell : GridCell.covering(box, QUERY_CELLS_ACROSS)) {
                long code = cell.code(cell.level());
                long reach = Long.lowestOneBit(code) - 1;
                tree.subMap(code - reach, true, code + reach, true).values().forEach(below -> below.forEach(found));
                for (int level = cell.level() - 1; level >= 0 && ancestors.add(cell.code(level)); level--) {
                    tree.getOrDefault(cell.code(level), List.of()).forEach(found);
                }
            }
        });
    }

    @Override
    public @Nullable Answering answering(Workload workload) {
        Item.prepareFor(workload, items);
        return Refinement.ifRange(workload, query -> {
            Refinement refinement = Refinement.of(workload, query);
            return refinement.distinctHits(found -> search.accept(refinement.box(), found));
        });
    }
}
