package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The slips that a new user makes, and what the command says of each. */
class MistakesTest extends CliTest {
    @BeforeEach
    void writeInputs() throws IOException {
        write("towns.csv", "lon,lat,seen\n13.4,52.5,2026-01-05\n139.7,35.7,2026-01-01\n");
        write("utm.csv", "x,y\n391390,5817855\n391391,5817855\n");
        write("swapped.csv", "lon,lat\n35.7,139.7\n35.8,139.7\n");
        write("swapped-later.csv", "lon,lat\n52.5,13.4\n35.7,139.7\n35.8,139.7\n");
        ok("build @towns.csv -o @towns.gpt");
        ok("build @towns.csv -o @named.gpt --crs EPSG:4326");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "join @towns.gpt @swapped.csv | longitude comes first",
                "join @named.gpt @swapped-later.csv | longitude comes first",
                "join @towns.gpt @swapped-later.csv --count | longitude comes first",
                "range @towns.gpt --queries @swapped.csv | longitude comes first",
                "range @named.gpt --point 35.7,139.7 --query-crs EPSG:4326 | longitude comes first",
                "join @towns.gpt @utm.csv -k 1 | give --query-crs",
                "range @named.gpt --point 391390,5817855 | give --query-crs",
                "range @towns.gpt --bbox 391390,5817855,391400,5817900 | give --query-crs",
                "build @towns.csv @utm.csv -o @mixed.gpt | coordinates run to 5817855",
                "build @named.gpt @utm.csv -o @mixed.gpt | coordinates run to 5817855"
            })
    void coordinatesOffTheGlobeGetOneWarning(String command, String warning) {
        Outcome outcome = run(words(command));
        assertEquals(0, outcome.status(), outcome.err());
        assertEquals(
                1, outcome.err().lines().filter(line -> line.contains(warning)).count(), outcome.err());
    }

    @Test
    void queriesThatReachTheGlobeGetNone() {
        assertEquals(
                "", run(words("range @towns.gpt --bbox -1000,-1000,1000,1000")).err());
        assertEquals("", run(words("join @towns.gpt @towns.csv")).err());
        assertEquals(
                "",
                run(words("join @named.gpt @utm.csv --query-crs EPSG:32633")).err());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "join @towns.gpt @named.gpt --x lat | --x",
                "join @towns.gpt @named.gpt --count --encoding latin1 | --encoding",
                "range @towns.gpt --point 1,2 --y lon | --y",
                "range @towns.gpt --queries @named.gpt --no-header | --no-header",
                "build @towns.geojson -o @new.gpt --geometry shape | --geometry",
                "build @towns.parquet -o @new.gpt --no-header | --no-header",
                "build @towns.csv -o @new.gpt --layer roads | --layer"
            })
    void aFlagThatAppliesToNoInputGetsAWarning(String command, String flag) {
        ok("export @towns.gpt -o @towns.geojson");
        ok("export @towns.gpt -o @towns.parquet");
        Outcome outcome = run(words(command));
        assertEquals(0, outcome.status(), outcome.err());
        assertTrue(outcome.err().contains(flag + " had no effect"), outcome.err());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "build @towns.gpt @towns.csv -o @new.gpt --x lon --y lat --encoding latin1",
                "build @towns.parquet -o @new.gpt --geometry geometry",
                "join @towns.gpt @parts --x 1 --y 2 --no-header",
                "range @towns.gpt --queries @towns.csv --x lon --y lat"
            })
    void aFlagThatAppliesToOneInputGetsNone(String command) throws IOException {
        ok("export @towns.gpt -o @towns.parquet");
        Files.createDirectory(folder.resolve("parts"));
        write("parts/a.csv", "13.4,52.5\n");
        Outcome outcome = run(words(command));
        assertEquals(0, outcome.status(), outcome.err());
        assertFalse(outcome.err().contains("no effect"), outcome.err());
    }

    @Test
    void formatOverridesTheExtension() throws IOException {
        ok("export @towns.gpt -o @towns.json --format csv");
        assertEquals(ok("export @towns.gpt"), Files.readString(folder.resolve("towns.json")));
    }

    @Test
    void refusalsSayWhatToDo() throws IOException {
        write("bare.csv", "13.4,52.5\n139.7,35.7\n");
        fails(1, "join @towns.csv @towns.gpt", "the index comes first");
        fails(1, "join @towns.gpt @bare.csv", "--no-header");
        fails(2, "join @towns.gpt @utm.csv --where 'x > 3'", "tests the index's features");
        fails(2, "export @towns.gpt --where 'seen > 2026-01-02'", "character 8", "single quotes");
        fails(2, "distance @towns.gpt --point 1,2 --within 500 --metres", "as in 500m");
    }

    @Test
    void aRowOfOneEmptyCellIsNoBlankLine() throws IOException {
        write("rows.csv", "lon,lat\n0,0\n13.4,52.5\n");
        assertEquals("match_id\n\"\"\n0\n", ok("join @towns.gpt @rows.csv --keep '' --left"));
        assertTrue(ok("join @towns.gpt @rows.csv --left").contains("\n0,0,\n"));
    }
}
