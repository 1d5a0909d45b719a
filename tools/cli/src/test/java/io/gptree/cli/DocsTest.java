package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the docs' console examples, and holds their Java to programs that other tests run. */
class DocsTest extends CliTest {
    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")))
                    .toList();
        }
    }

    private static List<String> blocks(Path page, String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** Each page may rely on the two indexes that the quickstart builds. What a command says on standard error is not shown. */
    @ParameterizedTest
    @MethodSource("pages")
    void consoleExamplesPrintWhatIsShown(Path page) throws IOException {
        List<String> blocks = blocks(page, "console");
        if (!blocks.isEmpty()) {
            runAsShown("./gptree build examples/data/countries.geojson -o countries.gpt");
            runAsShown("./gptree build examples/data/places.csv -o places.gpt");
        }
        atTerminal = true;
        for (String block : blocks) {
            for (String example : block.substring(2).split("(?m)^\\$ ")) {
                int end = example.indexOf('\n');
                assertEquals(example.substring(end + 1), runAsShown(example.substring(0, end)), example);
            }
        }
    }

    private String runAsShown(String command) {
        assertTrue(command.startsWith("./gptree "), command);
        Outcome outcome = run(Stream.of(words(command))
                .skip(1)
                .map(word -> word.startsWith("examples/")
                        ? ROOT.resolve(word).toString()
                        : word.matches("\\S+\\.(gpt|csv|svg|png|geojson)") ? "@" + word : word)
                .toArray(String[]::new));
        assertEquals(0, outcome.status(), outcome.err());
        return outcome.out();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void javaAndSqlExamplesComeFromProgramsThatAreRun(Path page) throws IOException {
        StringBuilder programs = new StringBuilder();
        for (String program : List.of("Convert", "Lookup", "Tour")) {
            programs.append(
                    Files.readString(ROOT.resolve("examples/src/main/java/io/gptree/examples/" + program + ".java")));
        }
        programs.append(Files.readString(ROOT.resolve("tools/spark/src/test/java/io/gptree/spark/JoinJob.java")));
        String known = programs.toString().replaceAll("\\s", "");
        for (String block : Stream.concat(blocks(page, "java").stream(), blocks(page, "sql").stream())
                .toList()) {
            for (String paragraph : block.split("\n\n")) {
                assertTrue(known.contains(paragraph.replaceAll("\\s", "")), paragraph);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(Path page) throws IOException {
        Matcher link = Pattern.compile("\\]\\(([^)#:]*)(?:#([^)]+))?\\)").matcher(Files.readString(page));
        while (link.find()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertTrue(Files.exists(target), link.group());
            assertTrue(link.group(2) == null || anchors(target).contains(link.group(2)), link.group());
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.matches("#+ .*"))
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("^#+ |[^\\p{L}\\d -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @Test
    void everyFlagIsDocumented() throws IOException {
        StringBuilder docs = new StringBuilder();
        for (Path page : pages()) {
            docs.append(Files.readString(page));
        }
        Main.parser().getSubcommands().values().stream()
                .flatMap(command -> command.getCommandSpec().options().stream())
                .forEach(option -> assertTrue(
                        Stream.of(option.names()).anyMatch(name -> docs.indexOf("`" + name) >= 0),
                        option.longestName()));
    }
}
