package io.gptree.cli;

import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Schema;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.stream.Inputs;
import io.gptree.io.stream.Rereadable;
import io.gptree.io.stream.Source;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Tag each row of an input with the indexed features that match it, in the input's order.",
        footer = "  gptree join districts.gpt trips.csv --fields name --left -o tagged.csv")
@SuppressWarnings("NullAway.Init") // The parser sets required arguments.
final class JoinCommand extends IndexCommand {
    @Parameters(
            index = "1",
            paramLabel = "INPUT",
            description = "Any input that build takes, an index among them, or - for standard input.")
    Path input;

    @Mixin
    QuestionOptions asked = new QuestionOptions();

    @Option(names = "--query-crs", paramLabel = "CRS", description = QuerySystems.FLAG_HELP)
    @Nullable
    String queryCrs;

    @Option(names = "--left", description = "Keep the rows that match nothing; with --count, the features.")
    boolean left;

    @Option(
            names = "--keep",
            split = ",",
            paramLabel = "NAME",
            description = "Carry only these columns of the input, with wkt for its geometry. '' carries none.")
    @Nullable
    List<String> keep;

    @Option(names = "--count", description = "Give each indexed feature with its number of matching rows, and no rows.")
    boolean count;

    @Option(names = "--exclude-self", description = "Where INPUT is the index itself, match no feature with itself.")
    boolean excludeSelf;

    @Mixin
    MatchOptions matched = new MatchOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Mixin
    ReadFlags reading = new ReadFlags();

    private void checkFlags() throws IOException {
        requireDistinct(output.file, List.of(indexFile, input));
        if (count && (keep != null || matched.closest)) {
            throw new UsageException(
                    "--count gives no rows, so it does not go with " + (keep != null ? "--keep" : "--closest"));
        }
        if (excludeSelf && !(Files.isRegularFile(input) && Files.mismatch(indexFile, input) < 0)) {
            throw new UsageException("--exclude-self needs the index itself as the input");
        }
    }

    private ReadOptions readOptions(Terminal terminal, @Nullable List<String> kept, GpTree index) {
        ReadOptions read = reading.options(terminal);
        read.verbatim = count || !output.format(terminal).hasGeometry();
        read.keepCoordinates = kept != null || !output.format(terminal).isGeoJson();
        read.indexAsRows = true;
        read.meeting =
                asked.question().measures() || (left && !count) || queryCrs != null || excludeSelf ? null : index;
        read.onlyNamedFields = count || (kept != null && kept.isEmpty());
        read.namedFields = kept == null ? Set.of() : Set.copyOf(kept);
        return read;
    }

    @Override
    void run(Terminal terminal) throws IOException {
        checkFlags();
        Question question = asked.question();
        Crs given = Arguments.crs("--query-crs", queryCrs);
        List<String> kept = keep == null
                ? null
                : keep.stream().filter(column -> !column.isEmpty()).toList();
        String name = Inputs.nameOf(input);
        try (GpTree index = GpTree.open(indexFile);
                Rereadable rereadable = new Rereadable(input, terminal.in(), readOptions(terminal, kept, index))) {
            Matching matching = new Matching(
                    index,
                    question,
                    matched,
                    output.fields(index, false),
                    question.measures() && !count,
                    Long.MAX_VALUE);
            List<String> fields = rereadable.fields();
            Source source = rereadable.source();
            Carried carried = Carried.of(fields, source.reader(), kept);
            QuerySystems systems = new QuerySystems(index, indexFile, terminal);
            systems.warnIfMetresAreStretched(question);
            InputSystem system = new InputSystem(name, source, given, rereadable.crs());
            systems.check(system, given != null);
            if (matching.isPlainLookUp()) {
                source.reader().readInBlocks();
            }
            boolean rowsAreShown = output.file == null && terminal.outIsTerminal() && !count;
            Progress progress =
                    terminal.errIsTerminal() && !rowsAreShown ? new Progress(terminal, System::nanoTime) : null;
            Feed feed = new Feed(name, source, reading.skipInvalid, terminal, progress);
            Join join = new Join(index, matching, systems, system, feed, excludeSelf);
            if (count) {
                writeCounts(terminal, join);
            } else {
                writeRows(terminal, join, carried);
            }
        }
    }

    private void writeCounts(Terminal terminal, Join join) throws IOException {
        List<String> columns = new ArrayList<>(join.matching().columns("match_id"));
        columns.add("count");
        Schema schema =
                new Schema(columns, -1, false, join.index().crs().orElse(""), Set.of(0, columns.size() - 1), Set.of());
        output.write(terminal, join.index(), schema, writer -> {
            join.writeCounts(left, output.format(terminal).isGeoJson(), writer);
            join.systems().finish(join.system());
        });
    }

    private void writeRows(Terminal terminal, Join join, Carried carried) throws IOException {
        int first = carried.columns().size();
        Crs main = join.system().main();
        boolean showsGeometry = carried.wkt() || output.format(terminal).isGeoJson();
        Reprojection toOutput = main == null || !showsGeometry ? null : new Reprojection(main, terminal::warn);
        Schema schema = new Schema(
                Stream.concat(carried.columns().stream(), join.matching().columns("match_id").stream())
                        .toList(),
                -1,
                carried.wkt(),
                main != null ? main.text() : join.index().crs().orElse(""),
                Set.of(first),
                join.matching().distances(first));
        output.write(terminal, join.index(), schema, writer -> {
            join.writeRows(carried, left, toOutput, writer);
            join.systems().finish(join.system());
        });
    }
}
