package io.gptree.cli.query;

import io.gptree.cli.command.IndexCommand;
import io.gptree.cli.command.ReadFlags;
import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.io.index.StoredFields;
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.io.refusal.TimeLimit;
import io.gptree.io.text.Values;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints features, with their ids, properties and geometry. */
public abstract class FeaturesCommand extends IndexCommand {
    @Mixin
    OutputOptions output = new OutputOptions();

    abstract FeatureCursor features(GpTree index, Terminal terminal) throws IOException;

    @Override
    public final void run(Terminal terminal) throws IOException {
        requireDistinct(output.file, List.of(indexFile));
        try (GpTree index = GpTree.open(indexFile)) {
            FeatureRows rows = new FeatureRows(
                    index,
                    output.fields(index, true, true),
                    output.format(terminal).isGeoJson());
            try (FeatureCursor found = features(index, terminal)) {
                output.write(terminal, index, rows.schema, writer -> rows.write(found, Files.size(indexFile), writer));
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

        @Option(names = "--bbox", paramLabel = "BOX", description = ReadFlags.EXTRACT_HELP)
        @Nullable
        String bbox;

        @Override
        FeatureCursor features(GpTree index, Terminal terminal) throws IOException {
            Filter filter = MatchOptions.filter(where, index);
            if (bbox != null) {
                Queries queries = new Queries(
                        index, indexFile.toString(), Question.range(null).where(filter), terminal::warn);
                Geometry box = queries.place(queries.shapeOf(Arguments.box(bbox), null), null, TimeLimit.NONE);
                return queries.find(box, null, TimeLimit.NONE).sortById();
            } else if (filter != null) {
                new StoredFields(index).check(filter, terminal::warn);
            }
            return index.allFeatures(filter);
        }
    }
}
