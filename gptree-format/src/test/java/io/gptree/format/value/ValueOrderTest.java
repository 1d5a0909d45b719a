package io.gptree.format.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ValueOrderTest {
    @Test
    void integersAndDoublesCompareExactly() {
        List<Object> ascending = List.of(
                Double.NEGATIVE_INFINITY,
                Long.MIN_VALUE,
                -0.5,
                0L,
                0x1p53,
                (1L << 53) + 1,
                0x1p53 + 2,
                Long.MAX_VALUE,
                0x1p63,
                Double.NaN,
                "0");
        for (int one = 0; one < ascending.size(); one++) {
            for (int other = 0; other < ascending.size(); other++) {
                assertEquals(
                        Integer.compare(one, other),
                        Integer.signum(ValueOrder.compare(ascending.get(one), ascending.get(other))),
                        ascending.get(one) + " and " + ascending.get(other));
            }
        }
        assertEquals(0, ValueOrder.compare(3L, 3.0));
    }

    @Test
    void textsCompareAsTheirUtf8Does() {
        Random random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            String one = text(random);
            String other = text(random);
            assertEquals(
                    Integer.signum(Arrays.compareUnsigned(one.getBytes(UTF_8), other.getBytes(UTF_8))),
                    Integer.signum(ValueOrder.compare(one, other)),
                    one + " and " + other);
        }
    }

    private static String text(Random random) {
        int[] alphabet = {'a', 0xE9, 0xFF21, 0x1F600, 0x1F601, 0x20000};
        return random.ints(random.nextInt(4), 0, alphabet.length)
                .mapToObj(letter -> Character.toString(alphabet[letter]))
                .collect(Collectors.joining());
    }
}
