package io.gptree.cli.join;

import io.gptree.format.value.DoubleText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A sum that is never rounded, and so is the same in any order. */
final class ExactSum {
    /** Up to here, no sum of doubles can overflow. */
    private static final double LARGE = 1e280;

    private BigDecimal decimal = BigDecimal.ZERO;

    /** Shewchuk's expansion: doubles that share no bit, from the smallest up, and add up to the sum. */
    private double[] partials = {};

    private int count;

    /** 0, an infinity or NaN. */
    private double endless;

    /** A double counts as the decimal that it prints as, if that is short, so that 0.1 and 0.2 make 0.3. */
    void add(Number value) {
        int decimals = value instanceof Double real ? DoubleText.shortestDecimals(Math.abs(real)) : -1;
        if (value instanceof Double real && decimals < 0) {
            addBinary(real);
        } else if (value instanceof Double real) {
            decimal = decimal.add(BigDecimal.valueOf(Math.round(real * Math.pow(10, decimals)), decimals));
        } else {
            decimal = decimal.add(value instanceof BigDecimal exact ? exact : BigDecimal.valueOf(value.longValue()));
        }
    }

    void addBinary(double value) {
        if (!Double.isFinite(value)) {
            endless += value;
            return;
        } else if (Math.abs(value) > LARGE) {
            decimal = decimal.add(new BigDecimal(value));
            return;
        }
        double carry = value;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            double sum = carry + partials[i];
            double taken = sum - carry;
            double error = (carry - (sum - taken)) + (partials[i] - taken);
            if (error != 0) {
                partials[kept++] = error;
            }
            carry = sum;
        }
        partials = kept < partials.length ? partials : Arrays.copyOf(partials, kept + 2);
        partials[kept] = carry;
        count = kept + 1;
    }

    void add(ExactSum other) {
        decimal = decimal.add(other.decimal);
        endless += other.endless;
        for (int i = 0; i < other.count; i++) {
            addBinary(other.partials[i]);
        }
    }

    /** Null unless all that was added was decimal. */
    @Nullable
    BigDecimal asDecimal() {
        return count == 0 && endless == 0 ? decimal : null;
    }

    double asDouble() {
        return endless + exact().doubleValue();
    }

    /** Null if the other is 0. */
    @Nullable
    Double over(ExactSum other) {
        BigDecimal divisor = other.exact();
        return divisor.signum() == 0
                ? null
                : endless + exact().divide(divisor, MathContext.DECIMAL128).doubleValue();
    }

    private BigDecimal exact() {
        return Arrays.stream(partials, 0, count).mapToObj(BigDecimal::new).reduce(decimal, BigDecimal::add);
    }
}
