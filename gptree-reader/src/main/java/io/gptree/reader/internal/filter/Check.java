package io.gptree.reader.internal.filter;

import io.gptree.format.internal.tree.Marks;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A condition, bound to one file. Serves one thread. */
interface Check {
    /** Whether the feature of a part passes. The values stands at that feature. */
    boolean passes(int ordinal, FeatureValues values);

    /** No part that passes has a {@link io.gptree.format.internal.Marks mark} from this one up to the result. */
    default long nextMark(long mark) {
        return mark;
    }

    /** Roughly the share of the parts that {@link #nextMark} stops at. */
    default double density() {
        return 1;
    }

    /** Whether it reads ranks alone. */
    default boolean isQuick() {
        return false;
    }

    /** Reads the feature's own value. Where that is one of a field's few, the verdict is remembered. */
    final class Stored implements Check {
        private static final int REMEMBERED = 1 << 10;

        private final Term term;
        private final int field;
        /** For each 64 constants, a word of those that were tested, and one of those that passed. */
        private final long[] verdicts = new long[2 * REMEMBERED / Long.SIZE];

        Stored(Term term, int field) {
            this.term = term;
            this.field = field;
        }

        @Override
        public boolean passes(int ordinal, FeatureValues values) {
            int constant = values.moveTo(field);
            if (constant < 0 || constant >= REMEMBERED) {
                return values.passes(term);
            }
            int at = 2 * (constant >> 6);
            if ((verdicts[at] >>> constant & 1) == 0) {
                verdicts[at + 1] |= (values.passes(term) ? 1L : 0) << constant;
                verdicts[at] |= 1L << constant;
            }
            return (verdicts[at + 1] >>> constant & 1) != 0;
        }
    }

    /** AND, or else OR. */
    final class Group implements Check {
        /** Lists whose marks interleave without meeting could keep each other going to the end of the file. */
        private static final int MAX_ROUNDS = 4;

        private final boolean all;
        private final Check[] parts;

        /** The quick parts go first, and of those the ones that are likeliest to settle it. */
        Group(boolean all, List<Check> parts) {
            this.all = all;
            this.parts = parts.stream()
                    .sorted(Comparator.comparing((Check part) -> !part.isQuick())
                            .thenComparingDouble(part -> all ? part.density() : -part.density()))
                    .toArray(Check[]::new);
        }

        @Override
        public boolean passes(int ordinal, FeatureValues values) {
            for (Check part : parts) {
                if (part.passes(ordinal, values) != all) {
                    return !all;
                }
            }
            return all;
        }

        @Override
        public long nextMark(long mark) {
            long next = all ? mark : Marks.NONE;
            long before = -1;
            for (int round = 0; round < (all ? MAX_ROUNDS : 1) && next != before; round++) {
                before = next;
                for (int i = 0; i < parts.length && (all || next > mark); i++) {
                    next = all ? parts[i].nextMark(next) : Math.min(next, parts[i].nextMark(mark));
                }
            }
            return next;
        }

        @Override
        public double density() {
            DoubleStream densities = Stream.of(parts).mapToDouble(Check::density);
            return all ? densities.min().orElse(1) : Math.min(1, densities.sum());
        }

        @Override
        public boolean isQuick() {
            return Stream.of(parts).allMatch(Check::isQuick);
        }
    }
}
