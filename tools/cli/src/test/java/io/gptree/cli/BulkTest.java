package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs and outputs of many batches, and extracts. */
class BulkTest extends CliTest {
    private static final int ROWS = 40_000;

    private String row(int id) {
        Random random = new Random(id * 7919L);
        return id + "," + BigDecimal.valueOf(random.nextInt(100_000), 2) + ","
                + Instant.ofEpochSecond(random.nextInt(1 << 30)) + ",name " + random.nextInt(3000) + ","
                + random.nextInt(-179, 180) + "," + random.nextInt(-80, 80);
    }

    private void writeRows(IntFunction<String> row) throws IOException {
        write(
                "a.csv",
                IntStream.range(0, ROWS)
                        .mapToObj(row)
                        .collect(Collectors.joining("\n", "n,fare,at,name,lon,lat\n", "\n")));
    }

    @Test
    void theBytesDoNotDependOnTheNumberOfCores() throws IOException, InterruptedException {
        writeRows(this::row);
        for (String command : List.of(
                "build @a.csv -o @%d.gpt",
                "export @1.gpt -o @%d.parquet", "join @1.gpt @1.parquet -k 1 -o @%d.geojson")) {
            for (int cores : List.of(1, 5)) {
                inJvm("-XX:ActiveProcessorCount=" + cores, 0, command.formatted(cores));
            }
            String name = command.replaceFirst(".*@", "");
            assertEquals(
                    -1, Files.mismatch(folder.resolve(name.formatted(1)), folder.resolve(name.formatted(5))), command);
        }
        List<String> exported = ok("export @1.gpt").lines().skip(1).toList();
        assertEquals(ROWS, exported.size());
        IntStream.range(0, ROWS)
                .forEach(id -> assertEquals(
                        id + "," + row(id).replaceFirst("([^,]*),([^,]*)$", "POINT ($1 $2)"), exported.get(id)));
    }

    @Test
    void theFirstBadRecordIsToldFirst() throws IOException {
        writeRows(id -> id >= 20_000 && id % 700 == 0 ? "1,2,3,4,east,5" : row(id));
        fails(1, "build @a.csv --threads 4 -o @x.gpt", "line 20302:");
        assertEquals(
                List.of("20302", "21002", "21702", "22402", "23102"),
                Pattern.compile("line (\\d+)")
                        .matcher(said("build @a.csv --threads 4 --skip-invalid -o @x.gpt"))
                        .results()
                        .map(line -> line.group(1))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-10,35,30,60",
                "170,-50,-170,70",
                "170,-50,190,70",
                "13.4,52.5,13.4,52.5",
                "0,10,0,50",
                "-180,-90,180,90",
                "-30,-50,-29,-49"
            })
    void anExtractHasTheFeaturesThatMeetTheBox(String box) {
        String countries = ROOT.resolve("examples/data/countries.geojson").toString();
        ok("build " + countries + " -o @all.gpt");
        List<String> ids = ok("range @all.gpt --bbox " + box).lines().toList();
        String expected = ok("export @all.gpt")
                .lines()
                .filter(line -> ids.contains(line.split(",")[0]))
                .collect(Collectors.joining("\n", "", "\n"));

        assertEquals(expected, ok("export @all.gpt --bbox " + box));
        for (String input : List.of(countries, "@all.gpt")) {
            assertTrue(said("build " + input + " --bbox " + box + " -o @part.gpt")
                    .contains("--bbox left out " + (178 - ids.size()) + " record"));
            assertEquals(
                    expected.lines().skip(1).toList(),
                    ok("export @part.gpt").lines().skip(1).toList());
        }
    }

    @Test
    void theBoxOfAnExtractIsInTheCoordinatesOfTheIndex() throws IOException {
        write("a.csv", "name,lon,lat\nnear,1,1\nfar,50,50\nnowhere,,\nalso,2,2\n");
        ok("build @a.csv --to-crs EPSG:3857 --bbox 0,0,300000,300000 -o @x.gpt");
        assertEquals(
                "id,name\n0,near\n3,also\n",
                ok("knn @x.gpt --point 0,0 -k 9 --fields name").replaceAll(",(distance|[\\d.]+),", ","));
        assertEquals(
                2,
                ok("export @x.gpt --bbox 0,0,300000,300000 --where \"name <> 'near'\"")
                        .lines()
                        .count());
        fails(2, "build @a.csv --to-crs EPSG:3857 --bbox 9,0,1,1 -o @y.gpt", "--bbox", "MINX above");
        fails(2, "build @a.csv --bbox 1,2,3 -o @y.gpt", "--bbox takes");
        fails(2, "export @x.gpt --covering", "--covering is for Parquet");
        assertTrue(said("build @a.csv --bbox 7,7,8,8 -o @y.gpt").contains("the index is empty"));
    }
}
