package io.gptree.reader.internal.answer;

import java.util.Arrays;

/** The parts that a search has found, as words of 64 bits. A run of full words is one entry, so the inside of a large query takes no room. */
public final class PartList implements HitSource {

    private static final int STRIDE = 3;

    /** For each entry, the hit of its first bit, the bits, and how many words have them. */
    private long[] entries;

    private int length;
    private int read;

    public PartList() {
        this(new long[32 * STRIDE], 0);
    }

    private PartList(long[] entries, int length) {
        this.entries = entries;
        this.length = length;
    }

    public void clear() {
        length = 0;
    }

    /** Takes a hit whose ordinal is a multiple of 64. */
    public void add(long first, long bits) {
        int last = length - STRIDE;
        if (last >= 0
                && bits == -1L
                && entries[last + 1] == -1L
                && entries[last] + Long.SIZE * entries[last + 2] == first) {
            entries[last + 2]++;
        } else if (last >= 0
                && entries[last] == first
                && Long.compareUnsigned(Long.lowestOneBit(bits), entries[last + 1]) > 0) {
            entries[last + 1] |= bits;
        } else if (bits != 0) {
            if (length == entries.length) {
                entries = Arrays.copyOf(entries, 2 * length);
            }
            entries[length++] = first;
            entries[length++] = bits;
            entries[length++] = 1;
        }
    }

    /** One that outlives the query, to be read once. */
    public HitSource copy() {
        return new PartList(Arrays.copyOf(entries, length), length);
    }

    @Override
    public int fill(long[] hits) {
        int count = 0;
        while (read < length && Long.bitCount(entries[read + 1]) <= hits.length - count) {
            long first = entries[read];
            for (long left = entries[read + 1]; left != 0; left &= left - 1) {
                hits[count++] = first + Long.numberOfTrailingZeros(left);
            }
            entries[read] += Long.SIZE;
            read += --entries[read + 2] == 0 ? STRIDE : 0;
        }
        return count;
    }
}
