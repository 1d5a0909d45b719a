package io.gptree.reader.internal.filter;

import io.gptree.format.FieldType.Kind;
import io.gptree.format.internal.column.Scalar;
import io.gptree.format.value.ValueKinds;
import java.time.chrono.ChronoZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Locale;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A value in a filter, and how a stored one stands to it. */
public final class Literal {
    /** The outcomes of a comparison, as bits. With null there is none. */
    public static final int LESS = 1;

    public static final int EQUAL = 2;
    public static final int GREATER = 4;

    /** The two are of kinds that have no order, as a word and a number are. */
    static final int UNLIKE = 8;

    final Scalar value;

    /** What it is to a stored boolean. A table's cell "true" is stored as one. */
    private final @Nullable Scalar truth;

    private final String text;

    private Literal(Scalar value, @Nullable Scalar truth, String text) {
        this.value = value;
        this.truth = truth;
        this.text = text;
    }

    /** Throws {@link IllegalArgumentException} for a type that no property is compared with. */
    public static Literal of(@Nullable Object given) {
        Kind kind = ValueKinds.of(given);
        if (given instanceof String text) {
            return new Literal(
                    new Scalar().set(text),
                    text.equals("true") || text.equals("false") ? new Scalar().set(text.equals("true")) : null,
                    "'" + text.replace("'", "''") + "'");
        } else if (given instanceof Number real && kind == Kind.DOUBLE && !Double.isNaN(real.doubleValue())) {
            double number = real.doubleValue();
            return new Literal(
                    new Scalar().set(number), null, Double.toString(number).replace("Infinity", "1e999"));
        } else if (given == null || kind == Kind.INTEGER || kind == Kind.BOOLEAN) {
            return new Literal(
                    new Scalar().setValue(given), null, String.valueOf(given).toUpperCase(Locale.ROOT));
        }
        Literal time = given instanceof Temporal
                ? ofTime((given instanceof ChronoZonedDateTime<?> zoned ? zoned.toInstant() : given).toString())
                : null;
        if (time == null || time.value.kind() != Scalar.Kind.TIME) {
            throw new IllegalArgumentException(
                    "a filter cannot compare with the " + given.getClass().getSimpleName() + " " + given
                            + "; give a String, Long, Double, Boolean, or a date or instant of java.time");
        }
        return time;
    }

    /** For a text in ISO's spelling, of any year. */
    static Literal ofTime(String iso) {
        return new Literal(new Scalar().ofTimes(true).set(iso), null, "'" + iso + "'");
    }

    /** Its text, with no quotes. */
    String given() {
        return value.isText() ? text.substring(1, text.length() - 1).replace("''", "'") : text;
    }

    int outcomeFor(Scalar stored) {
        if (stored.kind() == Scalar.Kind.NULL || value.kind() == Scalar.Kind.NULL) {
            return 0;
        }
        if (stored.isText() && value.isText()) {
            boolean times = stored.kind() == Scalar.Kind.TIME && value.kind() == Scalar.Kind.TIME;
            return outcomeOf(times ? stored.compareTimes(value) : stored.compareTexts(value));
        }
        Scalar number = truth != null && stored.kind() == Scalar.Kind.BOOLEAN ? truth : value;
        return stored.isNumeric() && number.isNumeric()
                ? outcomeOf(stored.number().compareWith(number.number()))
                : UNLIKE;
    }

    /** Each stored value that equals this has one of these hashes. */
    LongStream hashes() {
        return truth == null ? LongStream.of(value.hash()) : LongStream.of(value.hash(), truth.hash());
    }

    static int outcomeOf(int order) {
        return order < 0 ? LESS : order == 0 ? EQUAL : GREATER;
    }

    @Override
    public String toString() {
        return text;
    }
}
