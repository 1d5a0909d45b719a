package io.gptree.cli;

import io.gptree.io.crs.Crs;
import io.gptree.io.crs.Reprojection;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.Row;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.InputException;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.stream.Inputs;
import io.gptree.io.stream.Pipeline;
import io.gptree.io.stream.Rereadable;
import io.gptree.io.stream.Source;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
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
final class JoinCommand extends IndexCommand {
    @Parameters(index = "1", paramLabel = "INPUT", description = "Any input that build takes, or - for standard input.")
    Path input;

    @Mixin
    QuestionOptions asked = new QuestionOptions();

    @Option(names = "--query-crs", paramLabel = "CRS", description = QuerySystems.FLAG_HELP)
    @Nullable
    String queryCrs;

    @Option(names = "--left", description = "Keep the rows that match nothing.")
    boolean left;

    @Mixin
    MatchOptions matched = new MatchOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Mixin
    ReadFlags reading = new ReadFlags();

    @Override
    void run(Terminal terminal) throws IOException {
        requireDistinct(output.file, List.of(indexFile, input));
        Question question = asked.question();
        Crs given = Arguments.crs("--query-crs", queryCrs);
        ReadOptions read = reading.options(terminal);
        read.verbatim = !output.format(terminal).hasGeometry();
        read.keepCoordinates = !output.format(terminal).isGeoJson();
        String name = Inputs.nameOf(input);
        try (GpTree index = GpTree.open(indexFile);
                Rereadable rereadable = new Rereadable(input, terminal.in(), read)) {

            Matching matching = new Matching(
                    index, question, matched, output.fields(index, false), question.measures(), Long.MAX_VALUE);
            List<String> carried = rereadable.fields();
            QuerySystems systems = new QuerySystems(index, indexFile, terminal);
            systems.warnIfMetresAreStretched(question);
            InputSystem system = new InputSystem(name, rereadable.source(), given, rereadable.crs());
            systems.check(system, given != null);
            join(terminal, index, matching, rereadable.source(), carried, systems, system);
        }
    }

    private void join(
            Terminal terminal,
            GpTree index,
            Matching matching,
            Source source,
            List<String> carried,
            QuerySystems systems,
            InputSystem system)
            throws IOException {
        List<String> added = matching.columns("match_id");
        List<String> columns = Stream.concat(carried.stream(), added.stream()).toList();
        boolean verbatim = source.reader().isVerbatim();
        // Rows keep their own coordinates, in the one system that the output names.
        Crs main = system.main();
        Reprojection toOutput = main == null || verbatim ? null : new Reprojection(main, terminal::warn);
        Pipeline.Step<Row> step = (position, feature, record, rows) -> {
            List<?> before = verbatim
                    ? feature.cells()
                    : carried.stream()
                            .map(field -> feature.properties().getOrDefault(field, Row.ABSENT))
                            .toList();
            Geometry query = systems.toIndex(feature.geometry(), system);
            Geometry geometry = main == null ? query : shown(feature.geometry(), system, toOutput);
            if (matching.match(query, before, (id, values) -> new Row(values, geometry), rows) == 0 && left) {
                List<@Nullable Object> unmatched = new ArrayList<>(before);
                unmatched.addAll(Collections.nCopies(added.size(), null));
                rows.accept(new Row(unmatched, geometry));
            }
        };
        Schema schema = new Schema(
                columns,
                -1,
                !verbatim,
                main != null ? main.text() : index.crs().orElse(""),
                Set.of(carried.size()),
                matching.distances(carried.size()));
        output.write(terminal, index, schema, writer -> {
            Matching.stream(Inputs.nameOf(input), source, reading.options(terminal), terminal, writer, step);
            systems.finish(system);
        });
    }

    private static @Nullable Geometry shown(
            @Nullable Geometry geometry, InputSystem system, @Nullable Reprojection toOutput) throws InputException {
        Crs own = geometry == null || toOutput == null ? null : system.of(geometry);
        return geometry == null || toOutput == null || own == null
                ? geometry
                : toOutput.from(own).apply(geometry);
    }
}
