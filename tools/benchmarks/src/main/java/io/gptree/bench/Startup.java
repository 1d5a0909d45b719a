package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.FlatGeobuf;
import io.gptree.bench.peers.Lucene;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Cold and warm start: inside a JVM with the {@link StartBenchmark}, and for the whole process. */
final class Startup {
    private static final int FORKS = 5;
    private static final int PROCESSES = 9;

    /** The jars that these programs need come first, so that none pays for opening the rest. */
    private static final Pattern NEEDED = Pattern.compile(
            "(.*/(benchmarks|gptree-(reader|format|writer))/.*)|(.*/(jts-core|agrona|lucene|flat)[^/]*)");

    record Case(String name, String contender, Path file) {
        /** JTS gets the heap and the collector that suit its loading. */
        List<String> options() {
            return contender.equals("jts") ? Processes.largeHeap("-Xms6g") : List.of();
        }
    }

    private Startup() {}

    static void measure() throws IOException {
        DataSet roads = new DataSet(Suite.ROADS);
        String classPath = System.getProperty("java.class.path");
        System.setProperty(
                "java.class.path",
                Stream.of(classPath.split(File.pathSeparator, -1))
                        .sorted(Comparator.comparing(
                                entry -> !NEEDED.matcher(entry).matches()))
                        .collect(Collectors.joining(File.pathSeparator)));
        for (Case start : List.of(
                new Case("gptree", "gptree", roads.index()),
                new Case("gptree-large", "gptree", new DataSet(Scale.LARGE_ROADS).index()),
                new Case("lucene", "lucene", Lucene.folder(roads)),
                new Case("flatgeobuf", "flatgeobuf", FlatGeobuf.file(roads)),
                new Case("jts", "jts", roads.wkb()))) {
            if (!start.contender.equals("jts")) {
                shoot(start, FORKS);
            }
            ProcessBuilder command = Processes.java(start.options(), FirstAnswer.class, start.contender, start.file);
            whole(start.name + "/evicted", command, () -> PageCache.evict(start.file));
            PageCache.fill(start.file);
            whole(start.name + "/warm", command, () -> {});
        }
        whole("nothing/warm", Processes.java(List.of(), FirstAnswer.class, "nothing"), () -> {});
        Path small = Cache.file("small.gpt");
        whole("small-build/warm", Processes.java(List.of(), SmallBuild.class, small), () -> {});
        ProcessBuilder range = Processes.gptree("", "range --bbox 139.60,35.68,139.62,35.70", roads.index());
        whole("command/warm", range, () -> {});
    }

    static void shoot(Case start, int forks) throws IOException {
        DataSet data = new DataSet(start.name.endsWith("large") ? "roads" : Suite.ROADS);
        ByteBuffer corners = ByteBuffer.allocate(2 * StartBenchmark.QUERIES * Double.BYTES);
        for (Geometry place : Workload.of("point", data).queries().subList(0, StartBenchmark.QUERIES)) {
            corners.putDouble(place.getCoordinate().x).putDouble(place.getCoordinate().y);
        }
        Files.write(StartBenchmark.corners(), corners.array());
        var options = new OptionsBuilder()
                .param("contender", start.contender)
                .param("file", start.file.toString())
                .forks(forks)
                .jvmArgs(Stream.concat(start.options().stream(), Stream.of("-Dgptree.cache=" + Cache.folder()))
                        .toArray(String[]::new));
        for (RunResult result : QueryBenchmark.runJmh(StartBenchmark.class, options)) {
            var shot = result.getPrimaryResult();
            String cache = result.getParams().getParam("cache");
            Results.record(shot.getStatistics().getPercentile(50), "start", start.name, cache, shot.getLabel());
        }
    }

    /** The clock stops at the answer, not at the exit. */
    private static void whole(String key, ProcessBuilder program, Processes.Task before) throws IOException {
        double[] times = new double[PROCESSES];
        for (int run = 0; run < PROCESSES; run++) {
            before.run();
            long start = System.nanoTime();
            Process process = program.start();
            boolean answered = process.getInputStream().read() >= 0;
            times[run] = (System.nanoTime() - start) / 1e9;
            process.getInputStream().readAllBytes();
            if (process.onExit().join().exitValue() != 0 || !answered) {
                throw new IOException(key + " gave no answer");
            }
        }
        Results.record(Race.median(times), "start", key, "process");
    }

    static void addTables(Results results, Map<String, Table> tables) {
        Table start = new Table("Index", "Page cache", "Open", "And one answer", "And 1,000 answers", "Whole process");
        BiConsumer<String, String> rows = (name, label) -> {
            for (String cache : List.of("warm", "evicted")) {
                UnaryOperator<String> time = figure -> Table.seconds(results.get("start", name, cache, figure));
                UnaryOperator<String> shot = name.equals("jts") ? figure -> "" : time;
                start.row(
                        cache.equals("warm") ? label : "",
                        cache,
                        shot.apply("open"),
                        shot.apply("firstAnswer"),
                        shot.apply("firstThousand"),
                        time.apply("process"));
            }
        };
        rows.accept("gptree", "GP-Tree");
        rows.accept("gptree-large", "GP-Tree, 18 M roads");
        rows.accept("flatgeobuf", "FlatGeobuf");
        rows.accept("lucene", "Lucene");
        rows.accept("jts", "JTS, from WKB");
        Table programs = new Table("Program", "Whole process");
        BiConsumer<String, String> row =
                (name, label) -> programs.row(label, Table.seconds(results.get("start", name, "warm", "process")));
        row.accept("nothing", "One that does nothing");
        row.accept("small-build", "One that builds an index of three points");
        row.accept("command", "`./gptree range`");
        tables.putAll(Map.of("start", start, "programs", programs));
    }
}
