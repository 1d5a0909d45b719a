package io.gptree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.cli.command.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compressed inputs, zips, folders, and indexes as inputs. */
class ArchivesTest extends CliTest {
    private static final String FIRST = "n,x,y\na,1,2\n";
    private static final String BOTH = "id,n,wkt\n0,a,POINT (1 2)\n1,b,POINT (3 4)\n";

    private static byte[] pack(String compression, byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new CompressorStreamFactory().createCompressorOutputStream(compression, packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    /** Takes names, each followed by its text or bytes. */
    private byte[] zip(Object... entries) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(packed)) {
            for (int i = 0; i < entries.length; i += 2) {
                out.putNextEntry(new ZipEntry((String) entries[i]));
                out.write(entries[i + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) entries[i + 1]);
            }
        }
        Files.write(folder.resolve("a.zip"), packed.toByteArray());
        return packed.toByteArray();
    }

    private void part(String path, String text) throws IOException {
        Files.createDirectories(folder.resolve(path).getParent());
        write(path, text);
    }

    private String table(String input) {
        ok("build " + input + " -o @x.gpt");
        return ok("export @x.gpt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
    void everyMemberIsReadThoughThePipePauses(String compression) throws IOException {
        byte[] first = pack(compression, FIRST.getBytes(UTF_8));
        byte[] second = pack(compression, "b,3,4\n".getBytes(UTF_8));
        // At the end of its first stream, this has nothing available.
        InputStream pipe = new SequenceInputStream(new ByteArrayInputStream(first), new ByteArrayInputStream(second));
        assertEquals(
                0,
                Main.run(
                        new Terminal(
                                pipe,
                                OutputStream.nullOutputStream(),
                                new PrintStream(OutputStream.nullOutputStream()),
                                false,
                                false),
                        "build",
                        "-",
                        "-o",
                        folder.resolve("x.gpt").toString()));
        assertEquals(BOTH, ok("export @x.gpt"));
        for (int kept : new int[] {3, second.length - 2}) {
            standardInput = ByteBuffer.allocate(first.length + kept)
                    .put(first)
                    .put(second, 0, kept)
                    .array();
            fails(1, "build - -o @x.gpt", "standard input cannot be read");
        }
    }

    @Test
    void aZipHoldsAnyFormat() throws Exception {
        write("in.csv", FIRST + "b,3,4\n");
        ok("build @in.csv -o @in.gpt");
        ok("export @in.gpt -o @in.parquet");
        ok("export @in.gpt -o @in.geojson");
        gdal("ogr2ogr in.gpkg in.geojson");
        for (String name : List.of("in.csv", "in.gpt", "in.parquet", "in.geojson", "in.gpkg")) {
            zip(
                    "README.txt",
                    "Read me",
                    "__MACOSX/._" + name,
                    "x",
                    "data/" + name,
                    Files.readAllBytes(folder.resolve(name)));
            assertEquals(BOTH, table("@a.zip --fields n"), name);
        }
        zip("t/_SUCCESS", "", "t/part-1.csv.gz", pack("gz", "n,x,y\nb,3,4\n".getBytes(UTF_8)), "t/part-0.csv", FIRST);
        assertEquals(BOTH, table("@a.zip"));
        assertEquals("id,n,wkt\n0,a,POINT (1 2)\n", table("@a.zip --layer part-0.csv"));
        zip("routes.txt", "route_id,name\n1,a\n", "stops.txt", "n,stop_lon,stop_lat\na,1,2\nb,3,4\n");
        fails(1, "build @a.zip -o @x.gpt", "--layer", "routes, stops");
        assertEquals(BOTH, table("@a.zip --layer stops"));
        assertFalse(run(words("build @a.zip --layer stops.txt -o @x.gpt")).err().contains("no effect"));
    }

    /** Deflate64 differs from Deflate only in its longest matches and distances, which so short a text has none of. */
    @Test
    void aZipMayBeDeflate64AndMustBeWhole() throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(zip("a.csv", FIRST + "b,3,4\n")).order(ByteOrder.LITTLE_ENDIAN);
        int directory = bytes.getInt(bytes.limit() - 6);
        Files.write(
                folder.resolve("a.zip"),
                bytes.put(8, (byte) 9).put(directory + 10, (byte) 9).array());
        assertEquals(BOTH, table("@a.zip"));
        Files.write(folder.resolve("a.zip"), bytes.putInt(directory + 16, 7).array());
        fails(1, "build @a.zip -o @x.gpt", "checksum of a.csv");
    }

    @Test
    void wrappingsNestOnlySoDeep() throws IOException {
        standardInput = zip("a.csv.gz", pack("gz", pack("xz", pack("zstd", (FIRST + "b,3,4\n").getBytes(UTF_8)))));
        assertEquals(BOTH, table("-"));
        standardInput = pack("gz", standardInput);
        fails(1, "build - -o @x.gpt", "more than 4 deep");
    }

    @Test
    void aFolderIsOneInputInNameOrder() throws IOException {
        part("t/part-1.csv", "n,x,y\nb,3,4\n");
        part("t/part-0.csv", FIRST);
        for (String other : List.of(
                "_SUCCESS", ".part-0.csv.crc", "part-0.csv.md5", "SHA256SUMS", ".hidden/a.csv", "_temporary/0/a.csv")) {
            part("t/" + other, "no data");
        }
        part("t/part-2.csv", "");
        assertEquals(BOTH, table("@t"));
        assertEquals("n,x,y,match_id\na,1,2,0\nb,3,4,1\n", ok("join @x.gpt @t"));
        part("t/year=2026/a.csv", "x,y,more\n3,4,c\n");
        assertEquals(
                "n,x,y,more,year,match_id,wkt\na,1.0,2.0,,,0,POINT (1 2)\nb,3.0,4.0,,,1,POINT (3 4)\n,3.0,4.0,c,2026,1,POINT (3 4)\n",
                ok("join @x.gpt @t"));
        part("t/z.csv", "x,y\n1,two\n");
        fails(1, "build @t -o @x.gpt", "t, z.csv, line 2");
        fails(2, "build @t -o @t/x.gpt", "lies in the folder");
        part("t/_delta_log/0.json", "{}");
        fails(1, "build @t -o @x.gpt", "Delta");
        Files.createDirectory(folder.resolve("empty"));
        fails(1, "build @empty -o @x.gpt", "no data");
    }

    @Test
    void theSystemsOfAFoldersPartsAreCompared() throws Exception {
        part("t/_SUCCESS", "");
        write("p.csv", "n,WKT\na,POINT(500000 0)\n");
        gdal("ogr2ogr t/a.shp p.csv -select n -a_srs EPSG:32632");
        gdal("ogr2ogr t/b.shp p.csv -select n -a_srs EPSG:32633");
        fails(1, "build @t -o @x.gpt", "32N", "33N");
        ok("build @t -o @x.gpt --to-crs EPSG:4326");
        assertEquals("id\n1\n", ok("distance @x.gpt --point 15,0 --within 1m"));
    }

    @Test
    void anIndexKeepsItsIdsAndNewRecordsAreNumberedOn() throws IOException {
        write("old.csv", "k,x,y\n70,1,2\n-5,NA,NA\n");
        write("new.csv", "k,x,y\n8,3,4\nbad\n9,5,6\n");
        ok("build @old.csv -o @old.gpt --id k --crs EPSG:25832 --metadata who=us");
        String merged = "id,k,wkt\n-5,-5,\n70,70,POINT (1 2)\n71,8,POINT (3 4)\n73,9,POINT (5 6)\n";
        assertEquals(merged, table("@new.csv @old.gpt --skip-invalid"));
        assertEquals(merged, table("@old.gpt @new.csv --skip-invalid"));
        assertTrue(ok("inspect @x.gpt --json").matches("(?s).*EPSG:25832.*metres.*\"who\":\"us\".*"));
        standardInput = Files.readAllBytes(folder.resolve("old.gpt"));
        assertEquals(merged, table("- @new.csv --skip-invalid"));
        assertTrue(table("@old.gpt @new.csv --skip-invalid --id k").contains("\n9,9,"));
        fails(1, "build @old.gpt - -o @x.gpt", "id -5 is repeated");
        standardInput[600] ^= 1;
        fails(1, "build - -o @x.gpt", "corrupt");
        write("old.csv", "k,x,y\n9223372036854775807,1,2\n");
        ok("build @old.csv -o @old.gpt --id k");
        fails(1, "build @old.gpt @new.csv -o @x.gpt", "no id after");
    }

    /** Each is a start, and then a filler for 400 MiB. */
    @ParameterizedTest
    @Tag("long")
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            zip # x,y,note/1,2,a/1,2, # a
            zstd # POINT(1 2)/LINESTRING( # `1 1,`
            zstd # {"type":"Point","coordinates":[1,2]}/{"a":" # a
            zstd # {"features":[{"properties":{"a":" # a
            zstd # {"features":[{"properties":{"a":[ # `1,`
            zstd # {"features":[{"geometry":{"coordinates":[ # `[1,1],`
            zstd # {"features":[{"geometry":{"coordinates":[ # `[[1,1]],`
            zstd # {"features":[{"geometry":{"geometries":[ # `{"type":"Point","coordinates":[]},`
            """)
    void aSmallArchiveOfAHugeRecordIsRefusedInASmallHeap(String compression, String start, String filler)
            throws Exception {
        OutputStream file = Files.newOutputStream(folder.resolve("bomb"));
        try (OutputStream out = compression.equals("zip")
                ? new ZipOutputStream(file)
                : new CompressorStreamFactory().createCompressorOutputStream(compression, file)) {
            if (out instanceof ZipOutputStream zip) {
                zip.setLevel(1);
                zip.putNextEntry(new ZipEntry("a.csv"));
            }
            out.write(start.replace('/', '\n').getBytes(UTF_8));
            byte[] block = filler.repeat((1 << 20) / filler.length()).getBytes(UTF_8);
            for (int i = 0; i < 400; i++) {
                out.write(block);
            }
        }
        String said = inSmallHeap(1, "build @bomb -o @x.gpt");
        assertTrue(said.contains("bomb") && said.contains("over the limit"), said);
    }
}
