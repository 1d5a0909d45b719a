package io.gptree.format.value;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoubleTextTest {

    /** As spec/format.md defines it. */
    private static BigDecimal byDefinition(double value) {
        return IntStream.rangeClosed(15, 17)
                .mapToObj(digits -> new BigDecimal(value).round(new MathContext(digits, RoundingMode.HALF_EVEN)))
                .filter(rounded -> Double.parseDouble(rounded.toString()) == value)
                .findFirst()
                .orElseThrow()
                .stripTrailingZeros();
    }

    @Test
    void everyDoubleHasTheDigitsOfTheDefinition() {
        Random random = new Random(1);
        Stream.of(
                        IntStream.range(-1074, 1024).mapToDouble(exponent -> Math.scalb(1.0, exponent)),
                        IntStream.range(-30, 30).mapToDouble(exponent -> Double.parseDouble("1e" + exponent)),
                        random.longs(2_000).mapToDouble(Double::longBitsToDouble),
                        random.doubles(20_000).map(size -> Math.scalb(-size, random.nextInt(-35, 65))),
                        random.longs(20_000)
                                .mapToDouble(
                                        digits -> (digits >> random.nextInt(8, 64)) / Math.pow(10, random.nextInt(20))))
                .flatMapToDouble(values -> values)
                .flatMap(value -> DoubleStream.of(Math.nextDown(value), value, Math.nextUp(value)))
                .filter(Double::isFinite)
                .forEach(value ->
                        assertEquals(byDefinition(value), new BigDecimal(DoubleText.of(value)).stripTrailingZeros()));
    }

    @ParameterizedTest
    @CsvSource({
        "0.0, 0",
        "-0.0, -0.0",
        "1200.0, 1200",
        "-10.05, -10.05",
        "0.000000001, 0.000000001",
        "9.9E-10, 9.9E-10",
        "10000000000000000.0, 10000000000000000",
        "1.0E17, 1.0E17",
        "-1.25E300, -1.25E300",
        "NaN, NaN",
        "-Infinity, -Infinity"
    })
    void onlyAnExtremeOneHasAnExponent(String text, String brief) {
        assertEquals(text, DoubleText.of(Double.parseDouble(text)));
        assertEquals(
                "x" + brief,
                DoubleText.appendBrief(new StringBuilder("x"), Double.parseDouble(text))
                        .toString());
    }
}
