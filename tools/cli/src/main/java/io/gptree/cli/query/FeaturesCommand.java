package io.gptree.cli.query;

import io.gptree.cli.command.IndexCommand;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.io.geojson.GeoJsonWriter;
import io.gptree.io.index.StoredFields;
import io.gptree.io.record.Row;
import io.gptree.io.record.Schema;
import io.gptree.io.text.Values;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Function;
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

    abstract FeatureCursor features(GpTree index, Terminal terminal);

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
            List<Function<FeatureCursor, @Nullable Object>> readers =
                    fields.stream().map(stored::asWritten).toList();
            try (FeatureCursor found = features(index, terminal)) {
                output.write(terminal, index, schema, writer -> {
                    while (found.next()) {
                        Map<String, @Nullable Object> properties = stored.properties(found);
                        Object ownId = hasOwnIds ? properties.get(GeoJsonWriter.OWN_ID) : null;
                        List<@Nullable Object> values =
                                new ArrayList<>(List.of(ownId != null ? ownId : stored.shownId(found)));
                        for (int i = 0; i < fields.size(); i++) {
                            values.add(
                                    stored.isStored(fields.get(i))
                                            ? properties.getOrDefault(fields.get(i), Row.ABSENT)
                                            : readers.get(i).apply(found));
                        }
                        writer.write(new Row(values, found.geometry()));
                    }
                });
            }
        }
    }

    @Command(description = "Print features by id.", footer = "  gptree get countries.gpt 17 42 --format geojson")
    public static final class Get extends FeaturesCommand {
        @Parameters(index = "1..*", arity = "1..*", paramLabel = "ID", description = "The ids.")
        List<String> ids = new ArrayList<>();

        @Override
        FeatureCursor features(GpTree index, Terminal terminal) {
            return index.features(ids.stream().mapToLong(id -> idOf(id, index)).toArray());
        }

        private static long idOf(String id, GpTree index) {
            if (!index.hasKeys() && !(Values.integer(id) instanceof Long)) {
                throw new UsageException("the ids of this index are integers, and '" + id + "' is not one");
            }
            return index.idOf(id)
                    .orElseThrow(() ->
                            new NoSuchElementException("no feature has id " + (index.hasKeys() ? "'" + id + "'" : id)));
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
        FeatureCursor features(GpTree index, Terminal terminal) {
            Filter filter = MatchOptions.filter(where, index);
            if (filter != null) {
                new StoredFields(index).check(filter, terminal::warn);
            }
            return index.allFeatures(filter);
        }
    }
}
