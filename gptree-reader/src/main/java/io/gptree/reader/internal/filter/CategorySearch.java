package io.gptree.reader.internal.filter;

import io.gptree.format.internal.column.FieldIndex;
import io.gptree.format.internal.column.PropertyCursor;
import io.gptree.format.internal.column.Scalar;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the categories of an indexed field that pass a term. Within one kind of value, a comparison mostly follows the categories'
 * order, and two binary searches settle it. Otherwise a few categories are each tried, and many are left in doubt.
 */
final class CategorySearch {
    private static final int MAX_TRIED = 1024;
    private static final List<Scalar.Kind> KINDS = List.of(Scalar.Kind.values());

    private final PropertyCursor properties;
    private final FieldIndex index;
    private final Scalar category = new Scalar();
    private final Scratch scratch;
    private final Ranks.Builder found = new Ranks.Builder();
    private boolean exact = true;

    /** The categories that may pass, and whether they all do. */
    record Categories(Ranks ranks, boolean exact) {}

    private CategorySearch(PropertyCursor properties, FieldIndex index, Scratch scratch) {
        this.scratch = scratch;
        this.properties = properties;
        this.index = index;
    }

    /** About how many categories {@link #find} reads. */
    static long reads(Term term, FieldIndex index) {
        int steps = Integer.SIZE - Integer.numberOfLeadingZeros(index.categoryCount());
        return term instanceof Term.Likeness ? Math.min(MAX_TRIED, index.categoryCount()) : 2L * steps * term.size();
    }

    static Categories find(Term term, PropertyCursor properties, FieldIndex index, Scratch scratch) {
        CategorySearch search = new CategorySearch(properties, index, scratch);
        if (term instanceof Term.Membership in) {
            in.literals().forEach(literal -> search.add(new Term.Comparison(in.name(), Literal.EQUAL, literal)));
            Ranks ranks = in.wanted()
                    ? search.found.build()
                    : search.found
                            .add(0, index.endRank(Scalar.Kind.NULL))
                            .build()
                            .complement(index.categoryCount());
            return new Categories(ranks, true);
        }
        search.add(term);
        return new Categories(search.found.build(), search.exact);
    }

    private void add(Term term) {
        for (Scalar.Kind kind : KINDS) {
            int first = index.firstRank(kind);
            int end = index.endRank(kind);
            if (first == end) {
                continue;
            }
            if (term instanceof Term.Comparison comparison
                    && (comparison.isOfEquality() || !isOutOfOrder(kind, comparison.literal()))) {
                int equal = search(first, end, comparison.literal(), Literal.LESS);
                int greater = search(equal, end, comparison.literal(), Literal.EQUAL);
                addIfAllPass(term, first, equal);
                addIfAllPass(term, equal, greater);
                addIfAllPass(term, greater, end);
            } else if (term instanceof Term.Nullness) {
                addIfAllPass(term, first, end);
            } else if (end - first <= MAX_TRIED) {
                IntStream.range(first, end).forEach(rank -> addIfAllPass(term, rank, rank + 1));
            } else {
                found.add(first, end);
                exact = false;
            }
        }
    }

    /** Such categories are in the order of what they mean, and are compared with this literal as mere text. */
    private static boolean isOutOfOrder(Scalar.Kind kind, Literal literal) {
        return literal.value.isText()
                && (kind == Scalar.Kind.NUMERAL
                        || (kind == Scalar.Kind.TIME && literal.value.kind() != Scalar.Kind.TIME));
    }

    /** The first rank from which categories do not have an outcome. */
    private int search(int from, int to, Literal literal, int outcome) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            Scalar.Kind kind = index.readCategory(middle, properties, category).kind();
            if ((isOutOfOrder(kind, literal)
                            ? Literal.outcomeOf(category.compareCategories(literal.value))
                            : literal.outcomeFor(category))
                    == outcome) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** For categories that all have the same answer. */
    private void addIfAllPass(Term term, int first, int end) {
        scratch.deadline().tick();
        if (first < end && term.passes(index.readCategory(first, properties, category), scratch)) {
            found.add(first, end);
        }
    }
}
