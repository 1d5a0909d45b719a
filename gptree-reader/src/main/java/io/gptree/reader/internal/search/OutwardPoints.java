package io.gptree.reader.internal.search;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Nodes;
import io.gptree.reader.internal.filter.Screen;
import io.gptree.reader.internal.metric.Metric;
import java.util.Arrays;

/**
 * For a file in which every feature is one point. Cells are taken depth-first. Sorting points as they come would mispredict a branch for each, so they
 * are only gathered, and now and then a histogram of their estimates says which can go.
 */
final class OutwardPoints extends OutwardSearch {
    private static final int BUCKETS = 32;

    /** A subtree with about so many points that may pass a filter is not descended: they are taken as they are. */
    private static final int FEW_PASSING = 8;

    private final double[] estimates = new double[SHORTLIST];
    private final int[] ordinals = new int[SHORTLIST];
    private final int[] inOrder = new int[SHORTLIST];
    private final int[] counts = new int[BUCKETS + 1];
    private int k;
    private int size;

    /** The size from which tightening is worth its cost. */
    private int due;

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the touches.
    private long touched;

    OutwardPoints(IndexFile file, Screen screen) {
        super(file, screen);
    }

    @Override
    void start(NearestList best) {
        k = best.k;
        size = 0;
        due = k;
    }

    @Override
    boolean settles(long node, long link, double estimate) {
        return screen.density() < 1 && (!screen.mayHaveMatch(node) || takeFew(homes(node)));
    }

    private long homes(long node) {
        return file.nodes.checkedHomes(node, 0, file.parts.count());
    }

    /** Returns false, having done nothing, if more than a few of these points may pass. */
    private boolean takeFew(long homes) {
        int end = Nodes.end(homes);
        if ((end - Nodes.first(homes)) * screen.density() > FEW_PASSING) {
            return false;
        }
        int count = 0;
        for (int ordinal = screen.nextHome(Nodes.first(homes), end);
                ordinal < end;
                ordinal = screen.nextHome(ordinal + 1, end)) {
            if (count == 2 * FEW_PASSING) {
                return false;
            }
            inOrder[count++] = ordinal;
        }
        int before = size;
        for (int i = 0; i < count; i++) {
            gather(inOrder[i], 1);
        }
        admitFrom(before);
        return true;
    }

    @Override
    void reach(long node, double east, double north, double half, double estimate) {
        visit(node, east, north, half, estimate);
    }

    @Override
    void catchUp(double estimate) {}

    @Override
    void scan(long node, long link, double east, double north, double half, double estimate) {
        long homes = homes(node);
        int end = Nodes.end(homes);
        touched += file.parts.touchIds(Nodes.first(homes), end - Nodes.first(homes));
        for (int first = Nodes.first(homes); first < end && bound >= 0; first += Long.SIZE) {
            int before = size;
            gather(first, Math.min(Long.SIZE, end - first));
            admitFrom(before);
        }
    }

    private void gather(int first, int count) {
        double[] offsets = run.xy;
        file.vertices.readOffsets(first, count, map.x, map.y, offsets);
        int kept = size;
        for (int i = 0; i < count; i++) {
            double estimate = map.toPoint(offsets[2 * i], offsets[2 * i + 1]);
            estimates[kept] = estimate;
            ordinals[kept] = first + i;
            kept += isWithinBound(estimate);
        }
        size = kept;
    }

    /** 1 or 0, without a branch. */
    private int isWithinBound(double estimate) {
        return (int) (~Double.doubleToRawLongBits(bound - estimate) >>> 63);
    }

    /** Puts the points that were last gathered to the filters, and leaves room for the next. */
    private void admitFrom(int first) {
        if (!screen.isOpen()) {
            int kept = first;
            for (int i = first; i < size; i++) {
                estimates[kept] = estimates[i];
                ordinals[kept] = ordinals[i];
                kept += screen.passes(ordinals[i]) ? 1 : 0;
            }
            size = kept;
        }
        if (size >= due) {
            tighten();
        }
        if (size >= SHORTLIST - Long.SIZE) {
            size = 0;
            giveUp();
        }
    }

    @Override
    void tighten() {
        int before = Integer.MAX_VALUE;
        for (boolean crowded = size >= k; crowded; crowded = size > 2 * k && size < before) {
            before = size;
            double rival = map.rival(k == 1 ? leastAtMost() : kthAtMost());
            bound = rival < bound ? rival : bound;
            int kept = 0;
            for (int i = 0; i < size; i++) {
                double estimate = estimates[i];
                estimates[kept] = estimate;
                ordinals[kept] = ordinals[i];
                kept += isWithinBound(estimate);
            }
            size = kept;
            due = Math.min(size + 1 + k / 4, SHORTLIST - Long.SIZE);
        }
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

    @Override
    void measureExactly(Metric metric, NearestList best) {
        int[] order = size > 2 ? roughlyInOrder() : ordinals;
        for (int i = 0; i < size; i++) {
            int ordinal = order[i];
            double key = metric.betweenPoints(
                    map.x, map.y, file.vertices.x(ordinal), file.vertices.y(ordinal), best.limit());
            best.offer(key, file.parts.id(ordinal), Places.ofPoint(ordinal));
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
