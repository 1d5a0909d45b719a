package io.gptree.bench;

import static io.gptree.bench.Table.count;
import static io.gptree.bench.Table.micros;
import static io.gptree.bench.Table.percent;
import static io.gptree.bench.Table.times;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** The tables of query times. */
record QueryTables(Results results) {
    /** The speed-up over tuned JTS that a workload aims for. */
    static int target(String workload, String data) {
        return switch (workload) {
            case "range-small", "knn" -> 10;
            case "range-large" -> 40;
            case "distance" -> 20;
            default -> data.equals("countries") ? 25 : 2;
        };
    }

    static void forEachCase(BiConsumer<String, String> action) {
        for (String workload :
                List.of("range-small", "range-large", "distance", "knn", "point", "rect-small", "rect-large")) {
            Suite.DATA.stream()
                    .filter(data -> Suite.workloads(data).contains(workload))
                    .forEach(data -> action.accept(workload, data));
        }
    }

    void addTo(Map<String, Table> tables) {
        tables.put("headline", headline());
        tables.put("peers", peers());
        tables.put("answers", answers());
        tables.put("threads", threads());
        tables.put("metres", metres());
        tables.put("seg", seg());
        tables.put("paper-tree", paperTree());
        tables.put("ghsi", ghsi());
    }

    private double time(String data, String workload, String contender) {
        return results.get(data, workload, contender, "us");
    }

    private Table headline() {
        Table table = new Table("Workload", "Data", "Results", "GP-Tree", "±", "Tuned JTS", "±", "Speed-up", "Target");
        forEachCase((workload, data) -> {
            double ratio = time(data, workload, "jts") / time(data, workload, "gptree");
            int target = target(workload, data);
            table.row(
                    workload,
                    data,
                    Table.number(results.get(data, workload, "gptree", "results"), ""),
                    micros(time(data, workload, "gptree")),
                    percent(results.get(data, workload, "gptree", "spread")),
                    micros(time(data, workload, "jts")),
                    percent(results.get(data, workload, "jts", "spread")),
                    times(ratio),
                    target + (ratio < target ? "× **missed**" : "×"));
        });
        return table;
    }

    private Table peers() {
        Table table = new Table(Stream.concat(Stream.of("Workload", "Data"), Suite.OTHER_PEERS.stream())
                .toList());
        forEachCase((workload, data) -> table.row(Stream.concat(
                        Stream.of(workload, data),
                        Suite.OTHER_PEERS.stream()
                                .map(peer -> times(time(data, workload, peer) / time(data, workload, "gptree"))))
                .toList()));
        return table;
    }

    private Table answers() {
        Table table = new Table("Peer", "Queries compared", "Different answers", "Where");
        for (String peer :
                Stream.concat(Stream.of("jts"), Suite.OTHER_PEERS.stream()).toList()) {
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
            table.row(peer, count(totals[0] + unmeasured), count(totals[1] + unmeasured), String.join(", ", where));
        }
        return table;
    }

    private Table threads() {
        Table table = new Table("Workload", "Data", "Two threads against one");
        BiConsumer<String, String> row = (workload, data) -> table.row(
                workload,
                data,
                Table.number(time(data, workload, "gptree") / time(data, workload + "*2", "gptree"), "×"));
        row.accept("range-small", "roads");
        row.accept("knn", "roads");
        row.accept("point", "countries");
        return table;
    }

    private Table metres() {
        Table table = new Table("Workload", "Data", "Planar", "Results", "In metres", "Results", "Cost", "Lucene");
        for (String workload : List.of("knn", "radius")) {
            for (String data : List.of("places", "roads")) {
                double metres = time(data, workload + "-metres", "gptree");
                table.row(
                        workload,
                        data,
                        micros(time(data, workload, "gptree")),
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
        Table table = new Table("Data", "Algorithm 6", "Times the best-first walk");
        for (String data : List.of("places", "roads")) {
            table.row(
                    data,
                    micros(time(data, "knn", "ghsi")),
                    times(time(data, "knn", "ghsi") / time(data, "knn", "gptree")));
        }
        return table;
    }
}
