package io.gptree.reader.internal.filter;

import io.gptree.format.internal.column.PropertyCursor;
import io.gptree.format.internal.column.Scalar;
import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.function.LongToIntFunction;

/**
 * Tests a field that is not indexed. What it learns from one cell mostly holds for all of that code: the verdict on a word, or the
 * range of numbers that a comparison passes. Those cells are then judged as they lie.
 */
final class StoredCheck implements Check {
    private static final int MAX_CODES = 1 << 10;
    private static final int MAX_RANGES = 1 << 5;

    /** Finding a range costs about as much as so many tests, which a small query never makes. */
    private static final int PATIENCE = 128;

    private static final byte UNKNOWN = 0;
    private static final byte PASSES_INSIDE = 2;
    private static final byte PASSES_OUTSIDE = 3;
    private static final byte FAILS = 4;
    private static final byte PASSES = 5;

    private final Term term;
    private final int field;
    private int tests;

    /** For each code, which of its cells pass. */
    private byte[] sides = new byte[0];

    /** For each code, the first and the last number of its range. */
    private long[] ranges = new long[0];

    StoredCheck(Term term, int field) {
        this.term = term;
        this.field = field;
    }

    @Override
    public boolean passes(int ordinal, FeatureValues values) {
        PropertyCursor cell = values.moveTo(field);
        int code = cell.code();
        if (isKnown(code)) {
            return verdict(code, cell.number()) != 0;
        }
        boolean passes = values.passes(term);
        if (code >= 0 && code < MAX_CODES && cell.isConstant()) {
            learn(code, passes ? PASSES : FAILS);
        } else if (code >= 0
                && code < MAX_RANGES
                && term instanceof Term.Comparison comparison
                && cell.isOrdered()
                && ++tests > PATIENCE) {
            learn(code, comparison, cell);
            values.leave();
        }
        return passes;
    }

    @Override
    public long passing(int base, long among, FeatureValues values) {
        values.survey(base, among, field);
        long unknown = 0;
        long passed = 0;
        for (long left = among; left != 0; left &= left - 1) {
            int i = Long.numberOfTrailingZeros(left);
            if (isKnown(values.codes[i])) {
                passed |= verdict(values.codes[i], values.numbers[i]) << i;
            } else {
                unknown |= 1L << i;
            }
        }
        return passed | Check.super.passing(base, unknown, values);
    }

    private boolean isKnown(int code) {
        return code >= 0 && code < sides.length && sides[code] != UNKNOWN;
    }

    /** 1 or 0. */
    @SuppressWarnings("ShortCircuitBoolean") // One branch that is hard to predict costs less than two.
    private long verdict(int code, long number) {
        return sides[code] >= FAILS
                ? sides[code] & 1
                : (number >= ranges[2 * code] & number <= ranges[2 * code + 1] ? 1 : 0) ^ sides[code] & 1;
    }

    /** The outcomes come in order, so those that pass are one range, or all but one. */
    private void learn(int code, Term.Comparison comparison, PropertyCursor cell) {
        Scalar value = new Scalar();
        LongToIntFunction outcome = number ->
                comparison.literal().outcomeFor(cell.withNumber(number).read(value));
        LongPredicate passes = number -> (outcome.applyAsInt(number) & comparison.outcomes()) != 0;
        boolean lowestPass = passes.test(Long.MIN_VALUE);
        int lowest = outcome.applyAsInt(Long.MIN_VALUE);
        long first = lastOf(Long.MIN_VALUE, number -> outcome.applyAsInt(number) == lowest);
        if (first < Long.MAX_VALUE && passes.test(first + 1) == lowestPass) {
            int middle = outcome.applyAsInt(first + 1);
            first = lastOf(first + 1, number -> outcome.applyAsInt(number) == middle);
        }
        if (first == Long.MAX_VALUE) {
            learn(code, lowestPass ? PASSES : FAILS);
            return;
        }
        ranges = Arrays.copyOf(ranges, Math.max(ranges.length, 2 * code + 2));
        ranges[2 * code] = first + 1;
        ranges[2 * code + 1] = lastOf(first + 1, number -> passes.test(number) != lowestPass);
        learn(code, lowestPass ? PASSES_OUTSIDE : PASSES_INSIDE);
    }

    /** The last number for which something holds that holds for the first, and once it stops never holds again. */
    private static long lastOf(long first, LongPredicate holds) {
        long last = first;
        for (long step = Long.MIN_VALUE; step != 0; step >>>= 1) {
            if (Long.compareUnsigned(step, Long.MAX_VALUE - last) <= 0 && holds.test(last + step)) {
                last += step;
            }
        }
        return last;
    }

    private void learn(int code, byte side) {
        if (code >= sides.length) {
            sides = Arrays.copyOf(sides, Math.min(MAX_CODES, 2 * code + 1));
        }
        sides[code] = side;
    }
}
