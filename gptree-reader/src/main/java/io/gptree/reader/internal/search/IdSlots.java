package io.gptree.reader.internal.search;

import java.util.Arrays;

/**
 * Numbers ids from 0, in the order in which they come, so that their data can live in arrays. Unlike a hash map's, its
 * order and the cost of clearing it do not depend on how large an earlier query has made it.
 */
public final class IdSlots {
    private static final int MIN_BITS = 6;

    private long[] ids = new long[1 << MIN_BITS - 1];

    /** Open addressing, in the first 2^bits places. A place holds a slot plus one, or 0. */
    private int[] table = new int[1 << MIN_BITS];

    private int bits = MIN_BITS;
    private int size;

    public void clear() {
        if (size > 0) {
            size = 0;
            resize(MIN_BITS);
        }
    }

    public int size() {
        return size;
    }

    public long id(int slot) {
        return ids[slot];
    }

    /** The slot of an id, or -1. */
    public int find(long id) {
        return table[placeOf(id)] - 1;
    }

    /** Returns whether the id is new. */
    public boolean add(long id) {
        int next = size;
        return slotOf(id) == next;
    }

    /** The slot of an id, which is the next if the id is new. */
    public int slotOf(long id) {
        int place = placeOf(id);
        if (table[place] != 0) {
            return table[place] - 1;
        }
        ids[size] = id;
        table[place] = ++size;
        if (size == 1 << bits - 1) {
            resize(bits + 1);
        }
        return size - 1;
    }

    private int placeOf(long id) {
        int place = (int) (id * 0x9E3779B97F4A7C15L >>> -bits);
        while (table[place] != 0 && ids[table[place] - 1] != id) {
            place = place + 1 & (1 << bits) - 1;
        }
        return place;
    }

    private void resize(int newBits) {
        bits = newBits;
        if (table.length < 1 << bits) {
            table = new int[1 << bits];
            ids = Arrays.copyOf(ids, table.length / 2);
        }
        Arrays.fill(table, 0, 1 << bits, 0);
        for (int slot = 0; slot < size; slot++) {
            table[placeOf(ids[slot])] = slot + 1;
        }
    }
}
