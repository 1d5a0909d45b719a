package io.gptree.reader.internal.nearest;

import java.util.Arrays;

/** A binary heap of 64-bit items by priority, in two arrays. */
final class MinHeap {
    private double[] reducedDistances = new double[64];
    private long[] items = new long[64];
    private int size;

    void clear() {
        size = 0;
    }

    boolean isEmpty() {
        return size == 0;
    }

    double topReduced() {
        return reducedDistances[0];
    }

    long topItem() {
        return items[0];
    }

    void push(double reduced, long item) {
        if (size == reducedDistances.length) {
            reducedDistances = Arrays.copyOf(reducedDistances, 2 * size);
            items = Arrays.copyOf(items, 2 * size);
        }
        int hole = size++;
        for (int parent = (hole - 1) / 2; hole > 0 && reducedDistances[parent] > reduced; parent = (hole - 1) / 2) {
            reducedDistances[hole] = reducedDistances[parent];
            items[hole] = items[parent];
            hole = parent;
        }
        reducedDistances[hole] = reduced;
        items[hole] = item;
    }

    void removeTop() {
        size--;
        replaceTop(reducedDistances[size], items[size]);
    }

    void replaceTop(double reduced, long item) {
        int hole = 0;
        for (int child = 1; child < size; child = 2 * hole + 1) {
            int lesser = child + 1 < size
                    ? child
                            + (int) (Double.doubleToRawLongBits(reducedDistances[child + 1] - reducedDistances[child])
                                    >>> 63)
                    : child;
            if (reducedDistances[lesser] >= reduced) {
                break;
            }
            reducedDistances[hole] = reducedDistances[lesser];
            items[hole] = items[lesser];
            hole = lesser;
        }
        reducedDistances[hole] = reduced;
        items[hole] = item;
    }
}
