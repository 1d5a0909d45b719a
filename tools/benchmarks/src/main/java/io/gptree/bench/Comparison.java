package io.gptree.bench;

import io.gptree.bench.data.DataSet;
import io.gptree.bench.data.Workload;
import io.gptree.bench.peers.Answering;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.locationtech.jts.geom.Geometry;

/** Holds a contender's answers to GP-Tree's, and records how many differ. */
final class Comparison {
    private static final double DISTANCE_TOLERANCE = 1e-9;
    static final int COMPARED = 300;
    private static final int MAX_TIE_CHECKS = 200;

    private Comparison() {}

    /** The answers are those to the workload's first queries. */
    static void record(DataSet data, String label, String name, Workload workload, List<long[]> answers)
            throws IOException {
        Answering reference = Subject.of(data.index(), workload).answering();
        int differing = 0;
        try (GpTree index = GpTree.open(data.index())) {
            for (int i = 0; i < answers.size(); i++) {
                Geometry query = workload.queries().get(i);
                long[] expected = reference.apply(query);
                long[] actual = answers.get(i);
                boolean tied = workload.kind() == Workload.Kind.NEAREST && differing < MAX_TIE_CHECKS;
                differing += areSame(expected, actual) || (tied && isTie(index, query, expected, actual)) ? 0 : 1;
            }
        }
        Results.record(answers.size(), data.name(), label, name, "compared");
        Results.record(differing, data.name(), label, name, "differing");
        Results.record(
                answers.stream().mapToInt(ids -> ids.length).average().orElse(0), data.name(), label, name, "results");
    }

    private static long[] sorted(long[] ids) {
        return LongStream.of(ids).sorted().toArray();
    }

    /** In any order. */
    static boolean areSame(long[] one, long[] other) {
        return Arrays.equals(sorted(one), sorted(other));
    }

    static LongStream inOneOnly(long[] one, long[] other) {
        long[] first = sorted(one);
        long[] second = sorted(other);
        return LongStream.concat(LongStream.of(first), LongStream.of(second))
                .filter(id -> Arrays.binarySearch(first, id) < 0 || Arrays.binarySearch(second, id) < 0);
    }

    /** Among the first queries. */
    static long differences(List<Geometry> queries, Answering one, Answering other) {
        return queries.stream()
                .limit(COMPARED)
                .filter(query -> !areSame(one.apply(query), other.apply(query)))
                .count();
    }

    /** Whether two kNN answers differ only in features that are as far away as each other. */
    private static boolean isTie(GpTree index, Geometry query, long[] expected, long[] actual) {
        DoubleSummaryStatistics distances = inOneOnly(expected, actual)
                .mapToDouble(id -> Objects.requireNonNull(index.geometry(id)).distance(query))
                .summaryStatistics();
        return expected.length == actual.length && distances.getMax() - distances.getMin() < DISTANCE_TOLERANCE;
    }
}
