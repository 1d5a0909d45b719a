package io.gptree.cli.inspect;

import io.gptree.cli.command.IndexCommand;
import io.gptree.cli.command.Terminal;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Tell what an index holds.", footer = "  gptree inspect countries.gpt --json")
public final class InspectCommand extends IndexCommand {

    @Option(names = "--json", description = "Give everything, as one JSON object.")
    boolean json;

    @Option(names = "--all", description = "Also tell how it was built, how its tree is shaped and where its bytes go.")
    boolean all;

    @Override
    public void run(Terminal terminal) throws IOException {
        terminal.print(Inspection.of(indexFile, json, all));
    }
}
