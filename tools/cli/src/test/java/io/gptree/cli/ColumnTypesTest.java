package io.gptree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Files;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A column has one type, which all its cells decide. */
class ColumnTypesTest extends CliTest {
    /** Builds a column {@code v} of these cells, which have ~ between them, and returns the warnings. */
    private String build(String cells, String flags) throws IOException {
        write(
                "a.csv",
                Stream.of(cells.split("~", -1))
                        .map(cell -> "\"" + cell + "\",1.5,2.5\n")
                        .collect(Collectors.joining("", "v,lon,lat\n", "")));
        return warnings("build @a.csv -o @a.gpt " + flags);
    }

    private String warnings(String line) {
        Outcome outcome = run(words(line));
        assertEquals(0, outcome.status(), outcome.err());
        return outcome.err().lines().filter(said -> !said.startsWith("Wrote")).collect(Collectors.joining("\n"));
    }

    private String typeOf(String field) throws IOException {
        try (GpTree index = GpTree.open(folder.resolve("a.gpt"))) {
            return index.fieldType(field).map(String::valueOf).orElse("none");
        }
    }

    private String passing(String filter) {
        Outcome outcome = run("range", "@a.gpt", "--bbox", "0,0,9,9", "--where", filter);
        assertEquals(0, outcome.status(), outcome.err());
        return outcome.out()
                .lines()
                .skip(1)
                .map(Integer::valueOf)
                .sorted()
                .map(String::valueOf)
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        12.1~12.10~1~001 | text | v = '12.10' | 1
        12.1~12.10~1~001 | text | v = '001' | 3
        06037~36061 | text | v > 10000 | 1
        +4930123~+4940123 | text | v = '+4930123' | 0
        123456789012345678901~1 | text | v = '1' | 1
        TRUE~FALSE~True | boolean | v = TRUE | 0 2
        950~12,400~NULL | integer | v > 10000 | 1
        2.50~3.25~-1,200.5 | double | v = '2.5' | 0
        1 200,5~2,25 | double:comma | v > 1000 | 0
        2.5E+00~#N/A~1.0E+01 | double | v < 3 OR v IS NULL | 0 1
        12345678.5~1.5 | double | v LIKE '12345%' | 0
        3.5~NA~12 | double | v IS NULL | 1
        3.5~NA~12 | double | v <> 12 | 0
        ZA~NA~BW | text | v = 'NA' | 1
        28/02/2026~05/11/2025 | date:dmy | v >= '2026-03-01' | ``
        02/28/2026~05/11/2025 | date:mdy | v < '2025-06-01' | 1
        14 Mar 2026~2026/3/15~NaN | date | v > '2026-03-14' | 1
        2026-03-14~2026-03-14 10:00 | timestamp | v > '2026-03-14' | 1
        2026-03-14 10:00:00.123456789 UTC | timestamptz(9) | v < '2026-03-14T12:00+01:00' | 0
        ~ | none | v IS NULL | 0 1
        """)
    void theCellsDecideAndComeBackAsTheyWereSpelt(String cells, String type, String filter, String rows)
            throws IOException {
        for (String flags : List.of("", "--index-fields v")) {
            assertEquals("", build(cells, flags));
            assertEquals(type, typeOf("v"));
            assertEquals(rows, passing(filter));
        }
        String exported = ok("export @a.gpt");
        assertEquals(
                List.of(cells.split("~", -1)),
                exported.lines()
                        .skip(1)
                        .map(line -> line.replaceAll("^\\d+,\"?|\"?,POINT.*", ""))
                        .toList());
        assertEquals("", warnings("build @a.gpt -o @b.gpt"));
        assertEquals(-1, Files.mismatch(folder.resolve("a.gpt"), folder.resolve("b.gpt")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        01/02/2026~05/11/2025 | '01/02/2026' can be read in two ways; give --types v=date:dmy or --types v=date:mdy
        13/02/26 | '13/02/26' can be read in two ways
        12.1~7~12.10 | two of its numbers differ only in spelling, as codes may; --types v=double
        12~12.0 | two of its numbers differ
        1,200~1200 | two of its numbers differ
        1~2~unknown~3~later | a.csv, line 4 has 'unknown', though 3 of its 5 values are of type integer; --types v=integer
        13/01/2026~14/01/2026~soon | a.csv, line 4 has 'soon', though 2 of its 3 values are of type date; --types v=date:dmy
        """)
    void doubtKeepsTextAndSaysWhatSettlesIt(String cells, String warning) throws IOException {
        String said = build(cells, "");
        assertTrue(said.contains("the field 'v' is kept as text, since " + warning), said);
        assertEquals("text", typeOf("v"));
    }

    @Test
    void theFlagSetsATypeAndACellThatDoesNotFitIsABadRecord() throws IOException {
        assertEquals("", build("01/02/2026~05/11/2025", "--types V=date:dmy"));
        assertEquals("0", passing("v >= '2026-01-01'"));
        fails(2, "export @a.gpt --where \"v = 'soon'\"", "'v' is of type date:dmy", "'soon'");
        build("1.5~2.25~many", "--types v=decimal(9,1) --skip-invalid");
        assertEquals("decimal(9,1)", typeOf("v"));
        assertEquals("0", passing("v > 0"));
        fails(
                1,
                "build @a.csv -o @a.gpt --types v=double:comma",
                "line 2",
                "'1.5' in field 'v' is not of type double:comma");
        fails(1, "build @a.csv -o @a.gpt --types w=text", "'w', which is not among the fields v");
        fails(2, "build @a.csv -o @a.gpt --types v=number", "'number' is not a type");
        fails(2, "build @a.csv -o @a.gpt --types v", "NAME=TYPE");
        assertTrue(warnings("join @a.gpt @a.csv --types v=text").contains("--types had no effect"));
    }

    @Test
    void theLastRowOfAPipeCountsAsTheFirstDoes() throws IOException {
        standardInput = IntStream.range(0, 30_000)
                .mapToObj(i -> i + "," + i + ".5," + i / 1000.0 + ",1\n")
                .collect(Collectors.joining("", "a,b,lon,lat\n", "007,3.50,1,1\n"))
                .getBytes(UTF_8);
        assertTrue(warnings("build - -o @a.gpt").contains("'b' is kept as text"));
        assertEquals(List.of("text", "text"), List.of(typeOf("a"), typeOf("b")));
        assertTrue(ok("join @a.gpt - -k 1 --format geojsonseq")
                .startsWith("{\"type\":\"Feature\",\"properties\":{\"a\":\"0\",\"b\":\"0.5\","));
    }

    @Test
    void aTablesDecimalMarkSettlesItsThousands() throws IOException {
        write("a.csv", "v;lon;lat\n950;1,5;2,5\n1.200;1,5;2,5\n1.234;1,5;2,5\n");
        assertEquals("", warnings("build @a.csv -o @a.gpt"));
        assertEquals("1 2", passing("v > 1000"));
        write("b.csv", "v;lon;lat\n1.200;1;2\n");
        assertTrue(warnings("build @b.csv -o @a.gpt").contains("can be read in two ways"));
    }

    @Test
    void geoJsonGetsTheTypesAndKeepsItsOwnIdAndNesting() throws IOException {
        build("06037~36061", "");
        assertTrue(ok("get @a.gpt 1 --format geojson").contains("{\"v\":\"36061\"}"));
        build("1,200.50~NA", "");
        assertTrue(ok("export @a.gpt --format geojson").matches("(?s).*\"v\":1200.5}.*\"v\":null}.*"));
        String feature =
                "{\"type\":\"Feature\",\"id\":\"way/72\",\"properties\":{\"id\":5,\"tags\":{\"lanes\":[1,2]},\"note\":\"[1]\"},\"geometry\":null}\n";
        write("a.geojson", feature);
        assertEquals(feature, contents("@a.geojson"));
        assertEquals(
                feature.replace("\"[1]\"", "\"[1]\",\"geojson:id\":\"way/72\""),
                contents("@a.geojson --id geojson:id"));
    }

    @Test
    void textsAreIds() throws IOException {
        build("12.1~12.10~1~001~way/72", "--id v");
        assertEquals("id,v,wkt\n12.10,12.10,POINT (1.5 2.5)\n001,001,POINT (1.5 2.5)\n", ok("get @a.gpt 12.10 001"));
        assertTrue(ok("get @a.gpt way/72 --format geojson").contains("\"id\":\"way/72\""));
        assertEquals("id,distance\n12.1,0.0\n", ok("knn @a.gpt --point 1.5,2.5 -k 1"));
        assertTrue(ok("join @a.gpt @a.gpt --keep '' --exclude-self").lines().anyMatch("001,way/72"::equals));
        assertEquals(ok("export @a.gpt --format geojsonseq"), contents("@a.gpt"));
        fails(1, "get @a.gpt 0", "no feature has id '0'");

        assertTrue(build("1~2~x", "--id v").contains("the ids are texts, since a.csv, line 4 has the id 'x'"));
        assertTrue(build("1~2~x", "--id v --skip-invalid").contains("--types v=text takes all as texts"));
        fails(2, "get @a.gpt x", "integers");
        build("7~007", "--id v --types v=text");
        fails(1, "build @a.csv -o @a.gpt --id v --types v=integer", "id 7 is repeated");
        build("a~b~a", "");
        fails(1, "build @a.csv -o @a.gpt --id v", "id 'a' is repeated: record 0 of a.csv and record 2 of a.csv");
    }

    @Test
    void noTwoColumnsDifferOnlyByCase() throws IOException {
        write("a.csv", "ID,Name,lon,lat\n7,west,1,1\n");
        ok("build @a.csv -o @a.gpt");
        assertEquals("id,ID_2,Name,wkt\n0,7,west,POINT (1 1)\n", ok("export @a.gpt"));
    }

    @Test
    void typedFormatsBringTheirOwn() throws IOException, InterruptedException {
        write("a.csv", "f,code,day,none,lon,lat\n0.1,12,2026-02-28,,1,1\n");
        write("a.csvt", "Real(Float32),String,Date,Integer,CoordX,CoordY");
        for (String file : List.of("a.gpkg", "a.fgb", "a.shp")) {
            // GDAL gives a date a time in FlatGeobuf, and a float all its digits in dBASE.
            gdal("ogr2ogr " + file + " a.csv");
            ok("build @" + file + " -o @a.gpt");
            assertEquals(
                    List.of("double", "text", file.equals("a.fgb") ? "timestamp" : "date", "integer"),
                    List.of(typeOf("f"), typeOf("code"), typeOf("day"), typeOf("none")),
                    file);
            assertEquals("0", passing(file.equals("a.shp") ? "code = '12'" : "f = 0.1"), file);
        }
    }

    private record Sale(Integer count, double price, LocalDate day, boolean paid) {}

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        en-US | M/d/yyyy | true | NA
        en-GB | dd/MM/yyyy | TRUE | #N/A
        de-DE | dd.MM.yyyy | True | NULL
        fr-FR | dd-MM-yyyy | TRUE | N/A
        de-CH | d MMM yyyy | true | NaN
        sv-SE | yyyy-MM-dd | true | NA
        ja-JP | yyyy/M/d | True | NA
        """)
    void everyLocalesSpellingGivesTheCleanTablesRows(String tag, String dates, String truth, String missing)
            throws IOException {
        Random random = new Random(tag.hashCode());
        Locale locale = Locale.forLanguageTag(tag);
        List<Sale> sales = Stream.generate(() -> new Sale(
                        random.nextInt(9) == 0 ? null : random.nextInt(-3000, 30_000),
                        random.nextInt(-200_000, 2_000_000) / 100.0,
                        LocalDate.of(2025, 1, 1).plusDays(random.nextInt(700)),
                        random.nextBoolean()))
                .limit(200)
                .toList();
        String falsehood =
                truth.replace("true", "false").replace("TRUE", "FALSE").replace("True", "False");
        write(
                "a.csv",
                sales.stream()
                        .map(sale -> String.format(
                                locale,
                                "%s;%,.2f;%s;%s;%.1f;%.1f\n",
                                sale.count == null ? missing : String.format(locale, "%,d", sale.count),
                                sale.price,
                                DateTimeFormatter.ofPattern(dates, Locale.US).format(sale.day),
                                sale.paid ? truth : falsehood,
                                1.5,
                                2.5))
                        .collect(Collectors.joining("", "count;price;day;paid;lon;lat\n", "")));
        for (String flags : List.of("", "--index-fields count,price,day,paid")) {
            assertEquals("", warnings("build @a.csv -o @a.gpt " + flags));
            assertRows(sales, "count IS NULL", sale -> sale.count == null);
            for (int round = 0; round < 4; round++) {
                Sale pivot = sales.get(random.nextInt(sales.size()));
                int count = random.nextInt(30_000);
                assertRows(sales, "NOT count < " + count, sale -> sale.count != null && sale.count >= count);
                assertRows(
                        sales,
                        "price = '" + pivot.price + "' OR price < -1000",
                        sale -> sale.price == pivot.price || sale.price < -1000);
                assertRows(
                        sales,
                        "day <= '" + pivot.day + "' AND paid = " + pivot.paid,
                        sale -> !sale.day.isAfter(pivot.day) && sale.paid == pivot.paid);
            }
        }
    }

    private void assertRows(List<Sale> sales, String filter, Predicate<Sale> passes) {
        assertEquals(
                IntStream.range(0, sales.size())
                        .filter(row -> passes.test(sales.get(row)))
                        .mapToObj(String::valueOf)
                        .collect(Collectors.joining(" ")),
                passing(filter),
                filter);
    }
}
