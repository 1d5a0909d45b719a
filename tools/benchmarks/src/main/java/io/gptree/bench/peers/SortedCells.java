package io.gptree.bench.peers;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.agrona.collections.LongHashSet;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** The paper's B+tree baseline: cell codes in a sorted tree.  */
final class SortedCells extends CellIndex {
    private static final int QUERY_CELLS_ACROSS = 4;

    private final NavigableMap<Long, List<Item>> tree = new TreeMap<>();

    SortedCells(List<Geometry> features) {
        super(features);
        for (Item item : items) {
            for (GridCell cell : GridCell.of(item.geometry)) {
                tree.computeIfAbsent(cell.code(cell.level()), code -> new ArrayList<>(1))
                        .add(item);
            }
        }
    }

    @Override
    void search(Envelope box, Consumer<Item> found) {
        LongHashSet ancestors = new LongHashSet();
        for (GridCell cell : GridCell.covering(box, QUERY_CELLS_ACROSS)) {
            long code = cell.code(cell.level());
            long reach = Long.lowestOneBit(code) - 1;
            tree.subMap(code - reach, true, code + reach, true).values().forEach(items -> items.forEach(found));
            for (int level = cell.level() - 1; level >= 0 && ancestors.add(cell.code(level)); level--) {
                tree.getOrDefault(cell.code(level), List.of()).forEach(found);
            }
        }
    }
}
