package io.gptree.cli.query;

import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.cli.inspect.Inspection;
import io.gptree.io.crs.Crs;
import io.gptree.io.index.Placement;
import io.gptree.io.index.StoredFields;
import io.gptree.io.query.Arguments;
import io.gptree.io.query.Queries;
import io.gptree.io.query.Question;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import io.gptree.writer.CoordinateUnit;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that any question may have, in the query commands and in the join. */
public final class MatchOptions {
    static final String DISTANCE_HELP =
            "A bare number is in coordinate units, or in metres with -k and --metres. 500m, 2km, 1mi and 30ft are on the ground.";
    static final String WHERE_HELP = "Only the indexed features that pass, as in \"kind = 'fuel' AND lanes >= 2\".";

    @Option(
            names = "--query-crs",
            paramLabel = "CRS",
            description =
                    "The coordinate system of the queries, such as EPSG:4326. They are transformed into the index's.")
    @Nullable
    String queryCrs;

    @Option(names = "--where", paramLabel = "SQL", description = WHERE_HELP)
    @Nullable
    String where;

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

    /** Null if the flag was not given. */
    public @Nullable Crs crs() {
        return Arguments.crs("query-crs", queryCrs);
    }

    public Queries queries(GpTree index, Path file, Question question, Terminal terminal) throws IOException {
        Crs system = Placement.systemOf(index);
        // Web Mercator was once recorded as plain metres, and a program may still ask for that.
        if (question.metres()
                && system != null
                && system.unit() == CoordinateUnit.WEB_MERCATOR
                && Inspection.isInPlainMetres(file)) {
            terminal.warn(
                    file
                            + " measures in the metres of the map, which Web Mercator stretches; build it again for metres on the ground");
        }
        Queries queries = new Queries(
                index, file.toString(), question.where(filter(where, index)).toEdges(toEdges), terminal::warn);
        queries.requireWayFrom(crs());
        return queries;
    }

    /** A field that the index lacks is a mistake in the command, as bad syntax is. */
    static @Nullable Filter filter(@Nullable String where, GpTree index) {
        Filter filter = Arguments.filter("where", where);
        try {
            if (filter != null) {
                new StoredFields(index).check(filter, toldLater -> {});
            }
            return filter;
        } catch (IllegalArgumentException e) {
            throw new UsageException("--where tests the index's features: " + e.getMessage());
        }
    }
}
