package io.gptree.format.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.gptree.format.internal.geometry.Predicates;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PredicatesTest {
    @ParameterizedTest
    @ValueSource(doubles = {1, 0.1, 1e-160, 1e-310, 1e160, 1e305})
    void orientationIsExactNearALine(double scale) {
        Random random = new Random(1);
        Set<Integer> seen = new HashSet<>();
        for (int i = 0; i < 2000; i++) {
            double ax = random.nextInt(-9, 9) * scale;
            double ay = random.nextInt(-9, 9) * scale;
            double bx = random.nextInt(-9, 9) * scale;
            double by = random.nextInt(-9, 9) * scale;
            double t = random.nextInt(-4, 8) / 4.0;
            double px = ax + t * (bx - ax);
            double py = ay + t * (by - ay);
            py += random.nextInt(-1, 2) * Math.ulp(py);
            int expected = cross(ax, ay, bx, by)
                    .add(cross(bx, by, px, py))
                    .add(cross(px, py, ax, ay))
                    .signum();
            assertEquals(expected, Predicates.orientation(ax, ay, bx, by, px, py));
            seen.add(expected);
        }
        assertEquals(Set.of(-1, 0, 1), seen);
    }

    private static BigDecimal cross(double ax, double ay, double bx, double by) {
        return new BigDecimal(ax)
                .multiply(new BigDecimal(by))
                .subtract(new BigDecimal(ay).multiply(new BigDecimal(bx)));
    }
}
