package io.gptree.cli.build;

import io.gptree.cli.command.IndexCommand;
import io.gptree.cli.command.Progress;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.cli.inspect.Inspection;
import io.gptree.io.text.Numbers;
import io.gptree.writer.PatchSummary;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.WriterOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Option;

/** A subcommand that writes a patch on an index. */
@SuppressWarnings("NullAway.Init") // The parser sets required arguments.
abstract class PatchingCommand extends IndexCommand {
    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "PATCH.gpt",
            description = "The patch to write. It may be the patch that is changed, but never the base.")
    Path output;

    /** Gives the writer its changes, and commits. */
    abstract PatchSummary write(PatchWriter patch, Progress progress, Terminal terminal) throws IOException;

    /** Takes the other files that are read. */
    final void writePatch(Terminal terminal, List<Path> inputs) throws IOException {
        long start = System.nanoTime();
        requireDistinct(output, inputs);
        requireReplaceable(output);
        PatchSummary summary;
        try (Progress progress = new Progress(terminal, System::nanoTime);
                PatchWriter patch = create(progress)) {
            summary = write(patch, progress, terminal);
        }
        if (summary.unknown() > 0) {
            terminal.warn("no feature had " + Numbers.count(summary.unknown()) + " of the ids to delete");
        }
        terminal.say(String.format(
                Locale.ROOT,
                "Wrote %s: %,d added, %,d replaced and %,d deleted, for %s in all; %s, %.1f s%s",
                output,
                summary.added(),
                summary.replaced(),
                summary.deleted(),
                Numbers.count(summary.features(), "feature"),
                Numbers.bytes(summary.bytes()),
                (System.nanoTime() - start) / 1e9,
                Inspection.isWorthFolding(summary.share()) ? "; it is large enough to fold in with gptree build" : ""));
    }

    private PatchWriter create(Progress progress) throws IOException {
        try {
            return PatchWriter.on(indexFile)
                    .writeTo(output, WriterOptions.defaults().withListener(progress));
        } catch (IllegalArgumentException overBase) {
            throw new UsageException(String.valueOf(overBase.getMessage()));
        }
    }
}
