package io.gptree.bench.peers;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;

/** An index, ready for queries. */
public interface Contender {
    /** From a query to its ids, all preparation included. Null if this index cannot answer that kind. */
    @Nullable
    Function<Geometry, long[]> answering(Workload workload);

    /** For a kind that this index answers, with nothing prepared beforehand. */
    default Function<Geometry, long[]> answering(Workload.Kind kind) {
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
            case "multi-rtree" -> new MultiEntryRtree(data.load());
            case "sorted-cells" -> new SortedCells(data.load());
            case "paper" -> new PaperTree(data.load(), name.contains("pruned"), name.contains("optimised"));
            case "lucene" -> new Lucene(data);
            case "flatgeobuf" -> new FlatGeobuf(FlatGeobuf.file(data)).preloaded();
            case "s2" -> new S2Shapes(data.load());
            default -> throw new IllegalArgumentException("no contender is named " + name);
        };
    }
}
