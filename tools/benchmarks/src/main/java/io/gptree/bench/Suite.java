package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the stages that are asked for, one JVM at a time, and then writes the report. */
public final class Suite {
    static final List<String> SHAPE_WORKLOADS =
            List.of("range-small", "range-large", "distance", "rect-small", "rect-large");
    static final String ROADS = DataSet.realOrGenerated("roads");
    static final String BUILDINGS = DataSet.realOrGenerated("buildings");
    static final List<String> DATA = List.of(ROADS, BUILDINGS, "places", "rivers", "islands", "countries");
    static final List<String> BASELINES = List.of("strtree", "quadtree", "multi-rtree", "sorted-cells");
    static final List<String> BASELINE_DATA = List.of("places", ROADS);
    static final List<String> PAPER_WORKLOADS = List.of("range-small", "distance", "knn");
    static final List<String> ROAD_SIZES = List.of("roads-100000", "roads-300000", "roads");
    static final List<String> EPSILONS = List.of("distance:0.1", "distance:0.25", "distance", "distance:1");
    static final List<String> KS = List.of("knn:1", "knn:5", "knn", "knn:50");
    static final List<Integer> SEGS = List.of(10, 15, 20, 25, 30, 35);
    static final List<String> PAPER_TREES =
            List.of("paper", "paper:pruned", "paper:optimised", "paper:pruned,optimised");
    static final List<String> METRES = List.of("knn-metres", "radius", "radius-metres");

    /** The young generation is touched beforehand, or page faults would be charged to whoever allocates most. */
    static final List<String> TIMING_OPTIONS =
            List.of("-Xms3g", "-Xmn1g", "-Xmx10g", "-XX:+AlwaysPreTouch", "-XX:+UseParallelGC");

    /** @param isPart whether another stage runs it too */
    private record Stage(String name, Processes.Task task, boolean isPart) {
        Stage(String name, Processes.Task task) {
            this(name, task, false);
        }
    }

    private static final List<Stage> STAGES = List.of(
            new Stage("queries", () -> run("headline", "peers", "native")),
            new Stage("headline", Suite::headline, true),
            new Stage("peers", Suite::otherPeers, true),
            new Stage("native", Suite::nativePeers, true),
            new Stage("whole", WholeAnswers::measure),
            new Stage("batches", Batches::measure),
            new Stage("threads", Threads::measure),
            new Stage("hard", HardRun::measure),
            new Stage("cliffs", Cliffs::measure),
            new Stage("filters", Filters::measure),
            new Stage("sizes", FileSizes::measure),
            new Stage("startup", Startup::measure),
            new Stage("paper", Suite::paper),
            new Stage("scale", Scale::measure),
            new Stage("tenfold", Scale::measureTenfold, true),
            new Stage("patches", Patches::measure),
            new Stage("serving", Serving::measure),
            new Stage("tiles", Tiles::measure),
            new Stage("builds", Builds::measure),
            new Stage("bulk", Bulk::measure),
            new Stage("bulk-tenfold", Bulk::measureTenfold),
            new Stage("join", Joins::measure),
            new Stage("index-joins", IndexJoins::measure),
            new Stage("postgis", IndexJoins::measurePostGis),
            new Stage("overlaps", Overlaps::measure),
            new Stage("projected", ProjectedJoin::measure),
            new Stage("spark", SparkJoins::measureLookUps),
            new Stage("spark-big", SparkJoins::measureBigJoins),
            new Stage("report", () -> {}));

    private Suite() {}

    static Path root() {
        return Path.of(System.getProperty("gptree.root", "."));
    }

    public static void main(String[] args) throws IOException {
        if (List.of(args).equals(List.of("--quick"))) {
            quick();
            return;
        }
        run(
                args.length > 0
                        ? args
                        : STAGES.stream()
                                .filter(stage -> !stage.isPart)
                                .map(Stage::name)
                                .toArray(String[]::new));
        new Report(new Results()).update(root().resolve("docs"), root().resolve("README.md"));
    }

    private static void run(String... stages) throws IOException {
        List<String> names = STAGES.stream().map(Stage::name).toList();
        for (String name : stages) {
            if (!names.contains(name)) {
                throw new IllegalArgumentException("the stages are " + names + ", not " + name);
            }
            STAGES.get(names.indexOf(name)).task.run();
        }
    }

    static List<String> workloads(String data) {
        return switch (data) {
            case "countries" -> List.of("point");
            case "rivers" -> SHAPE_WORKLOADS;
            case "buildings", "tokyo-buildings" -> Lists.concat(SHAPE_WORKLOADS, List.of("point", "knn"));
            default -> Lists.concat(SHAPE_WORKLOADS, List.of("knn:1", "knn"));
        };
    }

    private static void quick() throws IOException {
        System.setProperty("gptree.results", "quick.tsv");
        Cache.delete(Cache.file("quick.tsv"));
        for (String data : List.of("places", "rivers", "countries")) {
            run(data, "gptree", 3, 300, workloads(data));
            run(data, "jts", 3, 300, workloads(data));
        }
        new QueryTables(new Results())
                .headline()
                .toString()
                .lines()
                .filter(row -> !row.contains("–"))
                .forEach(System.out::println);
    }

    private static void headline() throws IOException {
        for (String data : DATA) {
            List<String> metres = data.equals("places") || data.equals(ROADS) ? METRES : List.of();
            run(data, "gptree", 5, 400, Lists.concat(workloads(data), metres));
            run(data, "jts", 5, 400, workloads(data));
        }
    }

    private static void otherPeers() throws IOException {
        for (String data : DATA) {
            for (String peer : List.of("lucene", "flatgeobuf", "s2")) {
                if (!peer.equals("s2") || workloads(data).contains("point")) {
                    run(data, peer, 2, 400, Lists.concat(workloads(data), data.equals("places") ? METRES : List.of()));
                }
            }
        }
    }

    private static void nativePeers() throws IOException {
        if (!NativeRun.isAvailable()) {
            System.err.println("The native peers are left out. They need g++, libboost1.81-dev and libgeos-dev.");
            return;
        }
        NativeRun.measure(new DataSet("places"), "boost", 2, List.of("knn:1", "knn", "rect-small"));
        NativeRun.measure(new DataSet(ROADS), "boost", 2, List.of("knn:1", "rect-small"));
        NativeRun.measure(new DataSet(BUILDINGS), "boost", 2, List.of("rect-small"));
        for (String data : DATA) {
            // GEOS finds one neighbour only.
            NativeRun.measure(
                    new DataSet(data),
                    "geos",
                    0.8,
                    workloads(data).stream().filter(name -> !name.equals("knn")).toList());
        }
    }

    private static void paper() throws IOException {
        for (String data : BASELINE_DATA) {
            for (String baseline : BASELINES) {
                run(data, baseline, 2, 400, PAPER_WORKLOADS);
            }
        }
        List<String> sweeps = Stream.concat(EPSILONS.stream(), KS.stream())
                .filter(name -> !PAPER_WORKLOADS.contains(name))
                .toList();
        for (String contender : List.of("gptree", "jts")) {
            for (String data : ROAD_SIZES) {
                run(data, contender, 3, 400, PAPER_WORKLOADS);
            }
            run("roads", contender, 3, 400, sweeps);
        }
        for (int seg : SEGS) {
            run("roads", "gptree:" + seg, 3, 400, PAPER_WORKLOADS);
            Results.record(Files.size(new DataSet("roads").index(seg)), "roads", "gptree:" + seg, "bytes");
        }
        for (String tree : PAPER_TREES) {
            run("roads-300000", tree, 3, 400, List.of("range-small"));
        }
        for (String data : BASELINE_DATA) {
            run(data, "ghsi", 3, 400, List.of("knn"));
        }
        HitRates.measure();
    }

    /** Each family of workloads has a JVM of its own, since code that was compiled for one can be a third slower for the next. */
    static void run(String data, String contender, int iterations, int millis, List<String> workloads)
            throws IOException {
        String results = "-Dgptree.results=" + System.getProperty("gptree.results", "results.tsv");
        for (List<String> family : workloads.stream()
                .collect(Collectors.groupingBy(Suite::familyOf, LinkedHashMap::new, Collectors.toList()))
                .values()) {
            Object[] arguments = Stream.concat(Stream.of(data, contender, iterations, millis), family.stream())
                    .toArray();
            Processes.run(Processes.java(Lists.concat(TIMING_OPTIONS, List.of(results)), QueryRun.class, arguments));
        }
    }

    private static String familyOf(String workload) {
        return workload.matches("(range|rect|distance).*") ? "shapes" : workload.replace("-metres", "");
    }
}
