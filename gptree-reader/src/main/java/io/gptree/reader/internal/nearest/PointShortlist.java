package io.gptree.reader.internal.nearest;

import io.gptree.format.internal.geometry.Run;
import io.gptree.reader.internal.metric.FlatMap;
import io.gptree.reader.internal.metric.QueryDistance;
import io.gptree.reader.internal.search.SearchContext;
import java.util.Arrays;

/**
 * The leaf scan for a file in which every feature is one point. Sorting points as they come would mispredict a branch for each, so
 * they are only gathered, and now and then a histogram of their estimates says which can go. The rest are measured at the end.
 */
final class PointShortlist {
    private static final int ROOM = 320;
    private static final int BUCKETS = 32;

    private final SearchContext context;
    private final FlatMap map;
    private final Run run = new Run();
    private final double[] estimates = new double[ROOM];
    private final int[] ordinals = new int[ROOM];
    private final int[] inOrder = new int[ROOM];
    private final int[] counts = new int[BUCKETS + 1];
    private int k;
    private int size;
    /** The size from which tightening is worth its cost. */
    private int due;
    /** No point with a greater estimate matters. */
    private double limit;

    PointShortlist(SearchContext context, FlatMap map) {
        this.context = context;
        this.map = map;
    }

    void start(int wanted, double firstLimit) {
        k = wanted;
        limit = firstLimit;
        size = 0;
        due = k;
    }

    /** Takes up to 64 points, and returns the limit, which is negative if too many tie. */
    double add(int first, int count) {
        double[] offsets = run.xy;
        context.touched = context.parts.touchId(first);
        context.vertices.readOffsets(first, count, map.x, map.y, offsets);
        int kept = size;
        for (int i = 0; i < count; i++) {
            double estimate = map.toPoint(offsets[2 * i], offsets[2 * i + 1]);
            estimates[kept] = estimate;
            ordinals[kept] = first + i;
            kept += isWithinLimit(estimate);
        }
        size = context.filter.passesAll() ? kept : keepPassing(first, size, kept);
        if (size >= due) {
            tighten();
        }
        return size < ROOM - Long.SIZE ? limit : -1;
    }

    /** 1 or 0, without a branch. */
    private int isWithinLimit(double estimate) {
        return (int) (~Double.doubleToRawLongBits(limit - estimate) >>> 63);
    }

    private int keepPassing(int first, int from, int to) {
        long near = 0;
        for (int i = from; i < to; i++) {
            near |= 1L << ordinals[i] - first;
        }
        long passing = context.filter.passingAny(first, near);
        int kept = from;
        for (int i = from; i < to; i++) {
            estimates[kept] = estimates[i];
            ordinals[kept] = ordinals[i];
            kept += (int) (passing >>> ordinals[i] - first) & 1;
        }
        return kept;
    }

    /** Brings the limit down as far as the points allow, and returns it. */
    double tighten() {
        int before = Integer.MAX_VALUE;
        for (boolean crowded = size >= k; crowded; crowded = size > 2 * k && size < before) {
            before = size;
            double rival = map.rival(k == 1 ? leastAtMost() : kthAtMost());
            limit = rival < limit ? rival : limit;
            int kept = 0;
            for (int i = 0; i < size; i++) {
                double estimate = estimates[i];
                estimates[kept] = estimate;
                ordinals[kept] = ordinals[i];
                kept += isWithinLimit(estimate);
            }
            size = kept;
            due = Math.min(size + 1 + k / 4, ROOM - Long.SIZE);
        }
        return limit;
    }

    private double leastAtMost() {
        int highBits = Integer.MAX_VALUE;
        for (int i = 0; i < size; i++) {
            highBits = Math.min(highBits, highBits(estimates[i]));
        }
        return Double.longBitsToDouble(highBits + 1L << 32);
    }

    /** They order estimates well enough, and the least or greatest of ints is found far sooner than that of doubles. */
    private static int highBits(double estimate) {
        return (int) (Double.doubleToRawLongBits(estimate) >>> 32);
    }

    private double kthAtMost() {
        double scale = count();
        int reached = 0;
        int buckets = 1;
        for (int bucket = 1; bucket <= BUCKETS; bucket++) {
            reached += counts[bucket];
            buckets += reached - k >>> 31;
        }
        return buckets / scale;
    }

    /** Counts the estimates of each bucket, one place up, and returns the buckets to a unit of estimate. */
    private double count() {
        int greatest = 1 << 20;
        for (int i = 0; i < size; i++) {
            greatest = Math.max(greatest, highBits(estimates[i]));
        }
        double scale = Math.min(BUCKETS / Double.longBitsToDouble(greatest + 2L << 32), 1e300);
        Arrays.fill(counts, 0);
        for (int i = 0; i < size; i++) {
            counts[1 + (int) (estimates[i] * scale)]++;
        }
        return scale;
    }

    void measureInto(NearestList best, QueryDistance queryDistance) {
        int[] order = size > 2 ? roughlyInOrder() : ordinals;
        for (int i = 0; i < size; i++) {
            int ordinal = order[i];
            double reduced =
                    queryDistance.toPoint(context.vertices.x(ordinal), context.vertices.y(ordinal), best.limit(), run);
            best.offer(reduced, context.parts.id(ordinal), ClosestRun.of(ordinal, 0, 0));
            context.tracePart(ordinal, false, true);
        }
    }

    private int[] roughlyInOrder() {
        double scale = count();
        for (int bucket = 1; bucket < BUCKETS; bucket++) {
            counts[bucket] += counts[bucket - 1];
        }
        for (int i = 0; i < size; i++) {
            inOrder[counts[(int) (estimates[i] * scale)]++] = ordinals[i];
        }
        return inOrder;
    }
}
