package io.gptree.cli.join;

import io.gptree.cli.command.UsageException;
import io.gptree.format.FieldType;
import io.gptree.format.value.TypedValue;
import io.gptree.format.value.ValueOrder;
import io.gptree.io.record.Schema;
import io.gptree.io.refusal.BadRecordException;
import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One column of totals, such as {@code sum_fare}.
 *
 * @param field a column of the input, or a measure of the overlap
 * @param type the field's, or null if it has none
 */
record Aggregate(
        Kind kind,
        String field,
        boolean isMeasure,
        @Nullable FieldType type,
        boolean isWeighted) {
    enum Kind {
        SUM,
        MEAN,
        MIN,
        MAX;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }

        boolean adds() {
            return this == SUM || this == MEAN;
        }
    }

    /** What one feature's rows have come to. */
    interface State {
        /** Takes a value of the field's type, and what was written for it. */
        void add(Object value, Object written, double share);

        /** Takes a state of the same aggregate, for later rows. */
        void merge(State later);

        @Nullable
        Object result();
    }

    Schema.Column column() {
        String name = kind.word() + "_" + field;
        if (isMeasure || isWeighted) {
            return Schema.Column.ofDistances(name);
        } else if (kind == Kind.MEAN || (kind == Kind.SUM && type == null)) {
            return Schema.Column.of(name, FieldType.Kind.DOUBLE);
        } else if (kind == Kind.SUM && type != null) {
            int digits = type.kind() == FieldType.Kind.DECIMAL
                    ? FieldType.of(type.kind()).precision()
                    : 0;
            return new Schema.Column(name, new FieldType(type.kind(), FieldType.Notation.USUAL, digits, type.scale()));
        }
        return new Schema.Column(name, type);
    }

    State newState() {
        return kind.adds() ? new Sum() : new Extreme();
    }

    private final class Sum implements State {
        private final ExactSum values = new ExactSum();
        private final ExactSum weights = new ExactSum();
        private boolean isEmpty = true;

        @Override
        public void add(Object value, Object written, double share) {
            if (!(ValueOrder.key(type, value) instanceof Number number)) {
                throw new BadRecordException(
                        field + " is " + BadRecordException.quote(TypedValue.text(written)) + ", which is no number");
            } else if (isMeasure || share != 1) {
                values.addBinary(share * number.doubleValue());
            } else {
                values.add(number);
            }
            if (kind == Kind.MEAN) {
                weights.addBinary(share);
            }
            isEmpty = false;
        }

        @Override
        public void merge(State later) {
            values.add(((Sum) later).values);
            weights.add(((Sum) later).weights);
            isEmpty &= ((Sum) later).isEmpty;
        }

        @Override
        public @Nullable Object result() {
            BigDecimal exact = values.asDecimal();
            if (isEmpty || kind == Kind.MEAN) {
                return values.over(weights);
            } else if (exact == null || type == null || isWeighted) {
                return values.asDouble();
            } else if (type.kind() == FieldType.Kind.DECIMAL) {
                return exact.setScale(type.scale()).toPlainString();
            }
            Object sum = TypedValue.decimal(exact.stripTrailingZeros());
            if (type.kind() == FieldType.Kind.INTEGER && !(sum instanceof Long)) {
                throw new UsageException("a sum of " + field + " is " + sum
                        + ", which is beyond 64 bits; give --types '" + field + "=decimal(38,0)'");
            }
            return sum;
        }
    }

    /** Of equal values it keeps the first. */
    private final class Extreme implements State {
        private @Nullable Object key;
        private @Nullable Object best;

        @Override
        public void add(Object value, Object written, double share) {
            take(ValueOrder.key(type, value), written);
        }

        @Override
        public void merge(State later) {
            take(((Extreme) later).key, ((Extreme) later).best);
        }

        private void take(@Nullable Object otherKey, @Nullable Object other) {
            if (otherKey != null
                    && (key == null
                            || Integer.signum(ValueOrder.compare(otherKey, key)) == (kind == Kind.MIN ? -1 : 1))) {
                key = otherKey;
                best = other;
            }
        }

        @Override
        public @Nullable Object result() {
            return best;
        }
    }
}
