package io.gptree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.format.value.ValueBatch;
import io.gptree.io.geometry.Wkt;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.stream.Source;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** Shapefiles as careless writers leave them. */
class ShapefileTest extends CliTest {
    private static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Each shape is a polygon of rings such as "0 0,0 1,1 0", separated by semicolons. */
    private void shapes(String stem, String... shapes) throws IOException {
        ByteBuffer shp = buffer(1 << 16).position(100);
        ByteBuffer shx = buffer(1 << 10).position(100);
        for (String shape : shapes) {
            List<Geometry> rings = Stream.of(shape.split(";"))
                    .map(ring -> Wkt.parse("POLYGON((" + ring + "))"))
                    .toList();
            int vertices = rings.stream().mapToInt(Geometry::getNumPoints).sum();
            int words = Integer.reverseBytes(22 + 2 * rings.size() + 8 * vertices);
            shx.putInt(Integer.reverseBytes(shp.position() / 2)).putInt(words);
            shp.putInt(0)
                    .putInt(words)
                    .putInt(5)
                    .put(new byte[32])
                    .putInt(rings.size())
                    .putInt(vertices);
            IntStream.range(0, rings.size())
                    .forEach(i -> shp.putInt(rings.stream()
                            .limit(i)
                            .mapToInt(Geometry::getNumPoints)
                            .sum()));
            rings.stream()
                    .flatMap(ring -> Stream.of(ring.getCoordinates()))
                    .forEach(c -> shp.putDouble(c.x).putDouble(c.y));
        }
        for (ByteBuffer file : List.of(shp, shx)) {
            file.putInt(0, Integer.reverseBytes(9994))
                    .putInt(24, Integer.reverseBytes(file.position() / 2))
                    .putInt(28, 1000)
                    .putInt(32, 5);
            Files.write(
                    folder.resolve(stem + (file.capacity() == shp.capacity() ? ".shp" : ".shx")),
                    Arrays.copyOf(file.array(), file.position()));
        }
    }

    /** One field of text, named "name". The rows are bytes, given as Latin-1. */
    private void table(String stem, int language, String... rows) throws IOException {
        ByteBuffer dbf = buffer(65 + 13 * rows.length)
                .putInt(0x01017c03)
                .putInt(rows.length)
                .putShort((short) 65)
                .putShort((short) 13);
        dbf.put(29, (byte) language)
                .put(32, "name".getBytes(UTF_8))
                .put(43, (byte) 'C')
                .put(48, (byte) 12)
                .put(64, (byte) 13)
                .position(65);
        Stream.of(rows).forEach(row -> dbf.put(" %-12s".formatted(row).getBytes(ISO_8859_1)));
        Files.write(folder.resolve(stem + ".dbf"), dbf.array());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 0,0 9,9 9,9 0; 3 3,9.001 4,3 6 | 2
            0 0,0 9,9 9,9 0; 3 6,9.001 4,3 3 | 2
            0 0,0 9,9 9,9 0; 9.001 4,3 6,3 3 | 2
            3 3,3 6,6 3; 0 0,9 0,9 9,0 9 | 2
            0 0,0 9,9 9,9 0; 0 4,4 9,9 4 | 2
            0 0,9 0,9 9,0 9; 1 1,8 1,8 8,1 8; 2 2,7 2,7 7,2 7; 3 3,4 3,4 4 | 2 2
            0 0,9 0,9 9,0 9; 20 0,29 0,29 9,20 9; 21 1,22 1,22 2; 1 1,2 1,2 2 | 2 2
            0 0,0 9,9 9,9 0; 5 5,5 11,11 11,11 5 | 1 1
            0 0,0 9,9 9,9 0; 0 0,0 9,9 9,9 0 | 1 1
            0 0,0 9,3 9,3 3,6 3,6 9,9 9,9 0; 3 9,6 9,6 3 | 1 1
            0 0,0 9,9 9,9 0; 1 1,5 1,5 5,1 5; 4 4,7 4,7 7,4 7 | 3
            0 0,0 9,9 9,9 0; 1 1,5 1,5 5,1 5; 1 1,5 1,5 5,1 5 | 3
            """)
    void ringsAreSortedByHowTheyNest(String rings, String ringsOfEachPolygon) throws IOException {
        shapes("a", rings);
        ok("build @a.shp -o @x.gpt");
        try (GpTree index = GpTree.open(folder.resolve("x.gpt"))) {
            Geometry shape = index.geometry(0);
            assertEquals(
                    ringsOfEachPolygon,
                    IntStream.range(0, shape.getNumGeometries())
                            .mapToObj(i -> String.valueOf(1 + ((Polygon) shape.getGeometryN(i)).getNumInteriorRing()))
                            .collect(Collectors.joining(" ")));
        }
    }

    @Test
    void textEndsAtANulAndIsDecodedOnlyIfKept() throws IOException {
        shapes("a", "0 0,0 1,1 0");
        table("a", 0, "ab\0junk\u00ff");
        assertTrue(contents("@a.shp").contains("{\"name\":\"ab\"}"));
        table("a", 0, "Gasp\u00e9");
        fails(1, "build @a.shp -o @x.gpt", "not valid UTF-8");
        assertEquals(1, contents("@a.shp --no-fields").lines().count());
    }

    @Test
    void aShapeOrARowWithoutTheOtherIsABadRecord() throws IOException {
        shapes("a", "0 0,0 1,1 0", "0 0,0 2,2 0");
        for (String[] rows : new String[][] {{"a"}, {"a", "b", "c"}}) {
            table("a", 0, rows);
            fails(1, "build @a.shp -o @x.gpt", ".dbf", "--skip-invalid");
            assertTrue(run(words("build @a.shp -o @x.gpt --skip-invalid"))
                    .err()
                    .matches("(?s).*: " + Math.min(2, rows.length) + " feature.*skipped 1 bad record.*"));
        }
    }

    @Test
    void everyLanguageAndCodePageIsReadAsGdalReadsIt() throws Exception {
        List<String> pages = List.of(
                "ISO 88591",
                "ISO-8859-2",
                "8859-5",
                "88597",
                "885910",
                "885914",
                "885915",
                "885916",
                "1250",
                "1258 ",
                "ANSI 1251",
                "CP1253",
                "windows-1257",
                "437",
                "866",
                "874",
                "932",
                "936",
                "949",
                "950",
                "Big5",
                "SJIS",
                "GBK",
                "EUC-KR",
                "KOI8-R",
                "UTF8",
                "utf-8",
                "LDID/135");
        Files.createDirectory(folder.resolve("all"));
        for (int i = 1; i < 256 + pages.size(); i++) {
            shapes("all/s" + i, "0 0,0 1,1 0");
            table("all/s" + i, i < 256 ? i : 0, "\u00c4\u00a9");
            if (i >= 256) {
                write("all/s" + i + ".cpg", pages.get(i - 256));
            }
        }
        Matcher layer = Pattern.compile("(?s)OGRFeature\\(s(\\d+)\\):0\\s+name \\(String\\) = ([^\n]*)")
                .matcher(gdal("ogrinfo -al -q --config CPL_LOG log.txt all"));
        int compared = 0;
        while (layer.find()) {
            // What GDAL cannot decode, it leaves as it is: here, as UTF-8.
            if (!layer.group(2).equals("\u0129") && !layer.group(2).isEmpty()) {
                Path file = folder.resolve("all/s" + layer.group(1) + ".shp");
                try (Source source = Source.open(file, InputStream.nullInputStream(), new ReadOptions(warning -> {}))) {
                    assertEquals(
                            layer.group(2),
                            source.reader()
                                    .next()
                                    .decode(new ValueBatch())
                                    .properties()
                                    .get("name"),
                            layer.group(1));
                }
                compared++;
            }
        }
        assertTrue(compared > 70, compared + " compared");
    }

    @ParameterizedTest
    @CsvSource({
        "135, '', 9da264ab, Łódź",
        "0, ISO 88591, e9, é",
        "150, '', 8c, М",
        "151, '', fc, Ł",
        "4, '', 8e, é",
        "104, '', 61, a"
    })
    void whatGdalMayLackIsReadToo(int language, String page, String bytes, String text) throws IOException {
        shapes("a", "0 0,0 1,1 0");
        table("a", language, new String(HexFormat.of().parseHex(bytes), ISO_8859_1));
        write("a.cpg", page);
        assertTrue(contents("@a.shp").contains("\"" + text + "\""));
    }
}
