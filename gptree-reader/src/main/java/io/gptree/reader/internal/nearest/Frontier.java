package io.gptree.reader.internal.nearest;

import java.util.Arrays;

/**
 * What a nearest-neighbour search has yet to look at, least reduced distance first.
 *
 * <p>Most items are never taken, so a heap of them all would be sorted in vain. They come in groups instead: a node's
 * children, or a leaf's entries. Only each group's least item is in the heap, and the next is found by a scan that has
 * no branches. For that, a reduced distance is cut down to the high bits of an int, with the item's place in the low ones. What
 * is cut down is the excess over the group's floor, so that reduced distances stay apart however far away the query is.
 *
 * <p>Say a node has the bound 100, and its children 103, 101 and 102. Their ranks are {@code 0x4008_0000}, {@code 0x3FF0_0001} and
 * {@code 0x4000_0002}: the high half of each excess, ending in its place. The heap gets one ticket, for place 1 under the
 * reduced distance 101. Taking it marks that rank as taken, and the least rank left puts the ticket back for place 2, under the reduced distance 102.
 */
final class Frontier {
    private static final int GROUP_SIZE = 32;

    private static final int TAKEN = Integer.MAX_VALUE;
    private static final int PLACE_MASK = GROUP_SIZE - 1;

    private final MinHeap heap = new MinHeap();
    private int[] ranks = new int[256];
    private long[] items = new long[256];

    /** The floor of each group, where its first item is. */
    private double[] floors = new double[256];

    private double floor;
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

    /** At most the reduced distance of any item, to within the rounding that every bound allows for. */
    double leastReduced() {
        return heap.topReduced();
    }

    /** For items that are all known to be at least this far, whatever their own reduced distances say. It must not be negative. */
    void startGroup(double atLeast) {
        floor = atLeast;
    }

    /** Adds an item to the open group. Its reduced distance may be lowered a little, and is raised to the floor if it is below. */
    void add(double reduced, long item) {
        reserve();
        int rank = Math.max(0, (int) (Double.doubleToRawLongBits(reduced - floor) >> 32)) & ~PLACE_MASK
                | length - groupStart;
        groupLeast = Math.min(groupLeast, rank);
        ranks[length] = rank;
        items[length++] = item;
        if (length - groupStart == GROUP_SIZE) {
            endGroup();
        }
    }

    void endGroup() {
        if (length > groupStart) {
            floors[groupStart] = floor;
            heap.push(floor + excessOf(groupLeast), ticket(groupStart, length - groupStart, groupLeast));
        }
        groupStart = length;
        groupLeast = TAKEN;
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
            heap.replaceTop(floors[start] + excessOf(least), ticket(start, size, least));
        }
        return items[at];
    }

    private void reserve() {
        if (length == items.length) {
            ranks = Arrays.copyOf(ranks, 2 * length);
            items = Arrays.copyOf(items, 2 * length);
            floors = Arrays.copyOf(floors, 2 * length);
        }
    }

    private static double excessOf(int rank) {
        return Double.longBitsToDouble((long) (rank & ~PLACE_MASK) << 32);
    }

    private static long ticket(int start, int size, int rank) {
        return (long) start << 16 | size << 8 | rank & PLACE_MASK;
    }
}
