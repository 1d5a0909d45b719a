package io.gptree.reader.internal.nearest;

import io.gptree.reader.internal.deadline.Deadline;
import java.util.Arrays;
import org.agrona.collections.Long2LongHashMap;

/** For a large k: a heap with the worst on top, and a map to find a feature in it. */
final class NearestHeap extends NearestList {
    private static final long ABSENT = -1;
    private static final int FIRST_CAPACITY = 32;

    /** A feature keeps one slot while it moves about the heap, so that the map need not follow it. */
    private int[] slotAt = new int[FIRST_CAPACITY];

    private int[] indexOfSlot = new int[FIRST_CAPACITY];
    private Long2LongHashMap slotOfId = newMap();

    NearestHeap() {
        super(FIRST_CAPACITY);
    }

    private static Long2LongHashMap newMap() {
        return new Long2LongHashMap(2 * FIRST_CAPACITY, 0.5f, ABSENT);
    }

    /** Clearing a map costs as much as its room, which one large answer must not make all later ones pay. */
    @Override
    void clear() {
        if (slotOfId.capacity() > 8 * (slotOfId.size() + FIRST_CAPACITY)) {
            slotOfId = newMap();
        }
        slotOfId.clear();
    }

    @Override
    int find(long id) {
        long slot = slotOfId.get(id);
        return slot == ABSENT ? -1 : indexOfSlot[(int) slot];
    }

    @Override
    void insert(int own, double reduced, long id, long run) {
        int slot = own >= 0 ? slotAt[own] : size < k ? size : slotAt[0];
        if (repeats && own < 0) {
            if (size == k) {
                slotOfId.remove(ids[0]);
            }
            slotOfId.put(id, slot);
        }
        if (own < 0 && size < k) {
            rise(reduced, id, run, slot);
        } else {
            sink(Math.max(0, own), size, reduced, id, run, slot);
        }
        if (size == k) {
            setWorst(reducedDistances[0], ids[0]);
        }
    }

    @Override
    void sort(Deadline deadline) {
        for (int last = size - 1; last > 0; last--) {
            deadline.tick();
            double reduced = reducedDistances[last];
            long id = ids[last];
            long run = runs[last];
            put(last, reducedDistances[0], ids[0], runs[0]);
            sink(0, last, reduced, id, run, slotAt[last]);
        }
    }

    private void rise(double reduced, long id, long run, int slot) {
        if (size == reducedDistances.length) {
            reducedDistances = Arrays.copyOf(reducedDistances, 2 * size);
            ids = Arrays.copyOf(ids, 2 * size);
            runs = Arrays.copyOf(runs, 2 * size);
            slotAt = Arrays.copyOf(slotAt, 2 * size);
            indexOfSlot = Arrays.copyOf(indexOfSlot, 2 * size);
        }
        int hole = size++;
        for (int parent = (hole - 1) / 2; hole > 0 && !isBefore(reduced, id, parent); parent = (hole - 1) / 2) {
            move(parent, hole);
            hole = parent;
        }
        put(hole, reduced, id, run, slot);
    }

    private void sink(int from, int end, double reduced, long id, long run, int slot) {
        int hole = from;
        for (int child = 2 * hole + 1; child < end; child = 2 * hole + 1) {
            int worse = child + 1 < end ? child + isSecondWorse(child) : child;
            if (!isBefore(reduced, id, worse)) {
                break;
            }
            move(worse, hole);
            hole = worse;
        }
        put(hole, reduced, id, run, slot);
    }

    /** 1 or 0, by a sign bit: which of two siblings is worse cannot be predicted. */
    private int isSecondWorse(int first) {
        if (reducedDistances[first] == reducedDistances[first + 1]) {
            return ids[first] < ids[first + 1] ? 1 : 0;
        }
        return (int) (Double.doubleToRawLongBits(reducedDistances[first] - reducedDistances[first + 1]) >>> 63);
    }

    private void move(int from, int to) {
        put(to, reducedDistances[from], ids[from], runs[from], slotAt[from]);
    }

    private void put(int at, double reduced, long id, long run, int slot) {
        put(at, reduced, id, run);
        slotAt[at] = slot;
        indexOfSlot[slot] = at;
    }
}
