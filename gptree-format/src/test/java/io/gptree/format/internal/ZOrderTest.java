package io.gptree.format.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.gptree.format.internal.geometry.ZOrder;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ZOrderTest {
    @Test
    void keysCompareAsInterleavedBitsDo() {
        Random random = new Random(1);
        for (int i = 0; i < 100_000; i++) {
            int[] steps = random.ints(4, 0, i % 2 == 0 ? 16 : 1 << 15).toArray();
            int middle = i % 2 == 0 ? 8 : 1 << 14;
            // Dyadic points from the subnormals up, on both sides of both axes.
            int exponent = random.nextInt(-1074, 900);
            long[] keys = IntStream.of(steps)
                    .mapToLong(step -> ZOrder.key(Math.scalb((double) (step - middle), exponent)))
                    .toArray();
            int expected = Integer.compare(ZOrder.code(steps[0], steps[1]), ZOrder.code(steps[2], steps[3]));
            assertEquals(expected, Integer.signum(ZOrder.compare(keys[0], keys[1], keys[2], keys[3])));
        }
    }

    @Test
    void aCodeHoldsItsColumnAndRow() {
        assertEquals(0b10_01_11, ZOrder.code(0b011, 0b101));
        assertEquals(40_000, ZOrder.column(ZOrder.code(40_000, 65_535)));
        assertEquals(65_535, ZOrder.row(ZOrder.code(40_000, 65_535)));
    }
}
