package io.gptree.bench;

import io.gptree.bench.data.Cache;
import io.gptree.bench.data.DataSet;
import io.gptree.bench.peers.Answering;
import io.gptree.bench.peers.Nearest;
import io.gptree.io.FeatureSource;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.QueryTimeoutException;
import io.gptree.reader.Relation;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.linearref.LengthIndexedLine;

/** Cases that tempt a search into work out of all proportion, each beside its easy twin, and with its answers checked by brute force. */
public final class Cliffs {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final int CHECKED = 20;
    private static final int ROUNDS = 5;
    private static final Duration TIMEOUT = Duration.ofMillis(50);

    private enum Case {
        FILTERS("40 filters of 600 values in turn, on an indexed field; not indexed"),
        ORS("1,000 ORs of `=` on an indexed field, parsed for each query; the same IN"),
        PLAIN_ORS("The same, not indexed"),
        PATCHED("10 nearest that pass a filter, which only a patch of 300,000 changes does; the folded file"),
        PARTS("4 nearest of 25 features of 20,000 parts; of 2,000"),
        SNAP("`snap` to one feature of 100,000 lines; `neighbors`"),
        EQUAL("20 nearest lines to three equal points; to one"),
        PARKED("The same, with the three 1e-9 apart"),
        ZIGZAG("A zigzag of 600,000 edges, with a timeout of 50 ms"),
        SIDE_BY_SIDE("Lines of 180°, 2 mm apart, in metres, with the same timeout"),
        TENANTS("1,000 open indexes, each asked about a 4,000-vertex polygon"),
        SCRIBBLE(
                "A line of 1,500 random vertices over the globe, posted to a projected collection with `--timeout 1s` in 128 MB"),
        PAGES("A page deep in a world-wide `bbox` of the roads; with no `bbox`"),
        ZONES("`join --count` of 12 zones of 20,000 vertices with the buildings; the other way round"),
        KEYS("`patch` of 600,000 text ids in 64 MB; `build` of them");

        final String label;

        Case(String label) {
            this.label = label;
        }
    }

    private final Random random = new Random(3);
    private final Case which;
    private final List<Geometry> points = randomPoints(2000);

    private Cliffs(Case which) {
        this.which = which;
    }

    static void measure() throws IOException {
        for (Case each : EnumSet.range(Case.FILTERS, Case.TENANTS)) {
            Processes.runTiming(Cliffs.class, each.name());
        }
        CommandCliffs.measure();
    }

    /** Argument: the case. */
    public static void main(String[] args) throws IOException {
        Cliffs run = new Cliffs(Case.valueOf(args[0]));
        switch (run.which) {
            case FILTERS -> run.filters();
            case ORS -> run.ors("indexed");
            case PLAIN_ORS -> run.ors("plain");
            case PATCHED -> run.patched();
            case PARTS -> run.parts();
            case SNAP -> run.snap();
            case EQUAL -> run.parked(0);
            case PARKED -> run.parked(1e-9);
            case ZIGZAG -> run.zigzag();
            case SIDE_BY_SIDE -> run.sideBySide();
            case TENANTS -> run.tenants();
            default -> throw new IllegalArgumentException(run.which + " is one of the CommandCliffs");
        }
    }

    private Point point(double x, double y, double reach) {
        return FACTORY.createPoint(new Coordinate(x + random.nextDouble(reach), y + random.nextDouble(reach)));
    }

    private List<Geometry> randomPoints(int count) {
        return many(count, () -> point(0, 0, 10));
    }

    private Geometry shortLine() {
        Coordinate start = point(0, 0, 10).getCoordinate();
        return FACTORY.createLineString(
                new Coordinate[] {start, point(start.x, start.y, 0.02).getCoordinate()});
    }

    private static <T> List<T> many(int count, Supplier<T> next) {
        return Stream.generate(next).limit(count).toList();
    }

    private static Path write(String name, List<Geometry> features) throws IOException {
        return DataSet.write(Cache.file("cliff-" + name + ".gpt"), features.stream());
    }

    private static Path writeWithValues(List<Geometry> features, long[] values) throws IOException {
        WriterOptions options = WriterOptions.defaults().withIndexedFields("indexed");
        return DataSet.write(Cache.file("cliff-filters.gpt"), options, writer -> {
            for (int id = 0; id < values.length; id++) {
                writer.add(id, features.get(id), Map.of("indexed", values[id], "plain", values[id]));
            }
        });
    }

    private void ors(String field) throws IOException {
        List<Geometry> features = randomPoints(300_000);
        long[] values = random.longs(features.size(), 0, 9000).toArray();
        List<String> wanted =
                IntStream.range(0, 1000).mapToObj(i -> String.valueOf(9 * i)).toList();
        String ors = field + " = " + String.join(" OR " + field + " = ", wanted);
        String in = field + " IN (" + String.join(", ", wanted) + ")";
        try (GpTree index = GpTree.open(writeWithValues(features, values))) {
            Function<String, Answering> asking =
                    text -> query -> index.ids(Query.withinDistance(query, 0.5).where(Filter.parse(text)));
            race(
                    points,
                    asking.apply(ors),
                    asking.apply(in),
                    query -> near(features, query, 0.5, id -> values[id] % 9 == 0));
        }
    }

    private void patched() throws IOException {
        List<Geometry> features = randomPoints(1_000_000);
        Path live = Cache.file("cliff-live.gpt");
        Path folded = Cache.file("cliff-folded.gpt");
        Files.deleteIfExists(live);
        try (PatchWriter patch = PatchWriter.on(write("base", features)).writeTo(live)) {
            IntStream.range(0, 300_000).forEach(id -> patch.add(id, features.get(id), Map.of("new", true)));
            patch.commit();
        }
        DataSet.write(folded, WriterOptions.defaults(), FeatureSource.of(live)::addTo);
        Filter isNew = Filter.equal("new", true);
        try (GpTree patched = GpTree.open(live);
                GpTree whole = GpTree.open(folded)) {
            Function<GpTree, Answering> asking =
                    index -> query -> index.ids(Query.nearest(query, 10).where(isNew));
            race(
                    points,
                    asking.apply(patched),
                    asking.apply(whole),
                    query -> nearest(features.subList(0, 300_000), query, 10));
        }
    }

    private void filters() throws IOException {
        List<Geometry> features = randomPoints(300_000);
        long[] values = random.longs(features.size(), 0, 9000).toArray();
        Path file = writeWithValues(features, values);
        List<List<Long>> sets =
                many(40, () -> random.longs(600, 0, 9000).boxed().toList());
        IntStream.range(0, points.size()).forEach(i -> points.get(i).setUserData(i % sets.size()));
        try (GpTree index = GpTree.open(file)) {
            Function<String, Answering> asking = field -> {
                List<Filter> filters =
                        sets.stream().map(set -> Filter.in(field, set)).toList();
                return query ->
                        index.ids(Query.withinDistance(query, 0.05).where(filters.get((Integer) query.getUserData())));
            };
            race(points, asking.apply("indexed"), asking.apply("plain"), query -> {
                List<Long> wanted = sets.get((Integer) query.getUserData());
                return near(features, query, 0.05, id -> wanted.contains(values[id]));
            });
        }
    }

    /** Each is a square of the map, as a country of many islands is. */
    private List<Geometry> scattered(int parts) {
        return IntStream.range(0, 25)
                .mapToObj(i -> FACTORY.buildGeometry(many(
                        parts,
                        () -> point(i % 5 * 2, Math.floorDiv(i, 5) * 2, 2).buffer(1e-4, 1))))
                .toList();
    }

    private void parts() throws IOException {
        List<Geometry> features = scattered(20_000);
        try (GpTree many = GpTree.open(write("many", features));
                GpTree few = GpTree.open(write("few", scattered(2000)))) {
            Function<GpTree, Answering> asking = index -> query -> index.ids(Query.nearest(query, 4));
            race(points, asking.apply(many), asking.apply(few), query -> nearest(features, query, 4));
        }
    }

    private void snap() throws IOException {
        List<Geometry> lines = many(100_000, this::shortLine);
        Geometry network = FACTORY.buildGeometry(lines);
        try (GpTree index = GpTree.open(write("network", List.of(network)))) {
            Answering micrometresAlong = query -> new long[] {
                Math.round(1e6 * index.snap(Query.nearest(query, 1)).get(0).along())
            };
            Answering alone = query ->
                    new long[] {index.neighbors(Query.nearest(query, 1)).get(0).id()};
            race(points, micrometresAlong, alone, query ->
                    new long[] {Math.round(1e6 * new LengthIndexedLine(network).project(query.getCoordinate()))});
        }
    }

    private void parked(double apart) throws IOException {
        List<Geometry> lines = many(300_000, this::shortLine);
        List<Geometry> threes = points.stream()
                .map(Geometry::getCoordinate)
                .<Geometry>map(at -> FACTORY.createMultiPointFromCoords(
                        new Coordinate[] {at, new Coordinate(at.x + apart, at.y), new Coordinate(at.x, at.y + apart)}))
                .toList();
        try (GpTree index = GpTree.open(write("lines", lines))) {
            Answering twenty = query -> index.ids(Query.nearest(query, 20));
            race(threes, twenty, twenty, query -> nearest(lines, query, 20));
        }
    }

    private void zigzag() throws IOException {
        Coordinate[] path = new Coordinate[600_001];
        Arrays.setAll(path, i -> new Coordinate(i % 2 * 10 + i * 1e-7, i % 2 * 10 - i * 1e-7));
        Geometry zigzag = FACTORY.createLineString(path);
        timeOut(
                many(300_000, this::shortLine),
                List.of(
                        () -> Query.range(zigzag, Relation.INTERSECTS),
                        () -> Query.range(zigzag, Relation.CROSSES),
                        () -> Query.withinDistance(zigzag, 0.01),
                        () -> Query.withinMetres(zigzag, 1000),
                        () -> Query.nearest(zigzag, 10),
                        () -> Query.nearestInMetres(zigzag, 10)));
    }

    private void sideBySide() throws IOException {
        DoubleFunction<Geometry> line = north ->
                FACTORY.createLineString(new Coordinate[] {new Coordinate(-90, north), new Coordinate(90, 40 + north)});
        timeOut(
                IntStream.rangeClosed(1, 100)
                        .mapToObj(i -> line.apply(i * 2e-8))
                        .toList(),
                List.of(() -> Query.withinMetres(line.apply(0), 0.001), () -> Query.nearestInMetres(line.apply(0), 1)));
    }

    /** Records the longest that any of the queries ran, the first time in this JVM included. */
    private void timeOut(List<Geometry> features, List<Supplier<Query>> queries) throws IOException {
        double longest = 0;
        try (GpTree index = GpTree.open(write("timed", features))) {
            for (int round = 0; round < ROUNDS * queries.size(); round++) {
                long start = System.nanoTime();
                try {
                    index.count(queries.get(round % queries.size()).get().timeout(TIMEOUT));
                } catch (QueryTimeoutException expected) {
                    // Only the time matters.
                }
                longest = Math.max(longest, (System.nanoTime() - start) / 1e3);
            }
        }
        Results.record(longest, "cliffs", which.name(), "hard");
    }

    private void tenants() throws IOException {
        Path file = write("tenant", points);
        Geometry outline = point(5, 5, 1).buffer(3, 1000);
        long[] expected = IntStream.range(0, points.size())
                .filter(id -> outline.intersects(points.get(id)))
                .asLongStream()
                .toArray();
        long before = heapInUse();
        List<GpTree> open = new ArrayList<>();
        while (open.size() < 1000) {
            GpTree index = GpTree.open(file);
            open.add(index);
            check(List.of(outline), index::intersecting, query -> expected);
        }
        Results.record(heapInUse() - before, "cliffs", which.name(), "heap");
        try (Stream<String> maps = Files.lines(Path.of("/proc/self/maps"))) {
            String name = file.getFileName().toString();
            Results.record(maps.filter(line -> line.endsWith(name)).count(), "cliffs", which.name(), "mappings");
        }
        open.forEach(GpTree::close);
    }

    private static long heapInUse() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }

    private static long[] near(List<Geometry> features, Geometry query, double distance, IntPredicate passes) {
        return IntStream.range(0, features.size())
                .filter(id -> features.get(id).getCoordinate().distance(query.getCoordinate()) <= distance)
                .filter(passes)
                .asLongStream()
                .toArray();
    }

    private static long[] nearest(List<Geometry> features, Geometry query, int k) {
        return Nearest.among(features.stream().mapToDouble(query::distance).toArray(), k);
    }

    private void check(List<Geometry> queries, Answering ours, Answering bruteForce) {
        for (Geometry query : queries.subList(0, Math.min(CHECKED, queries.size()))) {
            if (!Comparison.areSame(ours.apply(query), bruteForce.apply(query))) {
                throw new IllegalStateException("a wrong answer in " + which + " at " + query.getEnvelopeInternal());
            }
        }
    }

    /** Checks the hard case. Then the two take turns, the easy one on the points, and each keeps its best time. */
    private void race(List<Geometry> queries, Answering hard, Answering easy, Answering bruteForce) throws IOException {
        check(queries, hard, bruteForce);
        double[] micros = Race.least(
                ROUNDS,
                () -> new Subject(hard, queries).micros(1, 300),
                () -> new Subject(easy, points).micros(1, 300));
        Results.record(micros[0], "cliffs", which.name(), "hard");
        Results.record(micros[1], "cliffs", which.name(), "easy");
    }

    static Table table(Results results) {
        Table table = new Table("The hard case", "Its easy twin", "Its time", "The twin's", "Cost");
        for (Case each : Case.values()) {
            double hard = results.get("cliffs", each.name(), "hard");
            double easy = results.get("cliffs", each.name(), "easy");
            String held = Table.megabytes(results.get("cliffs", each.name(), "heap")) + " of heap, "
                    + Table.count(results.get("cliffs", each.name(), "mappings")) + " mappings";
            String[] sides = each.label.split("; ", 2);
            String twin = sides.length == 1 ? "" : Character.toUpperCase(sides[1].charAt(0)) + sides[1].substring(1);
            switch (each) {
                case ZIGZAG, SIDE_BY_SIDE -> table.row(each.label, "", "At most " + Table.micros(hard), "", "");
                case SCRIBBLE -> table.row(each.label, "", "A 503 in at most " + Table.micros(hard), "", "");
                case TENANTS -> table.row(each.label, "", held, "", "");
                default -> table.row(sides[0], twin, Table.micros(hard), Table.micros(easy), Table.times(hard / easy));
            }
        }
        return table;
    }
}
