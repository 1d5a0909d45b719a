package io.gptree.cli;

import io.gptree.cli.build.BuildCommand;
import io.gptree.cli.build.DiffCommand;
import io.gptree.cli.build.PatchCommand;
import io.gptree.cli.command.Subcommand;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.cli.inspect.InspectCommand;
import io.gptree.cli.inspect.VerifyCommand;
import io.gptree.cli.join.JoinCommand;
import io.gptree.cli.query.FeaturesCommand;
import io.gptree.cli.query.QueryCommand;
import io.gptree.cli.render.RenderCommand;
import io.gptree.cli.serve.ServeCommand;
import io.gptree.format.IndexFormatException;
import io.gptree.format.NotAnIndexException;
import io.gptree.io.refusal.BadArgumentException;
import io.gptree.io.refusal.BadRecordException;
import io.gptree.io.refusal.Converters;
import io.gptree.reader.QueryTimeoutException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Runs a subcommand, and turns every failure into one line and an exit status. */
@Command(
        name = "gptree",
        description = "An exact spatial index in one memory-mapped file.",
        synopsisSubcommandLabel = "COMMAND",
        usageHelpWidth = 100,
        footerHeading = "%nExample:%n",
        footer = {"  gptree build countries.geojson -o countries.gpt", "  gptree range countries.gpt --point 13.4,52.5"
        })
public final class Main {
    private static final int BAD_DATA = 1;
    private static final int BAD_USAGE = 2;

    private static final List<String> COMMANDS = List.of(
            "build",
            "patch",
            "diff",
            "range",
            "distance",
            "knn",
            "join",
            "get",
            "export",
            "inspect",
            "verify",
            "render",
            "serve");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help. Each command has its own.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] args) {
        System.exit(run(Terminal.ofProcess(), args));
    }

    static int run(Terminal terminal, String... args) {
        try {
            execute(terminal, args);
            return 0;
        } catch (ParameterException | UsageException | BadArgumentException e) {
            String command = args.length > 0 && COMMANDS.contains(args[0]) ? args[0] + " " : "";
            String message = String.valueOf(e.getMessage())
                    .replaceFirst("^Error: ", "")
                    .replaceFirst(
                            "^Unmatched arguments? \\w+ index \\d+: (.*)",
                            "did not expect $1; a value has no spaces, as in 13.4,52.5 or 5km");
            terminal.say("gptree: " + message + " (see gptree " + command + "--help)");
            return BAD_USAGE;
        } catch (IOException | RuntimeException e) {
            String message = describe(
                    e instanceof UncheckedIOException unchecked ? Objects.requireNonNull(unchecked.getCause()) : e);
            // The reader of our output has seen enough, as head does.
            if (message.endsWith("Broken pipe")) {
                return 0;
            }
            terminal.say("gptree: " + message);
            return BAD_DATA;
        } catch (OutOfMemoryError e) {
            terminal.say("gptree: out of memory; give Java more, as in JAVA_OPTS=-Xmx4g");
            return BAD_DATA;
        }
    }

    private static void execute(Terminal terminal, String... args) throws IOException {
        if (args.length > 0 && args[0].equals("help")) {
            execute(
                    terminal,
                    Stream.concat(Stream.of(args).skip(1).limit(1), Stream.of("--help"))
                            .toArray(String[]::new));
            return;
        }
        if (args.length > 0 && !args[0].startsWith("-") && !COMMANDS.contains(args[0])) {
            throw new UsageException("there is no command '" + args[0] + "' among " + String.join(", ", COMMANDS)
                    + Suggestions.about(args[0], COMMANDS));
        }
        // Describing a command takes reflection, so only the one that runs is described.
        CommandLine parser = parser(args.length > 0 && COMMANDS.contains(args[0]) ? List.of(args[0]) : COMMANDS);
        ParseResult parsed = parse(parser, args);
        ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        if (parsed.isUsageHelpRequested() || last.isUsageHelpRequested()) {
            terminal.print(last.commandSpec().commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF));
        } else if (parser.<Main>getCommand().version) {
            terminal.print("gptree "
                    + Objects.toString(Main.class.getPackage().getImplementationVersion(), "(not packaged)") + "\n");
        } else if (last.commandSpec().userObject() instanceof Subcommand command) {
            command.run(terminal);
        } else {
            throw new UsageException("give a command: " + String.join(", ", COMMANDS));
        }
    }

    /** A mistyped flag is the cause of most other complaints, such as that of a missing one, so it is told first. */
    private static ParseResult parse(CommandLine parser, String... args) {
        try {
            return parser.parseArgs(args);
        } catch (ParameterException e) {
            Set<String> known = e.getCommandLine().getCommandSpec().optionsMap().keySet();
            for (String word :
                    Stream.of(args).takeWhile(word -> !word.equals("--")).toList()) {
                String flag = word.replaceFirst("(?s)=.*", "");
                if (flag.matches("--?[a-zA-Z][\\w-]*") && !known.contains(flag) && !flag.matches("-k\\d+")) {
                    boolean wantsUnit = flag.matches("--met(re|er)s") && known.contains("--within");
                    throw new UsageException("there is no flag " + flag
                            + (wantsUnit
                                    ? "; for --within write the unit, as in 500m"
                                    : Suggestions.about(flag, known)));
                }
            }
            throw e;
        }
    }

    static CommandLine parser() {
        return parser(COMMANDS);
    }

    private static CommandLine parser(List<String> commands) {
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
        CommandLine parser = new CommandLine(new Main());
        commands.forEach(name -> parser.addSubcommand(name, create(name)));
        return parser.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    }

    private static Subcommand create(String name) {
        return switch (name) {
            case "build" -> new BuildCommand();
            case "patch" -> new PatchCommand();
            case "diff" -> new DiffCommand();
            case "range" -> new QueryCommand.Range();
            case "distance" -> new QueryCommand.Distance();
            case "knn" -> new QueryCommand.Knn();
            case "join" -> new JoinCommand();
            case "get" -> new FeaturesCommand.Get();
            case "export" -> new FeaturesCommand.Export();
            case "inspect" -> new InspectCommand();
            case "verify" -> new VerifyCommand();
            case "serve" -> new ServeCommand();
            default -> new RenderCommand();
        };
    }

    private static String describe(Exception failure) {
        if (failure instanceof FileSystemException e && e.getReason() == null) {
            String reason = e instanceof NoSuchFileException
                    ? Converters.whyMissing(String.valueOf(e.getFile()))
                    : e instanceof AccessDeniedException ? "permission denied" : "cannot be used";
            return e.getFile() + ": " + reason;
        }
        if (failure instanceof NotAnIndexException) {
            return failure.getMessage() + "; gptree build makes one";
        }
        boolean expected = failure instanceof IOException
                || failure instanceof IndexFormatException
                || failure instanceof BadRecordException
                || failure instanceof QueryTimeoutException
                || failure instanceof IllegalArgumentException
                || failure instanceof NoSuchElementException;
        return expected && failure.getMessage() != null ? failure.getMessage() : "internal error: " + failure;
    }
}
