package io.gptree.cli.query;

import io.gptree.cli.command.Terminal;
import io.gptree.cli.command.UsageException;
import io.gptree.io.index.StoredFields;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that picks features by their properties. */
final class FilterOption {
    @Option(
            names = "--where",
            paramLabel = "SQL",
            description = "Only the indexed features that pass, as in \"kind = 'fuel' AND lanes >= 2\".")
    @Nullable
    String where;

    /** Null if the flag was not given. */
    @Nullable
    Filter filter(GpTree index, Terminal terminal) {
        Filter filter = null;
        try {
            filter = where == null ? null : Filter.parse(where);
            if (filter != null) {
                // An unknown field is told once, and not of every record.
                new StoredFields(index).check(filter, terminal::warn);
            }
            return filter;
        } catch (IllegalArgumentException e) {
            throw new UsageException(
                    (filter == null ? "--where: " : "--where tests the index's features: ") + e.getMessage());
        }
    }
}
