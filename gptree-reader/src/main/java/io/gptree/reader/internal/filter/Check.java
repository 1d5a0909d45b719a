package io.gptree.reader.internal.filter;

import io.gptree.format.internal.tree.Marks;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A condition, bound to one file. Serves one thread. */
interface Check {
    /** Whether the feature of a part passes. The values stand at that feature. */
    boolean passes(int ordinal, FeatureValues values);

    /** Those that pass, of some of the 64 parts from a multiple of 64 on. */
    default long passing(int base, long among, FeatureValues values) {
        long passed = 0;
        for (long left = among; left != 0; left &= left - 1) {
            int ordinal = base + Long.numberOfTrailingZeros(left);
            passed |= (passes(ordinal, values.ofPart(ordinal)) ? 1L : 0) << ordinal;
        }
        return passed;
    }

    /** No part that passes has a {@link Marks mark} from this one up to the result. */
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
        public long passing(int base, long among, FeatureValues values) {
            long open = among;
            for (int i = 0; i < parts.length && open != 0; i++) {
                open &= parts[i].passing(base, open, values) ^ (all ? 0 : -1);
            }
            return all ? open : among & ~open;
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
