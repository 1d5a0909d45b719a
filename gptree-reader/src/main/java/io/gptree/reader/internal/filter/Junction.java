package io.gptree.reader.internal.filter;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** AND, which needs all its parts, or else OR. With no parts they are TRUE and FALSE. */
public record Junction(boolean all, List<Condition> parts, int size, int depth) implements Condition {
    /** A chain of one kind stays flat. */
    public static Condition of(boolean all, List<Condition> conditions) {
        List<Condition> parts = new ArrayList<>();
        int size = 0;
        int depth = 0;
        for (Condition condition : conditions) {
            boolean same = condition instanceof Junction junction && junction.all == all;
            parts.addAll(same ? ((Junction) condition).parts : List.of(condition));
            size = Math.min(size + condition.size(), MAX_VALUES + 1);
            depth = Math.max(depth, condition.depth() + (same ? 0 : 1));
        }
        return conditions.size() == 1
                ? conditions.get(0)
                : new Junction(all, List.copyOf(parts), size, depth).checked();
    }

    @Override
    public Condition negate() {
        return new Junction(!all, parts.stream().map(Condition::negate).toList(), size, depth);
    }

    @Override
    public String toString() {

        return parts.isEmpty()
                ? (all ? "TRUE" : "FALSE")
                : parts.stream()
                        .map(part -> part instanceof Junction ? "(" + part + ")" : part.toString())
                        .collect(Collectors.joining(all ? " AND " : " OR "));
    }
}
