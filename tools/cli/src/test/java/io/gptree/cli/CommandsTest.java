package io.gptree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.cli.command.Progress;
import io.gptree.cli.command.Terminal;
import io.gptree.format.internal.Header;
import io.gptree.format.internal.Section;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;

class CommandsTest extends CliTest {
    @BeforeEach
    void build() throws IOException {
        write("towns.csv", "name,code,lon,lat\nAlpha,10,-3,-4\nBeta,20,0,1\nGamma,30,179.5,0\nDelta,40,-179.5,0\n");
        write(
                "zones.csv",
                "zone,wkt\nsouth,\"POLYGON((-5 -5,5 -5,5 0,-5 0,-5 -5))\"\nall,\"POLYGON((-9 -9,9 -9,9 9,-9 9,-9 -9))\"\n");
        ok("build @towns.csv -o @towns.gpt --id code");
        ok("build @zones.csv -o @zones.gpt --seg 1 --threads 1 --memory 2m");
    }

    @Test
    void theThreeQueriesGiveCsvWhenPiped() {
        assertEquals("id\n10\n", ok("range @towns.gpt --bbox -4,-5,-1,-1"));
        assertEquals("id\n", ok("range @towns.gpt --point -1,-1"));
        assertEquals("id\n20\n", ok("distance @towns.gpt --point 0,0 --within 1"));
        assertEquals("id,distance\n20,1.0\n10,5.0\n", ok("knn @towns.gpt --wkt 'POINT(0 0)' -k 2"));
        assertEquals("id,zone\n1,all\n", ok("range @zones.gpt --point 0,0 --relation contains --fields ZONE"));
        assertEquals("count\n2\n", ok("range @zones.gpt --bbox -9,-9,9,9 --relation covered-by --count"));
        assertEquals("id,distance\n20,1.0\n", ok("knn @towns.gpt --point 0,0 -k 4 --limit 1"));
    }

    @Test
    void aTerminalGetsATableWithTheFields() {
        atTerminal = true;
        assertEquals(
                "id  distance  name   code\n20       1.0  Beta     20\n10       5.0  Alpha    10\n",
                ok("knn @towns.gpt --point 0,0 -k 2"));
    }

    @Test
    void queriesFromAFileKeepTheirPositions() throws IOException {
        write("q.wkt", "POINT(0 1)\nPOINT(oops)\nPOINT EMPTY\nPOINT(-3 -4)\n");
        fails(1, "range @towns.gpt --queries @q.wkt", "q.wkt, line 2", "'oops'");
        assertEquals("query,id\n0,20\n3,10\n", ok("range @towns.gpt --queries @q.wkt --skip-invalid"));
        assertEquals("query,count\n0,1\n2,0\n3,1\n", ok("range @towns.gpt --queries @q.wkt --skip-invalid --count"));
    }

    @Test
    void unitsAndTheAntimeridianAreUnderstood() {
        // A degree of the equator is 111,195.08 m.
        for (String enough : List.of("111196m", "111.196km", "69.094mi", "364815ft")) {
            assertEquals("id\n20\n", ok("distance @towns.gpt --point 0,0 --within " + enough));
        }
        assertEquals("id\n", ok("distance @towns.gpt --point 0,0 --within 69.093mi"));
        assertEquals(
                ok("knn @towns.gpt --point 179.9,0 -k 2 --metres"), ok("knn @towns.gpt --point 179.9,0 -k 2 --meters"));
        assertTrue(ok("knn @towns.gpt --point 179.9,0 -k 2 --metres").contains("\n40,66717.04"));
        assertEquals(
                Set.of("id", "30", "40"),
                ok("range @towns.gpt --bbox 179,-1,-179,1").lines().collect(Collectors.toSet()));
    }

    @Test
    void metresNeedACoordinateSystemThatHasThem() throws IOException {
        write("utm.csv", "x,y\n500003,5000004\n");
        for (String crs : List.of("", " --crs EPSG:2314")) {
            ok("build @utm.csv -o @utm.gpt" + crs);
            fails(1, "knn @utm.gpt --point 500000,5000000 -k 1 --metres", "cannot measure in metres");
        }
        ok("build @utm.csv -o @utm.gpt --crs EPSG:25832");
        assertEquals("id,distance\n0,5.0\n", ok("knn @utm.gpt --point 500000,5000000 -k 1 --metres"));
        fails(2, "range @utm.gpt --bbox 9,0,1,5", "MINX above");
    }

    @Test
    void badUsageExitsWithTwoAndBadDataWithOne() {
        fails(2, "", "give a command");
        fails(2, "rang", "rang");
        fails(2, "range @towns.gpt", "--wkt");
        fails(2, "range @towns.gpt --point 1", "X,Y");
        fails(2, "range @towns.gpt --point NaN,1", "'NaN'");
        fails(2, "range @towns.gpt --wkt 'POINT(1 2) x'", "character 12");
        fails(2, "range @towns.gpt --point 1,1 --relation near", "covered-by");
        fails(2, "range @towns.gpt --point 1,1 --fields nom", "name, code");
        fails(2, "distance @towns.gpt --point 1,1 --within -1", "'-1'");
        fails(2, "knn @towns.gpt --point 1,1 -k 0", "not 0");
        fails(2, "build @towns.csv -o @x.gpt --seg 0", "SEG");
        fails(2, "build @towns.csv -o @towns.csv", "also an input");
        fails(2, "export @towns.gpt -o @towns.gpt", "also an input");
        fails(1, "range @absent.gpt --point 1,1", "absent.gpt: no such file");
        fails(1, "verify @towns.csv", "not a GP-Tree index");
        fails(1, "get @towns.gpt 10 11", "no feature has id 11");
        fails(1, "build @towns.csv -o @x.gpt --id nom", "line 2", "'nom'");
        fails(1, "build @towns.csv -o @x.gpt --fields nom", "'nom'");
        fails(
                1,
                "build @towns.csv @towns.csv -o @x.gpt --id code",
                "id 10 is repeated: record 0 of towns.csv and record 0");
        assertFalse(Files.exists(folder.resolve("x.gpt")));
    }

    @Test
    void commonSlipsCostNothingAndAreNamed() throws IOException {
        fails(2, "build @towns.csv -o @zones.csv", "will not replace");
        fails(2, "export @towns.gpt -o @zones.gpt --format csv", "cannot write");
        fails(2, "export @towns.gpt -o @towns.shp", ".geojson");
        fails(2, "range @towns.gpt --point 13.4 52.5", "no spaces");
        assertEquals(ok("knn --help"), ok("help knn"));
        assertTrue(run(words("range @towns.gpt --point 35.6,139.7")).err().contains("longitude comes first"));
        write("own.csv", "ID,x,y\n100,1,2\n");
        assertTrue(run(words("build @own.csv -o @own.gpt")).err().contains("--id id"));
    }

    @Test
    void verifyFailsOnDamage() throws IOException {
        ok("verify @zones.gpt");
        byte[] bytes = Files.readAllBytes(folder.resolve("zones.gpt"));
        bytes[Header.bytes(Section.count(false, false, false)) + 3] ^= 1;
        Files.write(folder.resolve("zones.gpt"), bytes);
        fails(1, "verify @zones.gpt", "section vertices");
    }

    @Test
    void everyCommandsHelpHasAnExample() {
        for (String command : Main.parser().getSubcommands().keySet()) {
            assertTrue(ok(command + " --help").contains("Example:\n  gptree " + command + " "), command);
        }
    }

    @Test
    void inspectAndExplainReport() {
        assertTrue(
                ok("inspect @zones.gpt --json")
                        .startsWith(
                                "{\"features\":2,\"by_type\":{\"polygon\":2},\"empty_features\":0,\"vertices\":10,\"extent\":[-9.0,-9.0,9.0,9.0]"));
        assertTrue(ok("inspect @towns.gpt").lines().count() < 20);
        assertTrue(ok("inspect @towns.gpt --all").matches("(?s).*fields +name, code\n.*boundary_entries +4\n.*"));
        String explanation = run(words("range @towns.gpt --bbox -300,-300,300,300 --explain"))
                .err();
        assertTrue(
                explanation.startsWith("4 results, 4 true hits, 0 false hits, 0 refinements, 1 node visited"),
                explanation);
    }

    @Test
    void usersTextStaysText() throws IOException {
        write("evil.geojson", """
                {"type":"Feature","geometry":{"type":"Point","coordinates":[0,0]},"properties":
                {"=a":"=1+1","b":"@x","c":"+1","d":"-2+3","e":-2.5,"f":"x;=1","g":"\\u001b[2J\\u009b"}}""");
        ok("build @evil.geojson -o @evil.gpt");
        assertEquals(
                "id,'=a,b,c,d,e,f\n0,'=1+1,'@x,+1,'-2+3,-2.5,\"x;=1\"\n",
                ok("range @evil.gpt --point 0,0 --fields =a,b,c,d,e,f"));
        assertEquals("id,=a\n0,=1+1\n", ok("range @evil.gpt --point 0,0 --fields =a --raw"));
        atTerminal = true;
        for (String format : List.of("table", "csv", "geojson")) {
            assertTrue(ok("get @evil.gpt 0 --format " + format).contains("\\u001b[2J\\u009b"));
        }
        fails(2, "range @evil.gpt --point \u001b,1", "\\u001b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "geojson", "geojsonl"})
    void exportGivesBackEveryCoordinateExactly(String extension) throws IOException {
        write("all.wkt", """
                POINT (0.30000000000000004 -0.0)
                LINESTRING (1.0E-300 1.0E300,0.000001 123456789012.5)
                POLYGON ((0 0,4 0,4 4,0 0),(2 1,3 1,3 2,2 1))
                MULTIPOINT ((1 2),(3 4))
                MULTILINESTRING ((1 2,3 4),EMPTY)
                MULTIPOLYGON (((0 0,4 0,4 4,0 0)))
                GEOMETRYCOLLECTION (POINT EMPTY,GEOMETRYCOLLECTION (LINESTRING (1 2,3 4)))
                POLYGON EMPTY
                """);
        ok("build @all.wkt -o @a.gpt");
        ok("export @a.gpt -o @out." + extension);
        ok("build @out." + extension + " -o @b.gpt --id id --no-fields");
        assertEquals(-1, Files.mismatch(folder.resolve("a.gpt"), folder.resolve("b.gpt")));
        assertEquals(
                Files.readString(folder.resolve("all.wkt")),
                ok("export @b.gpt").replaceAll("(?m)^id,wkt\n|^\\d,|\"", ""));
    }

    @Test
    void aJoinKeepsRowsVerbatimAndInOrder() throws IOException {
        write("trips.csv", "ref,lon,lat\n007,1.50,2\n008,50,50\n009,,\n");
        assertEquals("ref,lon,lat,match_id,zone\n007,1.50,2,1,all\n", ok("join @zones.gpt @trips.csv --fields zone"));
        assertEquals(
                "ref,lon,lat,match_id\n007,1.50,2,1\n008,50,50,\n009,,,\n", ok("join @zones.gpt @trips.csv --left"));
        assertEquals(
                "ref,lon,lat,match_id,distance\n007,1.50,2,1,0.0\n007,1.50,2,0,2.0\n",
                ok("join @zones.gpt @trips.csv --within 2"));
        fails(2, "join @zones.gpt @trips.csv -k 1 --relation within", "--relation");

        StringBuilder many = new StringBuilder("n,x,y\n");
        IntStream.range(0, 30_000)
                .forEach(i -> many.append(i).append(",0,").append(i % 9).append('\n'));
        standardInput = many.toString().getBytes(UTF_8);
        assertEquals(
                IntStream.range(0, 30_000)
                        .mapToObj(i -> i + ",0," + i % 9 + ",20," + (double) Math.abs(i % 9 - 1))
                        .toList(),
                ok("join @towns.gpt - -k 1").lines().skip(1).toList());
    }

    @Test
    void aJoinFindsFieldsThatComeLateEvenThroughAPipe() {
        String feature =
                "{\"type\":\"Feature\",\"properties\":{\"%s\":1},\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}}\n";
        standardInput = (feature.formatted("a").repeat(9000) + feature.formatted("late")).getBytes(UTF_8);
        List<String> lines = ok("join @zones.gpt -").lines().toList();
        assertEquals(
                List.of("a,late,match_id,wkt", "1,,1,POINT (1 2)", ",1,1,POINT (1 2)"),
                List.of(lines.get(0), lines.get(1), lines.get(9001)));
    }

    @Test
    void aFailedJoinLeavesTheEarlierOutput() throws IOException {
        write("out.csv", "earlier");
        write("bad.csv", "x,y\n" + "1,1\n".repeat(20_000) + "1,east\n");
        fails(1, "join @zones.gpt @bad.csv -o @out.csv", "line 20002");
        assertEquals("earlier", Files.readString(folder.resolve("out.csv")));
    }

    @Test
    void aLongAnswerStreamsThroughThePipeline() throws IOException {
        write("dense.csv", "x,y\n" + "1,1\n".repeat(50_000));
        write(
                "q.wkt",
                "POINT(1 1)\n"
                        + WKBWriter.toHex(
                                new WKBWriter().write(new GeometryFactory().createPoint(new Coordinate(1, 1)))));
        ok("build @dense.csv -o @dense.gpt");
        assertEquals(
                100_001,
                ok("range @dense.gpt --queries @q.wkt").lines().distinct().count());
    }

    @Test
    void progressShowsOnlyAtATerminal() {
        for (boolean terminal : new boolean[] {true, false}) {
            ByteArrayOutputStream err = new ByteArrayOutputStream();
            AtomicLong clock = new AtomicLong();
            Progress progress = new Progress(
                    new Terminal(System.in, System.out, new PrintStream(err, true, UTF_8), false, terminal),
                    clock::get);
            progress.update("reading", 0, 0);
            clock.set(2_000_000_000L);
            progress.update("reading", 5000, 0.25);
            assertEquals(terminal ? "\r\u001b[Kreading: 5,000, 2,500/s, 25%, 6 s left" : "", err.toString(UTF_8));
        }
    }

    @Test
    void picturesAreWellFormedAndShowWhatTheyShould() throws Exception {
        Files.copy(folder.resolve("zones.gpt"), folder.resolve("<a&b>.gpt"));
        ok("render @<a&b>.gpt -o @cells.svg");
        String cells = javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("cells.svg").toFile())
                .getDocumentElement()
                .getTextContent();
        assertTrue(cells.contains("<a&b>.gpt: 2 features") && cells.contains("boundary cell"), cells);
        ok("render @towns.gpt --point 0,0 -k 1 -o @query.svg");
        assertTrue(Files.readString(folder.resolve("query.svg")).contains("true hit"));
        ok("render @zones.gpt --bbox 0,0,10,5 -o @view.png");
        assertEquals(
                1500,
                javax.imageio.ImageIO.read(folder.resolve("view.png").toFile()).getWidth());
        write(
                "many.csv",
                "x,y\n"
                        + IntStream.range(0, 120_000)
                                .mapToObj(i -> i % 400 + "," + i / 400 + "\n")
                                .collect(Collectors.joining()));
        ok("build @many.csv -o @many.gpt");
        ok("render @many.gpt -o @density.svg");
        assertTrue(Files.readString(folder.resolve("density.svg")).contains("by density"));
    }

    @ParameterizedTest
    @CsvSource({"touches, 1", "crosses, 2", "overlaps, 3", "equals, 0"})
    void theTopologicalRelationsAreAskedByName(String relation, int id) throws IOException {
        write(
                "shapes.wkt",
                "POLYGON((0 0,2 0,2 2,0 2,0 0))\nPOINT(2 1)\nLINESTRING(1 1,3 1)\nPOLYGON((1 1,3 1,1 3,1 1))\n");
        write("square.wkt", "POLYGON((0 0,0 2,2 2,2 1,2 0,0 0))\n");
        ok("build @shapes.wkt -o @shapes.gpt");
        assertEquals("id\n" + id + "\n", ok("range @shapes.gpt --bbox 0,0,2,2 --relation " + relation));
        assertTrue(ok("join @shapes.gpt @square.wkt --relation " + relation).matches("match_id,wkt\n" + id + ",.*\n"));
    }

    @Test
    void anOutputKeepsItsModeAndItsLink() throws IOException {
        write("in.wkt", "POINT(1 2)\n");
        ok("build @in.wkt -o @in.gpt");
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), Path.of("target.csv"));
        ok("range @in.gpt --point 0,0 -o @link.csv");
        Files.setPosixFilePermissions(link, PosixFilePermissions.fromString("rw-r-----"));
        ok("range @in.gpt --point 1,2 -o @link.csv");
        assertTrue(Files.isSymbolicLink(link));
        assertEquals("id\n0\n", Files.readString(folder.resolve("target.csv")));
        assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(link)));
    }

    @ParameterizedTest
    @CsvSource({
        "build a.csv --ouput a.gpt, --output",
        "range a.gpt --piont=1, --point",
        "knn a.gpt -metres, --metres",
        "export a.gpt --feilds a, --fields",
        "join a b --skip, --skip-invalid",
        "biuld, build"
    })
    void aMistypedWordGetsASuggestion(String command, String meant) {
        fails(2, command, "did you mean " + meant + "?");
    }

    @Test
    void distancesAreRoundedOnlyForAPerson() throws IOException {
        write("far.csv", "x,y,exact\n1442817.6323409239,0,0.123456789\n0.01234567891,0,\n");
        ok("build @far.csv -o @far.gpt");
        assertTrue(ok("knn @far.gpt --point 0,0 -k 2 --format table").contains("1442817.6323409239"));
        atTerminal = true;
        assertEquals(
                "id distance exact 1 0.0123457 0 1442818 0.123456789",
                ok("knn @far.gpt --point 0,0 -k 2").strip().replaceAll("\\s+", " "));
    }
}
