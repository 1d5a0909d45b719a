package io.gptree.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Times subjects against each other. They take turns, so that the machine's changes of pace fall on all alike. */
final class Race {
    private static final int WARMING_ROUNDS = 9;
    private static final int ROUNDS = 7;
    private static final int MILLIS = 100;

    /** Does a side's work once, and returns its time. */
    interface Turn {
        double take() throws IOException;
    }

    private Race() {}

    /** Returns the best time of each. */
    static double[] least(int rounds, Turn... sides) throws IOException {
        double[] least = new double[sides.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int round = 0; round < rounds; round++) {
            for (int side = 0; side < sides.length; side++) {
                least[side] = Math.min(least[side], sides[side].take());
            }
        }
        return least;
    }

    /** Returns the second's time over the first's. */
    static double cost(Subject first, Subject second) throws IOException {
        return 1 / speedUps(List.of(first, second), MILLIS)[1];
    }

    /** Returns the speed of each over the first's. */
    static double[] speedUps(List<Subject> sides, int millis) throws IOException {
        return medians(sides, millis, (rate, first) -> rate / first);
    }

    /** Returns the time of each for one query. */
    static double[] micros(List<Subject> sides) throws IOException {
        return medians(sides, MILLIS, (rate, first) -> 1 / rate);
    }

    private static double[] medians(List<Subject> sides, int millis, DoubleBinaryOperator figure) throws IOException {
        double[][] figures = new double[sides.size()][ROUNDS];
        List<Subject> copies = sides.stream()
                .map(side -> new Subject(side.answering(), new ArrayList<>(side.queries()), side.threads()))
                .toList();
        System.gc();
        for (int round = -WARMING_ROUNDS; round < ROUNDS; round++) {
            double[] rates = new double[sides.size()];
            for (int side = 0; side < sides.size(); side++) {
                rates[side] = copies.get(side).perMicrosecond(1, millis).getMean();
                figures[side][Math.max(0, round)] = figure.applyAsDouble(rates[side], rates[0]);
            }
            copies.forEach(
                    side -> Collections.rotate(side.queries(), side.queries().size() / ROUNDS));
        }
        return Stream.of(figures).mapToDouble(Race::median).toArray();
    }

    static double median(double[] values) {
        return DoubleStream.of(values).sorted().toArray()[values.length / 2];
    }
}
