package io.gptree.reader.internal.filter;

import io.gptree.format.internal.FieldIndex;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Metadata;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns a condition into a check of one file, using the indexed fields that it is given. */
final class Binder {
    private final IndexFile file;
    private final List<FieldIndex> indexes;

    /** How many more marks the checks may merge on the heap, between them. */
    private long room = RankCheck.MAX_MERGED;

    Binder(IndexFile file, List<FieldIndex> indexes) {
        this.file = file;
        this.indexes = indexes;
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
                checks.add(check(index, all ? ranks.build().complement(index.keyCount()) : ranks.build())));
        return checks.size() == 1 ? checks.get(0) : new Check.Group(all, checks);
    }

    /** The ranks that are decisive are those that fail an AND, or pass an OR. */
    private void bind(Term term, boolean all, List<Check> checks, Map<FieldIndex, Ranks.Builder> decisive) {
        int field = numberOf(term.name());
        for (FieldIndex index : indexes) {
            if (index.field == field) {
                KeySearch.Keys keys = KeySearch.find(term, file.properties, index);
                if (keys.exact()) {
                    decisive.computeIfAbsent(index, none -> new Ranks.Builder())
                            .add(all ? keys.ranks().complement(index.keyCount()) : keys.ranks());
                } else {
                    checks.add(
                            new Check.Group(true, List.of(check(index, keys.ranks()), new Check.Stored(term, field))));
                }
                return;
            }
        }
        checks.add(new Check.Stored(term, field));
    }

    private Check check(FieldIndex index, Ranks ranks) {
        RankCheck check = new RankCheck(index, ranks, room);
        room -= check.roomTaken();
        return check;
    }

    private int numberOf(Term.Name name) {
        List<String> fields = file.metadata().fields();
        int field = Metadata.find(name.field(), fields);
        if (field < 0) {
            throw new IllegalArgumentException("bad filter" + (name.place() > 0 ? " at character " + name.place() : "")
                    + ": no field is named '" + name.field() + "'; the fields are " + fields);
        }
        return field;
    }
}
