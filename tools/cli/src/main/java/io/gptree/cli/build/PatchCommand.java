package io.gptree.cli.build;

import io.gptree.cli.command.Progress;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.io.build.Loader;
import io.gptree.io.refusal.InputException;
import io.gptree.io.stream.Inputs;
import io.gptree.io.text.Lines;
import io.gptree.io.text.Numbers;
import io.gptree.io.text.TextDecoder;
import io.gptree.writer.PatchSummary;
import io.gptree.writer.PatchWriter;
import io.gptree.writer.RefusedFeatureException;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Add, replace and delete features of an index, in a small file on top of it.",
        footer = "  gptree patch roads.gpt changes.geojson --id id --delete gone.txt -o live.gpt")
public final class PatchCommand extends PatchingCommand {
    @Parameters(
            index = "1..*",
            paramLabel = "CHANGES",
            description = "Any inputs that build takes. A known id replaces its feature, and a new one adds it.")
    List<Path> inputs = new ArrayList<>();

    @Option(
            names = "--delete",
            paramLabel = "FILE",
            description = "The ids to delete, one a line, or - for standard input.")
    @Nullable
    Path deletions;

    @Mixin
    LoadFlags loading = new LoadFlags();

    @Override
    public void run(Terminal terminal) throws IOException {
        List<Path> read =
                Stream.concat(inputs.stream(), Stream.ofNullable(deletions)).toList();
        if (read.isEmpty() && loading.metadata.isEmpty()) {
            throw new UsageException("give a file of changes, --delete FILE, or both");

        } else if (Collections.frequency(read, Path.of(Inputs.STANDARD_INPUT)) > 1) {
            throw new UsageException("standard input can be read only once");
        }

        writePatch(terminal, read);
    }

    @Override
    PatchSummary write(PatchWriter patch, Progress progress, Terminal terminal) throws IOException {
        if (deletions != null) {
            delete(patch, deletions, terminal);
        }
        Loader loader = new Loader(patch, loading.options(terminal).withWarnings(progress::warn), progress);
        loader.load(inputs, terminal.in(), Runtime.getRuntime().availableProcessors());
        loading.metadata.forEach(patch::putMetadata);
        PatchSummary summary = (PatchSummary) loader.commit();
        if (loader.skipped() > 0) {
            progress.warn("skipped " + Numbers.count(loader.skipped(), "bad record"));
        }
        return summary;
    }

    private static void delete(PatchWriter patch, Path file, Terminal terminal) throws IOException {
        String name = Inputs.nameOf(file);
        try (InputStream in = new BufferedInputStream(
                        file.toString().equals(Inputs.STANDARD_INPUT)
                                ? terminal.in()
                                : new FileInputStream(file.toFile()));
                Lines lines = new Lines(name, TextDecoder.open(name, in, null, true), '\n')) {
            for (String id = lines.next(); id != null; id = lines.next()) {
                try {
                    patch.deleteByKey(id);
                } catch (RefusedFeatureException e) {
                    throw new InputException(name + ", line " + lines.line() + ": " + e.reason());
                }
            }
        }
    }
}
