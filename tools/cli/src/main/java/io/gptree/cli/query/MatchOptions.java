package io.gptree.cli.query;

import io.gptree.cli.command.UsageException;
import io.gptree.io.query.Question;
import io.gptree.reader.Filter;
import io.gptree.reader.Query;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that any question may have, in the query commands and in the join. */
public final class MatchOptions {

    @Mixin
    FilterOption where = new FilterOption();

    @Option(
            names = "--closest",
            description =
                    "Add closest_x, closest_y and along: the feature's closest point, and how far along its line that is.")
    public boolean closest;

    @Option(names = "--to-edges", description = "Measure to the edges of the indexed polygons, also from inside.")
    boolean toEdges;

    @Option(names = "--timeout", paramLabel = "TIME", description = "Fail a query that runs longer, as in 50ms or 2s.")
    @Nullable
    String timeout;

    /** Makes the whole query for a geometry. */
    Function<Geometry, Query> queries(Question question, @Nullable Filter filter) {
        if (toEdges && !question.measures()) {
            throw new UsageException("--to-edges goes with a distance or with -k");
        }

        return geometry -> {
            Query query = question.about(geometry);
            query = filter == null ? query : query.where(filter);
            return toEdges ? query.toEdges() : query;
        };
    }
}
