package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that make patches, and the others on what those make. */
class PatchCommandsTest extends CliTest {
    private static final String BASE =
            "ref,kind,size,seen,lon,lat\nw/1,fuel,1,28/02/2026,7,46\nw/2,cafe,2,01/03/2026,8,46\nw/3,fuel,3,02/03/2026,9,47\n";

    @BeforeEach
    void buildBase() throws IOException {
        write("base.csv", BASE);
        ok("build @base.csv --id ref --index-fields kind -o @base.gpt");
    }

    @Test
    void everyCommandAnswersAsOnTheFoldedFile() throws IOException {
        write("a.csv", "ref,kind,size,seen,note,lon,lat\nw/2,fuel,2.50,03/04/2026,moved,8.5,46\nw/4,007,4,,,20,50\n");
        write("gone.txt", "\ufeffw/1\r\n\r\nw/99\r\n");
        String said = said("patch @base.gpt @a.csv --id ref --delete @gone.txt -o @live.gpt");
        assertTrue(
                said.contains("no feature had 1 of the ids")
                        && said.contains("1 added, 1 replaced and 1 deleted")
                        && !said.contains("kept as text"),
                said);
        write("b.csv", "ref,kind,lon,lat\nw/5,cafe,8.6,46\n");
        ok("patch @live.gpt @b.csv --id ref -o @live.gpt");
        assertEquals(
                "id,ref,kind,size,seen,note,wkt\nw/2,w/2,fuel,2.50,03/04/2026,moved,POINT (8.5 46)\nw/3,w/3,fuel,3,02/03/2026,,POINT (9 47)\n"
                        + "w/4,w/4,007,4,,,POINT (20 50)\nw/5,w/5,cafe,,,,POINT (8.6 46)\n",
                ok("export @live.gpt"));
        ok("build @live.gpt -o @folded.gpt");
        for (String command : List.of(
                "export X --format geojson",
                "export X --where \"seen > '2026-03-31' OR size = 3\"",
                "get X w/2 w/3",
                "knn X --point 8,46 -k 3 --metres --closest",
                "range X --bbox 0,0,30,60 --count --where \"kind = 'fuel' AND note IS NULL\"",
                "join X @base.csv -k 1 --fields kind",
                "join X X --count")) {
            assertEquals(ok(command.replace("X", "@folded.gpt")), ok(command.replace("X", "@live.gpt")), command);
        }
        String report = ok("inspect @live.gpt --json");
        String folded = ok("inspect @folded.gpt --json");
        assertTrue(report.startsWith(folded.substring(0, folded.indexOf("\"build\""))), report);
        assertTrue(
                report.matches(
                        "(?s).*\"base\":\"base.gpt\".*\"added\":2,\"replaced\":1,\"deleted\":1.*\"folding_would_pay\":true.*\"base\":\\{\"features\":3.*"),
                report);
        assertTrue(said("verify @live.gpt").contains("4 features"));
        ok("render @live.gpt -o @a.svg --point 8,46 -k 2");
        assertTrue(Files.readString(folder.resolve("a.svg")).contains("2 results"));
        fails(1, "get @live.gpt w/1", "no feature has id");
    }

    @Test
    void aFieldKeepsItsTypeWhateverTheChangesNotation() throws IOException {
        write("a.csv", "ref;size;seen;lon;lat\nw/1;1.200,5;03/14/2026;7,5;46\nw/2;2;01/02/2026;8,5;46\n");
        ok("patch @base.gpt @a.csv --id ref -o @live.gpt");
        ok("build @live.gpt -o @folded.gpt");
        for (String index : List.of("@live.gpt", "@folded.gpt")) {
            assertTrue(ok("export " + index + " --format geojsonseq")
                    .matches("(?s).*1200.5,\"seen\":\"2026-03-14\".*\"2026-01-02\".*\"2026-03-02\".*"));
        }
        write("a.csv", "ref,size,lon,lat\nw/1,large,7,46\n");
        fails(1, "patch @base.gpt @a.csv --id ref -o @live.gpt", "'size' is of type integer", "'w/1' has 'large'");
    }

    @Test
    void changesAreTransformedIntoTheIndexsSystem() throws IOException {
        ok("build @base.csv --id size --to-crs EPSG:32632 -o @utm.gpt");
        write("a.csv", "size,lon,lat\n1,9,0\n");
        write("b.csv", "size,x,y\n2,500000,10\n");
        ok("patch @utm.gpt @a.csv @b.csv --id size -o @live.gpt");
        assertEquals("id,distance\n1,0.0\n2,10.0\n", ok("knn @live.gpt --point 500000,0 -k 2"));
        ok("patch @base.gpt @b.csv --id size --crs EPSG:32632 -o @live.gpt");
        assertEquals("id\n2\n", ok("distance @live.gpt --point 9,0 --within 11m"));
        assertTrue(said("patch @base.gpt @b.csv --id size -o @live.gpt").contains("not in longitude and latitude"));
    }

    @Test
    void mistakesAreRefused() throws IOException {
        write("gone.txt", "w/1\n");
        fails(2, "patch @base.gpt -o @live.gpt", "--delete");
        fails(2, "patch @base.gpt --delete @gone.txt -o @base.gpt", "is the base");
        fails(1, "patch @base.gpt @base.csv -o @live.gpt", "--id");
        fails(
                1,
                "patch @base.gpt @base.csv --id ref --delete @gone.txt -o @live.gpt",
                "id w/1 is both changed and deleted");
        fails(1, "patch @base.gpt @base.csv @base.csv --id ref -o @live.gpt", "id 'w/1' is repeated");
        ok("build @base.csv --id size -o @numbers.gpt");
        fails(1, "patch @numbers.gpt --delete @gone.txt -o @live.gpt", "gone.txt, line 1", "are integers");
        fails(1, "patch @numbers.gpt @base.csv --id ref -o @live.gpt", "line 2", "are integers");
        ok("patch @base.gpt --delete @gone.txt -o @live.gpt");
        fails(2, "patch @live.gpt --delete @gone.txt -o @base.gpt", "is the base");
        ok("build @base.csv --id ref -o @other.gpt");
        Files.move(folder.resolve("other.gpt"), folder.resolve("base.gpt"), StandardCopyOption.REPLACE_EXISTING);
        fails(1, "range @live.gpt --point 7,46", "base.gpt: not the file that the patch live.gpt was made on");
        Files.delete(folder.resolve("base.gpt"));
        fails(1, "verify @live.gpt", "base.gpt: no such file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ref", "size"})
    void aDiffHoldsWhatDiffersAndNoMore(String id) throws IOException {
        write("old.csv", BASE + "w/4,cafe,4,,1,1\nw/5,cafe,5,,2,2\n");
        write(
                "new.csv",
                BASE.replace("w/1,fuel,1,28/02/2026,7,46\n", "").replace("cafe", "bar")
                        + "w/4,cafe,4,,1,1.5\nw/5,cafe,5,,2,2\nw/6,fuel,6,28/02/2026,3,3\n");
        ok("build @old.csv -o @old.gpt --id " + id);
        ok("build @new.csv -o @new.gpt --metadata night=2 --id " + id);
        assertTrue(said("diff @old.gpt @new.gpt -o @live.gpt").contains("1 added, 2 replaced and 1 deleted"));
        assertEquals(ok("export @new.gpt --format geojson"), ok("export @live.gpt --format geojson"));
        assertTrue(ok("inspect @live.gpt --json").contains("\"night\":\"2\""));
        assertTrue(said("diff @live.gpt @new.gpt -o @live.gpt").contains("0 added, 0 replaced and 0 deleted"));
        ok("build @new.csv -o @new.gpt --types seen=text --id " + id);
        fails(1, "diff @old.gpt @new.gpt -o @live.gpt", "'seen' was of type date", "ship the new one whole");
    }
}
