package io.gptree.reader.internal.overlap;

import java.util.Arrays;

/** A list of edges, each with its owner. */
final class Edges {
    /** The ends of edge {@code i} start at {@code 4 * i}. */
    double[] xy = new double[4 * 32];

    int[] owners = new int[32];
    int size;

    void add(double[] from, int at, int owner) {
        if (size == owners.length) {
            owners = Arrays.copyOf(owners, 2 * size);
            xy = Arrays.copyOf(xy, 4 * owners.length);
        }
        System.arraycopy(from, at, xy, 4 * size, 4);
        owners[size++] = owner;
    }
}
