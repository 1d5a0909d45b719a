package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.gptree.reader.GpTree;
import io.gptree.writer.PatchWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the commands keep and say when one file takes the place of another. */
class ReplacingTest extends CliTest {
    @BeforeEach
    void buildAndPatch() throws IOException {
        write("base.csv", "id,x,y\n1,1,1\n");
        write("a.csv", "id,x,y\n2,2,2\n");
        write("b.csv", "id,x,y\n3,3,3\n");
        ok("build @base.csv --id id -o @base.gpt");
        assertFalse(said("patch @base.gpt @a.csv --id id -o @live.gpt").contains("warning"));
    }

    private List<String> kept() {
        return Stream.of(folder.toFile().list())
                .filter(name -> name.contains(".gpt."))
                .sorted()
                .toList();
    }

    private String idsOf(String file) {
        return ok("range @" + file + " --bbox 0,0,9,9").lines().skip(1).sorted().collect(Collectors.joining(" "));
    }

    @Test
    void aPatchThatDropsChangesKeepsThem() {
        String said = said("patch @base.gpt @b.csv --id id -o @live.gpt");
        assertEquals("1 3", idsOf("live.gpt"));
        assertEquals("1 2", idsOf(kept().get(0)));
        assertTrue(said.contains(kept().get(0)) && said.contains("gptree patch live.gpt"), said);
    }

    @Test
    void soDoesOneThatDropsADeletionOrMetadata() throws IOException {
        write("gone.txt", "1\n");
        ok("patch @live.gpt --delete @gone.txt -o @live.gpt");
        assertTrue(said("patch @base.gpt @a.csv --id id -o @live.gpt").contains("is kept as"));
        ok("patch @live.gpt --metadata day=Monday -o @live.gpt");
        assertFalse(said("patch @base.gpt @a.csv --id id --metadata day=Tuesday -o @live.gpt")
                .contains("is kept as"));
        assertTrue(said("patch @base.gpt @a.csv --id id -o @live.gpt").contains("is kept as"));
    }

    @Test
    void nothingIsKeptIfTheChangesAreGivenAgainOrFoldedIn() throws IOException {
        write("a.csv", "id,x,y\n2,5,5\n");
        assertFalse(said("patch @base.gpt @a.csv @b.csv --id id -o @live.gpt").contains("warning"));
        ok("build @live.gpt -o @folded.gpt");
        assertFalse(said("patch @folded.gpt @base.csv --id id -o @live.gpt").contains("warning"));
        assertEquals(List.of(), kept());
    }

    @Test
    void aBaseIsKeptForAsLongAsAPatchNeedsIt() throws IOException {
        Files.copy(folder.resolve("live.gpt"), folder.resolve("copy.patch"));
        String said = said("build @live.gpt -o @base.gpt");
        assertTrue(said.contains("copy.patch, live.gpt") && said.contains(kept().get(0)), said);
        assertEquals(kept().get(0), GpTree.baseOf(folder.resolve("live.gpt")).orElseThrow());
        ok("patch @live.gpt @b.csv --id id -o @live.gpt");
        assertEquals("1 2 3", idsOf("live.gpt"));
        fails(2, "patch @live.gpt @b.csv --id id -o @base.gpt", "is the base");

        ok("patch @base.gpt @b.csv --id id -o @live.gpt");
        assertEquals("1 2", idsOf("copy.patch"));
        Files.delete(folder.resolve("copy.patch"));
        ok("patch @live.gpt @b.csv --id id -o @live.gpt");
        assertEquals(List.of(), kept());
        assertEquals("1 2 3", idsOf("live.gpt"));
    }

    @Test
    void theSameBytesAgainKeepNothing() {
        assertFalse(said("build @base.csv --id id -o @base.gpt").contains("warning"));
        assertEquals(List.of(), kept());
    }

    @Test
    void anAnswerThatIsWrittenOverABaseKeepsItToo() throws IOException {
        ok("build @b.csv --id id -o @other.idx");
        ok("patch @other.idx @a.csv --id id -o @second.gpt");
        assertTrue(said("export @base.gpt --format csv -o @other.idx").contains("is kept as other.idx.base-"));
        assertEquals("2 3", idsOf("second.gpt"));
    }

    @Test
    void theLockOfAKilledWriterShutsNoOtherUserOut() throws Exception {
        Path lock = folder.resolve(".live.gpt.lock");
        try (PatchWriter patch = PatchWriter.on(folder.resolve("live.gpt")).writeTo(folder.resolve("live.gpt"))) {
            assertEquals("rw-rw-rw-", PosixFilePermissions.toString(Files.getPosixFilePermissions(lock)));
            patch.commit();
        }
        // As 0.2.0 leaves it. Root is shut out too, once it may no longer override modes.
        Files.setPosixFilePermissions(Files.createFile(lock), PosixFilePermissions.fromString("r--r--r--"));
        launcher = Files.isWritable(lock) ? List.of("setpriv", "--bounding-set=-dac_override") : List.of();
        inSmallHeap(0, "patch @live.gpt @b.csv --id id -o @live.gpt");
        assertEquals("1 2 3", idsOf("live.gpt"));
        assertFalse(Files.exists(lock));
    }

    @Test
    void aLimitOnSizeNamesTheFile() throws Exception {
        write(
                "many.csv",
                "id,x,y\n"
                        + IntStream.range(0, 20_000)
                                .mapToObj(i -> i + ",1.23456,2.34567\n")
                                .collect(Collectors.joining()));
        ok("build @many.csv -o @many.gpt");
        launcher = List.of("prlimit", "--fsize=50000");
        assertTrue(inSmallHeap(1, "export @many.gpt -o @out.csv")
                .contains(folder.resolve("out.csv") + ": File too large"));
        assertTrue(inSmallHeap(1, "export @many.gpt -o @out.parquet").matches("(?s).*/.*: File too large.*"));
        assertTrue(inSmallHeap(1, "build @many.csv --no-fields -o @out.gpt")
                .contains(folder.toRealPath().toString()));
    }

    @Test
    @Tag("long")
    void aPatchOfManyTextIdsFitsASmallHeap() throws Exception {
        write("keys.csv", "id,x,y\nfirst,1,1\n");
        ok("build @keys.csv --id id -o @keys.gpt");
        write(
                "many.csv",
                "id,x,y\n"
                        + IntStream.range(0, 600_000)
                                .mapToObj(i -> "way/" + i + "," + i % 90 + ",2\n")
                                .collect(Collectors.joining()));
        assertTrue(inJvm("-Xmx64m", 0, "patch @keys.gpt @many.csv --id id -o @more.gpt")
                .contains("600,000 added"));
        assertTrue(inJvm("-Xmx64m", 0, "patch @more.gpt @keys.csv --id id -o @more.gpt")
                .contains("600,001 features"));
    }
}
