package io.gptree.cli.query;

import io.gptree.io.text.Numbers;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.QueryStats;
import java.util.Locale;

/** The statistics of one or more queries, added up. */
final class Explanation {
    private long results;
    private long trueHits;
    private long falseHits;
    private long refinements;
    private long nodes;
    private long nanos;

    /** The time is that of a second run, with no tracing and with the classes loaded. */
    synchronized Explanation add(GpTree index, Query query) {
        QueryStats stats = index.explain(query);
        long start = System.nanoTime();
        results += index.count(query);
        nanos += System.nanoTime() - start;
        trueHits += stats.trueHits();
        falseHits += stats.falseHits();
        refinements += stats.uncertain();
        nodes += stats.nodesVisited();
        return this;
    }

    @Override
    public synchronized String toString() {
        return String.join(
                ", ",
                Numbers.count(results, "result"),
                Numbers.count(trueHits, "true hit"),
                Numbers.count(falseHits, "false hit"),
                Numbers.count(refinements, "refinement"),
                Numbers.count(nodes, "node") + " visited",
                String.format(Locale.ROOT, "%.3f ms", nanos / 1e6));
    }
}
