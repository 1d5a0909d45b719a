package io.gptree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gptree.cli.command.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Runs the command in this JVM, on files in a folder of its own. A word that starts with @ names one of those. */
abstract class CliTest {
    static final Path ROOT = Path.of(System.getProperty("gptree.root", "../.."));

    @TempDir
    Path folder;

    byte[] standardInput = new byte[0];
    boolean atTerminal;

    /** A program that starts another JVM under some limit. */
    List<String> launcher = List.of();

    record Outcome(int status, String out, String err) {}

    Outcome run(String... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(
                new ByteArrayInputStream(standardInput),
                out,
                new PrintStream(err, true, UTF_8),
                atTerminal,
                atTerminal);
        int status = Main.run(terminal, resolve(words));
        return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8).replace(folder + File.separator, ""));
    }

    private String[] resolve(String... words) {
        return Stream.of(words)
                .map(word ->
                        word.startsWith("@") ? folder.resolve(word.substring(1)).toString() : word)
                .toArray(String[]::new);
    }

    /** Runs the command in a JVM of 256 MB, and returns what it says. */
    String inSmallHeap(int status, String line) throws IOException, InterruptedException {
        return inJvm("-Xmx256m", status, line);
    }

    String inJvm(String option, int status, String line) throws IOException, InterruptedException {
        Process process = startJvm(option, line);
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(status, process.waitFor(), said);
        return said;
    }

    Process startJvm(String option, String line) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                option,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(resolve(words(line))));
        command.addAll(0, launcher);
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    /** Splits at spaces, except between quotes. */
    static String[] words(String line) {
        return Pattern.compile("'([^']*)'|\"([^\"]*)\"|\\S+")
                .matcher(line)
                .results()
                .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 0))
                .toArray(String[]::new);
    }

    /** Returns standard output. */
    String ok(String line) {
        Outcome outcome = run(words(line));
        assertEquals(0, outcome.status, outcome.err);
        return outcome.out;
    }

    /** Returns standard error. */
    String said(String line) {
        Outcome outcome = run(words(line));
        assertEquals(0, outcome.status, outcome.err);
        return outcome.err;
    }

    void fails(int status, String line, String... mentions) {
        Outcome outcome = run(words(line));
        assertEquals(status, outcome.status, outcome.err);
        assertEquals(1, outcome.err.lines().count(), outcome.err);
        for (String mention : mentions) {
            assertTrue(outcome.err.contains(mention), outcome.err);
        }
    }

    void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    /** Builds an index of an input, and returns all that it holds. */
    String contents(String inputAndFlags) {
        ok("build " + inputAndFlags + " -o @contents.gpt");
        return ok("export @contents.gpt --format geojsonseq");
    }

    /** Runs one of GDAL's programs in the folder, or skips the test where it is not installed. */
    String gdal(String line) throws InterruptedException, IOException {
        Process process;
        try {
            process = new ProcessBuilder(words(line))
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException absent) {
            assumeTrue(System.getenv("CI") != null, "GDAL is not installed");
            throw absent;
        }
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), output);
        return output;
    }
}
