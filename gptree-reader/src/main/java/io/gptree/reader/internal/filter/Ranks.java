package io.gptree.reader.internal.filter;

import java.util.Arrays;
import org.agrona.collections.LongArrayList;

/** A set of an indexed field's ranks, as ranges. */
final class Ranks {
    /** The first of each range and its end, strictly ascending. */
    private final int[] bounds;

    private Ranks(int[] bounds) {
        this.bounds = bounds;
    }

    /** Collects ranges in any order, which may overlap. */
    static final class Builder {
        private final LongArrayList ranges = new LongArrayList();

        Builder add(int first, int end) {
            if (first < end) {
                ranges.addLong((long) first << 32 | end);
            }
            return this;
        }

        Builder add(Ranks ranks) {
            for (int range = 0; range < ranks.rangeCount(); range++) {
                add(ranks.first(range), ranks.end(range));
            }
            return this;
        }

        Ranks build() {
            long[] sorted = ranges.toLongArray();
            Arrays.sort(sorted);
            int[] bounds = new int[2 * sorted.length];
            int length = 0;
            for (long range : sorted) {
                if (length == 0 || range >> 32 > bounds[length - 1]) {
                    bounds[length] = (int) (range >> 32);
                    length += 2;
                }
                bounds[length - 1] = Math.max(bounds[length - 1], (int) range);
            }
            return new Ranks(Arrays.copyOf(bounds, length));
        }
    }

    /** The others, from 0 up to an end. */
    Ranks complement(int end) {
        Builder gaps = new Builder();
        for (int i = 0; i <= bounds.length; i += 2) {
            gaps.add(i == 0 ? 0 : bounds[i - 1], i == bounds.length ? end : bounds[i]);
        }
        return gaps.build();
    }

    boolean contains(int rank) {
        if (bounds.length == 2) {
            return (rank - bounds[0] | bounds[1] - 1 - rank) >= 0;
        }
        int place = Arrays.binarySearch(bounds, rank);
        return ((place >= 0 ? place : ~place - 1) & 1) == 0;
    }

    int rangeCount() {
        return bounds.length / 2;
    }

    int first(int range) {
        return bounds[2 * range];
    }

    int end(int range) {
        return bounds[2 * range + 1];
    }
}
