package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.QueryStats;
import io.gptree.reader.Relation;
import java.io.IOException;
import java.util.List;
import org.locationtech.jts.geom.Geometry;

/** How the small outlines' candidates divide, as {@code explain} counts them. */
final class HitRates {
    private static final List<String> DATA = List.of("places", "rivers", "roads", "buildings", "islands");

    private HitRates() {}

    static void measure() throws IOException {
        for (String name : DATA) {
            DataSet data = new DataSet(name);
            long trueHits = 0;
            long uncertain = 0;
            long candidates = 0;
            try (GpTree index = GpTree.open(data.index())) {
                for (Geometry query : Workload.of("range-small", data).queries()) {
                    QueryStats stats = index.explain(Query.range(query, Relation.INTERSECTS));
                    trueHits += stats.trueHits();
                    uncertain += stats.uncertain();
                    candidates += index.count(Query.range(query.getEnvelope(), Relation.INTERSECTS));
                }
            }
            Results.record(trueHits / (double) candidates, name, "true-hits");
            Results.record(uncertain / (double) candidates, name, "uncertain");
        }
    }

    static Table table(Results results) {
        Table table = new Table("Data", "True hits", "False hits", "Uncertain");
        for (String data : DATA) {
            double sure = results.get(data, "true-hits");
            double uncertain = results.get(data, "uncertain");
            table.row(data, Table.percent(sure), Table.percent(1 - sure - uncertain), Table.percent(uncertain));
        }
        return table;
    }
}
