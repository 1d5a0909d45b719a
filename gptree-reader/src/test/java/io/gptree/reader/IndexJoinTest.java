package io.gptree.reader;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layer;
import io.gptree.reader.internal.join.JoinProbe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Geometry;

/** Joins of two indexes. */
class IndexJoinTest {
    private static final int ROUNDS = Integer.getInteger("gptree.rounds", 4);
    private static final Comparator<Pair> BY_IDS =
            Comparator.comparingLong(Pair::id).thenComparingLong(Pair::matchId);

    @TempDir
    Path folder;

    private Path write(String name, List<Geometry> features, int seg, int leafCapacity) throws IOException {
        return Fixtures.write(folder.resolve(name + ".gpt"), features, seg, leafCapacity);
    }

    private static List<Pair> bruteForce(List<Geometry> features, List<Geometry> rows) {
        List<Oracle> oracles = features.stream().map(Oracle::new).toList();
        List<Pair> pairs = new ArrayList<>();
        for (int id = 0; id < rows.size(); id++) {
            Oracle row = new Oracle(rows.get(id));
            for (int match = 0; match < oracles.size(); match++) {
                if (row.intersects(oracles.get(match))) {
                    pairs.add(new Pair(id, match));
                }
            }
        }
        return pairs;
    }

    @ParameterizedTest
    @EnumSource(RandomShapes.Style.class)
    void thePairsAreTheOracles(RandomShapes.Style style) throws IOException {
        boolean slowOracle = style == RandomShapes.Style.HUGE || style == RandomShapes.Style.TINY;
        for (int seed = 0; seed < (slowOracle ? 1 : ROUNDS); seed++) {
            RandomShapes shapes = new RandomShapes(seed, style);
            List<Geometry> features = shapes.list(20 + seed % 4 * 30);
            List<Geometry> rows = shapes.list(80);
            try (GpTree index = GpTree.open(write("a", features, 3 + seed % 2 * 17, 2 + seed % 3 * 9));
                    GpTree other = GpTree.open(write("b", rows, 20 - seed % 4 * 5, 4))) {
                assertEquals(
                        bruteForce(features, rows),
                        index.join(other, Relation.INTERSECTS).sorted(BY_IDS).toList(),
                        "seed " + seed);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Relation.class)
    void eachRelationGivesThePairsOfOneQueryARow(Relation relation) throws IOException {
        for (int seed = 0; seed < ROUNDS; seed++) {
            RandomShapes shapes = new RandomShapes(seed, RandomShapes.Style.INTEGERS);
            List<Geometry> rows = shapes.list(300);
            List<Geometry> features = new ArrayList<>(shapes.list(1 + seed % 4 * 100));
            features.addAll(rows.subList(0, 20));
            try (GpTree index = GpTree.open(write("a", features, 3, 2));
                    GpTree other = GpTree.open(write("b", rows, 20, 4))) {
                assertEquals(
                        index.join(other, row -> Query.range(row, relation))
                                .sorted(BY_IDS)
                                .toList(),
                        index.join(other, relation).sorted(BY_IDS).toList(),
                        "seed " + seed);
            }
        }
    }

    @Test
    void pointsOnBordersInLakesAndOnIslandsAreTold() throws IOException {
        Geometry lakeland = Fixtures.point(0, 0).buffer(30, 40).difference(Fixtures.box(-10, -10, 10, 10));
        List<Geometry> rows = List.of(lakeland, Fixtures.box(-2, -2, 2, 2), Fixtures.line(-40, 10, 40, 10));
        List<Geometry> points = Stream.of("0 0", "5 5", "10 10", "20 0", "30 0", "29 29", "-35 10")
                .map(xy -> Fixtures.wkt("POINT(" + xy + ")"))
                .toList();
        try (GpTree index = GpTree.open(write("a", points, 20, 2));
                GpTree other = GpTree.open(write("b", rows, 20, 4))) {
            assertEquals(
                    "0 2, 0 3, 0 4, 1 0, 2 2, 2 6",
                    index.join(other, Relation.INTERSECTS)
                            .sorted(BY_IDS)
                            .map(pair -> pair.id() + " " + pair.matchId())
                            .collect(Collectors.joining(", ")));
        }
    }

    /** Squares that each touch their eight neighbours, and then a long thin diagonal and a square over them all. */
    private static List<Geometry> town(int side) {
        List<Geometry> squares = new ArrayList<>();
        for (int n = 0; n < side * side; n++) {
            squares.add(Fixtures.box(n % side, n / side, n % side + 1, n / side + 1));
        }
        squares.add(Fixtures.line(-9, side + 0.25, side + 0.25, 2 * side).buffer(0.01, 1));
        squares.add(Fixtures.box(-1, -1, side + 1, side + 1));
        return squares;
    }

    @Test
    void theProbeSettlesSmallRowsAndLeavesACrowdedOne() throws IOException {
        try (IndexFile file = IndexFile.open(write("a", town(50), 20, 32))) {
            JoinProbe probe = new JoinProbe(Layer.of(file), file);
            assertEquals(
                    List.of(50 * 50 + 1L),
                    IntStream.range(0, file.parts.count())
                            .filter(ordinal -> !probe.probe(ordinal, JoinProbe.MAX_MATCHES))
                            .mapToObj(file.parts::id)
                            .toList());
        }
    }

    @Test
    void theOrderIsTheSameHoweverTheStreamIsRead() throws IOException {
        try (GpTree index = GpTree.open(write("a", town(40), 20, 32))) {
            List<Pair> inOneGo = index.join(index, Relation.INTERSECTS).toList();
            assertEquals(
                    inOneGo, index.join(index, Relation.INTERSECTS).parallel().toList());
            List<Pair> oneByOne = new ArrayList<>();
            for (Iterator<Pair> pairs = index.join(index, Relation.INTERSECTS).iterator(); pairs.hasNext(); ) {
                oneByOne.add(pairs.next());
            }
            assertEquals(inOneGo, oneByOne);
            List<Pair> mixed = new ArrayList<>();
            Spliterator<Pair> rest = index.join(index, Relation.INTERSECTS).spliterator();
            rest.tryAdvance(mixed::add);
            rest.forEachRemaining(mixed::add);
            assertEquals(inOneGo, mixed);
            assertEquals(
                    index.geometries().map(Map.Entry::getKey).toList(),
                    inOneGo.stream().map(Pair::id).distinct().toList());
        }
    }

    @Test
    void closingEitherSideStopsAJoin() throws IOException {
        Path file = write("a", town(40), 20, 32);
        for (int side = 0; side < 2; side++) {
            try (GpTree index = GpTree.open(file);
                    GpTree rows = GpTree.open(file)) {
                GpTree closing = side == 0 ? index : rows;
                assertThrows(
                        IllegalStateException.class,
                        () -> index.join(rows, Relation.INTERSECTS).forEach(pair -> closing.close()));
            }
        }
    }
}
