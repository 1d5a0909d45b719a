package io.gptree.reader;

import static io.gptree.reader.Fixtures.point;
import static io.gptree.reader.Fixtures.wkt;

import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.WriterOptions;
import io.gptree.writer.internal.IndexBuilder;
import io.gptree.writer.internal.patch.PatchBuilder;
import io.gptree.writer.internal.workspace.Settings;
import io.gptree.writer.publish.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKTWriter;

/** Makes the golden files that do not exist yet, with answers from the oracle. It never touches one that does. */
final class GoldenMaker {
    private static final List<Object> KINDS = Arrays.asList(
            "fuel", "cafe", "1.50", 1.5, 2L, "2026-01-02T01:00+01:00", "2026-01-01", null, "fuel", true, "10");

    private final Map<Long, Object> kinds = new HashMap<>();
    private final Map<Long, Geometry> features = new TreeMap<>();
    private final List<String> checks = new ArrayList<>();

    private GoldenMaker() {}

    public static void main(String[] args) throws IOException {
        make("v2-decimal", mixed(RandomShapes.Style.INTEGERS));
        make("v2-compact", mixed(RandomShapes.Style.EIGHTHS));
        make("v2-compact-raw", mixed(RandomShapes.Style.ARBITRARY));
        make("v2-raw", mixed(RandomShapes.Style.ARBITRARY));
        make("v2-empty", List.of());
        make("v2-fields", mixed(RandomShapes.Style.EIGHTHS));
        make("v2-many", many());
        TypedGoldenMaker.make();
        TypedGoldenMaker.makePatch();
        TypedGoldenMaker.makeTimes();
        makePatch();
    }

    /** On v2-many, whose features are made again here. */
    private static void makePatch() throws IOException {
        Path file = Fixtures.ROOT.resolve("spec/golden/v2-patch.gpt");
        if (Files.exists(file)) {
            return;
        }
        GoldenMaker maker = new GoldenMaker();
        many().forEach(shape -> maker.add((id, properties) -> {}, shape, true, false));
        maker.checks.clear();
        try (PatchBuilder patch = Fixtures.patch(file.resolveSibling("v2-many.gpt"), file)) {
            List<Long> ids = List.copyOf(maker.features.keySet());
            for (long id : ids) {
                Geometry shape = maker.features.get(id);
                if (id % 7 == 3) {
                    maker.features.put(id, id % 2 == 0 ? point(id % 31, -70) : Fixtures.box(1, 1, id % 9 + 2, 3));
                    patch.add(id, null, maker.features.get(id), Map.of("late", id));
                } else if (shape == null || shape.getEnvelopeInternal().intersects(new Envelope(8, 200, 16, 200))) {
                    maker.features.remove(id);
                    patch.delete(id);
                }
                maker.check("id", id, maker.features.containsKey(id) ? id : "none");
            }
            maker.features.put(-5L, point(3, 3));
            patch.add(-5, null, point(3, 3), Map.of());
            patch.commit();
        }
        maker.features.keySet().stream()
                .limit(40)
                .forEach(id -> maker.check("property", id + " late", GoldenTest.describe(id % 7 == 3 ? id : null)));
        maker.check("count", "", maker.features.size());
        maker.features.keySet().stream().filter(id -> id % 7 == 3).limit(40).forEach(id -> {
            Coordinate at = maker.features.get(id).getCoordinate();
            maker.check("point", at.x + " " + at.y, maker.matching(new Oracle(point(at.x, at.y))::intersects));
        });
        maker.addQueries(30);
        Files.write(file.resolveSibling("v2-patch.tsv"), maker.checks);
    }

    /** Enough for packed arrays in blocks, two blocks of a column, owners, and a leaf with long counts. */
    private static List<Geometry> many() {
        List<Geometry> shapes = mixed(RandomShapes.Style.INTEGERS);
        IntStream.range(0, 300).forEach(i -> shapes.add(point(i * 7 % 31 - 9, i * i % 23)));
        shapes.add(Fixtures.FACTORY.buildGeometry(IntStream.range(0, 1100)
                .mapToObj(i -> Fixtures.line(100, 100, 100, 100))
                .toList()));
        return shapes;
    }

    private static List<Geometry> mixed(RandomShapes.Style style) {
        List<Geometry> shapes = new ArrayList<>(new RandomShapes(11, style).list(24));
        Collections.addAll(
                shapes,
                null,
                wkt("POLYGON EMPTY"),
                wkt("MULTIPOINT EMPTY"),
                wkt("MULTILINESTRING((1 1,1 1),(2 0,5 3))"));
        Collections.addAll(
                shapes,
                Fixtures.box(-40, -40, 40, 40),
                wkt("POLYGON((-9 -9,30 -9,30 30,-9 30,-9 -9),(4 4,8 4,8 8,4 4))"));
        shapes.add(
                wkt(
                        "LINESTRING(70 70,72 75,74 70,76 75,78 70,80 75,82 70,84 75,86 70,88 75,90 70,92 75,94 70,96 75,98 70)"));
        Collections.addAll(
                shapes,
                wkt(
                        "GEOMETRYCOLLECTION(POINT(0.3 0.7),GEOMETRYCOLLECTION(LINESTRING(-0.7 2.3,1.9 4.1),POINT EMPTY),MULTIPOINT((3 3)))"),
                wkt("POLYGON((-60 -60,-50 -60,-50 -50,-60 -60),(20 20,21 20,21 21,20 20))"),
                wkt("POLYGON((-32 0,0 -32,32 0,0 32,-32 0))"),
                wkt("POLYGON((-16 -16,16 16,16 -16,-16 16,-16 -16))"));
        return shapes;
    }

    private static void make(String name, List<Geometry> shapes) throws IOException {
        Path file = Fixtures.ROOT.resolve("spec/golden/" + name + ".gpt");
        if (Files.exists(file)) {
            return;
        }
        GoldenMaker maker = new GoldenMaker();
        try (IndexBuilder builder = new IndexBuilder(
                file,
                new Settings(
                        WriterOptions.defaults()
                                .withSeg(6)
                                .withCompact(name.contains("compact"))
                                .withIndexedFields(
                                        name.contains("fields") ? new String[] {"field0", "kind"} : new String[0]),
                        8,
                        12),
                new Disk())) {
            for (Geometry shape : shapes) {
                maker.add(
                        (id, properties) -> builder.add(id, shape, properties),
                        shape,
                        name.contains("many"),
                        name.contains("fields"));
            }
            builder.setCrs("EPSG:25832", CoordinateUnit.METRES);
            builder.putMetadata("name", name);
            builder.commit();
        }
        maker.check("count", "", shapes.size());
        maker.check("crs", "", "EPSG:25832");
        maker.check("metadata", "name", name);
        maker.addQueries(shapes.isEmpty() ? 1 : 30);
        if (name.contains("fields")) {
            maker.addFilters();
        }
        Files.write(file.resolveSibling(name + ".tsv"), maker.checks);
    }

    private void add(BiConsumer<Long, Map<String, Object>> file, Geometry shape, boolean withRare, boolean withKind) {
        int n = features.size();
        // Far apart in runs of 64, which makes the ascending array of ids lie in blocks.
        long id = withRare ? n + (n / 64L << 40) : (n % 2 == 0 ? -1 : 5_000_000_000L) * n;
        Object[] values = {"Zürich 東京", Long.MIN_VALUE + n, n / 3.0, true, false, new byte[] {0, -1, (byte) n}, null};
        Map<String, Object> properties = new LinkedHashMap<>();
        for (int field = 0; field < (n + 2) % 3; field++) {
            properties.put("field" + field, values[(n + field) % values.length]);
        }
        Object[] rare = {
            id, n + 0.25, -1L - n, "x".repeat(510) + "0" + 1000 * n, "é".repeat(300), new byte[] {1}, "word"
        };
        if (withRare && n % 20 == 1) {
            properties.put("rare", rare[n / 20 % rare.length]);
        }
        if (withKind) {
            properties.put("kind", KINDS.get(n % KINDS.size()));
            kinds.put(id, properties.get("kind"));
        }
        file.accept(id, properties);
        features.put(id, shape);
        WKTWriter exact = new WKTWriter();
        exact.setPrecisionModel(new org.locationtech.jts.geom.PrecisionModel(1e20));
        check("geometry", id, shape == null ? "none" : exact.write(shape));
        for (String field : withRare && n > 0 ? List.of("field1", "field0", "rare") : List.of("field1", "field0")) {
            check("property", id + " " + field, GoldenTest.describe(properties.get(field)));
        }
    }

    private void addQueries(int count) {
        Random random = new Random(1);
        List<Coordinate> vertices = features.values().stream()
                .filter(Objects::nonNull)
                .flatMap(shape -> Stream.of(shape.getCoordinates()))
                .toList();
        // Boxes along cell lines, and points whose way from a leaf's corner meets vertices and diagonals.
        for (int i = 0; i < count; i++) {
            int x = 8 * random.nextInt(-5, 4);
            int y = 8 * random.nextInt(-5, 4);
            int side = 8 << i % 3;
            check(
                    "box",
                    x + " " + y + " " + (x + side) + " " + (y + side),
                    matching(new Oracle(Fixtures.box(x, y, x + side, y + side))::intersects));
            check("point", (x + 1) + " " + (y + i % 3), matching(new Oracle(point(x + 1, y + i % 3))::intersects));
        }
        check("box", "15 15 33 33", matching(new Oracle(Fixtures.box(15, 15, 33, 33))::intersects));
        for (int i = 0; i < count; i++) {
            Coordinate at = i % 3 == 1
                    ? vertices.get(random.nextInt(vertices.size()))
                    : new Coordinate(random.nextInt(-90, 90) / 2.0, random.nextInt(-90, 90) / 2.0);
            Oracle probe = new Oracle(point(at.x, at.y));
            double reach = random.nextInt(1, 40) / 2.0;
            String place = at.x + " " + at.y;
            check("point", place, matching(probe::intersects));
            check(
                    "box",
                    place + " " + (at.x + reach) + " " + (at.y + reach),
                    matching(new Oracle(Fixtures.box(at.x, at.y, at.x + reach, at.y + reach))::intersects));
            check("within", place + " " + reach, matching(feature -> feature.distance(probe) <= reach));
            check(
                    "nearest",
                    place + " 5",
                    GoldenTest.describe(features.keySet().stream()
                            .filter(id -> !new Oracle(features.get(id)).isEmpty())
                            .map(id -> new Neighbor(id, new Oracle(features.get(id)).distance(probe)))
                            .sorted(Comparator.comparingDouble(Neighbor::distance))
                            .limit(5)
                            .toList()));
        }
    }

    private void addFilters() {
        Random random = new Random(2);
        for (int i = 0; i < 80; i++) {
            int x = random.nextInt(-45, 40);
            int y = random.nextInt(-45, 40);
            int side = 4 << i % 4;
            String word = i % 3 == 0 ? "cafe" : "fuel";
            String meeting = matching(new Oracle(Fixtures.box(x, y, x + side, y + side))::intersects);
            check(
                    "box-where",
                    x + " " + y + " " + (x + side) + " " + (y + side) + " kind " + word,
                    Stream.of(meeting.split(" "))
                            .filter(id -> !id.isEmpty() && word.equals(kinds.get(Long.valueOf(id))))
                            .collect(Collectors.joining(" ")));
        }
    }

    private String matching(Predicate<Oracle> test) {
        return features.keySet().stream()
                .filter(id -> !new Oracle(features.get(id)).isEmpty() && test.test(new Oracle(features.get(id))))
                .map(String::valueOf)
                .collect(Collectors.joining(" "));
    }

    private void check(String kind, Object arguments, Object result) {
        checks.add(kind + "\t" + arguments + "\t" + result);
    }
}
