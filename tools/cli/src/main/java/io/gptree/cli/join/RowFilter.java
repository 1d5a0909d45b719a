package io.gptree.cli.join;

import io.gptree.cli.command.UsageException;
import io.gptree.format.FieldType;
import io.gptree.reader.Filter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Which rows of a join's input take part. */
final class RowFilter {
    private final @Nullable Filter filter;
    private final Map<String, @Nullable FieldType> types = new LinkedHashMap<>();

    /** Refuses a filter that does not fit the input's fields. */
    RowFilter(@Nullable Filter filter, List<String> fields, Map<String, FieldType> known, Consumer<String> warn) {
        this.filter = filter;
        fields.forEach(field -> types.put(field, known.get(field)));
        try {
            if (filter != null) {
                filter.forRows(types, warn);
            }
        } catch (IllegalArgumentException e) {
            throw new UsageException("--rows-where tests the input's rows: " + e.getMessage());
        }
    }

    boolean passesAll() {
        return filter == null;
    }

    /** For one thread. */
    Predicate<Map<String, ?>> newTest() {
        return filter == null ? row -> true : filter.forRows(types, toldBefore -> {});
    }
}
