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
import io.gptree.cli.query.QuestionOptions;
import io.gptree.format.FieldType;
import io.gptree.format.NotAnIndexException;
import io.gptree.io.crs.Crs;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.RowWriter;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.stream.Inputs;
import io.gptree.io.stream.Rereadable;
import io.gptree.io.stream.Source;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;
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
    private static final int COUNTS_AT_ONCE = 1 << 10;

    @Parameters(
            index = "1",
            paramLabel = "INPUT",
            description = "Any input that build takes, an index among them, or - for standard input.")
    Path input;

    @Mixin
    QuestionOptions asked = new QuestionOptions();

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
        return reading.options(terminal)
                .with(Setting.VERBATIM, count || !output.format(terminal).hasGeometry())
                .with(
                        Setting.KEEP_COORDINATES,
                        kept != null || !output.format(terminal).isGeoJson())
                .with(Setting.INDEX_AS_ROWS, true)
                .with(Setting.ONLY_NAMED_FIELDS, count || (kept != null && kept.isEmpty()))
                .with(Setting.NAMED_FIELDS, kept);
    }

    @Override
    public void run(Terminal terminal) throws IOException {
        checkFlags();
        Question question = asked.question();
        Crs given = matched.crs();
        List<String> kept = keep == null ? null : keep();
        String name = Inputs.nameOf(input);
        ReadOptions read = readOptions(terminal, kept);
        try (GpTree index = GpTree.open(indexFile);
                Rereadable rereadable = new Rereadable(input, terminal.in(), read)) {
            Matching matching = new Matching(
                    matched.queries(index, indexFile, question, terminal),
                    matched,
                    output.fields(index, false, count && output.format(terminal).isGeoJson()),
                    question.measures() && !count,
                    Long.MAX_VALUE);
            List<String> fields = rereadable.fields();
            Source source = rereadable.source();
            Carried carried = Carried.of(fields, source.reader(), kept);

            InputSystem system = new InputSystem(name, source, given, rereadable.crs());
            if (question.isIntersects() && matching.isPlain()) {
                source.reader().readInBlocks();
            }
            boolean rowsAreShown = output.file == null && terminal.outIsTerminal() && !count;
            Progress progress =
                    terminal.errIsTerminal() && !rowsAreShown ? new Progress(terminal, System::nanoTime) : null;
            Feed feed = new Feed(name, source, reading.skipInvalid, terminal, progress);
            RowJoin byRow = new RowJoin(matching, system, feed, excludeSelf, left);
            Schema schema = count
                    ? countsSchema(index, matching)
                    : rowsSchema(index, matching, carried, rereadable.types(), system.main());
            boolean isGeoJson = output.format(terminal).isGeoJson();
            output.write(terminal, index, schema, writer -> {
                if (count) {
                    writeCounts(byRow, isGeoJson, writer);
                } else {
                    quickest(byRow).writeRows(carried, carried.wkt() || isGeoJson, writer);
                }
                matching.queries.finish(system);
            });
        }
        read.warnOfUnheeded();
    }

    /** The input, if it is an index whose features can be asked about as they are stored. */
    private FeatureReader.@Nullable Stored storedRows(RowJoin byRow) {
        FeatureReader.Stored rows = byRow.feed().source().reader().stored();
        Queries queries = byRow.matching().queries;
        boolean isAsStored = rows != null
                && matched.crs() == null
                && !reading.splitsAntimeridian
                && queries.leavesAlone(rows.index().extent());
        return rows != null && isAsStored && IndexJoin.isInSameSystem(queries.index, rows.index()) ? rows : null;
    }

    private Joining quickest(RowJoin byRow) {
        FeatureReader.Stored rows = storedRows(byRow);
        return rows != null
                        && byRow.matching().isPlain()
                        && (count || !left)
                        && keep().stream().noneMatch(name -> name.contains("."))
                ? new IndexJoin(rows, byRow.matching(), byRow.feed(), excludeSelf)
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
    private void writeCounts(RowJoin byRow, boolean withGeometry, RowWriter writer) throws IOException {
        Matching matching = byRow.matching();
        FeatureReader.Stored rows = storedRows(byRow);
        ZoneCount byZone = rows == null ? null : new ZoneCount(rows.index(), matching);
        try (Tally tally = new Tally(MOST_COUNTS_HELD)) {
            if (byZone != null && byZone.pays()) {
                byZone.count(tally);
            } else {
                quickest(byRow).count(tally);
            }
            tally.finish();
            RowBatch out = writer.newBatch(OrderedExecutor.Turn.AT_ONCE);
            if (left) {
                writeCounts(
                        matching.queries.index.allFeatures(matching.queries.question.filter()),
                        matching,
                        tally::take,
                        withGeometry,
                        out);
            }
            while (tally.hasNext()) {
                Long2LongHashMap counts = new Long2LongHashMap(0);
                LongStream.Builder ids = LongStream.builder();
                while (tally.hasNext() && counts.size() < COUNTS_AT_ONCE) {
                    ids.add(tally.nextId());
                    counts.put(tally.nextId(), tally.take(tally.nextId()));
                }
                writeCounts(
                        matching.queries.index.features(ids.build().toArray()),
                        matching,
                        counts::get,
                        withGeometry,
                        out);
            }
            out.deliver();
        }
    }

    private static void writeCounts(
            FeatureCursor features, Matching matching, LongUnaryOperator counts, boolean withGeometry, RowBatch out)
            throws IOException {
        try (features) {
            while (features.next()) {
                matching.put(features, out.startRow()).putLong("count", counts.applyAsLong(features.id()));
                out.endRow(withGeometry ? features.geometry() : null);
            }
        }
    }
}
