package io.gptree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.cli.command.Progress;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.join.Tally;
import io.gptree.cli.query.Feed;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.stream.Source;
import io.gptree.reader.GpTree;
import io.gptree.reader.Relation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JoinTest extends CliTest {
    private static final String COUNTRIES =
            ROOT.resolve("examples/data/countries.geojson").toString();

    private static List<String> sorted(String rows) {
        return rows.lines().sorted().toList();
    }

    /** Points, lines and squares on a coarse grid, so that every relation occurs, with a multi-part one and two empty ones. */
    private void writeShapes(String name, long seed) throws IOException {
        Random random = new Random(seed);
        StringBuilder csv = new StringBuilder("n,wkt\n0,\n1,POLYGON EMPTY\n2,\"MULTIPOINT(1 1,18 18,5 6)\"\n");
        for (int n = 3; n < 1500; n++) {
            int x = random.nextInt(20);
            int y = random.nextInt(20);
            int side = 1 + random.nextInt(3);
            String form = List.of(
                            "POINT(%d %d)",
                            "LINESTRING(%d %d,%d %d)", "POLYGON((%1$d %2$d,%3$d %2$d,%3$d %4$d,%1$d %4$d))")
                    .get(n % 3);
            csv.append(n + ",\"" + String.format(Locale.ROOT, form, x, y, x + side, y + side) + "\"\n");
        }
        write(name + ".csv", csv.toString());
        ok("build @" + name + ".csv --id n -o @" + name + ".gpt");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--left",
                "--relation intersects",
                "--relation within",
                "--relation covered-by",
                "--relation contains",
                "--relation covers",
                "--relation touches",
                "--relation crosses",
                "--relation overlaps",
                "--relation equals",
                "--within 1",
                "--within 120km",
                "-k 3 --closest"
            })
    @Tag("long")
    void anIndexJoinsAsItsRowsDo(String question) throws IOException {
        writeShapes("a", 1);
        writeShapes("b", 2);
        String byRow = ok("join @a.gpt @b.csv --keep n " + question);
        assertTrue(byRow.lines().count() > 100);
        assertEquals(sorted(byRow.replaceFirst("n", "id")), sorted(ok("join @a.gpt @b.gpt --keep '' " + question)));
    }

    /** A timeout makes a join ask one query a row. */
    @ParameterizedTest
    @ValueSource(strings = {"--fields n", "--keep wkt,name", "--format geojsonseq", "--count --left", "--exclude-self"})
    void aJoinFromTheTwoFilesCarriesWhatQueriesDo(String flags) throws IOException {
        ok("build " + COUNTRIES + " -o @c.gpt");
        writeShapes("a", 1);
        String join = "join " + (flags.equals("--exclude-self") ? "@c.gpt" : "@a.gpt") + " @c.gpt " + flags;
        assertTrue(ok(join).lines().count() > 100);
        assertEquals(sorted(ok(join + " --timeout 100s")), sorted(ok(join)));
    }

    @Test
    void theOrderIsJavasWhateverTheThreads() throws Exception {
        writeShapes("a", 1);
        writeShapes("b", 2);
        String rows = ok("join @a.gpt @b.gpt --keep ''");
        try (GpTree a = GpTree.open(folder.resolve("a.gpt"));
                GpTree b = GpTree.open(folder.resolve("b.gpt"))) {

            assertEquals(
                    rows.lines().skip(1).toList(),
                    a.join(b, Relation.INTERSECTS)
                            .parallel()
                            .map(pair -> pair.id() + "," + pair.matchId())
                            .toList());
        }
        for (int threads : new int[] {1, 7}) {
            assertEquals(rows, inJvm("-XX:ActiveProcessorCount=" + threads, 0, "join @a.gpt @b.gpt --keep ''"));
        }
    }

    @Test
    void aFeatureIsNotItsOwnNeighbour() throws IOException {
        write("p.csv", "id,x,y\n5,0,0\n6,3,0\n7,3,1\n8,3,1\n9,,\n");
        ok("build @p.csv --id id -o @p.gpt");
        assertEquals(
                List.of("5,6,3.0", "6,7,1.0", "7,8,0.0", "8,7,0.0", "9,,", "id,match_id,distance"),
                sorted(ok("join @p.gpt @p.gpt -k 1 --exclude-self --keep '' --left")));
        assertEquals("match_id,count\n7,1\n8,1\n", ok("join @p.gpt @p.gpt --exclude-self --count"));
        assertTrue(ok("join @p.gpt @p.gpt").startsWith("id,id_2,match_id,wkt\n5,5,5,POINT (0 0)\n"));
        fails(2, "join @p.gpt @p.csv --exclude-self", "the index itself");
    }

    @Test
    void columnsArePickedAndRowsCounted() throws IOException {
        write(
                "z.csv",
                "name,wkt\nwest,\"POLYGON((0 0,2 0,2 2,0 2))\"\neast,\"POLYGON((2 0,4 0,4 2,2 2))\"\nfar,POINT(9 9)\n");
        write("p.csv", "who,x,y\nann,1,1\nbob,2,1\ncy,7,7\n");
        ok("build @z.csv -o @z.gpt");
        assertEquals(
                "y,who,match_id,wkt\n1,ann,0,POINT (1 1)\n",
                ok("join @z.gpt @p.csv --keep y,WHO,wkt --relation contains"));
        assertEquals("match_id\n0\n", ok("join @z.gpt @p.csv --keep '' --relation contains"));
        assertEquals("wkt,match_id\nPOINT(9 9),2\n", ok("join @z.gpt @z.csv --keep wkt --where \"name = 'far'\""));
        assertEquals("match_id,name,count\n0,west,2\n1,east,1\n", ok("join @z.gpt @p.csv --count --fields name"));
        assertEquals("match_id,count\n1,1\n2,0\n", ok("join @z.gpt @p.csv --count --left --where \"name <> 'west'\""));
        assertEquals("match_id,count\n0,2\n2,1\n", ok("join @z.gpt @p.csv --count -k 1"));
        assertTrue(ok("join @z.gpt @p.csv --count --format geojsonseq")
                .contains("\"count\":2},\"geometry\":{\"type\":\"Polygon\""));
        fails(2, "join @z.gpt @p.csv --keep whom", "'whom'", "who, x, y, wkt");
        fails(2, "join @z.gpt @p.csv --keep who --count", "--keep");
    }

    @Test
    void countsThatHaveSpilledAreMerged() throws IOException {
        Map<Long, Long> expected = new TreeMap<>();
        try (Tally tally = new Tally(50)) {
            for (long id : new Random(1).longs(3000, -400, 400).toArray()) {
                tally.add(id, 1);
                expected.merge(id, 1L, Long::sum);
            }
            tally.finish();
            for (Map.Entry<Long, Long> entry : expected.entrySet()) {
                assertEquals(entry, Map.entry(tally.nextId(), tally.take(entry.getKey())));
            }
            assertFalse(tally.hasNext());
        }
    }

    /** Enough rows for several blocks, with one odd row among them. */
    private void writeLongTable(String odd, String lineEnd) throws IOException {
        Random random = new Random(3);
        StringBuilder csv = new StringBuilder("\"name\",lon,lat,size" + lineEnd);
        for (int n = 0; n < 45_000; n++) {
            csv.append(
                    n == 20_000
                            ? odd
                            : "Zürich's stop number " + n + "," + random.nextInt(-18000, 18000) / 100.0 + ","
                                    + random.nextInt(-60, 80) + ",-1.50");
            csv.append(lineEnd);
        }
        write("long.csv", csv.toString());
    }

    /** With --keep, a row's cells are parsed and written anew. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "plain,1.0E-4,6,",
                "=1+1,13,52,-x",
                " @a,13,52,+1",
                "a;b\t,13,52,1",
                "\"two\nlines\",13,52,1",
                "",
                "none,NA,NA,1",
                "short,13,52",
                "old\u00a0mac,13,52,1\rnext,2,48,1"
            })
    void rowsThatAreCopiedAreThoseThatParsingGives(String odd) throws IOException {
        ok("build " + COUNTRIES + " -o @c.gpt");
        writeLongTable(odd, odd.length() % 2 == 0 ? "\n" : "\r\n");
        String join = "join @c.gpt @long.csv --fields name" + (odd.length() % 3 == 0 ? "" : " --left");
        assertEquals(ok(join + " --timeout 100s --keep name,lon,lat,size"), ok(join));
    }

    @Test
    void aLongTableIsCountedAndItsBadRowNamed() throws IOException {
        ok("build " + COUNTRIES + " -o @c.gpt");
        writeLongTable("bad,13,5x,1", "\n");
        fails(1, "join @c.gpt @long.csv -o @out.csv", "line 20002", "'5x'");
        assertEquals(
                ok("join @c.gpt @long.csv --count --skip-invalid --timeout 100s"),
                ok("join @c.gpt @long.csv --count --skip-invalid"));
        fails(1, "join @c.gpt @long.csv --skip-invalid --timeout 0s", "line 2:", "timeout");
    }

    @Test
    void aLongJoinShowsItsProgress() throws IOException {
        writeLongTable("", "\n");
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal =
                new Terminal(InputStream.nullInputStream(), err, new PrintStream(err, true, UTF_8), false, true);
        AtomicLong clock = new AtomicLong();
        try (Source source = Source.open(folder.resolve("long.csv"), terminal.in(), new ReadOptions(warning -> {}))) {
            new Feed("long.csv", source, false, terminal, new Progress(terminal, () -> clock.addAndGet(100_000_000)))
                    .run(turn -> (position, feature, record, values) -> {});
        }
        assertTrue(err.toString(UTF_8).matches("(?s).*joining long.csv: [\\d,]+, [\\d,]+/s, \\d+%, \\d+ s left.*"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "--left --where n=1",
                "--relation contains",
                "--relation covers",
                "--relation within",
                "--relation touches",
                "--relation crosses",
                "--within 0.5",
                "--within 50km"
            })
    void aFewZonesCountTheRowsOfAnIndexAsTheyDoThoseOfATable(String flags) throws IOException {
        Random random = new Random(4);
        write(
                "few.csv",
                "n,wkt\n1,\"POLYGON ((0 0,6 0,0 6,0 0))\"\n2,\"POLYGON ((2 2,8 2,8 8,2 8,2 2))\"\n1,\n1,POINT (3 3)\n");
        write(
                "many.wkt",
                Stream.generate(() -> "LINESTRING (%d %d,%d %d)\n"
                                .formatted(random.ints(4, 0, 10).boxed().toArray()))
                        .limit(300)
                        .collect(Collectors.joining()));
        ok("build @few.csv -o @few.gpt");
        ok("build @many.wkt --crs EPSG:4326 -o @many.gpt");
        String expected = ok("join @few.gpt @many.wkt --count " + flags);
        assertTrue(expected.lines().count() > 1);
        assertEquals(expected, ok("join @few.gpt @many.gpt --count " + flags));
    }
}
