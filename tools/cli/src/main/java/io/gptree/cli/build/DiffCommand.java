package io.gptree.cli.build;

import io.gptree.cli.command.Progress;
import io.gptree.cli.command.Terminal;
import io.gptree.io.index.Difference;
import io.gptree.reader.GpTree;
import io.gptree.reader.OpenMode;
import io.gptree.writer.PatchSummary;
import io.gptree.writer.PatchWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = "Make the patch that turns one index into another.",
        footer = "  gptree diff monday.gpt tuesday.gpt -o changes.gpt")
@SuppressWarnings("NullAway.Init") // The parser sets required arguments.
public final class DiffCommand extends PatchingCommand {
    @Parameters(index = "1", paramLabel = "NEW.gpt", description = "The index that the patch is to equal.")
    Path newFile;

    @Override
    public void run(Terminal terminal) throws IOException {
        writePatch(terminal, List.of(newFile));
    }

    @Override
    PatchSummary write(PatchWriter patch, Progress progress, Terminal terminal) throws IOException {
        try (GpTree old = GpTree.open(indexFile, OpenMode.CHECKSUMS);
                GpTree current = GpTree.open(newFile, OpenMode.CHECKSUMS)) {
            new Difference(old, current).writeTo(patch);
        }
        return patch.commit();
    }
}
