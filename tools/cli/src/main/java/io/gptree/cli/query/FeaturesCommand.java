package io.gptree.cli.query;

import io.gptree.cli.command.IndexCommand;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.io.geojson.GeoJsonWriter;
import io.gptree.io.index.StoredFields;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.record.Row;
import io.gptree.io.record.Schema;
import io.gptree.io.stream.Pipeline;
import io.gptree.io.text.Values;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints features, with their ids, properties and geometry. */
public abstract class FeaturesCommand extends IndexCommand {
    @Mixin
    OutputOptions output = new OutputOptions();

    abstract void forEachId(GpTree index, Terminal terminal, LongConsumer action);

    @Override
    public final void run(Terminal terminal) throws IOException {
        requireDistinct(output.file, List.of(indexFile));
        try (GpTree index = GpTree.open(indexFile)) {
            StoredFields stored = new StoredFields(index);
            List<String> fields = new ArrayList<>(output.fields(index, true, true));
            boolean hasOwnIds =
                    output.format(terminal).isGeoJson() && !index.hasKeys() && fields.remove(GeoJsonWriter.OWN_ID);
            Schema.Column idColumn = hasOwnIds ? new Schema.Column("id", null) : stored.idColumn("id");
            Schema schema = new Schema(
                    Stream.concat(Stream.of(idColumn), fields.stream().map(stored::column))
                            .toList(),
                    0,
                    true,
                    index.crs().orElse(""));
            output.write(
                    terminal,
                    index,
                    schema,
                    writer -> forEachId(index, terminal, id -> {
                        Map<String, @Nullable Object> properties = stored.properties(id);
                        Object ownId = hasOwnIds ? properties.get(GeoJsonWriter.OWN_ID) : null;
                        List<@Nullable Object> values =
                                new ArrayList<>(List.of(ownId != null ? ownId : stored.shownId(id)));
                        fields.forEach(field -> values.add(
                                stored.isStored(field)
                                        ? properties.getOrDefault(field, Row.ABSENT)
                                        : stored.asWritten(id, field)));
                        Pipeline.Sink<Row> rows = writer::write;
                        rows.acceptUnchecked(new Row(values, index.geometry(id)));
                    }));
        }
    }

    @Command(description = "Print features by id.", footer = "  gptree get countries.gpt 17 42 --format geojson")
    public static final class Get extends FeaturesCommand {
        @Parameters(index = "1..*", arity = "1..*", paramLabel = "ID", description = "The ids.")
        List<String> ids = new ArrayList<>();

        @Override
        void forEachId(GpTree index, Terminal terminal, LongConsumer action) {
            for (String id : ids) {
                if (!index.hasKeys() && !(Values.integer(id) instanceof Long)) {
                    throw new UsageException("the ids of this index are integers, and '" + id + "' is not one");
                }
                action.accept(index.idOf(id)
                        .orElseThrow(() -> new NoSuchElementException(
                                "no feature has id " + (index.hasKeys() ? "'" + id + "'" : id))));
            }
        }
    }

    @Command(
            description = "Write all features back out, in id order, with their coordinates exact.",
            footer = "  gptree export countries.gpt -o countries.geojson")
    public static final class Export extends FeaturesCommand {
        @Option(names = "--where", paramLabel = "SQL", description = MatchOptions.WHERE_HELP)
        @Nullable
        String where;

        @Override
        void forEachId(GpTree index, Terminal terminal, LongConsumer action) {
            new Queries(
                            index,
                            indexFile.toString(),
                            Question.range(null).where(MatchOptions.filter(where, index)),
                            terminal::warn)
                    .forEachId(action);
        }
    }
}
