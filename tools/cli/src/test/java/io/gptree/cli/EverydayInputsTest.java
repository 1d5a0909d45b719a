package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small inputs that other tools are known to misread without a word, or to refuse. */
class EverydayInputsTest extends CliTest {
    private static final String ZONE = "id,name,wkt\n1,zone,\"POLYGON((0 0,4 0,4 4,0 4,0 0))\"\n";

    private static String feature(String members, String geometry) {
        return "{\"type\":\"Feature\"," + members + ",\"geometry\":" + geometry + "}\n";
    }

    private static String point(String members) {
        return feature(members, "{\"type\":\"Point\",\"coordinates\":[1,1]}");
    }

    private String rows(String line) {
        return ok(line).lines().skip(1).collect(Collectors.joining("/"));
    }

    private String read(String name, String text, String flags) throws IOException {
        write(name, text);
        ok("build @" + name + " -o @x.gpt " + flags);
        return rows("export @x.gpt --raw");
    }

    private void buildZone() throws IOException {
        write("zone.csv", ZONE);
        ok("build @zone.csv --id id -o @zone.gpt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"06037", "+6037", "6037.0", "6.037e3"})
    void anIdThatWouldNotPrintBackIsText(String id) throws IOException {
        write("base.csv", "fips,x,y\n36061,1,1\n" + id + ",2,2\n");
        write(
                "base.geojsonl",
                point("\"properties\":{\"fips\":36061}") + point("\"properties\":{\"fips\":\"" + id + "\"}"));
        write("change.csv", "fips,x,y\n6037,3,3\n");
        for (String base : List.of("base.csv", "base.geojsonl --skip-invalid")) {
            assertTrue(said("build @" + base + " --id fips -o @base.gpt").contains("--types fips=integer"));
            ok("patch @base.gpt @change.csv --id fips -o @live.gpt");
            assertEquals(
                    Set.of("36061", id, "6037"),
                    Set.of(rows("range @live.gpt --bbox 0,0,5,5").split("/")));
        }
        ok("build @change.csv --id fips -o @numbers.gpt");
        assertTrue(said("patch @numbers.gpt @base.csv --id fips -o @more.gpt").contains("1 added, 1 replaced"));
        ok("build @base.csv --id fips --types fips=integer -o @base.gpt");
        assertEquals("6037", rows("range @base.gpt --point 2,2"));
    }

    @Test
    void aNumberThatIsNoTextStaysAnIntegerId() throws IOException {
        assertEquals("7,7.0,POINT (1 1)", read("a.geojson", point("\"properties\":{\"n\":7.0}"), "--id n"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 30_000})
    void strayQuotesInATableOfTabsAreTextWhereverTheyStand(int rowsBefore) throws IOException {
        String table = "name\tnote\tlon\tlat\n" + "oak\tplain\t0\t0\n".repeat(rowsBefore)
                + "ash\t\"tall, near\t1\t1\nbeech\tplain\t2\t2\ncedar\tgirth 40\"\t3\t3\nwren\t\"Mill\" lane\t4\t4\n";
        assertTrue(read("t.tsv", table, "")
                .endsWith(
                        ("~,ash,\"\"\"tall, near\",POINT (1 1)/~,beech,plain,POINT (2 2)/~,cedar,\"girth 40\"\"\",POINT (3 3)/"
                                        + "~,wren,\"\"\"Mill\"\" lane\",POINT (4 4)")
                                .replace("~", "%d")
                                .formatted(rowsBefore, rowsBefore + 1, rowsBefore + 2, rowsBefore + 3)));
    }

    @Test
    void aTableOfTabsHasQuotingOnlyIfItsQuotesEncloseCells() throws IOException {
        assertEquals(
                "0,\"Hours:/3\t9\t12\",POINT (1 2)",
                read("t.tsv", "\"x\"\t\"y\"\t\"note\"\n1\t2\t\"Hours:\n3\t9\t12\"\n", ""));
        assertEquals(
                "0,\"Hours:/Mon\t9-5\",POINT (1 2)",
                read("t.tsv", "wkt\tnote\nPOINT (1 2)\t\"Hours:\nMon\t9-5\"\n", ""));
        assertEquals(
                "0,\"a\tb \"\"c\"\"/d\",POINT (1 1)", read("t.tsv", "note\tx\ty\n\"a\tb \"\"c\"\"\nd\"\t1\t1\n", ""));
        assertEquals(
                "0,\"\"\"a\"\"\",POINT (1 1)/1,\"\"\"b\"\" c\",POINT (2 2)",
                read("t.tsv", "note\tx\ty\n\"a\"\t1\t1\n\"b\" c\t2\t2\n", ""));
    }

    @Test
    void soundQuotesRoundWhatLookLikeRowsGetAWarning() throws IOException {
        write("t.csv", "note,x,y\n\"tall,1,1\nplain,2,2\n40\",3,3\n");
        assertTrue(said("build @t.csv -o @x.gpt")
                .contains("lines 2 to 4: a quoted cell runs over lines that look like rows"));
    }

    @Test
    void aBackslashMayEscapeAQuote() throws IOException {
        assertEquals(
                "0,a\\b,POINT (1 1)/1,\"the \"\"old\"\" shop, closed\",POINT (2 2)",
                read("t.csv", "note,x,y\n\"a\\\\b\",1,1\n\"the \\\"old\\\" shop, closed\",2,2\n", ""));
        assertEquals("0,C:\\\\,POINT (1 1)", read("t.csv", "note,x,y\n\"C:\\\\\",1,1\n", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            POLYGON ((178 -18, -179 -18, -179 -16, 178 -16, 178 -18))                                         | 179,-17 | 0,-17
            POLYGON ((170 0, -170 0, -170 9, 170 9, 170 0), (-175 2, 175 2, 175 4, -175 4, -175 2))           | -179,1  | -179,3
            POLYGON ((0 -70, 120 -70, -120 -70, 0 -70))                                                       | 179,-80 | 179,-60
            POLYGON ((0 -60, 120 -60, -120 -60, 0 -60), (-20 -75, 20 -75, 20 -70, -20 -70, -20 -75))          | 25,-72  | 15,-72
            POLYGON ((-180 -9, 180 -9, 180 9, -180 9, -180 -9), (170 -5, -170 -5, -170 5, 170 5, 170 -5))     | 100,4   | -175,0
            MULTILINESTRING ((179 5, -179 5), (1 1, 2 2))                                                     | -179.5,5 | 0,5
            """)
    void aShapeAcrossTheAntimeridianIsToldOfOrSplit(String wkt, String inside, String outside) throws IOException {
        write("a.wkt", "POINT (50 50)\n" + wkt);
        assertTrue(said("build @a.wkt -o @x.gpt").matches("(?s).*a.wkt, line 2 has an edge .*--split-antimeridian.*"));
        assertFalse(said("build @a.wkt --split-antimeridian -o @x.gpt").contains("warning"));
        assertEquals("1", rows("range @x.gpt --point " + inside));
        assertEquals("", rows("range @x.gpt --point " + outside));

        write("p.csv", "x,y\n" + inside + "\n" + outside + "\n");
        ok("build @p.csv -o @p.gpt");
        for (String query : List.of(
                "range @p.gpt --wkt '" + wkt + "'", "range @p.gpt --queries @a.wkt", "join @p.gpt @a.wkt --keep ''")) {
            assertTrue(said(query).contains("--split-antimeridian"));
            assertTrue(rows(query + " --split-antimeridian").matches("(1,)?0"), query);
        }
    }

    @Test
    void aBoxOfTheWorldAndAPlaneCrossNothing() throws IOException {
        write("a.wkt", "POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))\nLINESTRING (0 500, 300 500)");
        assertFalse(said("build @a.wkt -o @x.gpt").contains("antimeridian"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "$2.50|$1,200.00|double",
                "2,50 €|1.200,00 €|double:comma",
                "($7)|USD 12|double",
                "2%|12.5 %|double",
                "-£9|R$6|double"
            })
    void amountsStayTextWithAWarningUnlessTheyAreTyped(String low, String high, String type) throws IOException {
        write("t.csv", "price,x,y\n\"" + low + "\",1,1\n\"" + high + "\",2,2\n");
        assertTrue(said("build @t.csv -o @x.gpt").contains("--types price=" + type + " reads"));
        assertTrue(said("export @x.gpt --where 'price > 5'").contains("'price', which is text, with a number"));
        assertTrue(
                said("build @t.csv --where 'price > 5' -o @x.gpt").contains("'price', which is text, with a number"));
        ok("build @t.csv --types price=" + type + " -o @x.gpt");
        assertEquals(
                "1," + high,
                rows("range @x.gpt --bbox 0,0,5,5 --where 'price > 5' --fields price")
                        .replace("\"", ""));
    }

    @Test
    void aFieldThatDiffersOnlyInCaseIsTheSameField() throws IOException {
        buildZone();
        write("change.csv", "ID,Name,x,y\n2,park,5,5\n");
        write("change.geojson", point("\"properties\":{\"id\":2,\"NAME\":\"park\"}"));
        Files.createDirectory(folder.resolve("parts"));
        write("parts/a.csv", ZONE);
        write("parts/b.csv", "ID,Name,x,y\n2,park,5,5\n");
        for (String line : List.of(
                "patch @zone.gpt @change.csv",
                "patch @zone.gpt @change.geojson",
                "build @zone.csv @change.csv",
                "build @parts")) {
            ok(line + " --id id -o @x.gpt");
            assertTrue(ok("get @x.gpt 2").startsWith("id,id_2,name,wkt\n2,2,park,"), line);
        }
        write("both.csv", "id,name,Name,x,y\n2,a,b,5,5\n");
        ok("patch @zone.gpt @both.csv --id id -o @x.gpt");
        assertEquals("2,2,a,b,POINT (5 5)", rows("get @x.gpt 2"));
    }

    @Test
    void aLongBareDistanceInDegreesGetsAWarning() throws IOException {
        buildZone();
        for (String line : List.of(
                "distance @zone.gpt --point 50,50", "knn @zone.gpt --point 50,50 -k 1", "join @zone.gpt @zone.csv")) {
            assertTrue(said(line + " --within 100").contains("write 100m"));
            assertEquals("", said(line + " --within 1") + said(line + " --within 100m"));
        }
        assertEquals("1", rows("distance @zone.gpt --point 50,50 --within 100"));
    }

    @Test
    void aJoinKeepsTheIdMemberOfARow() throws IOException {
        buildZone();
        write(
                "stops.geojsonl",
                point("\"id\":\"stop/7\",\"properties\":{\"id\":3}") + point("\"properties\":{\"id\":4}"));
        List<String> joined =
                ok("join @zone.gpt @stops.geojsonl --format geojsonseq").lines().toList();
        assertTrue(
                joined.get(0).startsWith("{\"type\":\"Feature\",\"id\":\"stop/7\",\"properties\":{\"id\":3,"),
                joined.get(0));
        assertTrue(joined.get(1).startsWith("{\"type\":\"Feature\",\"properties\""));
        assertTrue(ok("join @zone.gpt @zone.gpt --format geojsonseq").startsWith("{\"type\":\"Feature\",\"id\":1,"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"at/5130N 00430W", "at/513000N0043000W", "at/N5130.0 W00430.0", "lat,lon/5130N,00430W"})
    void degreesAndMinutesMayRunTogether(String table) throws IOException {
        assertEquals("0,A,POINT (-4.5 51.5)", read("t.csv", "code," + table.replace("/", "\nA,"), ""));
    }

    @Test
    void metresWithALetterAreNotTakenForThose() throws IOException {
        write("t.csv", "x,y\n451234E,5411234N\n");
        fails(1, "build @t.csv -o @x.gpt", "451234E");
    }

    @ParameterizedTest
    @ValueSource(strings = {"[~,\n~]", "~\n~\n"})
    void plainJsonRecordsAreReadAsATableIs(String layout) throws IOException {
        assertEquals(
                "0,depot,POINT (13.4 52.5)/1,depot,POINT (13.4 52.5)",
                read("r.json", layout.replace("~", "{\"type\":\"depot\",\"lat\":52.5,\"lng\":\"13.4\"}"), ""));
        assertEquals(
                "0,POINT (2 1)/1,POINT (2 1)",
                read("r.json", layout.replace("~", "{\"at\":{\"lat\":1,\"lon\":2}}"), "--no-fields"));
        assertEquals(
                "0,1,POINT (2 1)/1,1,POINT (2 1)",
                read(
                        "r.json",
                        layout.replace("~", "{\"n\":1,\"geom\":{\"type\":\"Point\",\"coordinates\":[2,1]}}"),
                        ""));
        write("r.json", layout.replace("~", "{\"a\":1,\"b\":2}"));
        fails(1, "build @r.json -o @x.gpt", "found no geometry among the columns 'a', 'b'");
        assertEquals(
                "0,POINT (1 2)/1,POINT (1 2)", read("r.json", layout.replace("~", "{\"a\":1,\"b\":2}"), "--x a --y b"));
    }

    @Test
    void aPathNamesAMemberOfANestedValue() throws IOException {
        buildZone();
        String places = point("\"properties\":{\"names\":{\"primary\":\"Lido\"},\"rank\":{\"stars\":4,\"by\":[\"a\"]}}")
                + point("\"properties\":{\"names\":{\"primary\":\"Pier\"},\"rank\":{\"stars\":2}}");
        assertEquals(
                "Lido,4,a,POINT (1 1)",
                read(
                        "n.geojsonl",
                        places,
                        "--id names.primary --fields rank.stars,rank.by.0 --where 'rank.stars > 3'"));
        ok("build @n.geojsonl --index-fields rank.stars -o @x.gpt");
        assertTrue(ok("inspect @x.gpt --json")
                .matches("(?s).*\"indexed_fields\":\\[\"rank.stars\"].*\"rank.stars\":\"integer\".*"));
        assertEquals(
                Set.of("0,Lido", "1,Pier"),
                Set.of(rows("join @x.gpt @zone.csv --keep '' --fields names.primary")
                        .split("/")));
        assertEquals("Lido,1/Pier,1", rows("join @zone.gpt @n.geojsonl --keep names.primary"));
        assertEquals("0,Lido,1/1,Pier,1", rows("join @zone.gpt @x.gpt --keep names.primary"));
        fails(1, "build @n.geojsonl --fields names.other -o @x.gpt", "'names.other', which no feature has");
    }

    @Test
    void wktIsAFieldOfAnyAnswer() throws IOException {
        buildZone();
        String row = "1,\"POLYGON ((0 0,4 0,4 4,0 4,0 0))\"";
        assertEquals("id,wkt\n" + row + "\n", ok("range @zone.gpt --point 1,1 --fields wkt"));
        assertEquals(row, rows("export @zone.gpt --fields WKT"));
        assertEquals(row, rows("join @zone.gpt @zone.csv --keep '' --fields wkt"));
    }

    @Test
    void aUrlOrAnOldWorkbookIsRefusedWithTheLineThatHelps() throws IOException {
        fails(
                1,
                "build https://example.org/a.csv?v=1&w=2 -o @x.gpt",
                "a URL",
                "curl -fLO 'https://example.org/a.csv?v=1&w=2'");
        fails(1, "inspect s3://maps/a.gpt", "aws s3 cp 's3://maps/a.gpt' .");
        Files.write(folder.resolve("a.xls"), HexFormat.of().parseHex("d0cf11e0a1b11ae10000"));
        fails(1, "build @a.xls -o @x.gpt", "Excel workbook (xls)", "ogr2ogr converted.csv");
    }

    @Test
    void theScalarsOfAGeoPackagesJsonAreNotEncodedTwice() throws Exception {
        write("t.csv", "j,x,y\n\"\"\"a\"\"\",1,1\n5,1,1\n\"{\"\"k\"\":1}\",1,1\n");
        gdal("ogr2ogr t.gpkg t.csv -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -select j");
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("t.gpkg"))) {
            database.createStatement()
                    .execute(
                            "CREATE TABLE gpkg_data_columns AS SELECT 't' table_name, 'j' column_name, 'application/json' mime_type");
        }
        assertEquals(
                List.of("\"a\"", "5", "{\"k\":1}"),
                contents("@t.gpkg")
                        .lines()
                        .map(line -> line.replaceAll(".*\"j\":(.*)},\"geometry.*", "$1"))
                        .toList());
    }
}
