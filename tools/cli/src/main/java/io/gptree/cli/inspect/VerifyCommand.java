package io.gptree.cli.inspect;

import io.gptree.cli.command.IndexCommand;
import io.gptree.cli.command.Terminal;
import io.gptree.io.text.Numbers;
import io.gptree.reader.GpTree;
import io.gptree.reader.OpenMode;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
        description = "Check every checksum, the tree, the lists against the geometry, and the ids.",
        footer = "  gptree verify countries.gpt")
public final class VerifyCommand extends IndexCommand {
    @Override
    public void run(Terminal terminal) throws IOException {
        try (GpTree index = GpTree.open(indexFile, OpenMode.VERIFY)) {
            terminal.say(indexFile + " is sound: " + Numbers.count(index.size(), "feature"));
        }
    }
}
