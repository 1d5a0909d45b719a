package io.gptree.cli.command;

import io.gptree.format.IndexFormatException;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What all subcommands have. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExample:%n", usageHelpWidth = 100)
public abstract class Subcommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            order = Integer.MAX_VALUE,
            description = "Show this help.")
    boolean help;

    public abstract void run(Terminal terminal) throws IOException;

    /** A slip in -o must not cost the user a file of another kind. */
    protected static void requireReplaceable(Path output) throws IOException {
        if (!output.toString().endsWith(".gpt") && Files.isRegularFile(output) && Files.size(output) > 0) {
            try {
                GpTree.baseOf(output);
            } catch (IndexFormatException e) {
                throw new UsageException(
                        "will not replace " + output + ", which is not an index; name the output .gpt");
            }
        }
    }

    private static boolean isBaseOf(Path input, Path file) throws IOException {
        try {
            Path base = input.toRealPath().resolveSibling(GpTree.baseOf(input).orElse(""));
            return Files.exists(base) && Files.isSameFile(base, file);
        } catch (IndexFormatException notAPatch) {
            return false;
        }
    }

    /** Refuses an output that would replace one of the command's own inputs, or the base of one. */
    protected static void requireDistinct(@Nullable Path output, List<Path> inputs) throws IOException {
        requireNoInput(output, inputs);
        for (Path input : inputs) {
            if (output != null
                    && Files.isRegularFile(output)
                    && Files.isRegularFile(input)
                    && isBaseOf(input, output)) {
                throw new UsageException("the output " + output + " is the base of the patch " + input
                        + "; only build may replace that");
            }
        }
    }

    protected static void requireNoInput(@Nullable Path output, List<Path> inputs) throws IOException {
        for (Path input : inputs) {
            if (output != null
                    && Files.isRegularFile(output)
                    && Files.exists(input)
                    && Files.isSameFile(output, input)) {
                throw new UsageException("the output " + output + " is also an input");
            }
            Path parent = output == null ? null : output.toAbsolutePath().getParent();
            if (parent != null
                    && Files.isDirectory(parent)
                    && Files.isDirectory(input)
                    && parent.toRealPath().startsWith(input.toRealPath())) {
                throw new UsageException("the output " + output + " lies in the folder " + input
                        + ", and would be read as one of its parts");
            }
        }
    }
}
