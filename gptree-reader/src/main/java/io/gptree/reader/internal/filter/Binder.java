package io.gptree.reader.internal.filter;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layer;
import io.gptree.format.internal.column.FieldIndex;
import io.gptree.format.internal.column.Scalar;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a condition into a check of one file, using the indexed fields that it is given. */
final class Binder {
    private final IndexFile file;
    private final IndexFile top;
    private final List<FieldIndex> indexes;
    private final Scratch scratch;

    /** How many more marks the checks may merge on the heap, between them. */
    private long room = RankCheck.MAX_MERGED;

    Binder(Layer layer, List<FieldIndex> indexes, Scratch scratch) {
        this.file = layer.file;
        this.top = layer.top;
        this.indexes = indexes;
        this.scratch = scratch;
    }

    /** About how many categories binding a condition reads. */
    long categoryReads(Condition condition) {
        if (condition instanceof Term term) {
            FieldIndex index = indexOf(numberOf(term.name()));
            return index == null ? 0 : CategorySearch.reads(term, index);
        }
        return ((Junction) condition)
                .parts().stream().mapToLong(this::categoryReads).sum();
    }

    long roomTaken() {
        return RankCheck.MAX_MERGED - room;
    }

    /** Throws {@link IllegalArgumentException} for a field that the file lacks. */
    Check bind(Condition condition) {
        boolean all = !(condition instanceof Junction junction) || junction.all();
        List<Check> checks = new ArrayList<>();
        // The terms on one indexed field become one set of ranks, as the two ends of a time window must.
        Map<FieldIndex, Ranks.Builder> decisive = new LinkedHashMap<>();
        for (Condition part : condition instanceof Junction junction ? junction.parts() : List.of(condition)) {
            if (part instanceof Term term) {
                bind(term, all, checks, decisive);
            } else {
                checks.add(bind(part));
            }
        }
        decisive.forEach((index, ranks) ->
                checks.add(check(index, all ? ranks.build().complement(index.categoryCount()) : ranks.build())));
        return checks.size() == 1 ? checks.get(0) : new Check.Group(all, checks);
    }

    /** The ranks that are decisive are those that fail an AND, or pass an OR. */
    private void bind(Term given, boolean all, List<Check> checks, Map<FieldIndex, Ranks.Builder> decisive) {
        int field = numberOf(given.name());
        Term term = Coercion.apply(given, top.properties().typeOf(field));
        if (field >= file.metadata().fields().size()) {
            // A field that only the patch has.
            boolean passes = term.passes(new Scalar(), scratch);
            checks.add((ordinal, values) -> passes);
            return;
        } else if (given instanceof Term.Likeness && file.properties().hasSpelling(field)) {
            checks.add((ordinal, values) -> values.passesAsWritten(given, field));
            return;
        }
        FieldIndex index = indexOf(field);
        if (index == null) {
            checks.add(new StoredCheck(term, field));
            return;
        }
        CategorySearch.Categories categories =
                CategorySearch.find(term, file.properties().cursor(), index, scratch);
        if (categories.exact()) {
            decisive.computeIfAbsent(index, none -> new Ranks.Builder())
                    .add(all ? categories.ranks().complement(index.categoryCount()) : categories.ranks());
        } else {
            checks.add(new Check.Group(true, List.of(check(index, categories.ranks()), new StoredCheck(term, field))));
        }
    }

    private @Nullable FieldIndex indexOf(int field) {
        for (FieldIndex index : indexes) {
            if (index.field == field) {
                return index;
            }
        }
        return null;
    }

    private Check check(FieldIndex index, Ranks ranks) {
        RankCheck check = new RankCheck(index, ranks, room);
        room -= check.roomTaken();
        return check;
    }

    private int numberOf(Term.Name name) {
        scratch.deadline().tick();
        return name.numberAmong(top.metadata().fields());
    }
}
