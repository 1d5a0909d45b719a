package io.gptree.reader;

import static io.gptree.reader.Fixtures.point;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Geometry;

class DeadlineTest {
    @TempDir
    Path folder;

    private static List<Query> queries(Geometry geometry) {
        List<Query> queries = new ArrayList<>(List.of(
                Query.nearest(geometry, 200), Query.nearestInMetres(geometry, 9), Query.withinDistance(geometry, 9)));
        Stream.of(Relation.values()).forEach(relation -> queries.add(Query.range(geometry, relation)));
        return queries;
    }

    private static boolean isOnEarth(Geometry shape) {
        return Fixtures.box(-90, -90, 90, 90).covers(shape.getEnvelope());
    }

    /** Wherever a query is cut off, the next one on the same buffers is right. */
    @Test
    void aQueryThatIsCutOffLeavesTheIndexSound() throws IOException {
        RandomShapes shapes = new RandomShapes(1, RandomShapes.Style.INTEGERS);
        Random random = new Random(1);
        try (GpTree index = Fixtures.index(
                folder,
                shapes.list(1500).stream().filter(DeadlineTest::isOnEarth).toList())) {
            for (Query query : shapes.list(25).stream()
                    .filter(DeadlineTest::isOnEarth)
                    .flatMap(shape -> queries(shape).stream())
                    .toList()) {
                long[] expected = index.ids(query);
                assertThrows(QueryTimeoutException.class, () -> index.ids(query.timeout(Duration.ZERO)));
                try {
                    assertArrayEquals(
                            expected, index.ids(query.timeout(Duration.ofNanos(1L << random.nextInt(11, 19)))));
                } catch (QueryTimeoutException e) {
                    assertTrue(e.getMessage().contains("timeout"));
                }
                assertArrayEquals(expected, index.ids(query.timeout(Duration.ofDays(999_999))));
            }
        }
    }

    @Test
    void noCallOfTheUsersFollowsOneThatOutlastedTheTimeout() throws IOException {
        try (GpTree index = Fixtures.index(folder, new RandomShapes(1, RandomShapes.Style.INTEGERS).list(300))) {
            for (Query query : queries(point(0, 0).buffer(30)).subList(0, 5)) {
                AtomicLong calls = new AtomicLong();
                LongPredicate slow = id -> {
                    for (long start = System.nanoTime(); System.nanoTime() - start < 20_000_000; ) {
                        LockSupport.parkNanos(1_000_000);
                    }
                    return calls.incrementAndGet() > 0;
                };
                assertThrows(
                        QueryTimeoutException.class,
                        () -> index.count(query.where(slow).timeout(Duration.ofMillis(20))));
                assertThrows(
                        QueryTimeoutException.class, () -> index.forEach(query.timeout(Duration.ofMillis(20)), slow));
                assertTrue(calls.get() <= 2);
            }
        }
        assertThrows(
                IllegalArgumentException.class,
                () -> Query.nearest(point(0, 0), 1).timeout(Duration.ofMillis(-1)));
    }
}
