package io.gptree.cli.query;

import io.gptree.cli.command.IndexCommand;
import io.gptree.cli.command.ReadFlags;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.format.FieldType;
import io.gptree.format.value.ValueBatch;
import io.gptree.format.value.ValueRow;
import io.gptree.io.crs.Crs;
import io.gptree.io.geometry.BoundingBox;
import io.gptree.io.parallel.OrderedExecutor;
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.record.Feature;
import io.gptree.io.record.RawRecord;
import io.gptree.io.record.ReadOptions;
import io.gptree.io.record.RowBatch;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.Setting;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.stream.Format;
import io.gptree.io.stream.InputSystem;
import io.gptree.io.stream.Inputs;
import io.gptree.io.stream.Source;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The three queries. */
public abstract class QueryCommand extends IndexCommand {
    @Option(names = "--wkt", paramLabel = "WKT", description = "Query with this geometry.")
    @Nullable
    String wkt;

    @Option(names = "--point", paramLabel = "X,Y", description = "Query with this point: longitude first.")
    @Nullable
    String point;

    @Option(
            names = "--bbox",
            paramLabel = "BOX",
            description = "Query with the box MINX,MINY,MAXX,MAXY. It may cross the antimeridian.")
    @Nullable
    String bbox;

    @Option(
            names = "--queries",
            paramLabel = "FILE",
            description = "Query with each feature of any input that build takes.")
    @Nullable
    Path queries;

    @Option(names = "--count", description = "Give only the number of results.")
    boolean count;

    @Option(names = "--limit", paramLabel = "N", description = "Give at most N results for each query.")
    long limit = Long.MAX_VALUE;

    @Option(names = "--explain", description = "Also tell, on standard error, how the query was answered.")
    boolean explain;

    @Mixin
    MatchOptions matched = new MatchOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Mixin
    ReadFlags reading = new ReadFlags();

    abstract Question question();

    private void checkFlags() throws IOException {
        if (Stream.of(wkt, point, bbox, queries).filter(Objects::nonNull).count() != 1) {
            throw new UsageException("give one of --wkt, --point, --bbox and --queries");
        }
        if (count && matched.closest) {
            throw new UsageException("--count gives no features, so it does not go with --closest");
        }
        if (limit < 0) {
            throw new UsageException("--limit must be 0 or more, not " + limit);
        }
        requireDistinct(output.file, queries == null ? List.of(indexFile) : List.of(indexFile, queries));
    }

    @Override
    public final void run(Terminal terminal) throws IOException {
        checkFlags();
        Question question = question();
        ReadOptions read = reading.options(terminal).with(Setting.ONLY_NAMED_FIELDS, true);
        Geometry typed = wkt != null ? Arguments.wkt(wkt) : point != null ? Arguments.point(point) : null;
        BoundingBox box = bbox == null ? null : Arguments.box(bbox);
        Crs given = matched.crs();
        Format format = output.format(terminal);
        Explanation explanation = new Explanation();
        try (GpTree index = GpTree.open(indexFile);
                Source source = queries == null ? null : Source.open(queries, terminal.in(), read)) {
            Queries asking = matched.queries(index, indexFile, question, terminal);
            Crs from = given != null || typed == null ? given : Crs.of(typed);
            Geometry asked = box != null
                    ? asking.shapeOf(box, given)
                    : typed == null ? null : asking.acrossAntimeridian(typed, from, reading.splitsAntimeridian);
            Matching matching = new Matching(
                    asking,
                    matched,
                    output.fields(index, format != Format.CSV, format.hasGeometry()),
                    question.isNearest(),
                    Matching.Overlaps.NONE,
                    limit);
            List<Schema.Column> columns = new ArrayList<>(
                    source == null ? List.of() : List.of(Schema.Column.of("query", FieldType.Kind.INTEGER)));
            int idColumn = count ? -1 : columns.size();
            columns.addAll(count ? List.of(Schema.Column.of("count", FieldType.Kind.INTEGER)) : matching.columns("id"));
            Schema schema = new Schema(
                    columns,
                    idColumn,
                    format == Format.PARQUET && !count,
                    index.crs().orElse(""));
            Answering answering = answering(matching, format.hasGeometry(), explanation);
            output.write(terminal, index, schema, writer -> {
                if (queries == null || source == null) {
                    TimeLimit time = matching.startTime();
                    RowBatch rows = writer.newBatch(OrderedExecutor.Turn.AT_ONCE);
                    answering.answer(
                            asking.place(Objects.requireNonNull(asked), from, time), time, ValueRow.EMPTY, rows);
                    rows.deliver();
                    asking.finish(null);
                } else {
                    InputSystem input = new InputSystem(Inputs.nameOf(queries), source, given, null);

                    new Feed(Inputs.nameOf(queries), source, reading.skipInvalid, terminal, null)
                            .run(turn -> new RowStep(writer.newBatch(turn)) {
                                @Override
                                public void apply(long position, Feature feature, RawRecord record, ValueBatch values)
                                        throws IOException {
                                    TimeLimit time = matching.startTime();
                                    answering.answer(
                                            matching.place(feature, input, time),
                                            time,
                                            values.putLong("query", position).endRow(),
                                            rows);
                                }
                            });
                    asking.finish(input);
                }
            });
        }
        read.warnOfUnheeded();
        if (explain) {
            terminal.say(explanation.toString());
        }
    }

    private Answering answering(Matching matching, boolean withGeometry, Explanation explanation) {
        GpTree index = matching.queries.index;
        Question question = matching.queries.question;
        return (geometry, time, before, rows) -> {
            if (explain && geometry != null) {
                long start = System.nanoTime();
                time.run(question.about(geometry), query -> explanation.add(index, query));
                time.excludeSince(start);
            }
            if (count) {
                long found = geometry == null ? 0 : time.run(question.about(geometry), index::count);
                rows.startRow().copyAll(before).putLong("count", Math.min(limit, found));
                rows.endRow(null);
            } else {
                matching.match(
                        geometry,
                        null,
                        time,
                        before,
                        rows,
                        match -> rows.endRow(withGeometry ? match.geometry() : null));
            }
        };
    }

    private interface Answering {
        void answer(@Nullable Geometry geometry, TimeLimit time, ValueRow before, RowBatch rows) throws IOException;
    }

    @Command(
            description = "Find the features that intersect a geometry, or stand in another relation to it.",
            footer = "  gptree range countries.gpt --point -74.0,40.7 --fields name")
    public static final class Range extends QueryCommand {
        @Option(
                names = "--relation",
                paramLabel = "R",
                description =
                        "How the feature stands to the query: " + Question.RELATIONS + ". The first is the default.")
        @Nullable
        String relation;

        @Override
        Question question() {
            return Question.range(relation);
        }
    }

    @Command(
            description = "Find the features within a distance of a geometry.",
            footer = "  gptree distance places.gpt --point 13.4,52.5 --within 200km")
    public static final class Distance extends QueryCommand {
        @Option(names = "--within", required = true, paramLabel = "EPS", description = MatchOptions.DISTANCE_HELP)
        String within = "";

        @Override
        Question question() {
            return Question.within(within, false);
        }
    }

    @Command(
            description = "Find the features nearest to a geometry, by distance and then id.",
            footer = "  gptree knn places.gpt --point 13.4,52.5 -k 5 --metres")
    public static final class Knn extends QueryCommand {
        @Option(names = "-k", required = true, paramLabel = "K", description = "How many.")
        int k;

        @Option(
                names = {"--metres", "--meters"},
                description = "Measure in metres on the ground, not in coordinate units.")
        boolean metres;

        @Option(
                names = "--within",
                paramLabel = "D",
                description = "None farther than this. " + MatchOptions.DISTANCE_HELP)
        @Nullable
        String within;

        @Override
        Question question() {
            return Question.nearest(k, metres, within);
        }
    }
}
