package io.gptree.io.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class NumbersTest {
    @Test
    void aCoordinateIsAppendedInItsShortestSpelling() {
        Random random = new Random(1);
        DoubleStream.concat(
                        DoubleStream.of(0, -0.0, 1e-7, -1e-7, 1e7, 9_999_999.9999999, 100, -10.05, Double.NaN, 1e300),
                        DoubleStream.generate(() -> (random.nextLong() >> random.nextInt(10, 64))
                                        / Math.pow(10, random.nextInt(10)))
                                .limit(100_000))
                .forEach(value -> assertEquals(
                        "0" + Numbers.brief(value),
                        Numbers.appendBrief(new StringBuilder("0"), value).toString()));
    }
}
