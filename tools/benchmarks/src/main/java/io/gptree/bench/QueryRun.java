package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.bench.peers.Contender;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Geometry;

/**
 * One contender on one data set, in a JVM of its own: compares its answers with GP-Tree's, then times each workload
 * with JMH. The workloads share the JVM, because some indexes take a minute to build.
 */
public record QueryRun(DataSet data, String name, Contender contender, int iterations, long millis) {
    /** Arguments: data set, contender, iterations, milliseconds each, workloads. */
    public static void main(String[] args) throws IOException {
        DataSet data = new DataSet(args[0]);
        Contender contender = Contender.open(args[1], data);
        QueryRun run = new QueryRun(data, args[1], contender, Integer.parseInt(args[2]), Long.parseLong(args[3]));
        for (String workload : List.of(args).subList(4, args.length)) {
            run.measure(workload);
        }
    }

    private void measure(String label) throws IOException {
        Workload workload = Workload.of(label, data);
        Answering answering = contender.answering(workload);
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
        var statistics = new Subject(answering, workload.queries()).perMicrosecond(iterations, millis);
        Results.record(1 / statistics.getMean(), data.name(), label, name, "us");
        Results.record(statistics.getStandardDeviation() / statistics.getMean(), data.name(), label, name, "spread");
    }

    /** Compares as many queries as the time allows, and returns the seconds that each took. */
    private double compare(String label, Workload workload, Answering answering) throws IOException {
        List<long[]> answers = new ArrayList<>();
        long start = System.nanoTime();
        for (Geometry query : workload.queries()) {
            answers.add(attempt(answering, query));
            if (System.nanoTime() - start > millis * iterations * 500_000) {
                break;
            }
        }
        double secondsEach = (System.nanoTime() - start) / 1e9 / answers.size();
        Comparison.record(data, label, name, workload, answers);
        return secondsEach;
    }

    /** Plain JTS throws on some real polygons. That counts as a different answer. */
    static long[] attempt(Answering answering, Geometry query) {
        try {
            return answering.apply(query);
        } catch (org.locationtech.jts.geom.TopologyException e) {
            return new long[] {-1};
        }
    }
}
