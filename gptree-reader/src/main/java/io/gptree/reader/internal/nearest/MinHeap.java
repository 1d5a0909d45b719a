package io.gptree.reader.internal.nearest;

import java.util.Arrays;

/** A binary heap of 64-bit items by double keys, in two arrays. */
final class MinHeap {
    private double[] keys = new double[64];
    private long[] items = new long[64];
    private int size;

    void clear() {
        size = 0;
    }

    boolean isEmpty() {
        return size == 0;
    }

    double topKey() {
        return keys[0];
    }

    long topItem() {
        return items[0];
    }

    void push(double key, long item) {
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, 2 * size);
            items = Arrays.copyOf(items, 2 * size);
        }
        int hole = size++;
        for (int parent = (hole - 1) / 2; hole > 0 && keys[parent] > key; parent = (hole - 1) / 2) {
            keys[hole] = keys[parent];
            items[hole] = items[parent];
            hole = parent;
        }
        keys[hole] = key;
        items[hole] = item;
    }

    void removeTop() {
        size--;
        replaceTop(keys[size], items[size]);
    }

    void replaceTop(double key, long item) {
        int hole = 0;
        for (int child = 1; child < size; child = 2 * hole + 1) {
            int lesser = child + 1 < size
                    ? child + (int) (Double.doubleToRawLongBits(keys[child + 1] - keys[child]) >>> 63)
                    : child;
            if (keys[lesser] >= key) {
                break;
            }
            keys[hole] = keys[lesser];
            items[hole] = items[lesser];
            hole = lesser;
        }
        keys[hole] = key;
        items[hole] = item;
    }
}
