package io.gptree.bench;

import static io.gptree.bench.Table.count;
import static io.gptree.bench.Table.micros;
import static io.gptree.bench.Table.times;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The tables of query times. */
record QueryTables(Results results) {
    private static final Map<String, String> NAMES = Map.of(
            "jts", "JTS", "lucene", "Lucene", "flatgeobuf", "FlatGeobuf", "s2", "S2", "boost", "Boost", "geos", "GEOS");

    private static final List<String> PEERS = List.of("jts", "lucene", "flatgeobuf", "s2", "boost", "geos");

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

    private double time(String data, String workload, String contender) {
        return results.get(data, workload, contender, "us");
    }

    private double time(Case row, String contender) {
        return time(row.data, row.workload, contender);
    }

    /** The quickest of those that were measured. */
    String bestPeer(Case row) {
        return Collections.min(PEERS, Comparator.comparingDouble(peer -> time(row, peer)));
    }

    double speedUp(Case row, String peer) {
        return time(row, peer) / time(row, "gptree");
    }

    private static Table.ByColumn<Case> tableOf(List<Case> rows) {
        return Table.of(rows).column("Workload", Case::workload).column("Data", Case::data);
    }

    Table headline() {
        return tableOf(headlineCases())
                .column("Results", this::found)
                .column("GP-Tree", row -> micros(time(row, "gptree")))
                .column("Tuned JTS", row -> micros(time(row, "jts")))
                .column("Speed-up", row -> withLossInBold(speedUp(row, "jts")))
                .column("Best peer", row -> Objects.requireNonNull(NAMES.get(bestPeer(row))))
                .column("Its time", row -> micros(time(row, bestPeer(row))))
                .column("Speed-up", row -> withLossInBold(speedUp(row, bestPeer(row))));
    }

    private String found(Case row) {
        double mean = results.get(row.data, row.workload, "gptree", "results");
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
                .column("STRtree", row -> times(speedUp(row, "strtree")))
                .column("Quadtree", row -> times(speedUp(row, "quadtree")))
                .column("Multi-entry R-tree", row -> times(speedUp(row, "multi-rtree")))
                .column("Sorted cells", row -> times(speedUp(row, "sorted-cells")));
    }

    private Table answers() {
        return Table.of(PEERS)
                .column("Peer", peer -> Objects.requireNonNull(NAMES.get(peer)))
                .column("Queries compared", peer -> total(peer, "compared"))
                .column("Different answers", peer -> total(peer, "differing"))
                .column(
                        "Where",
                        peer -> headlineCases().stream()
                                .filter(each -> results.get(each.data, each.workload, peer, "differing") > 0)
                                .map(Case::data)
                                .distinct()
                                .collect(Collectors.joining(", ")));
    }

    /** Over the cases that were measured. */
    private String total(String peer, String figure) {
        return count(headlineCases().stream()
                .mapToDouble(each -> results.get(each.data, each.workload, peer, figure))
                .filter(Double::isFinite)
                .reduce(Double::sum)
                .orElse(Double.NaN));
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
        Table.ByColumn<Integer> table = Table.of(Suite.SEGS).column("SEG", String::valueOf);
        for (String workload : Suite.PAPER_WORKLOADS) {
            table.column(workload, seg -> micros(time("roads", workload, "gptree:" + seg)));
        }
        return table.column("File", seg -> Table.megabytes(results.get("roads", "gptree:" + seg, "bytes")));
    }

    private Table paperTree() {
        Table table = new Table("Tree", "Pruning", "Node optimisation", "range-small");
        for (String tree : Suite.PAPER_TREES) {
            table.row(
                    "The paper's, on the heap",
                    tree.contains("pruned") ? "on" : "off",
                    tree.contains("optimised") ? "on" : "off",
                    micros(time("roads-300000", "range-small", tree)));
        }
        table.row("The file", "on", "on", micros(time("roads-300000", "range-small", "gptree")));
        return table;
    }

    private Table ghsi() {
        return Table.of(cases(List.of("knn"), Suite.BASELINE_DATA))
                .column("Data", Case::data)
                .column("Algorithm 6", row -> micros(time(row, "ghsi")))
                .column("Times the walk", row -> times(speedUp(row, "ghsi")));
    }
}
