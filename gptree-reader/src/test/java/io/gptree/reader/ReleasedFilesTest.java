package io.gptree.reader;

import io.gptree.writer.GpTreeWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;

/**
 * The property tests, on files that the writer of 0.1.0 (commit 141d9c3) wrote, whose trees are split by another rule.
 * They were made by {@link #main} on that release's jars, and never change.
 */
class ReleasedFilesTest {
    /** Argument: the folder to write to. */
    public static void main(String[] args) throws IOException {
        Random random = new Random(7);
        write(
                Path.of(args[0], "lattice.gpt"),
                Stream.generate(() -> new LatticeShape(random).geometry)
                        .limit(100)
                        .toList());
        write(Path.of(args[0], "random.gpt"), new RandomShapes(7, RandomShapes.Style.EIGHTHS).list(200));
    }

    private static void write(Path file, List<Geometry> features) throws IOException {
        try (GpTreeWriter writer =
                GpTreeWriter.create(file, WriterOptions.defaults().withSeg(3))) {
            IntStream.range(0, features.size()).forEach(id -> writer.add(id, features.get(id)));
            writer.commit();
        }
    }

    private static GpTree open(String name) throws IOException {
        return GpTree.open(
                Fixtures.ROOT.resolve("gptree-reader/src/test/resources/0.1.0").resolve(name), OpenMode.VERIFY);
    }

    private static List<Geometry> features(GpTree index) {
        return LongStream.range(0, index.size()).mapToObj(index::geometry).toList();
    }

    @Test
    void relationsFollowTheirDefinitions() throws IOException {
        try (GpTree index = open("lattice.gpt")) {
            RelationTest.assertRelations(
                    index, features(index).stream().map(LatticeShape::new).toList(), UnaryOperator.identity());
        }
    }

    @Test
    void queriesAgreeWithBruteForce() throws IOException {
        try (GpTree index = open("random.gpt")) {
            List<Geometry> queries = new RandomShapes(8, RandomShapes.Style.EIGHTHS).list(40);
            List<Oracle> oracles = features(index).stream().map(Oracle::new).toList();
            for (Geometry query : queries) {
                QueryPropertyTest.checkIntersects(index, oracles, query);
                QueryPropertyTest.checkDistances(index, oracles, query, 5);
            }
            RelationTest.assertAgreesWithJts(
                    index,
                    features(index),
                    Stream.concat(queries.stream(), features(index).stream())
                            .filter(RelationTest::isPlain)
                            .toList());
        }
    }
}
