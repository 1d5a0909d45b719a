package io.gptree.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.openjdk.jmh.runner.RunnerException;

/** Times subjects against each other. They take turns, so that the machine's changes of pace fall on all alike. */
final class Race {
    private static final int WARMING_ROUNDS = 9;
    private static final int ROUNDS = 7;
    private static final int MILLIS = 100;

    private Race() {}

    /** Returns the speed of each over the first's. */
    static double[] speedUps(List<QueryBenchmark.Subject> sides) throws RunnerException {
        return speedUps(sides, MILLIS);
    }

    static double[] speedUps(List<QueryBenchmark.Subject> sides, int millis) throws RunnerException {
        return medians(sides, millis, (rate, first) -> rate / first);
    }

    /** Returns the time of each for one query. */
    static double[] micros(List<QueryBenchmark.Subject> sides) throws RunnerException {
        return medians(sides, MILLIS, (rate, first) -> 1 / rate);
    }

    private static double[] medians(List<QueryBenchmark.Subject> sides, int millis, DoubleBinaryOperator figure)
            throws RunnerException {
        double[][] figures = new double[sides.size()][ROUNDS];
        List<List<Geometry>> queries = sides.stream()
                .<List<Geometry>>map(side -> new ArrayList<>(side.queries()))
                .toList();
        System.gc();
        for (int round = -WARMING_ROUNDS; round < ROUNDS; round++) {
            double[] rates = new double[sides.size()];
            for (int side = 0; side < sides.size(); side++) {
                rates[side] = new QueryBenchmark.Subject(
                                sides.get(side).answering(),
                                queries.get(side),
                                sides.get(side).threads())
                        .perMicrosecond(1, millis)
                        .getMean();
                figures[side][Math.max(0, round)] = figure.applyAsDouble(rates[side], rates[0]);
            }
            queries.forEach(own -> Collections.rotate(own, own.size() / ROUNDS));
        }
        return Stream.of(figures).mapToDouble(Race::median).toArray();
    }

    static double median(double[] values) {
        return DoubleStream.of(values).sorted().toArray()[values.length / 2];
    }
}
