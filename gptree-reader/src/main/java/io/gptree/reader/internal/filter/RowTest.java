package io.gptree.reader.internal.filter;

import io.gptree.format.FieldType;
import io.gptree.format.internal.column.Scalar;
import io.gptree.format.value.TypedValue;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A condition, bound to fields whose values come in a map, spelt as they were given. It answers as an index of them would. */
public final class RowTest implements Predicate<Map<String, ?>> {
    private final Map<String, @Nullable FieldType> types;
    private final List<String> names;
    private final Set<String> doubts = new LinkedHashSet<>();
    private final TypedValue reader = new TypedValue();
    private final Scalar scalar = new Scalar();
    private final Scratch scratch = new Scratch(new StringBuilder(), new Deadline());
    private final Predicate<Map<String, ?>> test;

    /** Throws {@link IllegalArgumentException} for a field that is not among them, or a value that its type cannot hold. */
    public RowTest(Condition condition, Map<String, @Nullable FieldType> types, Consumer<String> warn) {
        this.types = types;
        this.names = List.copyOf(types.keySet());
        this.test = bind(condition.simplified());
        doubts.forEach(
                field -> warn.accept(
                        "the filter compares the field '" + field
                                + "', which is text, with a number; a text that is no plain number is neither equal, less nor greater"));
    }

    private Predicate<Map<String, ?>> bind(Condition condition) {
        if (condition instanceof Junction junction) {
            List<Predicate<Map<String, ?>>> parts =
                    junction.parts().stream().map(this::bind).toList();
            return row -> junction.all()
                    ? parts.stream().allMatch(part -> part.test(row))
                    : parts.stream().anyMatch(part -> part.test(row));
        }
        Term given = (Term) condition;
        String field = names.get(given.name().numberAmong(names));
        FieldType type = types.get(field);
        Term term = Coercion.apply(given, type);
        List<Literal> literals = term instanceof Term.Comparison comparison
                ? List.of(comparison.literal())
                : term instanceof Term.Membership in ? in.literals() : List.of();
        if (type != null
                && type.kind() == FieldType.Kind.TEXT
                && literals.stream().anyMatch(literal -> literal.value.kind() == Scalar.Kind.NUMBER)) {
            doubts.add(field);
        }
        return row -> term.passes(read(row.get(field), type, term instanceof Term.Likeness), scratch);
    }

    /** A pattern is matched with the spelling. */
    private Scalar read(@Nullable Object given, @Nullable FieldType type, boolean asWritten) {
        Object typed = type == null ? given : reader.read(type, given);
        Object value = typed == TypedValue.UNFIT ? given : typed;
        return scalar.ofTimes(type != null && type.kind().isTime())
                .setValue(
                        asWritten && given instanceof String && value != null && !(value instanceof byte[])
                                ? given
                                : value);
    }

    @Override
    public boolean test(Map<String, ?> row) {
        return test.test(row);
    }
}
