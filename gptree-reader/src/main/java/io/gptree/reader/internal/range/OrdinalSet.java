package io.gptree.reader.internal.range;

import java.util.Arrays;

/**
 * A set of ordinals, as a hash table of words of 64. Neighbouring parts have neighbouring ordinals, so it stays small. The cost of
 * clearing it does not depend on how large an earlier query has made it.
 */
final class OrdinalSet {
    private static final int MIN_BITS = 7;

    /** Open addressing, in the first 2^bits pairs: a word's number, and the word, which is 0 in a free pair. */
    private long[] table = new long[2 << MIN_BITS];

    private int bits = MIN_BITS;
    private int words;

    void clear() {
        if (words > 0) {
            bits = MIN_BITS;
            words = 0;
            Arrays.fill(table, 0, 2 << bits, 0);
        }
    }

    int words() {
        return words;
    }

    boolean contains(int ordinal) {
        return (table[pairOf(ordinal >>> 6) + 1] >>> ordinal & 1) != 0;
    }

    /** Returns whether it is new. */
    boolean add(int ordinal) {
        return addWord(ordinal, 1L << ordinal) != 0;
    }

    /** Adds at least one of the 64 in an ordinal's word, and returns those that are new. */
    long addWord(int ordinal, long members) {
        int at = pairOf(ordinal >>> 6);
        long before = table[at + 1];
        table[at] = (long) ordinal >>> 6;
        table[at + 1] = before | members;
        if (before == 0 && ++words == 1 << bits - 2) {
            grow();
        }
        return members & ~before;
    }

    private int pairOf(long number) {
        int at = 2 * ((int) number * 0x9E3779B9 >>> -bits);
        while (table[at] != number && table[at + 1] != 0) {
            at = at + 2 & (2 << bits) - 1;
        }
        return at;
    }

    private void grow() {
        long[] old = table;
        int length = 2 << bits++;
        table = new long[2 * length];
        for (int from = 0; from < length; from += 2) {
            if (old[from + 1] != 0) {
                System.arraycopy(old, from, table, pairOf(old[from]), 2);
            }
        }
    }
}
