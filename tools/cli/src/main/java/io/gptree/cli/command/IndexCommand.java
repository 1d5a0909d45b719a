package io.gptree.cli.command;

import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** A subcommand that reads an index. */
@SuppressWarnings("NullAway.Init") // The parser sets required arguments.
public abstract class IndexCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "FILE.gpt", description = "The index.")
    protected Path indexFile;
}
