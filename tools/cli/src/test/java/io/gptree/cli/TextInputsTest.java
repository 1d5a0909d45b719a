package io.gptree.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Text as people save it gives the index that a clean file gives, or a message that names the cause. */
class TextInputsTest extends CliTest {
    private static final String CLEAN = "name,zip,lon,lat\nZürich,01234,8.5,47.25\nSão Paulo,20,-46.625,-23.5\n";

    private static final String EXPECTED = """
            {"type":"Feature","id":0,"properties":{"name":"Zürich","zip":"01234"},"geometry":{"type":"Point","coordinates":[8.5,47.25]}}
            {"type":"Feature","id":1,"properties":{"name":"São Paulo","zip":"20"},"geometry":{"type":"Point","coordinates":[-46.625,-23.5]}}
            """;

    private static final String FEATURES = EXPECTED.replaceAll("\"id\":\\d,", "");

    static Stream<String> sameTable() {
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                "\uFEFF" + CLEAN,
                CLEAN.replace("\n", "\r\n") + "\u001a",
                CLEAN.replace("\n", "\r"),
                CLEAN.replace("\n", ",\n"),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(',', '|'),
                CLEAN.replace(',', ';'),
                CLEAN.replace(',', ';').replace('.', ','),
                "sep=;\n" + CLEAN.replace(',', ';'),
                CLEAN.replace(",", ", "),
                CLEAN.replaceAll("[^,\n]+", "\"$0\""),
                CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
                "Towns of the world, 2026\n\n" + CLEAN,
                "Geometry,,,\n,,,\n" + CLEAN,
                "\n" + CLEAN.replace("\n", "\n\n,,,\n"),
                CLEAN.replace("-", "\u2212"),
                CLEAN.replace("lon,lat", "Longitude,LATITUDE"),
                CLEAN.replace("lon,lat", " X , Y "),
                CLEAN.replace("lon,lat", "lng,Latitude (deg)"),
                "lat,name,long,zip\n47.25,Zürich,8.5,01234\n-23.5,São Paulo,-4.6625e1,20\n",
                "name,zip,WKT\nZürich,01234,point(8.5 47.25)\nSão Paulo,20,POINT Z (-46.625 -23.5 7)\n",
                "the_geom,name,zip\n010100000000000000000021400000000000A04740,Zürich,01234\n\\x0101000000000000000050"
                        + "47c000000000008037c0,São Paulo,20\n",
                FEATURES,
                FEATURES.replaceAll("(?m)^\\{", "\u001e{\n"),
                "[" + FEATURES.strip().replace("\n", ",") + "]",
                "{\"features\":[" + FEATURES.strip().replace("\n", ",\r\n")
                        + "],\"bbox\":[0,0,1,1],\"type\":\"FeatureCollection\"}",
                FEATURES.replaceAll("(\"type\":\"Point\"),(.*\\])", "$2,$1").replace(",\"geometry", ",\n\"geometry"));
    }

    @ParameterizedTest
    @MethodSource("sameTable")
    void ordinaryVariationsGiveTheSameIndex(String text) throws IOException {
        write("input.txt", text);
        assertEquals(EXPECTED, contents("@input.txt"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM"})
    void wideEncodingsAreRecognised(String encoding) throws IOException {
        for (String text : List.of(CLEAN, FEATURES)) {
            Files.writeString(folder.resolve("input"), text, Charset.forName(encoding));
            assertEquals(EXPECTED, contents("@input"));
        }
    }

    @Test
    void aLegacyCodePageIsNeverGuessed() throws IOException {
        Files.writeString(folder.resolve("old.csv"), CLEAN, ISO_8859_1);
        fails(1, "build @old.csv -o @x.gpt", "old.csv, line 2", "--encoding");
        assertEquals(EXPECTED, contents("@old.csv --encoding windows-1252"));
        Files.writeString(folder.resolve("late.csv"), "n,x,y\n" + "a,1,2\n".repeat(90_000) + "é,1,2\n", ISO_8859_1);
        fails(1, "build @late.csv -o @x.gpt --skip-invalid", "line 90002", "--encoding");
    }

    @Test
    void gzipAndStandardInputAreRead() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(CLEAN.getBytes(UTF_8));
        }
        standardInput = packed.toByteArray();
        assertEquals(EXPECTED, contents("-"));
        standardInput = Arrays.copyOf(standardInput, standardInput.length - 9);
        fails(1, "build - -o @x.gpt", "standard input", "cut short");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "lon,x,lat/1,2,3 # --x # --x lon",
                "a,b/1,3 # --x and --y # --x a --y B",
                "1,3/1,3 # --no-header # --no-header --x 1 --y 2",
                "a,b/POINT(1 3),POINT(2 2) # --geometry # --geometry a"
            })
    void doubtNamesTheFlagThatSettlesIt(String table, String hint, String flags) throws IOException {
        write("t.csv", table.replace('/', '\n'));
        fails(1, "build @t.csv -o @x.gpt", hint);
        assertTrue(contents("@t.csv " + flags).contains("[1,3]"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            quoteCharacter = '`',
            value = {
                "x,y,note/1,2,a/3,4,\"open/5,6,c # line 3: a quote is opened",
                "x,y/1,2/3 # line 3: the row has 1 cells",
                "x,y/1,2/1,5,2,5 # line 3: the row has 4 cells",
                "x,y/1,2/NaN,4 # 'NaN' is not a finite",
                "x,y/1,2/1e999,4 # '1e999' is not a finite",
                "x,y/1,2/3d,4 # '3d'",
                "x,y/1,2/,4 # ''",
                "x,y/1,2/1e301,4 # line 3: coordinate 1.0E301 is beyond",
                "x,y/\"500,000\",4 # ambiguous",
                "x;y/1,5;2/500.000;4 # ambiguous",
                "wkt/CIRCULARSTRING(0 0,1 1,2 0) # has a circular arc",
                "wkt/TIN EMPTY # 'TIN' is not",
                "wkt/0102000000FFFFFF7F00 # a count of 2147483647",
                "{\"type\":\"Point\",\"coordinates\":[[1,2]]} # not nested",
                "{\"type\":\"Point\",\"coordinates\":[1,\"2\"]} # two numbers",
                "{\"features\":[/{\"type\":\"Point\",\"coordinates\":[1,2]},/{\"type\" # line 3",
                "{\"type\":\"Topology\",\"arcs\":[]} # is TopoJSON",
                "` ` # is empty"
            })
    void badInputIsPlacedAndExplained(String text, String message) throws IOException {
        write("t.txt", text.replace('/', '\n'));
        fails(1, "build @t.txt -o @x.gpt", "t.txt", message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            name;area;wkt/a;341.25;POINT(1 2) # {"name":"a","area":341.25} [1,2]
            name;area;wkt/a;341,25;POINT(1 2) # {"name":"a","area":341.25} [1,2]
            name;area;wkt/a;1,234;POINT(1 2) # {"name":"a","area":"1,234"} [1,2]
            name,lon,lat/Point (North),1,2 # {"name":"Point (North)"} [1,2]
            name,lon,lat/POINT (7 7),1,2/b,3,4 # {"name":"POINT (7 7)"} [1,2] {"name":"b"} [3,4]
            note,lon,lat/,1,2/POINT (7 7),3,4 # {"note":null} [1,2] {"note":"POINT (7 7)"} [3,4]
            name,WKT/road, "LINESTRING (0 0, 1 1)" # {"name":"road"} [[0,0],[1,1]]
            "","name","lon","lat"/"1","NA",NA,NA/"2","b",1,2 # {"column1":1,"name":"NA"} null {"column1":2,"name":"b"} [1,2]
            n,geom/1,NULL/2,POINT(1 2) # {"n":1} null {"n":2} [1,2]
            stop_id,stop_lat,stop_lon/S1,50.5,9.5 # {"stop_id":"S1"} [9.5,50.5]
            pickupLatitude,pickupLongitude,long_name/2,1,x # {"long_name":"x"} [1,2]
            n,shape/1,"{""type"":""Point"",""coordinates"":[1,2]}" # {"n":1} [1,2]
            wkt/"COMPOUNDCURVE((0 0,1 1),CIRCULARSTRING(1 1,2 1,3 1))" # {} [[0,0],[1,1],[2,1],[3,1]]
            wkt/"MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE((0 0,1 0),(1 0,0 1,0 0))))" # {} [[[[0,0],[1,0],[0,1],[0,0]]]]
            """)
    void anOrdinaryTableNeedsNoFlag(String table, String expected) throws IOException {
        write("t.txt", table.replace('/', '\n'));
        assertEquals(
                expected,
                contents("@t.txt")
                        .replaceAll(
                                ".*\"properties\":(.*),\"geometry\":(?:(null)|.*\"coordinates\":(.*)\\})\\}\n",
                                "$1 $2$3 ")
                        .strip());
    }

    @Test
    void oneOddCellIsOneBadRecord() throws IOException {
        write("t.csv", "x;y\n" + "1.5;2.5\n".repeat(9) + "1,5;2\n");
        fails(1, "build @t.csv -o @x.gpt", "line 11", "a point");
        write("t.csv", "Title\nlon,lat\nunknown,2\n1,2\n3,4\n");
        assertEquals(2, contents("@t.csv --skip-invalid").lines().count());
        write("t.csv", "x;y\n" + "1;2\n".repeat(300) + "1,5;2.5\n");
        assertTrue(contents("@t.csv").endsWith("[1.5,2.5]}}\n"));
        write("t.csv", "start_lon,start_lat,end_lon,end_lat\n1,2,3,4\n");
        fails(1, "build @t.csv -o @x.gpt", "'start_lon', 'end_lon'", "--x and --y");
        assertTrue(contents("@t.csv --x end_lon").contains("[3,4]"));
    }

    @Test
    void aRowWithNoPlaceIsKeptAndATotalIsWarnedOf() throws IOException {
        write("t.csv", "name,lon,lat\nTotal,1,2\nb,NA,NA\n");
        assertFalse(run(words("build @t.csv -o @x.gpt")).err().contains("warning"));
        assertEquals("name,lon,lat,match_id\nTotal,1,2,0\nb,NA,NA,\n", ok("join @x.gpt @t.csv --left"));
        write("t.csv", "name,lon,lat\na,1,2\nb,3,4\nTOTAL:,4,6\n\n");
        assertTrue(run(words("build @t.csv -o @x.gpt")).err().contains("line 4: the last row reads 'TOTAL:'"));
    }

    @Test
    void textThatIsNotKeptIsNotDecoded() throws IOException {
        Files.writeString(folder.resolve("old.csv"), CLEAN, ISO_8859_1);
        assertEquals(2, contents("@old.csv --no-fields").lines().count());
    }

    @Test
    void skippingShiftsNoId() throws IOException {
        String good = "{\"type\":\"Point\",\"coordinates\":[1,2]}";
        write(
                "a.json",
                "{\"features\":[" + good + ",{\"type\":\"Polygon\",\"coordinates\":[[[0,0],7]],\"x\":{}},null," + good
                        + "]}");
        write("b.json", good + "\n{\"type\":\n{\"type\":\"Point\",\"coordinates\":[NaN,2]}\n" + good);
        assertTrue(run(words("build @a.json @b.json -o @x.gpt --skip-invalid"))
                .err()
                .contains("skipped 4 bad records"));
        assertEquals("id\n0\n3\n4\n7\n", ok("range @x.gpt --point 1,2"));
    }

    @Test
    void deepNestingIsRefused() throws IOException {
        write("deep.wkt", "GEOMETRYCOLLECTION(".repeat(100_000));
        write("deep.hex", "010700000001000000".repeat(100_000));
        write("deep.json", "{\"type\":\"Feature\",\n\"properties\":{\"a\":" + "[".repeat(100_000));
        for (String file : List.of("deep.wkt", "deep.hex", "deep.json")) {
            fails(1, "build @" + file + " -o @x.gpt", "nest");
        }
    }

    @Test
    @Tag("long")
    void aCellOfManyMegabytesIsRead() throws IOException {
        String vertices = IntStream.range(0, 1_500_000)
                .mapToObj(i -> i + " " + i % 1000 + ".125")
                .collect(Collectors.joining(","));
        write("big.csv", "name,geom,note\nlong,\"LINESTRING(" + vertices + ")\",\"two\nlines, \"\"quoted\"\"\"\n");
        ok("build @big.csv -o @big.gpt");
        assertEquals(
                "id,note\n0,\"two\nlines, \"\"quoted\"\"\"\n",
                ok("range @big.gpt --point 1499999,999.125 --fields note"));
    }

    @Test
    void valuesKeepTheirText() throws IOException {
        write("t.csv", "x,y,a,b,c,d,e,f,g,h\n1,2,007,12345678901234567890,1.10,-2.5,true,,2026-01-02,1e5\n");
        assertTrue(
                contents("@t.csv")
                        .contains(
                                "{\"a\":\"007\",\"b\":\"12345678901234567890\",\"c\":1.1,\"d\":-2.5,\"e\":true,\"f\":null,\"g\":\"2026-01-02\",\"h\":100000.0}"));
        assertTrue(ok("export @contents.gpt").contains("007,12345678901234567890,1.10,-2.5,true,,2026-01-02,1e5"));
        write(
                "t.json",
                "{\"type\":\"Feature\",\"id\":\"k\",\"geometry\":null,\"properties\":{\"n\":9007199254740993,\"o\":{\"a\":[1.10,null]}}}");
        assertTrue(contents("@t.json").contains("{\"n\":9007199254740993,\"o\":{\"a\":[1.10,null]},\"id\":\"k\"}"));
    }

    @Test
    void theGeoNamesLayoutIsKnownBySight() throws IOException {
        write(
                "cities.txt",
                "7\t\"Quoted\tq\t\t42.5\t1.5\tP\tPPL\tAD\t\t02\t\t\t\t602\t\t1832\tEurope/Andorra\t2017-11-06\n");
        ok("build @cities.txt -o @x.gpt --id geonameid");
        assertEquals(
                "id,name,admin1_code\n7,\"\"\"Quoted\",02\n",
                ok("range @x.gpt --point 1.5,42.5 --fields name,admin1_code"));
    }

    @Test
    void theBuildSpeaksOfSwappedAxesAndDroppedZ() throws IOException {
        write("t.wkt", "POINT(35.7 139.7)\nPOINT M (1 2 3)\nPOLYGON((0 0,1 0,1 1))\n");
        String said = run(words("build @t.wkt -o @x.gpt")).err();
        assertTrue(said.contains("swapped?") && said.contains("dropped Z and M from 1 feature"), said);
    }

    @Test
    void differentCoordinateSystemsAreRefusedByName() throws IOException {
        write("a.wkt", "SRID=4326;POINT(1 2)\n");
        write(
                "b.json",
                "{\"features\":[],\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"urn:ogc:def:crs:EPSG::3857\"}}}");
        write("c.json", FEATURES);
        fails(1, "build @a.wkt @b.json -o @x.gpt", "a.wkt", "EPSG:4326", "b.json is in EPSG:3857");
        fails(1, "build @b.json @c.json -o @x.gpt", "c.json is in EPSG:4326");
        ok("build @a.wkt @c.json -o @x.gpt --metadata who=us");
        assertTrue(
                ok("inspect @x.gpt --json")
                        .contains(
                                "\"crs\":\"EPSG:4326\",\"unit\":\"degrees\",\"fields\":[\"name\",\"zip\"],\"metadata\":{\"who\":\"us\"}"));
    }
}
