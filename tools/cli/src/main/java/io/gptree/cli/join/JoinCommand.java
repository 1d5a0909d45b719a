package io.gptree.cli.join;

import io.gptree.cli.command.IndexCommand;
import io.gptree.cli.command.Progress;
import io.gptree.cli.command.ReadFlags;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.cli.query.Feed;
import io.gptree.cli.query.MatchOptions;
import io.gptree.cli.query.Matching;
import io.gptree.cli.query.OutputOptions;
import io.gptree.cli.query.QuerySystems;
import io.gptree.cli.query.QuestionOptions;
import io.gptree.format.FieldType;
import io.gptree.format.NotAnIndexException;
import io.gptree.io.crs.Crs;
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Question;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Row;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.InputException;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.stream.Inputs;
import io.gptree.io.stream.Rereadable;
import io.gptree.io.stream.Source;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Tag each row of an input with the indexed features that match it, in the input's order.",
        footer = "  gptree join districts.gpt trips.csv --fields name --left -o tagged.csv")
@SuppressWarnings("NullAway.Init") // The parser sets required arguments.
public final class JoinCommand extends IndexCommand {
    private static final int MOST_COUNTS_HELD = 1 << 20;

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
        if (input.toString().endsWith(".gpt")
                && Files.isRegularFile(indexFile)
                && !indexFile.toString().endsWith(".gpt")) {
            requireIndexFirst();
        }
        if (count && (keep != null || matched.closest)) {
            throw new UsageException(
                    "--count gives no rows, so it does not go with " + (keep != null ? "--keep" : "--closest"));
        }
        if (excludeSelf && !(Files.isRegularFile(input) && Files.mismatch(indexFile, input) < 0)) {
            throw new UsageException("--exclude-self needs the index itself as the input");
        }
    }

    private void requireIndexFirst() throws IOException {
        try {
            GpTree.open(indexFile).close();
        } catch (NotAnIndexException e) {
            throw new InputException(
                    e.getMessage() + "; the index comes first, as in gptree join " + input + " " + indexFile);
        }
    }

    private List<String> keep() {
        return keep == null
                ? List.of()
                : keep.stream().filter(column -> !column.isEmpty()).toList();
    }

    private ReadOptions readOptions(Terminal terminal, @Nullable List<String> kept) {
        ReadOptions read = reading.options(terminal);
        read.verbatim = count || !output.format(terminal).hasGeometry();
        read.keepCoordinates = kept != null || !output.format(terminal).isGeoJson();
        read.indexAsRows = true;
        read.onlyNamedFields = count || (kept != null && kept.isEmpty());
        read.namedFields = kept == null ? Set.of() : Set.copyOf(kept);
        return read;
    }

    @Override
    public void run(Terminal terminal) throws IOException {
        checkFlags();
        Question question = asked.question();
        Crs given = Arguments.crs("query-crs", queryCrs);
        List<String> kept = keep == null ? null : keep();
        String name = Inputs.nameOf(input);
        ReadOptions read = readOptions(terminal, kept);
        try (GpTree index = GpTree.open(indexFile);
                Rereadable rereadable = new Rereadable(input, terminal.in(), read)) {
            Matching matching = new Matching(
                    index,
                    question,
                    matched,
                    output.fields(index, false, count && output.format(terminal).isGeoJson()),
                    question.measures() && !count,
                    Long.MAX_VALUE,
                    terminal);
            List<String> fields = rereadable.fields();
            Source source = rereadable.source();
            Carried carried = Carried.of(fields, source.reader(), kept);
            QuerySystems systems = new QuerySystems(index, indexFile, question, terminal);
            InputSystem system = new InputSystem(name, source, given, rereadable.crs());
            systems.check(system, given != null);
            if (matching.isPlainLookUp()) {
                source.reader().readInBlocks();
            }
            boolean rowsAreShown = output.file == null && terminal.outIsTerminal() && !count;
            Progress progress =
                    terminal.errIsTerminal() && !rowsAreShown ? new Progress(terminal, System::nanoTime) : null;
            Feed feed = new Feed(name, source, reading.skipInvalid, terminal, progress);
            RowJoin byRow = new RowJoin(index, matching, systems, system, feed, excludeSelf, left);
            Schema schema = count
                    ? countsSchema(index, matching)
                    : rowsSchema(index, matching, carried, rereadable.types(), system.main());
            boolean isGeoJson = output.format(terminal).isGeoJson();
            output.write(terminal, index, schema, writer -> {
                if (count) {
                    writeCounts(byRow, question, id -> isGeoJson ? index.geometry(id) : null, writer);
                } else {
                    quickest(byRow, question).writeRows(carried, carried.wkt() || isGeoJson, writer);
                }
                systems.finish(system);
            });
        }
        read.warnOfUnheeded();
    }

    /** The input, if it is an index whose features can be asked about as they are stored. */
    private @Nullable GpTree storedRows(RowJoin byRow) {
        GpTree rows = byRow.feed().source().reader().index();
        return rows != null
                        && queryCrs == null
                        && !reading.splitsAntimeridian
                        && byRow.systems().leavesAlone(rows.extent())
                        && IndexJoin.isInSameSystem(byRow.index(), rows)
                ? rows
                : null;
    }

    private Joining quickest(RowJoin byRow, Question question) {
        GpTree rows = storedRows(byRow);
        return rows != null
                        && byRow.matching().isPlain()
                        && (count || !left)
                        && keep().stream().noneMatch(name -> name.contains("."))
                ? new IndexJoin(byRow.index(), rows, question.relation(), byRow.matching(), byRow.feed(), excludeSelf)
                : byRow;
    }

    private static Schema countsSchema(GpTree index, Matching matching) {
        List<Schema.Column> columns = new ArrayList<>(matching.columns("match_id"));
        columns.add(Schema.Column.of("count", FieldType.Kind.INTEGER));
        return new Schema(columns, -1, false, index.crs().orElse(""));
    }

    private static Schema rowsSchema(
            GpTree index, Matching matching, Carried carried, Map<String, FieldType> types, @Nullable Crs ofRows) {
        return new Schema(
                Stream.concat(
                                carried.columns().stream().map(name -> new Schema.Column(name, types.get(name))),
                                matching.columns("match_id").stream())
                        .toList(),
                -1,
                carried.wkt(),
                ofRows != null ? ofRows.text() : index.crs().orElse(""));
    }

    /** Writes how many rows match each feature, in order of id. */
    private void writeCounts(RowJoin byRow, Question question, LongFunction<@Nullable Geometry> shown, RowWriter writer)
            throws IOException {
        Matching matching = byRow.matching();
        GpTree rows = storedRows(byRow);
        ZoneCount byZone = rows == null ? null : new ZoneCount(byRow.index(), rows, question, matching);
        try (Tally tally = new Tally(MOST_COUNTS_HELD)) {
            if (byZone != null && byZone.pays()) {
                byZone.count(tally);
            } else {
                quickest(byRow, question).count(tally);
            }
            tally.finish();
            LongConsumer write = id -> {
                try {
                    List<@Nullable Object> values = matching.values(id);
                    values.add(tally.take(id));
                    writer.write(new Row(values, shown.apply(id)));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            };
            if (left) {
                matching.forEachId(write);
            }
            while (tally.hasNext()) {
                write.accept(tally.nextId());
            }
        }
    }
}
