package io.gptree.reader.internal.search;

import java.util.Arrays;

/**
 * What a nearest-neighbour search has yet to look at, least key first.
 *
 * <p>Most items are never taken, so a heap of them all would be sorted in vain. They come in groups instead: a node's
 * children, or a leaf's entries. Only each group's least item is in the heap, and the next is found by a scan that has
 * no branches. For that, a key is cut down to the high bits of an int, with the item's place in the low ones.
 *
 * <p>Say a node's children have the bounds 3, 1 and 2. Their ranks are {@code 0x4008_0000}, {@code 0x3FF0_0001} and
 * {@code 0x4000_0002}: the high half of each double, ending in its place. The heap gets one ticket, for place 1 under the
 * key 1. Taking it marks that rank as taken, and the least rank left puts the ticket back for place 2, under the key 2.
 */
final class Frontier {
    static final int GROUP_SIZE = 32;

    private static final int TAKEN = Integer.MAX_VALUE;
    private static final int PLACE_MASK = GROUP_SIZE - 1;

    private final MinHeap heap = new MinHeap();
    private int[] ranks = new int[256];
    private long[] items = new long[256];
    private int length;
    private int groupStart;
    private int groupLeast = TAKEN;

    void clear() {
        heap.clear();
        length = 0;
        groupStart = 0;
        groupLeast = TAKEN;
    }

    boolean isEmpty() {
        return heap.isEmpty();
    }

    /** At most the key of any item. Exact for one that came through {@link #addExactly}. */
    double leastKey() {
        return heap.topKey();
    }

    /** Adds an item to the open group. Its key may be lowered a little, and is raised to 0 if negative. */
    void add(double key, long item) {
        reserve();
        int rank = Math.max(0, (int) (Double.doubleToRawLongBits(key) >> 32)) & ~PLACE_MASK | length - groupStart;
        groupLeast = Math.min(groupLeast, rank);
        ranks[length] = rank;
        items[length++] = item;
        if (length - groupStart == GROUP_SIZE) {
            endGroup();
        }
    }

    void endGroup() {
        if (length > groupStart) {
            heap.push(keyOf(groupLeast), ticket(groupStart, length - groupStart, groupLeast));
        }
        groupStart = length;
        groupLeast = TAKEN;
    }

    /** Adds an item on its own. No group may be open. */
    void addExactly(double key, long item) {
        reserve();
        heap.push(key, ticket(length, 1, 0));
        items[length++] = item;
        groupStart = length;
    }

    long take() {
        long ticket = heap.topItem();
        int start = (int) (ticket >>> 16);
        int size = (int) ticket >>> 8 & 0xFF;
        int at = start + ((int) ticket & PLACE_MASK);
        ranks[at] = TAKEN;
        int least = TAKEN;
        for (int i = start; i < start + size; i++) {
            least = Math.min(least, ranks[i]);
        }
        if (least == TAKEN) {
            heap.removeTop();
        } else {
            heap.replaceTop(keyOf(least), ticket(start, size, least));
        }
        return items[at];
    }

    long wordsHeld() {
        return 4L * items.length;
    }

    private void reserve() {
        if (length == items.length) {
            ranks = Arrays.copyOf(ranks, 2 * length);
            items = Arrays.copyOf(items, 2 * length);
        }
    }

    private static double keyOf(int rank) {
        return Double.longBitsToDouble((long) (rank & ~PLACE_MASK) << 32);
    }

    private static long ticket(int start, int size, int rank) {
        return (long) start << 16 | size << 8 | rank & PLACE_MASK;
    }
}
