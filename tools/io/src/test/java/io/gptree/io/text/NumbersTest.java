package io.gptree.io.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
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
}
