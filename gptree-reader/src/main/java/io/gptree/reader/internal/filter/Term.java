package io.gptree.reader.internal.filter;

import io.gptree.format.internal.Metadata;
import io.gptree.format.internal.column.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;

/** A test of one field. */
public sealed interface Term extends Condition {
    Name name();

    boolean passes(Scalar stored, Scratch scratch);

    @Override
    default int size() {
        return 1;
    }

    @Override
    default Stream<String> fields() {
        return Stream.of(name().field());
    }

    /** A field's name, and the character at which it stands in a filter's text, from 1, or else 0. */
    record Name(String field, int place) {
        public Name {
            Objects.requireNonNull(field, "field");
        }

        int numberAmong(List<String> fields) {
            int number = Metadata.find(field, fields);
            if (number < 0) {
                throw fault("no field is named '" + field + "'; the fields are " + fields);
            }
            return number;
        }

        IllegalArgumentException fault(String problem) {
            return new IllegalArgumentException(
                    "bad filter" + (place > 0 ? " at character " + place : "") + ": " + problem);
        }

        @Override
        public String toString() {
            return '"' + field.replace("\"", "\"\"") + '"';
        }
    }

    /** Passes for some {@link Literal outcomes}, given as bits. */
    record Comparison(Name name, int outcomes, Literal literal) implements Term {
        static final int UNEQUAL = Literal.LESS | Literal.GREATER | Literal.UNLIKE;

        @Override
        public boolean passes(Scalar stored, Scratch scratch) {
            return (literal.outcomeFor(stored) & outcomes) != 0;
        }

        boolean isOfEquality() {
            return outcomes == Literal.EQUAL || outcomes == UNEQUAL;
        }

        @Override
        public Condition negate() {
            return new Comparison(
                    name,
                    outcomes ^ (isOfEquality() ? UNEQUAL : Literal.LESS | Literal.GREATER) ^ Literal.EQUAL,
                    literal);
        }

        @Override
        public String toString() {
            return name + " " + ((outcomes & Literal.LESS) != 0 ? "<" : "")
                    + ((outcomes & Literal.GREATER) != 0 ? ">" : "") + ((outcomes & Literal.EQUAL) != 0 ? "=" : "")
                    + " " + literal;
        }
    }

    /** IN, or NOT IN. */
    record Membership(Name name, List<Literal> literals, Long2ObjectHashMap<List<Literal>> byHash, boolean wanted)
            implements Term {
        /** For values that are not null. */
        static Membership among(Name name, List<Literal> values, boolean wanted) {
            Long2ObjectHashMap<List<Literal>> byHash = new Long2ObjectHashMap<>();
            values.forEach(literal -> literal.hashes()
                    .forEach(hash -> byHash.computeIfAbsent(hash, none -> new ArrayList<>())
                            .add(literal)));
            return new Membership(name, values, byHash, wanted);
        }

        @Override
        public boolean passes(Scalar stored, Scratch scratch) {
            if (stored.kind() == Scalar.Kind.NULL) {
                return false;
            }
            List<Literal> alike = byHash.get(stored.hash());
            for (int i = 0; alike != null && i < alike.size(); i++) {
                if (alike.get(i).outcomeFor(stored) == Literal.EQUAL) {
                    return wanted;
                }
            }
            return !wanted;
        }

        @Override
        public int size() {
            return Math.max(1, literals.size());
        }

        @Override
        public Condition negate() {
            return new Membership(name, literals, byHash, !wanted);
        }

        @Override
        public String toString() {
            return name + (wanted ? " IN (" : " NOT IN (")
                    + literals.stream().map(Literal::toString).collect(Collectors.joining(", ")) + ")";
        }
    }

    /** LIKE, or NOT LIKE. */
    record Likeness(Name name, LikePattern pattern, boolean wanted) implements Term {
        @Override
        public boolean passes(Scalar stored, Scratch scratch) {
            return stored.kind() != Scalar.Kind.NULL && pattern.matches(stored, scratch) == wanted;
        }

        @Override
        public Condition negate() {
            return new Likeness(name, pattern, !wanted);
        }

        @Override
        public String toString() {
            return name + (wanted ? " " : " NOT ") + pattern;
        }
    }

    /** IS NULL, or IS NOT NULL. */
    record Nullness(Name name, boolean wanted) implements Term {
        @Override
        public boolean passes(Scalar stored, Scratch scratch) {
            return (stored.kind() == Scalar.Kind.NULL) == wanted;
        }

        @Override
        public Condition negate() {
            return new Nullness(name, !wanted);
        }

        @Override
        public String toString() {
            return name + (wanted ? " IS NULL" : " IS NOT NULL");
        }
    }
}
