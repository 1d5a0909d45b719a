package io.gptree.reader.internal.overlap;

import org.agrona.collections.IntHashSet;

/** The polygons of a shape that hold a moving point. Each has the even-odd rule, and the shape is their union. */
final class Holders {
    private final IntHashSet polygons = new IntHashSet();

    Holders clear() {
        polygons.clear();
        return this;
    }

    /** Steps over a ring. */
    void cross(int polygon) {
        if (!polygons.remove(polygon)) {
            polygons.add(polygon);
        }
    }

    boolean any() {
        return !polygons.isEmpty();
    }
}
