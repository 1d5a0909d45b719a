package io.gptree.reader;

import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import io.gptree.reader.internal.filter.Condition;
import io.gptree.reader.internal.filter.FilterParser;
import io.gptree.reader.internal.filter.Junction;
import io.gptree.reader.internal.filter.LikePattern;
import io.gptree.reader.internal.filter.Literal;
import io.gptree.reader.internal.filter.RowTest;
import io.gptree.reader.internal.filter.Term;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A condition on a feature's properties, for {@link Query#where(Filter)}. Immutable, and may be shared among threads.
 *
 * <pre>{@code
 * Filter.parse("kind = 'fuel' AND lanes >= 2")
 * Filter.equal("kind", usersText).and(Filter.atLeast("lanes", 2))
 * }</pre>
 *
 * A value is a {@code String}, a {@code Long}, a {@code Double} or a narrower number, a {@code Boolean}, or a date or an
 * instant of {@code java.time}. It is never parsed as a filter, but is read as its field's type. Text that is a number compares as one with a number. As in SQL, a null or missing property passes neither a comparison nor its negation.
 *
 * <p>A filter has at most 10,000 values, and nests at most 64 deep. A field that the index lacks, or a value that its field's type cannot hold, is an {@link
 * IllegalArgumentException} when the filter is used.
 */
public final class Filter {
    final Condition condition;

    private Filter(Condition condition) {
        this.condition = condition;
    }

    /**
     * From SQL, of at most 1,000,000 characters: comparisons, {@code IN}, {@code BETWEEN}, {@code LIKE}, {@code ILIKE},
     * {@code IS NULL}, {@code AND}, {@code OR} and {@code NOT}. Text takes single quotes, and names double quotes or none.
     *
     * @throws IllegalArgumentException naming the place of the fault
     */
    public static Filter parse(String text) {
        return new Filter(FilterParser.parse(text));
    }

    /** {@code field = value}. */
    public static Filter equal(String field, Object value) {
        return compare(field, Literal.EQUAL, value);
    }

    /** {@code field < value}. */
    public static Filter lessThan(String field, Object value) {
        return compare(field, Literal.LESS, value);
    }

    /** {@code field <= value}. */
    public static Filter atMost(String field, Object value) {
        return compare(field, Literal.LESS | Literal.EQUAL, value);
    }

    /** {@code field > value}. */
    public static Filter greaterThan(String field, Object value) {
        return compare(field, Literal.GREATER, value);
    }

    /** {@code field >= value}. */
    public static Filter atLeast(String field, Object value) {
        return compare(field, Literal.GREATER | Literal.EQUAL, value);
    }

    /** {@code field BETWEEN least AND most}, which includes both. */
    public static Filter between(String field, Object least, Object most) {
        return atLeast(field, least).and(atMost(field, most));
    }

    /** {@code field IN (values)}. With no values, nothing passes. */
    public static Filter in(String field, Collection<?> values) {
        return new Filter(Junction.in(
                new Term.Name(field, 0),
                values.stream().flatMap(Filter::readings).map(Filter::literal).toList()));
    }

    /** The field's text starts with this text, in which no character is special. */
    public static Filter startsWith(String field, String text) {
        return like(field, LikePattern.quote(text) + "%");
    }

    /** The field's text holds this text, in which no character is special. */
    public static Filter contains(String field, String text) {
        return like(field, "%" + LikePattern.quote(text) + "%");
    }

    /** The property is null, or the feature lacks it. */
    public static Filter isNull(String field) {
        return new Filter(new Term.Nullness(new Term.Name(field, 0), true));
    }

    /** Both pass. */
    public Filter and(Filter other) {
        return new Filter(Junction.of(true, List.of(condition, other.condition)));
    }

    /** Either passes. */
    public Filter or(Filter other) {
        return new Filter(Junction.of(false, List.of(condition, other.condition)));
    }

    /** SQL's {@code NOT}. */
    public Filter negate() {
        return new Filter(condition.negate());
    }

    /** The names of the fields that it tests, as it spells them. */
    public Set<String> fields() {
        return condition.fields().collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /**
     * The same test, for rows that are in no index. It serves one thread at a time.
     *
     * @param fields all that a row may have, each with its type, or with null if it has none
     * @param warnings hears of what may be a mistake, such as comparing a field of texts with a number
     * @throws IllegalArgumentException for a field that is not among them, or a value that its field's type cannot hold
     */
    public Predicate<Map<String, ?>> forRows(Map<String, @Nullable FieldType> fields, Consumer<String> warnings) {
        return new RowTest(condition, fields, warnings);
    }

    /** Text that {@link #parse} reads as this filter. */
    @Override
    public String toString() {
        return condition.toString();
    }

    /** A 32-bit value is stored exactly by the Java writer, and as the double that prints like it by the readers of other formats. */
    private static Stream<Object> readings(Object value) {
        return value instanceof Float narrow
                ? DoubleStream.of(narrow, TypedValue.widen(narrow))
                        .sorted()
                        .distinct()
                        .mapToObj(wide -> wide)
                : Stream.of(value);
    }

    private static Filter compare(String field, int outcomes, Object value) {
        if (value instanceof Float) {
            List<Object> both = readings(value).toList();
            boolean fromBelow = outcomes == Literal.LESS || outcomes == (Literal.GREATER | Literal.EQUAL);
            return outcomes == Literal.EQUAL
                    ? in(field, both)
                    : compare(field, outcomes, both.get(fromBelow ? 0 : both.size() - 1));
        }
        return new Filter(new Term.Comparison(new Term.Name(field, 0), outcomes, literal(value)));
    }

    private static Filter like(String field, String pattern) {
        return new Filter(new Term.Likeness(new Term.Name(field, 0), new LikePattern(pattern, '\\', false), true));
    }

    private static Literal literal(Object value) {
        return Literal.of(Objects.requireNonNull(value, "a filter's value is null; use isNull"));
    }
}
