package io.gptree.reader.internal.filter;

import io.gptree.format.internal.column.Scalar;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

    /** As in SQL, nothing is known not to be in a list that holds null. */
    public static Condition in(Term.Name name, List<Literal> literals) {
        List<Literal> values = literals.stream()
                .filter(literal -> literal.value.kind() != Scalar.Kind.NULL)
                .toList();
        Condition in = Term.Membership.among(name, values, true).checked();
        return values.size() == literals.size()
                ? in
                : of(false, List.of(in, new Term.Comparison(name, Literal.EQUAL, Literal.of(null))));
    }

    @Override
    public Condition negate() {
        return new Junction(!all, parts.stream().map(Condition::negate).toList(), size, depth);
    }

    @Override
    public Stream<String> fields() {
        return parts.stream().flatMap(Condition::fields);
    }

    /** Generated SQL spells IN as many ORs of =, and NOT IN as many ANDs of <>. */
    @Override
    public Condition simplified() {
        List<Condition> rest = new ArrayList<>();
        Map<String, List<Term>> byField = new LinkedHashMap<>();
        for (Condition part : parts) {
            if (part instanceof Term term && !listed(term).isEmpty()) {
                byField.computeIfAbsent(term.name().field(), first -> new ArrayList<>())
                        .add(term);
            } else {
                rest.add(part.simplified());
            }
        }
        for (List<Term> terms : byField.values()) {
            List<Literal> values = new ArrayList<>();
            terms.forEach(term -> values.addAll(listed(term)));
            rest.add(
                    terms.size() == 1
                            ? terms.get(0)
                            : Term.Membership.among(terms.get(0).name(), values, !all));
        }
        return rest.size() == 1 ? rest.get(0) : new Junction(all, rest, size, depth);
    }

    /** The values that a term adds to such a list, if it does nothing else. */
    private List<Literal> listed(Term term) {
        if (term instanceof Term.Comparison comparison
                && comparison.literal().value.kind() != Scalar.Kind.NULL) {
            return comparison.outcomes() == (all ? Term.Comparison.UNEQUAL : Literal.EQUAL)
                    ? List.of(comparison.literal())
                    : List.of();
        }
        return term instanceof Term.Membership in && in.wanted() != all ? in.literals() : List.of();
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
