package io.gptree.reader;

import static io.gptree.reader.Fixtures.point;
import static io.gptree.reader.Fixtures.wkt;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.writer.CoordinateUnit;
import io.gptree.writer.GpTreeWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Point;

/** Holds the reader to the golden files, and the spec's worked example to the writer. */
class GoldenTest {
    private static final Path SPEC = Fixtures.ROOT.resolve("spec");

    static List<Path> goldenFiles() throws IOException {
        try (Stream<Path> files = Files.list(SPEC.resolve("golden"))) {
            return files.filter(file -> file.toString().endsWith(".gpt"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("goldenFiles")
    void aGoldenFileGivesItsAnswers(Path file) throws IOException {
        try (GpTree index = GpTree.open(file, OpenMode.VERIFY)) {
            for (String line : Files.readAllLines(Path.of(file.toString().replaceFirst("gpt$", "tsv")))) {
                String[] cells = line.split("\t", -1);
                if (cells[0].equals("geometry")) {
                    assertEquals(
                            cells[2].equals("none") ? null : wkt(cells[2]),
                            index.geometry(Long.parseLong(cells[1])),
                            line);
                } else {
                    assertEquals(
                            numbersAsBits(cells[2]), numbersAsBits(answer(index, cells[0], cells[1].split(" "))), line);
                }
            }
        }
    }

    /** Java releases differ in how they print a few doubles. */
    private static String numbersAsBits(String text) {
        return Pattern.compile("\\d+\\.\\d+(E-?\\d+)?")
                .matcher(text)
                .replaceAll(number -> Double.toHexString(Double.parseDouble(number.group())));
    }

    private static String answer(GpTree index, String kind, String[] words) {
        java.util.function.IntToDoubleFunction number = i -> Double.parseDouble(words[i]);
        Supplier<Point> place = () -> point(number.applyAsDouble(0), number.applyAsDouble(1));
        Supplier<Query> box = () -> Query.range(
                Fixtures.box(
                        number.applyAsDouble(0),
                        number.applyAsDouble(1),
                        number.applyAsDouble(2),
                        number.applyAsDouble(3)),
                Relation.INTERSECTS);
        return switch (kind) {
            case "count" -> String.valueOf(index.size());
            case "crs" -> index.crs().orElseThrow();
            case "metadata" -> index.metadata().get(words[0]);
            case "property" -> describe(index.property(Long.parseLong(words[0]), words[1]));
            case "written" -> describe(index.propertyAsWritten(Long.parseLong(words[0]), words[1]));
            case "type" -> index.fieldType(words[0]).map(String::valueOf).orElse("none");
            case "key" -> index.key(Long.parseLong(words[0]));
            case "id" ->
                index.idOf(String.join(" ", words)).stream()
                        .mapToObj(String::valueOf)
                        .findAny()
                        .orElse("none");
            case "point" -> describe(index.intersecting(place.get()));
            case "box" -> describe(index.ids(box.get()));
            case "box-where" -> describe(index.ids(box.get().where(Filter.equal(words[4], words[5]))));
            case "within" -> describe(index.withinDistance(place.get(), number.applyAsDouble(2)));
            case "nearest" -> describe(index.nearest(place.get(), Integer.parseInt(words[2])));
            default -> throw new IllegalArgumentException(kind);
        };
    }

    static String describe(Object value) {
        if (value instanceof long[] ids) {
            return LongStream.of(ids).sorted().mapToObj(String::valueOf).collect(Collectors.joining(" "));
        } else if (value instanceof List<?> neighbors) {
            return neighbors.stream()
                    .map(Neighbor.class::cast)
                    .map(n -> n.id() + ":" + n.distance())
                    .collect(Collectors.joining(" "));
        } else if (value instanceof byte[] bytes) {
            return "binary:" + HexFormat.of().formatHex(bytes);
        }
        Map<Class<?>, String> names = Map.of(
                String.class, "text:", Long.class, "integer:", Double.class, "double:", Boolean.class, "boolean:");
        return value == null ? "null" : names.get(value.getClass()) + value;
    }

    @ParameterizedTest
    @ValueSource(strings = {"v1-decimal", "v2-many"})
    void oneGoldenFileHasSomethingInEverySection(String name) throws IOException {
        try (IndexFile file = IndexFile.open(SPEC.resolve("golden/" + name + ".gpt"))) {
            // Keys are in v2-types, since they rule out the ids of this one.
            assertEquals(
                    file.header.version() == 1 ? 0 : 1,
                    file.header.slots().stream()
                            .filter(slot -> slot.length() == 0)
                            .count());
            AtomicBoolean found = new AtomicBoolean();
            new Cursor(file.tree).walk(cell -> {
                found.compareAndSet(false, cell.hasSolePart());
                return true;
            });
            assertTrue(found.get());
        }
    }

    @Test
    void theWorkedExampleIsWhatTheWriterWrites(@TempDir Path folder) throws IOException {
        try (GpTreeWriter writer = GpTreeWriter.create(folder.resolve("example.gpt"))) {
            writer.add(7, wkt("POLYGON((0 0,6 0,0 6,0 0),(1 1,2 1,1 2,1 1))"), Map.of("name", "park"));
            writer.add(9, wkt("MULTIPOINT((5 5),(2.5 3))"));
            writer.setCrs("EPSG:4326", CoordinateUnit.DEGREES);
            writer.commit();
        }
        assertArrayEquals(Files.readAllBytes(folder.resolve("example.gpt")), bytesShownIn("example.md"));
    }

    @Test
    void theWorkedExampleOfVersion1Opens(@TempDir Path folder) throws IOException {
        try (GpTree index = GpTree.open(
                Files.write(folder.resolve("example.gpt"), bytesShownIn("example-1.md")), OpenMode.VERIFY)) {
            assertEquals("park", index.property(index.idAt(4, 1, -1), "name"));
            assertEquals(wkt("MULTIPOINT((5 5),(2.5 3))"), index.geometry(9));
        }
    }

    private static byte[] bytesShownIn(String page) throws IOException {
        ByteArrayOutputStream shown = new ByteArrayOutputStream();
        Matcher line = Pattern.compile("(?m)^ *(\\d+)  ((?:[0-9a-f]{2})+(?: (?:[0-9a-f]{2})+)*)  ")
                .matcher(Files.readString(SPEC.resolve(page)));
        while (line.find()) {
            shown.writeBytes(new byte[Integer.parseInt(line.group(1)) - shown.size()]);
            shown.writeBytes(HexFormat.of().parseHex(line.group(2).replace(" ", "")));
        }
        return shown.toByteArray();
    }
}
