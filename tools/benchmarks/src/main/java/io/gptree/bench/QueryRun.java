package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Contender;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jmh.runner.RunnerException;

/**
 * One contender on one data set, in a JVM of its own: compares its answers with GP-Tree's, then times each workload
 * with JMH. The workloads share the JVM, as they would in a service, and because some indexes take a minute to build.
 */
public final class QueryRun {
    private static final double DISTANCE_TOLERANCE = 1e-9;
    private static final int MAX_TIE_CHECKS = 200;

    private final DataSet data;
    private final String name;
    private final Contender contender;
    private final int iterations;
    private final long millis;

    private QueryRun(String data, String name, int iterations, long millis) throws IOException {
        this.data = new DataSet(data);
        this.name = name;
        this.contender = Contender.open(name, this.data);
        this.iterations = iterations;
        this.millis = millis;
    }

    /** Arguments: data set, contender, iterations, milliseconds each, workloads. A workload ending in *2 has two threads. */
    public static void main(String[] args) throws IOException, RunnerException {
        QueryRun run = new QueryRun(args[0], args[1], Integer.parseInt(args[2]), Long.parseLong(args[3]));
        for (String workload : List.of(args).subList(4, args.length)) {
            run.measure(workload);
        }
    }

    private void measure(String label) throws IOException, RunnerException {
        int threads = label.endsWith("*2") ? 2 : 1;
        Workload workload = Workload.of(label.replace("*2", ""), data);
        Function<Geometry, long[]> answering = contender.answering(workload);
        if (answering == null) {
            return;
        }
        System.gc();
        double secondsEach = compare(label, workload, answering);
        if (secondsEach * 1000 > millis) {
            // One query outlasts an iteration, so the comparison has already timed it as well as JMH could.
            Results.record(secondsEach * 1e6, data.name(), label, name, "us");
            return;
        }
        var statistics =
                new QueryBenchmark.Subject(answering, workload.queries()).perMicrosecond(threads, iterations, millis);
        Results.record(1 / statistics.getMean(), data.name(), label, name, "us");
        Results.record(statistics.getStandardDeviation() / statistics.getMean(), data.name(), label, name, "spread");
    }

    /** Compares as many queries as the time allows, and returns the seconds that each took. */
    private double compare(String label, Workload workload, Function<Geometry, long[]> answering) throws IOException {
        List<long[]> answers = new ArrayList<>();
        long start = System.nanoTime();
        for (Geometry query : workload.queries()) {
            answers.add(attempt(answering, query));
            if (System.nanoTime() - start > millis * iterations * 500_000) {
                break;
            }
        }
        double secondsEach = (System.nanoTime() - start) / 1e9 / answers.size();
        Function<Geometry, long[]> reference =
                Objects.requireNonNull(Contender.open("gptree", data).answering(workload));
        int differing = 0;
        try (GpTree index = GpTree.open(data.index())) {
            for (int i = 0; i < answers.size(); i++) {
                Geometry query = workload.queries().get(i);
                long[] expected = LongStream.of(reference.apply(query)).sorted().toArray();
                long[] actual = LongStream.of(answers.get(i)).sorted().toArray();
                boolean tied = workload.kind() == Workload.Kind.NEAREST && differing < MAX_TIE_CHECKS;
                differing += Arrays.equals(expected, actual) || (tied && isTie(index, query, expected, actual)) ? 0 : 1;
            }
        }
        Results.record(answers.size(), data.name(), label, name, "compared");
        Results.record(differing, data.name(), label, name, "differing");
        Results.record(
                answers.stream().mapToInt(ids -> ids.length).average().orElse(0), data.name(), label, name, "results");
        return secondsEach;
    }

    /** Plain JTS throws on some real polygons. That counts as a different answer. */
    static long[] attempt(Function<Geometry, long[]> answering, Geometry query) {
        try {
            return answering.apply(query);
        } catch (org.locationtech.jts.geom.TopologyException e) {
            return new long[] {-1};
        }
    }

    /** Whether two kNN answers differ only in features that are as far away as each other. */
    private static boolean isTie(GpTree index, Geometry query, long[] expected, long[] actual) {
        java.util.DoubleSummaryStatistics distances = LongStream.concat(LongStream.of(expected), LongStream.of(actual))
                .filter(id -> Arrays.binarySearch(expected, id) < 0 || Arrays.binarySearch(actual, id) < 0)
                .mapToDouble(id -> Objects.requireNonNull(index.geometry(id)).distance(query))
                .summaryStatistics();
        return expected.length == actual.length && distances.getMax() - distances.getMin() < DISTANCE_TOLERANCE;
    }
}
