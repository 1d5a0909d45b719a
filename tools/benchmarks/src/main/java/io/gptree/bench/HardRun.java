package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.HardQueries;
import io.gptree.bench.data.WkbFile;
import io.gptree.bench.peers.Answering;
import io.gptree.bench.peers.HardJts;
import io.gptree.bench.peers.Question;
import io.gptree.reader.GpTree;
import io.gptree.reader.OpenMode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/** The hard cases of one data set, in a JVM of their own: compared with JTS and timed, or tried in a small heap. */
public final class HardRun {
    static final String SMALL_HEAP = "small-heap";

    private static final int ITERATIONS = 5;
    private static final long MILLIS = 400;
    private static final int SLOW_RUNS = 3;
    private static final int SMALL_HEAP_QUERIES = 20;
    private static final long SMALL_QUERY_BYTES = 100_000 * 16;

    /** Picks the cases whose keys start with this pattern. */
    private static final String ONLY = System.getProperty("gptree.only", "");

    private HardRun() {}

    static void measure() throws IOException {
        List<String> only = List.of("-Dgptree.only=" + ONLY);
        for (String data : picked().map(HardCase::data).distinct().toList()) {
            if (HardCase.OVERLAPPING.contains(data)) {
                Processes.run(Processes.java(List.of(), HardBuild.class, data));
            }
            Processes.run(Processes.java(Lists.concat(Suite.TIMING_OPTIONS, only), HardRun.class, data));
            Processes.run(Processes.java(Lists.concat(List.of("-Xmx32m"), only), HardRun.class, data, SMALL_HEAP));
        }
    }

    private static Stream<HardCase> picked() {
        return HardCase.all().stream().filter(hard -> hard.key().matches("hard/" + ONLY + ".*"));
    }

    /** Arguments: the data set, and then {@link #SMALL_HEAP} for that run. */
    public static void main(String[] args) throws IOException {
        DataSet data = new DataSet(args[0]);
        HardJts jts = args.length > 1 ? null : new HardJts(data.load());
        try (GpTree index = GpTree.open(data.index(), OpenMode.PRELOAD)) {
            for (HardCase hard :
                    picked().filter(each -> each.data().equals(data.name())).toList()) {
                Answering ours = new Question(hard.question()).answeredBy(index);
                Path queries = HardQueries.file(hard.queries(), data);
                if (jts != null) {
                    measure(hard, ours, jts, WkbFile.read(queries));
                } else if (new Results().get(hard.key(), "query-bytes") < SMALL_QUERY_BYTES) {
                    long results = resultsOf(ours, WkbFile.read(queries, SMALL_HEAP_QUERIES));
                    Results.record(results, hard.key(), "small-heap-results");
                }
            }
        }
    }

    private static void measure(HardCase hard, Answering ours, HardJts jts, List<Geometry> queries) throws IOException {
        Answering theirs = jts.answering(new Question(hard.question()));
        Results.record(16.0 * queries.get(0).getNumPoints(), hard.key(), "query-bytes");
        Results.record(
                resultsOf(ours, queries.stream().limit(SMALL_HEAP_QUERIES).toList()), hard.key(), "results");
        Results.record(micros(ours, queries), hard.key(), "us");
        compare(hard, ours, theirs, jts, queries);
        if (hard.raced()) {
            Results.record(micros(query -> QueryRun.attempt(theirs, query), queries), hard.key(), "jts-us");
        }
    }

    private static void compare(HardCase hard, Answering ours, Answering theirs, HardJts jts, List<Geometry> queries)
            throws IOException {
        long start = System.nanoTime();
        int compared = 0;
        int differing = 0;
        int undefined = 0;
        while (compared < queries.size() && System.nanoTime() - start < 1_000_000 * MILLIS) {
            Geometry query = queries.get(compared++);
            long[] expected = QueryRun.attempt(theirs, query);
            long[] found = ours.apply(query);
            if (!Comparison.areSame(expected, found)) {
                boolean defined =
                        Comparison.inOneOnly(expected, found).anyMatch(id -> id < 0 || jts.isDefined(query, id));
                differing += defined ? 1 : 0;
                undefined += defined ? 0 : 1;
            }
        }
        Results.record(compared, hard.key(), "compared");
        Results.record(differing, hard.key(), "differing");
        Results.record(undefined, hard.key(), "undefined");
    }

    private static long resultsOf(Answering answering, List<Geometry> queries) {
        return queries.stream()
                .mapToLong(query -> answering.apply(query).length)
                .sum();
    }

    /** A query that outlasts an iteration is timed without JMH, as the best of three runs. */
    private static double micros(Answering answering, List<Geometry> queries) throws IOException {
        double least = 1e6 * Processes.leastSeconds(SLOW_RUNS, () -> resultsOf(answering, queries.subList(0, 1)));
        return least > 1000 * MILLIS ? least : new Subject(answering, queries).micros(ITERATIONS, MILLIS);
    }
}
