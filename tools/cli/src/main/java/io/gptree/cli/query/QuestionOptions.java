package io.gptree.cli.query;

import io.gptree.cli.command.UsageException;
import io.gptree.io.query.Question;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The question of a command that can ask any of the three. */
public final class QuestionOptions {
    @Option(
            names = "--relation",
            paramLabel = "R",
            description = "How the indexed feature stands to the query: " + Question.RELATIONS
                    + ". The first is the default.")
    @Nullable
    String relation;

    @Option(names = "--within", paramLabel = "D", description = "Match by distance. " + MatchOptions.DISTANCE_HELP)
    @Nullable
    String within;

    @Option(names = "-k", paramLabel = "K", description = "Match the K nearest.")
    @Nullable
    Integer k;

    @Option(
            names = {"--metres", "--meters"},
            description = "With -k: measure in metres.")
    boolean metres;

    public boolean isGiven() {
        return relation != null || within != null || k != null;
    }

    public Question question() {
        if (relation != null && (within != null || k != null)) {
            throw new UsageException("give only one of --relation and a distance, which is --within, -k or both");
        }
        if (metres && k == null) {
            throw new UsageException("--metres goes with -k; for --within write the unit, as in 500m");
        }
        return k != null
                ? Question.nearest(k, metres, within)
                : within != null ? Question.within(within, false) : Question.range(relation);
    }
}
