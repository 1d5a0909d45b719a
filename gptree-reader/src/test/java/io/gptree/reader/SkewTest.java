package io.gptree.reader;

import static io.gptree.reader.Fixtures.assertIds;
import static io.gptree.reader.Fixtures.box;
import static io.gptree.reader.Fixtures.point;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.GpTreeWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;

/** Data that makes naive trees deep or large. */
class SkewTest {
    @TempDir
    Path folder;

    @Test
    @Tag("long")
    void nestedPolygonsOverManyPointsStayNearTheSumOfBoth() throws IOException {
        Random random = new Random(2);
        List<Geometry> points = Stream.<Geometry>generate(
                        () -> point(random.nextDouble(-1000, 1000), random.nextDouble(-1000, 1000)))
                .limit(1_000_000)
                .toList();
        List<Geometry> nested =
                IntStream.rangeClosed(1, 1000).mapToObj(r -> box(-r, -r, r, r)).toList();
        long apart = size(points) + size(nested);
        long together = size(Stream.concat(nested.stream(), points.stream()).toList());
        assertTrue(together < 1.5 * apart, together + " bytes together, " + apart + " apart");
        try (GpTree index = GpTree.open(folder.resolve("f.gpt"))) {
            for (int i = 0; i < 50; i++) {
                Point probe = (Point) points.get(i);
                long innermost = (long) Math.ceil(Math.max(Math.abs(probe.getX()), Math.abs(probe.getY()))) - 1;
                assertIds(
                        index.intersecting(probe),
                        LongStream.concat(LongStream.range(innermost, 1000), LongStream.of(1000 + i))
                                .toArray());
            }
        }
    }

    private long size(List<Geometry> features) throws IOException {
        Path file = folder.resolve("f.gpt");
        try (GpTreeWriter writer = GpTreeWriter.create(file)) {
            for (int id = 0; id < features.size(); id++) {
                writer.add(id, features.get(id));
            }
            return writer.commit().bytes();
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e15, -1e300})
    void aFarOutlierCostsATownNoWork(double far) throws IOException {
        Random random = new Random(3);
        List<Geometry> town = new ArrayList<>();
        for (int i = 0; i < 20_000; i++) {
            town.add(point(13.4 + random.nextGaussian() / 100, 52.5 + random.nextGaussian() / 100));
        }
        Query query = Query.range(box(13.399, 52.499, 13.401, 52.501), Relation.INTERSECTS);
        try (GpTree without = Fixtures.index(folder, town)) {
            town.add(point(far, far));
            try (GpTree with = Fixtures.index(folder, town)) {
                assertArrayEquals(without.ids(query), with.ids(query));
                assertEquals(
                        without.explain(query).falseHits(), with.explain(query).falseHits());
                assertTrue(with.explain(query).nodesVisited()
                        <= without.explain(query).nodesVisited() + 4);
                assertEquals(20_000, with.idAt(far, far, -1));
            }
        }
    }

    @Test
    void theDeepestTreeFitsTheStack() throws IOException {
        List<Geometry> features = IntStream.range(-1070, 990)
                .mapToObj(exponent -> (Geometry) point(Math.scalb(1.0, exponent), Math.scalb(1.0, exponent)))
                .toList();
        try (GpTree index = Fixtures.index(folder, features)) {
            assertEquals(1071, index.intersecting(box(Double.MIN_VALUE, Double.MIN_VALUE, 1, 1)).length);
            assertEquals(0, index.nearest(point(0, 0), 1).get(0).id());
        }
    }

    @Test
    void idsMayBeAnyLong() throws IOException {
        List<Integer> order = new ArrayList<>(IntStream.range(0, 5000).boxed().toList());
        Collections.shuffle(order, new Random(4));
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("f.gpt"))) {
            order.forEach(i -> writer.add(5_000_000_000L + i, point(i, 0)));
            writer.add(Long.MIN_VALUE, point(0, 1));
            writer.add(Long.MAX_VALUE, point(0, 2));
            writer.add(-1, Fixtures.wkt("MULTIPOINT(0 3,1 3)"));
            writer.commit();
        }
        try (GpTree index = GpTree.open(folder.resolve("f.gpt"), OpenMode.VERIFY)) {
            assertIds(index.intersecting(point(17, 0)), 5_000_000_017L);
            assertEquals(point(17, 0), index.geometry(5_000_000_017L));
            assertIds(index.intersecting(box(0, 1, 9, 9)), Long.MIN_VALUE, -1, Long.MAX_VALUE);
            assertEquals(Long.MAX_VALUE, index.idAt(0, 2, 7));
        }
    }
}
