package io.gptree.reader.internal.filter;

import io.gptree.format.FieldType;
import io.gptree.format.FieldType.Kind;
import io.gptree.format.internal.column.Scalar;
import io.gptree.format.value.Missing;
import io.gptree.format.value.TypedValue;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a term's values as the type of its field. */
final class Coercion {
    private final Term term;
    private final FieldType type;
    private final TypedValue reader = new TypedValue();

    private Coercion(Term term, FieldType type) {
        this.term = term;
        this.type = type;
    }

    /** Throws {@link IllegalArgumentException} for a value that cannot be of that type. */
    static Term apply(Term term, @Nullable FieldType type) {
        return type == null ? term : new Coercion(term, type).apply();
    }

    private Term apply() {
        if (term instanceof Term.Membership in && !in.literals().stream().allMatch(this::suits)) {
            return Term.Membership.among(
                    in.name(),
                    in.literals().stream()
                            .flatMap(literal -> read(literal).stream())
                            .toList(),
                    in.wanted());
        } else if (term instanceof Term.Comparison comparison && !suits(comparison.literal())) {
            List<Literal> readings = read(comparison.literal());
            if (readings.size() > 1 && !comparison.isOfEquality()) {
                throw unfit(comparison.literal());
            }
            return readings.size() == 1
                    ? new Term.Comparison(term.name(), comparison.outcomes(), readings.get(0))
                    : Term.Membership.among(term.name(), readings, comparison.outcomes() == Literal.EQUAL);
        }
        return term;
    }

    private boolean suits(Literal literal) {
        Scalar.Kind kind = literal.value.kind();
        return kind == Scalar.Kind.NULL
                || switch (type.kind()) {
                    case INTEGER, DOUBLE, DECIMAL, BOOLEAN -> !literal.value.isText();
                    case DATE, TIMESTAMP, TIMESTAMPTZ -> kind == Scalar.Kind.TIME;
                    case TEXT -> kind != Scalar.Kind.BOOLEAN;
                    case JSON -> true;
                    case BINARY -> false;
                };
    }

    private List<Literal> read(Literal literal) {
        String text = literal.given();
        if (suits(literal)) {
            return List.of(literal);
        } else if (type.kind() == Kind.TEXT) {
            String lower = text.toLowerCase(Locale.ROOT);
            return Stream.of(lower, text.charAt(0) + lower.substring(1), text)
                    .map(Literal::of)
                    .toList();
        }
        // The usual notation comes first, so that a filter means the same whichever way its table was written.
        FieldType widest = FieldType.of(
                type.kind().isNumber() ? Kind.DOUBLE : type.kind().isTime() ? Kind.TIMESTAMPTZ : type.kind());
        Object value = reader.read(widest, text);
        value = value == TypedValue.UNFIT ? reader.read(widest.in(type.notation()), text) : value;
        if (value == null || value == TypedValue.UNFIT || value instanceof byte[]) {
            throw unfit(literal);
        }
        return List.of(type.kind().isTime() ? Literal.ofTime(value.toString()) : Literal.of(value));
    }

    private IllegalArgumentException unfit(Literal literal) {
        String advice = type.kind().isTime()
                ? "; write a date as '2026-02-28'"
                : Missing.isValue(literal.given()) ? "; use IS NULL for a missing value" : "";
        return term.name()
                .fault("the field '" + term.name().field() + "' is of type " + type + ", and cannot be compared with "
                        + literal + advice);
    }
}
