package io.gptree.bench;

import static io.gptree.bench.Table.count;
import static io.gptree.bench.Table.micros;
import static io.gptree.bench.Table.times;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The tables of query times. */
record QueryTables(Results results) {
    private static final List<String> PEERS = List.of("JTS", "Lucene", "FlatGeobuf", "S2", "Boost", "GEOS");

    /** A workload on a data set. */
    record Case(String workload, String data) {}

    private static List<Case> cases(List<String> workloads, List<String> data) {
        return workloads.stream()
                .flatMap(workload -> data.stream().map(name -> new Case(workload, name)))
                .toList();
    }

    static List<Case> headlineCases() {
        List<String> workloads =
                List.of("range-small", "range-large", "distance", "knn:1", "knn", "point", "rect-small", "rect-large");
        return cases(workloads, Suite.DATA).stream()
                .filter(each -> Suite.workloads(each.data).contains(each.workload))
                .toList();
    }

    void addTo(Map<String, Table> tables) {
        tables.put("headline", headline());
        tables.put("baselines", baselines());
        tables.put("answers", answers());
        tables.put("metres", metres());
        tables.put("seg", seg());
        tables.put("paper-tree", paperTree());
        tables.put("ghsi", ghsi());
    }

    /** A contender's key is its name in lower case. */
    private double figure(Case row, String contender, String figure) {
        return results.get(row.data, row.workload, contender.toLowerCase(Locale.ROOT), figure);
    }

    private double time(Case row, String contender) {
        return figure(row, contender, "us");
    }

    /** The quickest of those that were measured. */
    String bestPeer(Case row) {
        return Collections.min(PEERS, Comparator.comparingDouble(peer -> time(row, peer)));
    }

    double speedUp(Case row, String peer) {
        return time(row, peer) / time(row, "gptree");
    }

    private Table.ByColumn<Case> tableOf(List<Case> rows) {
        return Table.of(rows, this::time).column("Workload", Case::workload).column("Data", Case::data);
    }

    Table headline() {
        return tableOf(headlineCases())
                .column("Results", this::found)
                .column("GP-Tree", Table::micros, "gptree")
                .column("Tuned JTS", Table::micros, "jts")
                .column("Speed-up", row -> withLossInBold(speedUp(row, "jts")))
                .column("Best peer", this::bestPeer)
                .column("Its time", row -> micros(time(row, bestPeer(row))))
                .column("Speed-up", row -> withLossInBold(speedUp(row, bestPeer(row))));
    }

    private String found(Case row) {
        double mean = figure(row, "gptree", "results");
        return row.workload.equals("point") && !Double.isNaN(mean)
                ? String.format(Locale.ROOT, "%.2f", mean)
                : count(mean);
    }

    private static String withLossInBold(double speedUp) {
        return speedUp < 1 ? "**" + times(speedUp) + "**" : times(speedUp);
    }

    private Table baselines() {
        List<Case> rows = Suite.BASELINE_DATA.stream()
                .flatMap(data -> cases(Suite.PAPER_WORKLOADS, List.of(data)).stream())
                .toList();
        return tableOf(rows)
                .ratio("STRtree", "strtree", "gptree")
                .ratio("Quadtree", "quadtree", "gptree")
                .ratio("Multi-entry R-tree", "multi-rtree", "gptree")
                .ratio("Sorted cells", "sorted-cells", "gptree");
    }

    private Table answers() {
        return Table.of(PEERS, this::total)
                .column("Peer", peer -> peer)
                .column("Queries compared", Table::count, "compared")
                .column("Different answers", Table::count, "differing")
                .column(
                        "Where",
                        peer -> headlineCases().stream()
                                .filter(each -> figure(each, peer, "differing") > 0)
                                .map(Case::data)
                                .distinct()
                                .collect(Collectors.joining(", ")));
    }

    /** Over the cases that were measured. */
    private double total(String peer, String name) {
        return headlineCases().stream()
                .mapToDouble(each -> figure(each, peer, name))
                .filter(Double::isFinite)
                .reduce(Double::sum)
                .orElse(Double.NaN);
    }

    private Table metres() {
        UnaryOperator<Case> inMetres = row -> new Case(row.workload + "-metres", row.data);
        return tableOf(cases(List.of("knn", "radius"), Suite.BASELINE_DATA))
                .column("Planar results", this::found)
                .column("In metres", row -> micros(time(inMetres.apply(row), "gptree")))
                .column("Results", row -> found(inMetres.apply(row)))
                .column("Cost", row -> times(time(inMetres.apply(row), "gptree") / time(row, "gptree")))
                .column("Lucene", row -> micros(time(inMetres.apply(row), "lucene")));
    }

    private Table seg() {
        return Table.of(Suite.SEGS, (seg, workload) -> time(new Case(workload, "roads"), "gptree:" + seg))
                .column("SEG", String::valueOf)
                .column("range-small", Table::micros, "range-small")
                .column("distance", Table::micros, "distance")
                .column("knn", Table::micros, "knn")
                .column("File", seg -> Table.megabytes(results.get("roads", "gptree:" + seg, "bytes")));
    }

    private Table paperTree() {
        Table table = new Table("Tree", "Pruning", "Node optimisation", "range-small");
        for (String tree : Suite.PAPER_TREES) {
            table.row(
                    "The paper's, on the heap",
                    tree.contains("pruned") ? "on" : "off",
                    tree.contains("optimised") ? "on" : "off",
                    micros(results.get("roads-300000", "range-small", tree, "us")));
        }
        table.row("The file", "on", "on", micros(results.get("roads-300000", "range-small", "gptree", "us")));
        return table;
    }

    private Table ghsi() {
        return Table.of(cases(List.of("knn"), Suite.BASELINE_DATA), this::time)
                .column("Data", Case::data)
                .column("Algorithm 6", Table::micros, "ghsi")
                .ratio("Times the walk", "ghsi", "gptree");
    }
}
