package io.gptree.io.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class NumbersTest {
    @Test
    void aNumberIsReadAsTheJdkReadsIt() {
        Random random = new Random(4);
        for (int round = 0; round < 50_000; round++) {
            StringBuilder text = new StringBuilder(random.nextBoolean() ? "-" : "");
            random.ints(random.nextInt(19), 0, 24).forEach(i -> text.append("00112345678901234567..e-".charAt(i)));
            boolean isNumber = text.toString().matches("-?(\\d+\\.?\\d*|\\.\\d+)(e-?\\d{1,8})?");
            assertEquals(
                    isNumber ? Double.parseDouble(text.toString()) : Double.NaN,
                    Values.number("(" + text + "7", 1, text.length() + 1),
                    text.toString());
        }
    }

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
