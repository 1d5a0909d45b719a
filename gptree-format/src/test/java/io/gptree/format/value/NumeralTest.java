package io.gptree.format.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumeralTest {

    private static Numeral of(String text) {
        Numeral numeral = new Numeral();
        assertTrue(numeral.parse(text), text);
        return numeral;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,200.5             |                     | 1200.5              |
            1.200               | 1.2                 | 1.2                 | 1200
            1 200,5             |                     |                     | 1200.5
            12,34,567           |                     | 1234567             |
            0,200               |                     |                     | 0.2
            1,20                |                     |                     | 1.2
            .5e+1               | 5.0                 | 5.0                 |
            9223372036854775807 | 9223372036854775807 | 9223372036854775807 | 9223372036854775807
            1e                  |                     |                     |
            -                   |                     |                     |
            """)
    void theMarksSettleWhatATextMeans(String text, String plain, String point, String comma) {
        Numeral numeral = new Numeral();
        assertEquals(
                Arrays.asList(plain, point, comma),
                Stream.of(Numeral.Marks.values())
                        .map(marks -> numeral.parse(text, 0, text.length(), marks)
                                ? numeral.appendTo(new StringBuilder()).toString()
                                : null)
                        .toList());
    }

    @Test
    void integersAndDoublesCompareExactly() {
        Random random = new Random(2);
        for (int round = 0; round < 20_000; round++) {
            long integer = random.nextLong() >> random.nextInt(16);
            String real = (integer + random.nextInt(-3, 4)) + "." + random.nextInt(10);
            assertEquals(
                    BigDecimal.valueOf(integer).compareTo(new BigDecimal(Double.parseDouble(real))),
                    of(Long.toString(integer)).compareWith(of(real)),
                    integer + " and " + real);
            assertEquals(Double.parseDouble(real), of(real).exact());
        }
    }

    @ParameterizedTest
    @CsvSource({"007, true", "-07.5, true", "0.5, false", "12345678901234567890, true", "1e400, true", "70, false"})
    void aCodeHasALeadingZeroOrTooManyDigits(String text, boolean isCode) {
        assertEquals(isCode, of(text).looksLikeCode());
    }
}
