package io.gptree.reader.internal;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.reader.PointCallback;
import io.gptree.reader.internal.shape.Shape;
import java.util.function.LongPredicate;

/**
 * Answers many points, in Z-order, so that each finds in the cache what the last has read. Its own memory is at most 8 MB,
 * however many there are.
 */
public final class Batch {
    private static final int DIGIT_BITS = 12;
    private static final int DIGITS = 1 << DIGIT_BITS;
    private static final int INDEX_BITS = Integer.SIZE - DIGIT_BITS;
    private static final int CHUNK = 1 << INDEX_BITS;

    /** Fewer points than this have too little in common to repay a sort. */
    private static final int WORTH_SORTING = DIGITS;

    /** So many points are fetched in a tight loop, whose cache misses overlap. */
    private static final int BLOCK = 64;

    private interface Answerer {
        /** Returns false to stop. */
        boolean answer(int index, double x, double y);
    }

    private final double[] xs;
    private final double[] ys;

    public Batch(double[] xs, double[] ys) {
        if (xs.length != ys.length) {
            throw new IllegalArgumentException("got " + xs.length + " x values and " + ys.length + " y values");
        }
        this.xs = xs;
        this.ys = ys;
    }

    public long[] idsAt(Searcher searcher, long absent) {
        long[] ids = new long[xs.length];
        forEach(searcher.index().summary.extent(), (index, x, y) -> {
            ids[index] = searcher.idAt(x, y, absent);
            return true;
        });
        return ids;
    }

    public boolean forEachAt(Searcher searcher, PointCallback callback) {
        int[] point = {0};
        LongPredicate ofPoint = id -> callback.test(point[0], id);
        return forEach(searcher.index().summary.extent(), (index, x, y) -> {
            point[0] = index;
            return searcher.forEachAt(x, y, ofPoint);
        });
    }

    /** Returns how many neighbours each point has. */
    public int nearest(Searcher searcher, int k, boolean metres, long[] ids, double[] distances) {
        Request.requireK(k);
        if (Math.min(ids.length, distances.length) < (long) k * xs.length) {
            throw new IllegalArgumentException(xs.length + " points and a k of " + k + " need room for "
                    + (long) k * xs.length + " ids and distances, not " + ids.length + " and " + distances.length);
        }
        int[] found = {0};
        forEach(searcher.index().summary.extent(), (index, x, y) -> {
            Ranking nearest = searcher.rank(x, y, k, metres);
            found[0] = nearest.size;
            System.arraycopy(nearest.ids, 0, ids, index * k, nearest.size);
            System.arraycopy(nearest.distances, 0, distances, index * k, nearest.size);
            return true;
        });
        return found[0];
    }

    private boolean forEach(Box extent, Answerer answerer) {
        if (xs.length < WORTH_SORTING) {
            for (int i = 0; i < xs.length; i++) {
                if (!answerer.answer(i, xs[i], ys[i])) {
                    return false;
                }
            }
            return true;
        }
        int[] order = new int[Math.min(CHUNK, xs.length)];
        int[] spare = new int[order.length];
        double[] block = new double[2 * BLOCK];
        for (int first = 0, count; first < xs.length; first += count) {
            count = Math.min(CHUNK, xs.length - first);
            encode(first, count, extent, order);
            sort(order, spare, count);
            for (int base = 0; base < count; base += BLOCK) {
                int size = Math.min(BLOCK, count - base);
                for (int i = 0; i < size; i++) {
                    block[2 * i] = xs[first + order[base + i]];
                    block[2 * i + 1] = ys[first + order[base + i]];
                }
                for (int i = 0; i < size; i++) {
                    if (!answerer.answer(first + order[base + i], block[2 * i], block[2 * i + 1])) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    /** The grid lies over those of the points that are in the data's extent. */
    private void encode(int first, int count, Box extent, int[] codes) {
        Box box = new Box();
        for (int i = first; i < first + count; i += BLOCK) {
            if (extent.contains(xs[i], ys[i])) {
                box.add(xs[i], ys[i]);
            }
        }
        double scale = Shape.gridScale(DIGITS, box.extent());
        for (int i = 0; i < count; i++) {
            codes[i] = ZOrder.code(step((xs[first + i] - box.minX) * scale), step((ys[first + i] - box.minY) * scale));
        }
    }

    private static int step(double scaled) {
        return Math.max(0, Math.min(DIGITS - 1, (int) scaled));
    }

    /** Replaces the codes with their indexes, in order of code: a radix sort of two digits. */
    private static void sort(int[] codes, int[] spare, int count) {
        int[] low = new int[DIGITS];
        int[] high = new int[DIGITS];
        for (int i = 0; i < count; i++) {
            low[codes[i] & DIGITS - 1]++;
            high[codes[i] >>> DIGIT_BITS]++;
        }
        toStarts(low);
        toStarts(high);
        for (int i = 0; i < count; i++) {
            spare[low[codes[i] & DIGITS - 1]++] = codes[i] >>> DIGIT_BITS << INDEX_BITS | i;
        }
        for (int i = 0; i < count; i++) {
            codes[high[spare[i] >>> INDEX_BITS]++] = spare[i] & CHUNK - 1;
        }
    }

    private static void toStarts(int[] counts) {
        int start = 0;
        for (int digit = 0; digit < DIGITS; digit++) {
            start += counts[digit];
            counts[digit] = start - counts[digit];
        }
    }
}
