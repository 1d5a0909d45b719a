package io.gptree.reader;

import static io.gptree.reader.Fixtures.sorted;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Every query against brute force, over all geometry types, SEG values and kinds of coordinate. */
class QueryPropertyTest {
    private static final int ROUNDS = Integer.getInteger("gptree.rounds", 4);
    private static final int[] SEGS = {1, 20, 2, 5, 100, 3};

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(RandomShapes.Style.class)
    void queriesAgreeWithBruteForce(RandomShapes.Style style) throws IOException {
        // Exact decimals of such tiny numbers have hundreds of digits.
        boolean slowOracle = style == RandomShapes.Style.TINY;
        for (int seed = 0; seed < (slowOracle ? 1 : ROUNDS); seed++) {
            RandomShapes shapes = new RandomShapes(31L * seed + style.name().hashCode(), style);
            List<Geometry> features = shapes.list(slowOracle ? 10 : style == RandomShapes.Style.HUGE ? 40 : 250);
            Path file =
                    Fixtures.write(folder.resolve("f.gpt"), features, SEGS[seed % SEGS.length], seed % 3 == 1 ? 32 : 2);
            List<Oracle> oracles = features.stream().map(Oracle::new).toList();
            try (GpTree index = Fixtures.openInTinyChunks(file)) {
                index.verify();
                for (int id = 0; id < features.size(); id++) {
                    assertTrue(features.get(id).equalsExact(index.geometry(id)), "feature " + id);
                }
                for (Geometry query : shapes.list(Math.min(40, features.size() / 4))) {
                    checkIntersects(index, oracles, query);
                    checkDistances(index, oracles, query, 1 + seed * 7 % 20);
                }
                for (int i = 0; i < 150; i++) {
                    checkPoint(index, oracles, shapes.point(i * 37 % 64 - 32, i * 11 % 61 - 32));
                }
            }
        }
    }

    @Test
    void pointsAloneAgreeWithBruteForce() throws IOException {
        for (RandomShapes.Style style : List.of(RandomShapes.Style.INTEGERS, RandomShapes.Style.ARBITRARY)) {
            RandomShapes shapes = new RandomShapes(5, style);
            Random random = new Random(6);
            List<Geometry> features = Stream.<Geometry>generate(
                            () -> shapes.point(random.nextGaussian() * 12, random.nextGaussian() * 12))
                    .limit(3000)
                    .toList();
            List<Oracle> oracles = features.stream().map(Oracle::new).toList();
            try (GpTree index = Fixtures.index(folder, features)) {
                for (Geometry query : shapes.list(40)) {
                    checkIntersects(index, oracles, query);
                    checkDistances(index, oracles, query, 1 + random.nextInt(100));
                }
            }
        }
    }

    static void checkIntersects(GpTree index, List<Oracle> oracles, Geometry query) {
        long[] expected = matching(oracles, new Oracle(query)::intersects);
        assertArrayEquals(expected, sorted(index.intersecting(query)), query::toText);
        assertArrayEquals(expected, sorted(index.withinDistance(query, 0)), query::toText);
        Query range = Query.range(query, Relation.INTERSECTS);
        assertEquals(expected.length, index.count(range));
        assertEquals(expected.length, index.explain(range).results());
        LongStream.Builder called = LongStream.builder();
        assertTrue(index.forEach(range, id -> called.add(id) != null));
        assertArrayEquals(index.ids(range), called.build().toArray());
    }

    private static void checkPoint(GpTree index, List<Oracle> oracles, Point point) {
        long[] expected = matching(oracles, new Oracle(point)::intersects);
        assertArrayEquals(expected, sorted(index.intersecting(point)), point::toText);
        assertEquals(expected.length == 0 ? -1 : expected[0], index.idAt(point.getX(), point.getY(), -1));
    }

    /** The radii are true distances and the doubles just below them, where rounding would show. */
    static void checkDistances(GpTree index, List<Oracle> oracles, Geometry query, int k) {
        List<Neighbor> all = nearestByBruteForce(oracles, new Oracle(query), k + 30);
        assertEquals(all.subList(0, Math.min(k, all.size())), index.nearest(query, k), query::toText);
        for (int rank : new int[] {k - 1, k + 10, k + 29}) {
            double distance = all.get(Math.min(rank, all.size() - 1)).distance();
            for (double radius : new double[] {distance, Math.max(0, Math.nextDown(distance))}) {
                long[] expected = all.stream()
                        .filter(n -> n.distance() <= radius)
                        .mapToLong(Neighbor::id)
                        .sorted()
                        .toArray();
                assertArrayEquals(expected, sorted(index.withinDistance(query, radius)), () -> radius + " of " + query);
            }
        }
    }

    /** At least the first {@code count}, with all that tie with the last of them. */
    private static List<Neighbor> nearestByBruteForce(List<Oracle> oracles, Oracle query, int count) {
        List<Neighbor> found = new ArrayList<>();
        List<Integer> ids = IntStream.range(0, oracles.size())
                .boxed()
                .sorted(Comparator.comparingDouble(id -> oracles.get(id).roughDistance(query)))
                .toList();
        for (int id : ids) {
            if (found.size() >= count
                    && oracles.get(id).roughDistance(query)
                            > found.get(count - 1).distance()) {
                break;
            }
            found.add(new Neighbor(id, oracles.get(id).distance(query)));
            found.sort(Comparator.comparingDouble(Neighbor::distance).thenComparingLong(Neighbor::id));
        }
        return found;
    }

    private static long[] matching(List<Oracle> oracles, Predicate<Oracle> test) {
        return LongStream.range(0, oracles.size())
                .filter(id -> test.test(oracles.get((int) id)))
                .toArray();
    }
}
