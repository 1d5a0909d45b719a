package io.gptree.reader;

import static io.gptree.reader.Fixtures.assertIds;
import static io.gptree.reader.Fixtures.point;
import static io.gptree.reader.Fixtures.sorted;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.writer.PatchSummary;
import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.patch.PatchBuilder;
import io.gptree.writer.internal.workspace.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;

/** Random sequences of patches. Each is held to brute force, and in all else to a fresh build of the same features. */
class PatchPropertyTest {
    private static final int ROUNDS = Integer.getInteger("gptree.rounds", 4);
    private static final WriterOptions OPTIONS =
            WriterOptions.defaults().withThreads(1).withIndexedFields("a");

    @TempDir
    Path folder;

    private record Feature(Geometry geometry, Map<String, Object> properties) {}

    private final NavigableMap<Long, Feature> features = new TreeMap<>();
    private Random random;
    private RandomShapes shapes;
    private RandomFilters filters;
    private boolean onlyPoints;

    @ParameterizedTest
    @CsvSource({"INTEGERS, false", "EIGHTHS, false", "ARBITRARY, false", "INTEGERS, true"})
    void aPatchedIndexAnswersAsAFreshOne(RandomShapes.Style style, boolean ofPoints) throws IOException {
        for (int seed = 0; seed < Math.max(1, ROUNDS / 2); seed++) {
            random = new Random(seed);
            shapes = new RandomShapes(seed, style);
            filters = new RandomFilters(seed);
            onlyPoints = ofPoints;
            features.clear();
            LongStream.range(0, ofPoints ? 600 : 150).forEach(id -> features.put(3 * id, feature(false)));
            Path live = build("base.gpt", seed % 2 == 1);
            for (int step = 0; step < 4; step++) {
                change(live, step);
                live = folder.resolve("live.gpt");
                try (GpTree patched = Fixtures.openInTinyChunks(live);
                        GpTree fresh = GpTree.open(build("fresh.gpt", false))) {
                    patched.verify();
                    compareFeatures(fresh, patched);
                    for (Geometry query : shapes.list(6)) {
                        compareWithBruteForce(patched, query);
                        compareQueries(fresh, patched, query);
                    }
                    comparePoints(fresh, patched);
                    compareJoins(fresh, patched);
                }
            }
        }
    }

    private Feature feature(boolean isChange) {
        Geometry geometry = onlyPoints
                ? shapes.point(random.nextInt(-30, 30), random.nextInt(-30, 30))
                : shapes.list(1).get(0);
        Map<String, Object> properties = filters.properties();
        if (isChange) {
            properties.put("late", (long) random.nextInt(3));
        }
        return new Feature(
                random.nextInt(20) == 0
                        ? null
                        : isChange && random.nextInt(9) == 0 ? point(random.nextInt(-89, 89), 70) : geometry,
                properties);
    }

    private Path build(String name, boolean compact) throws IOException {
        try (IndexBuilder builder = new IndexBuilder(
                folder.resolve(name), new Settings(OPTIONS.withCompact(compact), 4, 12), new Fixtures.UnsyncedDisk())) {
            features.forEach((id, feature) -> builder.add(id, feature.geometry, feature.properties));
            builder.commit();
        }
        return folder.resolve(name);
    }

    /** Every other step also clears all that starts in a large box, which leaves dead nodes and a smaller extent. */
    private void change(Path from, int step) throws IOException {
        Envelope cleared =
                step % 2 == 0 ? new Envelope() : new Envelope(-99, random.nextInt(-10, 5), -99, step == 1 ? 99 : 0);
        Set<Long> deleted = features.keySet().stream()
                .filter(id -> random.nextInt(12) == 0
                        || (features.get(id).geometry != null
                                && features.get(id)
                                        .geometry
                                        .getEnvelopeInternal()
                                        .intersects(cleared)))
                .collect(Collectors.toSet());
        try (PatchBuilder patch = Fixtures.patch(from, folder.resolve("live.gpt"))) {
            deleted.forEach(patch::delete);
            patch.delete(-77);
            features.keySet().removeAll(deleted);
            for (long id : random.longs(40, -20, 500)
                    .distinct()
                    .filter(id -> !deleted.contains(id))
                    .toArray()) {
                features.put(id, feature(true));
                patch.add(id, null, features.get(id).geometry, features.get(id).properties);
            }
            PatchSummary summary = patch.commit();
            assertEquals(
                    List.of((long) features.size(), (long) deleted.size(), 1L),
                    List.of(summary.features(), summary.deleted(), summary.unknown()));
        }
    }

    private static List<Long> allIds(GpTree index, Filter filter) {
        List<Long> ids = new ArrayList<>();
        index.forEachId(filter, ids::add);
        return ids;
    }

    private void compareFeatures(GpTree fresh, GpTree patched) {
        assertEquals(features.size(), patched.size());
        assertEquals(fresh.extent(), patched.extent());
        assertEquals(Set.copyOf(fresh.fields()), Set.copyOf(patched.fields()));
        assertEquals(
                List.copyOf(features.keySet()),
                allIds(patched, Filter.isNull("late").or(Filter.atLeast("late", 0))));
        assertEquals(allIds(fresh, Filter.equal("late", 1)), allIds(patched, Filter.equal("late", 1)));
        for (long first : new long[] {Long.MIN_VALUE, -3, 0, 57, 200, Long.MAX_VALUE}) {
            List<Long> rest = new ArrayList<>();
            patched.forEachIdFrom(first, null, Duration.ofMinutes(1), rest::add);
            assertEquals(features.keySet().stream().filter(id -> id >= first).toList(), rest);
        }
        assertEquals(
                fresh.geometries().map(Map.Entry::getKey).sorted().toList(),
                patched.geometries().map(Map.Entry::getKey).sorted().toList());
        for (long id = -20; id < 500; id++) {
            assertEquals(features.containsKey(id), patched.hasId(id));
            assertEquals(
                    features.containsKey(id), patched.idOf(Long.toString(id)).isPresent());
        }
        features.forEach((id, feature) -> {
            assertEquals(feature.geometry, patched.geometry(id));
            assertEquals(feature.properties.keySet(), patched.properties(id).keySet());
            patched.fields()
                    .forEach(field ->
                            assertTrue(Objects.deepEquals(feature.properties.get(field), patched.property(id, field))));
        });
    }

    private void compareWithBruteForce(GpTree patched, Geometry query) {
        Oracle asked = new Oracle(query);
        RandomFilters.Case filter = filters.next(1);
        List<Neighbor> all = features.keySet().stream()
                .filter(id -> !asked.isEmpty() && !new Oracle(features.get(id).geometry).isEmpty())
                .map(id -> new Neighbor(id, new Oracle(features.get(id).geometry).distance(asked)))
                .sorted(Comparator.comparingDouble(Neighbor::distance))
                .toList();
        List<Neighbor> passing = all.stream()
                .filter(near -> filter.passes(features.get(near.id()).properties))
                .toList();
        assertEquals(all.stream().limit(70).toList(), patched.nearest(query, 70));
        assertEquals(
                passing.stream().limit(5).toList(),
                patched.neighbors(Query.nearest(query, 5).where(Filter.parse(filter.text()))),
                filter.text());
        assertIds(
                patched.intersecting(query),
                all.stream()
                        .filter(near -> near.distance() == 0)
                        .mapToLong(Neighbor::id)
                        .sorted()
                        .toArray());
        assertIds(
                patched.withinDistance(query, 6),
                all.stream()
                        .filter(near -> near.distance() <= 6)
                        .mapToLong(Neighbor::id)
                        .sorted()
                        .toArray());
    }

    private void compareQueries(GpTree fresh, GpTree patched, Geometry shape) {
        List<Query> queries = new ArrayList<>(List.of(
                Query.nearest(shape, 1 + random.nextInt(9)),
                Query.nearest(shape, 4).toEdges(),
                Query.nearest(shape, 30).maxDistance(5),
                Query.withinDistance(shape, 3),
                Query.range(shape.getEnvelope(), Relation.INTERSECTS)));
        Stream.of(Relation.values()).forEach(relation -> queries.add(Query.range(shape, relation)));
        Envelope box = shape.getEnvelopeInternal();
        assertEquals(fresh.isLonLat(), patched.isLonLat());
        if (fresh.isLonLat() && Math.max(-box.getMinY(), box.getMaxY()) <= 90) {
            queries.addAll(List.of(Query.nearestInMetres(shape, 5), Query.withinMetres(shape, 4e5)));
        }
        for (Query plain : queries) {
            for (Query query : List.of(
                    plain,
                    plain.where(Filter.parse(filters.next(1).text())
                            .or(Filter.isNull("late").negate())),
                    plain.where(id -> id % 2 == 0))) {
                assertArrayEquals(sorted(fresh.ids(query)), sorted(patched.ids(query)), shape::toText);
                assertEquals(fresh.count(query), patched.explain(query).results());
                assertEquals(fresh.count(query), patched.count(query));
                assertEquals(fresh.neighbors(query), patched.neighbors(query), shape::toText);
                assertEquals(fresh.count(query) == 0, patched.forEach(query, id -> false));
            }
        }
        Query snapping = Query.nearest(shapes.point(random.nextDouble(-30, 30), random.nextDouble(-30, 30)), 6);
        assertEquals(
                fresh.neighbors(snapping),
                patched.snap(snapping).stream()
                        .map(snap -> new Neighbor(snap.id(), snap.distance()))
                        .toList());
        patched.snap(snapping)
                .forEach(snap -> assertEquals(
                        0,
                        new Oracle(features.get(snap.id()).geometry).distance(new Oracle(point(snap.x(), snap.y()))),
                        1e-9));
    }

    private void comparePoints(GpTree fresh, GpTree patched) {
        double[] xs = random.ints(200, -32, 32).asDoubleStream().toArray();
        double[] ys = random.ints(200, -32, 32).asDoubleStream().toArray();
        Filter filter = Filter.parse(filters.next(1).text());
        assertArrayEquals(fresh.idsAt(xs, ys, -99), patched.idsAt(xs, ys, -99));
        assertArrayEquals(fresh.idsAt(xs, ys, filter, -99), patched.idsAt(xs, ys, filter, -99));
        long[][] ids = new long[2][600];
        double[][] distances = new double[2][600];
        assertEquals(fresh.nearest(xs, ys, 3, ids[0], distances[0]), patched.nearest(xs, ys, 3, ids[1], distances[1]));
        assertArrayEquals(ids[0], ids[1]);
        assertArrayEquals(distances[0], distances[1]);
    }

    private static void compareJoins(GpTree fresh, GpTree patched) {
        Comparator<Pair> order = Comparator.comparingLong(Pair::id).thenComparingLong(Pair::matchId);
        for (Relation relation : List.of(Relation.INTERSECTS, Relation.COVERS)) {
            List<Pair> expected = fresh.join(fresh, relation).sorted(order).toList();
            assertEquals(
                    expected,
                    patched.join(patched, relation).parallel().sorted(order).toList());
            assertEquals(expected, fresh.join(patched, relation).sorted(order).toList());
        }
    }
}
