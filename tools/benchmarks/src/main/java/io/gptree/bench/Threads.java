package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Contender;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jmh.runner.RunnerException;

/** Two threads against one. */
public final class Threads {
    private record Case(String workload, String data) {}

    private static final List<Case> CASES =
            List.of(new Case("range-small", Suite.ROADS), new Case("knn", Suite.ROADS), new Case("point", "countries"));
    private static final int MILLIS = 250;

    private Threads() {}

    static void measure() throws IOException {
        for (Case each : CASES) {
            Processes.run(Processes.java(Suite.TIMING_OPTIONS, Threads.class, each.workload, each.data));
        }
    }

    /** Arguments: the workload, and the data set. */
    public static void main(String[] args) throws IOException, RunnerException {
        DataSet data = new DataSet(args[1]);
        Workload workload = Workload.of(args[0], data);
        Function<Geometry, long[]> answering =
                Objects.requireNonNull(Contender.open("gptree", data).answering(workload));
        List<QueryBenchmark.Subject> sides = List.of(
                new QueryBenchmark.Subject(answering, workload.queries(), 1),
                new QueryBenchmark.Subject(answering, workload.queries(), 2));
        Results.record(Race.speedUps(sides, MILLIS)[1], "threads", args[0], args[1]);
    }

    static Table table(Results results) {
        Table table = new Table("Workload", "Data", "Two threads against one");
        CASES.forEach(each ->
                table.row(each.workload, each.data, Table.finely(results.get("threads", each.workload, each.data))));
        return table;
    }
}
