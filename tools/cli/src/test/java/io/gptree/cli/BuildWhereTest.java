package io.gptree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A build that keeps only the records that pass a filter. */
class BuildWhereTest extends CliTest {
    private static final String TABLE =
            "code,seen,size,lon,lat\n7,01/02/2026,\"1,200.5\",1,2\n007,28/02/2026,NA,3,4\n7,03/04/2026,80.5,99,0\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "seen < '2026-02-15'",
                "size > 1000 OR size IS NULL",
                "CODE = '7'",
                "NOT (size < 100)",
                "code LIKE '0%'"
            })
    void itKeepsWhatAFilterOnTheWholeWouldFromAnyInput(String filter) throws IOException {
        write("a.csv", TABLE);
        ok("build @a.csv -o @all.gpt");
        ok("export @all.gpt -o @a.parquet");
        String where = " --where \"" + filter + "\"";
        String expected = ok("export @all.gpt --format geojsonseq" + where);
        standardInput = TABLE.getBytes(UTF_8);
        for (String input : List.of("@a.csv", "-", "@all.gpt", "@a.parquet --fields code,seen,size")) {
            assertEquals(expected, contents(input + where), input);
        }
    }

    @Test
    void whatIsLeftOutNeedsNoPlaceNoIdOfItsOwnAndNoRoomForItsField() throws IOException {
        write("a.csv", TABLE);
        assertTrue(
                said("build @a.csv -o @x.gpt --id code --types code=text --fields code --to-crs EPSG:32632 --where \"seen < '2026-03-01'\"")
                        .contains("--where left out 1 record"));
        assertEquals("id,code\n7,7\n007,007\n", ok("export @x.gpt").replaceAll(",(wkt|POINT.*)", ""));
    }

    @Test
    void positionsRunOnThroughInputsAndBadRecords() throws IOException {
        write("a.csv", "n,x,y\n1,1,1\nbad\n2,2,2\n");
        assertTrue(
                said("build @a.csv @a.csv -o @x.gpt --skip-invalid --where n=2").contains("skipped 2 bad records"));
        assertEquals("id,n,wkt\n2,2,POINT (2 2)\n5,2,POINT (2 2)\n", ok("export @x.gpt"));
    }

    @Test
    void aFilterThatIsNotUnderstoodOrKeepsNothingSaysSo() throws IOException {
        write("a.csv", TABLE);
        fails(2, "build @a.csv -o @x.gpt --where size=", "--where");
        fails(1, "build @a.csv -o @x.gpt --where sise=1", "no field is named 'sise'", "code, seen, size");
        fails(1, "build @a.csv -o @x.gpt --where \"seen = 'soon'\"", "is of type date");
        assertTrue(said("build @a.csv -o @x.gpt --where size=1").contains("no record passes"));
    }
}
