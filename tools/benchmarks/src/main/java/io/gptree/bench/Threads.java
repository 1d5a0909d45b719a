package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import java.io.IOException;
import java.util.List;

/** Two threads against one. */
public final class Threads {
    private record Case(String workload, String data) {}

    private static final List<Case> CASES =
            List.of(new Case("range-small", Suite.ROADS), new Case("knn", Suite.ROADS), new Case("point", "countries"));
    private static final int MILLIS = 250;

    private Threads() {}

    static void measure() throws IOException {
        for (Case each : CASES) {
            Processes.runTiming(Threads.class, each.workload, each.data);
        }
    }

    /** Arguments: the workload, and the data set. */
    public static void main(String[] args) throws IOException {
        DataSet data = new DataSet(args[1]);
        Subject one = Subject.of(data.index(), Workload.of(args[0], data));
        Subject two = new Subject(one.answering(), one.queries(), 2);
        Results.record(Race.speedUps(List.of(one, two), MILLIS)[1], "threads", args[0], args[1]);
    }

    static Table table(Results results) {
        Table table = new Table("Workload", "Data", "Two threads against one");
        CASES.forEach(each ->
                table.row(each.workload, each.data, Table.finely(results.get("threads", each.workload, each.data))));
        return table;
    }
}
