package io.gptree.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Holds the command to the lists in {@code .ci/released}. Today's flags are left in {@code target/flags.txt}. */
class ReleasedCommandsTest extends CliTest {
    private static List<String> released(String list) throws IOException {
        return Files.readAllLines(ROOT.resolve(".ci/released").resolve(list));
    }

    private static Set<String> currentFlags() {
        Set<String> lines = new TreeSet<>();
        Stream.concat(Stream.of(Main.parser()), Main.parser().getSubcommands().values().stream())
                .forEach(command -> command.getCommandSpec()
                        .args()
                        .forEach(argument -> namesOf(argument)
                                .forEach(name ->
                                        lines.add(command.getCommandName() + " " + name + " takes " + argument.arity()
                                                + (argument.splitRegex().isEmpty()
                                                        ? ""
                                                        : ", split at '" + argument.splitRegex() + "'")
                                                + (argument.isMultiValue() ? ", repeated" : "")
                                                + (argument.required() ? ", required" : "")))));
        return lines;
    }

    private static Stream<String> namesOf(ArgSpec argument) {
        return argument instanceof OptionSpec option
                ? Stream.of(option.names())
                : Stream.of("argument " + ((PositionalParamSpec) argument).index());
    }

    @Test
    void everyReleasedFlagIsStillTakenAndNoNewOneIsRequired() throws IOException {
        Set<String> current = currentFlags();
        Files.write(Path.of("target/flags.txt"), current);
        List<String> released = released("flags.txt");
        Set<String> commands = released.stream().map(line -> line.split(" ")[0]).collect(Collectors.toSet());
        assertEquals(
                List.of(),
                released.stream()
                        .filter(line -> !current.contains(line) && !current.contains(line.replace(", required", "")))
                        .toList());
        assertEquals(
                List.of(),
                current.stream()
                        .filter(line -> line.endsWith("required")
                                && commands.contains(line.split(" ")[0])
                                && !released.contains(line))
                        .toList());
    }

    /** The list is pairs of lines: a command, and the header of its CSV or the keys of its JSON. */
    @Test
    void everyReleasedOutputHasItsColumns() throws IOException {
        write("in.csv", "name,x,y\ngate,1,2\n");
        write(
                "in.geojson",
                "{\"type\":\"Feature\",\"properties\":{\"n\":1},\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}}");
        ok("build @in.csv -o @f.gpt");
        ok("build @in.csv -o @g.gpt --index-fields name");
        ok("build @in.csv -o @keyed.gpt --id name");
        ok("patch @keyed.gpt @in.csv --id name -o @patched.gpt");
        List<String> lines = released("columns.txt");
        assertTrue(lines.size() > 40);
        for (int i = 0; i < lines.size(); i += 2) {
            String printed = ok(lines.get(i));
            String expected = lines.get(i + 1).strip();
            if (printed.startsWith("{")) {
                Stream.of(expected.split(","))
                        .forEach(key -> assertTrue(printed.contains('"' + key + "\":"), key + " in " + printed));
            } else {
                assertEquals(
                        expected,
                        printed.lines().findFirst().orElseThrow().strip().replaceAll(" +", " "),
                        lines.get(i));
            }
        }
    }
}
