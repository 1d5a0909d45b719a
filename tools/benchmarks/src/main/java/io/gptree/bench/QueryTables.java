package io.gptree.bench;

import static io.gptree.bench.Table.count;
import static io.gptree.bench.Table.micros;
import static io.gptree.bench.Table.times;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The tables of query times. */
record QueryTables(Results results) {
    private static final Map<String, String> NAMES = Map.of(
            "jts", "JTS", "lucene", "Lucene", "flatgeobuf", "FlatGeobuf", "s2", "S2", "boost", "Boost", "geos", "GEOS");

    private static final List<String> PEERS = List.of("jts", "lucene", "flatgeobuf", "s2", "boost", "geos");

    static void forEachCase(BiConsumer<String, String> action) {
        for (String workload : List.of(
                "range-small", "range-large", "distance", "knn:1", "knn", "point", "rect-small", "rect-large")) {
            Suite.DATA.stream()
                    .filter(data -> Suite.workloads(data).contains(workload))
                    .forEach(data -> action.accept(workload, data));
        }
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

    /** The quickest of those that were measured. */
    String bestPeer(String data, String workload) {
        return Collections.min(PEERS, Comparator.comparingDouble(peer -> time(data, workload, peer)));
    }

    double speedUp(String data, String workload, String peer) {
        return time(data, workload, peer) / time(data, workload, "gptree");
    }

    /** A loss is in bold. */
    Table headline() {
        Table table = new Table(
                "Workload", "Data", "Results", "GP-Tree", "Tuned JTS", "Speed-up", "Best peer", "Its time", "Speed-up");
        forEachCase((workload, data) -> {
            String best = bestPeer(data, workload);
            UnaryOperator<String> over = peer -> speedUp(data, workload, peer) < 1
                    ? "**" + times(speedUp(data, workload, peer)) + "**"
                    : times(speedUp(data, workload, peer));
            table.row(
                    workload,
                    data,
                    workload.equals("point")
                            ? String.format(Locale.ROOT, "%.2f", results.get(data, workload, "gptree", "results"))
                                    .replace("NaN", "–")
                            : count(results.get(data, workload, "gptree", "results")),
                    micros(time(data, workload, "gptree")),
                    micros(time(data, workload, "jts")),
                    over.apply("jts"),
                    Objects.requireNonNull(NAMES.get(best)),
                    micros(time(data, workload, best)),
                    over.apply(best));
        });
        return table;
    }

    private Table baselines() {
        Table table = new Table("Workload", "Data", "STRtree", "Quadtree", "Multi-entry R-tree", "Sorted cells");
        for (String data : Suite.BASELINE_DATA) {
            for (String workload : Suite.PAPER_WORKLOADS) {
                table.row(Stream.concat(
                                Stream.of(workload, data),
                                Suite.BASELINES.stream().map(peer -> times(speedUp(data, workload, peer))))
                        .toList());
            }
        }
        return table;
    }

    private Table answers() {
        Table table = new Table("Peer", "Queries compared", "Different answers", "Where");
        for (String peer : PEERS) {
            double[] totals = new double[2];
            Set<String> where = new LinkedHashSet<>();
            forEachCase((workload, data) -> {
                double differing = results.get(data, workload, peer, "differing");
                if (!Double.isNaN(differing)) {
                    totals[0] += results.get(data, workload, peer, "compared");
                    totals[1] += differing;
                    where.addAll(differing > 0 ? List.of(data) : List.of());
                }
            });
            double unmeasured = totals[0] == 0 ? Double.NaN : 0;
            table.row(
                    Objects.requireNonNull(NAMES.get(peer)),
                    count(totals[0] + unmeasured),
                    count(totals[1] + unmeasured),
                    String.join(", ", where));
        }
        return table;
    }

    private Table metres() {
        Table table = new Table("Workload", "Data", "Planar results", "In metres", "Results", "Cost", "Lucene");
        for (String workload : List.of("knn", "radius")) {
            for (String data : Suite.BASELINE_DATA) {
                double metres = time(data, workload + "-metres", "gptree");
                table.row(
                        workload,
                        data,
                        count(results.get(data, workload, "gptree", "results")),
                        micros(metres),
                        count(results.get(data, workload + "-metres", "gptree", "results")),
                        times(metres / time(data, workload, "gptree")),
                        micros(time(data, workload + "-metres", "lucene")));
            }
        }
        return table;
    }

    private Table seg() {
        Table table = new Table("SEG", "range-small", "distance", "knn", "File");
        for (int seg : Suite.SEGS) {
            Function<String, String> time = workload -> micros(time("roads", workload, "gptree:" + seg));
            table.row(
                    String.valueOf(seg),
                    time.apply("range-small"),
                    time.apply("distance"),
                    time.apply("knn"),
                    Table.megabytes(results.get("roads", "gptree:" + seg, "bytes")));
        }
        return table;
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
        Table table = new Table("Data", "Algorithm 6", "Times the walk");
        for (String data : Suite.BASELINE_DATA) {
            table.row(
                    data,
                    micros(time(data, "knn", "ghsi")),
                    times(time(data, "knn", "ghsi") / time(data, "knn", "gptree")));
        }
        return table;
    }
}
