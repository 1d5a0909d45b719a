package io.gptree.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The joins on Spark. Their programs are among the Spark module's tests, whose libraries clash with those here. */
final class SparkJoins {
    private static final int LIMIT_SECONDS = 300;
    private static final List<String> SIZES = List.of("", "-5000000");
    private static final Path MODULE =
            Suite.root().resolve("tools/spark/target").toAbsolutePath();

    private SparkJoins() {}

    /** Points against countries, which are sent to the executor. */
    static void measureLookUps() throws IOException {
        DataSet countries = new DataSet("countries");
        for (String contender : List.of("gptree", "jts")) {
            Path data = contender.equals("gptree") ? countries.index() : countries.wkb();
            String output = Processes.run(
                    job("-Xmx12g " + Processes.HUGE_PAGES, "JoinBenchmark", contender, data, Joins.points()));
            for (String line : output.lines().toList()) {
                String[] figure = line.split(" ", -1);
                Results.record(Double.parseDouble(figure[1]), "spark", contender, figure[0]);
            }
        }
    }

    /** Roads against buildings, with neither broadcast. */
    static void measureBigJoins() throws IOException {
        for (String size : SIZES) {
            DataSet roads = new DataSet("roads" + size);
            DataSet buildings = new DataSet("buildings" + size);
            Pairs expected = IndexJoins.answer(new IndexJoins.Case(buildings.name(), roads.name()));
            for (String contender : List.of("gptree", "sedona")) {
                ProcessBuilder job = job("-Xmx2g", "BigJoinBenchmark", contender, roads.parquet(), buildings.parquet());
                Process process =
                        job.redirectError(ProcessBuilder.Redirect.INHERIT).start();
                if (process.onExit()
                        .completeOnTimeout(process, LIMIT_SECONDS, TimeUnit.SECONDS)
                        .join()
                        .isAlive()) {
                    process.descendants().forEach(ProcessHandle::destroyForcibly);
                    process.destroyForcibly();
                    Results.record(LIMIT_SECONDS, "spark-big" + size, contender, "unfinished");
                } else if (process.exitValue() != 0) {
                    throw new IOException(contender + " failed");
                } else {
                    String[] figures = new String(process.getInputStream().readAllBytes(), UTF_8).split(" ", -1);
                    Pairs.parse(figures[1], figures[2])
                            .record(Double.parseDouble(figures[0]), expected, "spark-big" + size, contender);
                }
            }
        }
    }

    private static ProcessBuilder job(String options, String program, String contender, Path first, Path second)
            throws IOException {
        String classPath = String.join(
                File.pathSeparator,
                MODULE.resolve("test-classes").toString(),
                MODULE.resolve("classes").toString(),
                Files.readString(MODULE.resolve("classpath.txt")));
        ProcessBuilder job = new ProcessBuilder(Processes.command(
                "java " + options, "-cp", classPath, "io.gptree.spark." + program, contender, first, second));
        for (String opened : List.of("sun.nio.ch", "java.nio", "java.lang.invoke", "java.util")) {
            job.command().add(1, "--add-opens=java.base/" + opened + "=ALL-UNNAMED");
        }
        // A worker wants a distribution's layout, though the executors get their jars from the class path.
        Path home = Cache.derived("spark-home", target -> {
            Files.createDirectories(target.resolve("jars"));
            Files.createFile(target.resolve("RELEASE"));
        });
        job.environment()
                .putAll(Map.of(
                        "SPARK_HOME", home.toString(),
                        "JAVA_HOME", System.getProperty("java.home"),
                        "SPARK_SCALA_VERSION", "2.13",
                        "SPARK_LOCAL_IP", "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME", "localhost"));
        return job;
    }

    static Table lookUpTable(Results results) {
        double ours = results.get("spark", "gptree", "seconds");
        return Table.of(List.of("gptree", "jts"), (side, figure) -> results.get("spark", side, figure))
                .column("Join", side -> side.equals("gptree") ? "GP-Tree" : "Broadcast STRtree, prepared")
                .column("Time", Table::seconds, "seconds")
                .column("Times ours", seconds -> Table.times(seconds / ours), "seconds")
                .column("Heap held", Table::megabytes, "heap")
                .column("Matches", Table::count, "matches");
    }

    static Table bigJoinTable(Results results) {
        return Table.of(SIZES, (size, figure) -> results.get("spark-big" + size, figure))
                .column("Roads, and as many buildings", size -> size.isEmpty() ? "1 M" : "5 M")
                .column("Pairs", Table::count, "gptree/pairs")
                .column("GP-Tree", size -> Pairs.cell(results, "spark-big" + size, "gptree"))
                .column("Sedona", size -> Pairs.cell(results, "spark-big" + size, "sedona"))
                .ratio("Speed-up", "sedona/seconds", "gptree/seconds");
    }
}
