package io.gptree.bench.peers;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An index, ready for queries. */
public interface Contender {
    /** All preparation of a query is included. Null if this index cannot answer that kind. */
    @Nullable
    Answering answering(Workload workload);

    /** For a kind that this index answers, with nothing prepared beforehand. */
    default Answering answering(Workload.Kind kind) {
        return Objects.requireNonNull(answering(new Workload(kind, 0, List.of())));
    }

    /** A name may end in a parameter, as in {@code gptree:10} for SEG 10. */
    static Contender open(String name, DataSet data) throws IOException {
        String[] parts = name.split(":", -1);
        return switch (parts[0]) {
            case "gptree" ->
                new GpTreeContender(parts.length > 1 ? data.index(Integer.parseInt(parts[1])) : data.index());
            case "ghsi" -> new HistogramKnn(data.index());
            case "jts" -> TunedJts.laidOut(data.load());
            case "strtree", "quadtree" -> new PlainJts(data.load(), name.equals("strtree"));
            case "multi-rtree" -> CellIndex.multiEntryRtree(Item.of(data.load()));
            case "sorted-cells" -> CellIndex.sortedCells(Item.of(data.load()));
            case "paper" -> new PaperTree(data.load(), name.contains("pruned"), name.contains("optimised"));
            case "lucene" -> new Lucene(Lucene.folder(data), data.isPoints());
            case "flatgeobuf" -> new FlatGeobuf(FlatGeobuf.file(data)).preloaded();
            case "s2" -> new S2Shapes(data.load());
            default -> throw new IllegalArgumentException("no contender is named " + name);
        };
    }
}
