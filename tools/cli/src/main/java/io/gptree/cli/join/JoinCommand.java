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
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.record.FeatureReader;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.InputException;
import io.gptree.io.refusal.Setting;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.stream.Inputs;
import io.gptree.io.stream.Rereadable;
import io.gptree.io.stream.Source;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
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
public final class JoinCommand extends IndexCommand {
    @Parameters(
            index = "1",
            paramLabel = "INPUT",
            description = "Any input that build takes, an index among them, or - for standard input.")
    Path input;

    @Mixin
    QuestionOptions asked = new QuestionOptions();

    @Option(names = "--left", description = "Keep the rows that match nothing; with --count or a total, the features.")
    boolean left;

    @Option(
            names = "--keep",
            split = ",",
            paramLabel = "NAME",
            description = "Carry only these columns of the input, with wkt for its geometry. '' carries none.")
    @Nullable
    List<String> keep;

    @Option(names = "--rows-where", paramLabel = "SQL", description = "Only the input's rows that pass.")
    @Nullable
    String rowsWhere;

    @Option(
            names = "--overlap",
            description =
                    "Add overlap, the area or length that a row and its match share, and share, that as a part of the row's own.")
    boolean overlap;

    @Option(names = "--largest", description = "For each row, only the match with the largest overlap.")
    boolean largest;

    @Mixin
    TotalOptions totalled = new TotalOptions();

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
        if (inputIsNamedAsIndex()
                && Files.isRegularFile(indexFile)
                && !indexFile.toString().endsWith(".gpt")) {
            requireIndexFirst();
        }
        String total = totalled.flag();
        String ofRows = keep != null ? "--keep" : matched.closest ? "--closest" : null;
        if (total != null && ofRows != null) {
            throw new UsageException(total + " gives no rows, so it does not go with " + ofRows);
        }
        if (excludeSelf && !(Files.isRegularFile(input) && Files.mismatch(indexFile, input) < 0)) {
            throw new UsageException("--exclude-self needs the index itself as the input");
        }
    }

    private boolean inputIsNamedAsIndex() {
        return input.toString().endsWith(".gpt");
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

    private boolean givesTotals() {
        return totalled.flag() != null;
    }

    private ReadOptions readOptions(Terminal terminal, @Nullable Filter ofRows) {
        boolean onlyNamed = givesTotals() || (keep != null && (keep().isEmpty() || inputIsNamedAsIndex()));
        List<String> named = Stream.of(keep(), totalled.fields(), ofRows == null ? List.<String>of() : ofRows.fields())
                .flatMap(Collection::stream)
                .toList();
        boolean needsGeometry = !givesTotals() && output.format(terminal).hasGeometry();
        return reading.options(terminal)
                .with(Setting.VERBATIM, !needsGeometry && totalled.fields().isEmpty())
                .with(
                        Setting.KEEP_COORDINATES,
                        keep != null
                                || givesTotals()
                                || !output.format(terminal).isGeoJson())
                .with(Setting.INDEX_AS_ROWS, true)
                .with(Setting.ONLY_NAMED_FIELDS, onlyNamed)
                .with(Setting.NAMED_FIELDS, keep == null && named.isEmpty() ? null : named);
    }

    @Override
    public void run(Terminal terminal) throws IOException {
        checkFlags();
        Question question = asked.question();
        Crs given = matched.crs();
        Filter ofRows = Arguments.filter("rows-where", rowsWhere);
        ReadOptions read = readOptions(terminal, ofRows);
        boolean isGeoJson = output.format(terminal).isGeoJson();
        try (GpTree index = GpTree.open(indexFile);
                Rereadable rereadable = new Rereadable(input, terminal.in(), read)) {
            Matching matching = new Matching(
                    matched.queries(index, indexFile, question, terminal),
                    matched,
                    output.fields(index, false, givesTotals() && isGeoJson),
                    question.measures() && !givesTotals(),
                    new Matching.Overlaps(overlap && !givesTotals(), largest),
                    Long.MAX_VALUE);
            List<String> fields = rereadable.fields(ofRows != null || !read.has(Setting.VERBATIM));
            Source source = rereadable.source();
            Carried carried = Carried.of(fields, source.reader(), keep == null ? null : keep());
            InputSystem system = new InputSystem(Inputs.nameOf(input), source, given, rereadable.crs());
            RowFilter filter = new RowFilter(ofRows, fields, rereadable.types(), terminal::warn);
            RowJoin byRow = new RowJoin(matching, system, feed(source, terminal), filter, excludeSelf, left);
            try (Totals totals = new Totals(
                    totalled.count, totalled.aggregates(fields, rereadable.types(), overlap, terminal::warn))) {
                checkOverlap(question, totals);
                if (question.isIntersects()
                        && matching.isPlain()
                        && matching.ignoresOverlap()
                        && filter.passesAll()
                        && totals.isOnlyCount()) {
                    source.reader().readInBlocks();
                }
                Map<String, FieldType> types = read.has(Setting.VERBATIM) ? Map.of() : rereadable.types();
                Schema schema = givesTotals()
                        ? totalsSchema(index, matching, totals)
                        : rowsSchema(index, matching, carried, types, system.main());
                output.write(terminal, index, schema, writer -> {
                    if (givesTotals()) {
                        addUp(byRow, totals, read);
                        totals.write(matching, left, isGeoJson, writer.newBatch(OrderedExecutor.Turn.AT_ONCE));
                    } else {
                        quickest(byRow, read).writeRows(carried, carried.wkt() || isGeoJson, writer);
                    }
                    matching.queries.finish(system);
                });
            }
        }
        read.warnOfUnheeded();
    }

    private Feed feed(Source source, Terminal terminal) {
        boolean rowsAreShown = output.file == null && terminal.outIsTerminal() && !givesTotals();
        Progress progress = terminal.errIsTerminal() && !rowsAreShown ? new Progress(terminal, System::nanoTime) : null;
        return new Feed(Inputs.nameOf(input), source, reading.skipInvalid, terminal, progress);
    }

    private void checkOverlap(Question question, Totals totals) {
        if (question.measures() && (overlap || largest || totals.measures())) {
            throw new UsageException("an overlap is of shapes that meet, so it does not go with --within or -k");
        } else if (overlap && givesTotals() && !totals.measures()) {
            throw new UsageException(totalled.flag()
                    + " gives no rows, so it does not go with --overlap; for its total, give --sum overlap");
        }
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

    private Joining quickest(RowJoin byRow, ReadOptions read) {
        FeatureReader.Stored rows = storedRows(byRow);
        return rows != null
                        && byRow.matching().isPlain()
                        && (givesTotals() || !left)
                        && !(excludeSelf && largest)
                        && read.paths().isEmpty()
                ? new IndexJoin(rows, byRow.matching(), byRow.feed(), byRow.filter(), excludeSelf)
                : byRow;
    }

    private static Schema totalsSchema(GpTree index, Matching matching, Totals totals) {
        List<Schema.Column> columns = new ArrayList<>(matching.columns("match_id"));
        columns.addAll(totals.columns());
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

    private void addUp(RowJoin byRow, Totals totals, ReadOptions read) throws IOException {
        FeatureReader.Stored rows = totals.isOnlyCount() && byRow.filter().passesAll() ? storedRows(byRow) : null;
        ZoneCount byZone = rows == null ? null : new ZoneCount(rows.index(), byRow.matching());
        if (byZone != null && byZone.pays()) {
            byZone.count(totals.tally);
        } else {
            quickest(byRow, read).addTo(totals);
        }
    }
}
