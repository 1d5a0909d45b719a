package io.gptree.format.internal.tree;

import io.gptree.format.internal.geometry.Vertices;
import java.util.Arrays;

/** Entries that a search has put off. */
public final class EntryList {
    private final Entry current = new Entry();
    private int[] ordinals = new int[32];
    private long[] runs = new long[32];
    private int size;

    public void clear() {
        size = 0;
    }

    public int size() {
        return size;
    }

    /** Returns its index. */
    public int add(Entry entry) {
        if (size == runs.length) {
            ordinals = Arrays.copyOf(ordinals, 2 * size);
            runs = Arrays.copyOf(runs, 2 * size);
        }
        ordinals[size] = entry.ordinal;
        runs[size] = entry.run;
        return size++;
    }

    /** The result is good until the next call. */
    public Entry get(int index) {
        current.ordinal = ordinals[index];
        current.run = runs[index];
        return current;
    }

    /** Brings the vertices of all into the cache, with misses that overlap. The result means nothing, but must be used. */
    public int touch(Vertices vertices) {
        int sum = 0;
        for (int i = 0; i < size; i++) {
            sum += vertices.touch(Runs.firstVertex(runs[i]))
                    + vertices.touch(Runs.firstVertex(runs[i]) + Runs.segments(runs[i]));
        }
        return sum;
    }
}
