package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on files of version 1, and on both kinds of version 2. */
class FileVersionsTest extends CliTest {
    @BeforeEach
    void convert() throws IOException {
        Files.copy(ROOT.resolve("spec/golden/v1-fields.gpt"), folder.resolve("old.gpt"));
        ok("build @old.gpt -o @new.gpt");
        ok("build @old.gpt -o @compact.gpt --compact");
    }

    @Test
    void aConvertedFileKeepsItsFeaturesAndIndexedFields() {
        for (String name : List.of("new", "compact")) {
            ok("verify @" + name + ".gpt");
            assertEquals(
                    ok("export @old.gpt --fields field0,field1,kind"),
                    ok("export @" + name + ".gpt --fields field0,field1,kind"));
            String facts = ok("inspect --all @" + name + ".gpt").replaceAll(" +", " ");
            assertTrue(facts.contains("format_version 2") && facts.contains("indexed_fields kind, field0"), facts);
            assertTrue(facts.contains("compact " + name.equals("compact")) && facts.contains("kind column, "), facts);
        }
    }

    @ParameterizedTest
    @CsvSource({"3 4, 1 byte a vertex", "103 84, 2 bytes a vertex"})
    void inspectGivesTheWidthOfAVertex(String end, String width) throws IOException {
        write("line.csv", "wkt\n\"LINESTRING(1 2," + end + ")\"\n");
        ok("build @line.csv -o @line.gpt");
        String facts = ok("inspect --all @line.gpt");
        assertTrue(facts.contains("integers, " + width), facts);
    }

    @Test
    void allThreeAreDrawnAlike() throws IOException {
        Set<Long> hits = new HashSet<>();
        for (String name : List.of("old", "new", "compact")) {
            ok("render @" + name + ".gpt -o @cells.svg");
            assertTrue(Files.readString(folder.resolve("cells.svg")).contains("boundary cell"));
            ok("render @" + name + ".gpt --point 1,1 --within 9 -o @query.svg");
            assertTrue(Files.readString(folder.resolve("query.svg")).contains("true hit"));
            hits.add(ok("distance @" + name + ".gpt --point 1,1 --within 9")
                    .lines()
                    .count());
        }
        assertEquals(1, hits.size());
    }
}
