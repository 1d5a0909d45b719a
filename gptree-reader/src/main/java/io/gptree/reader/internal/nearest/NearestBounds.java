package io.gptree.reader.internal.nearest;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.reader.internal.metric.FlatMap;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.QueryDistance;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.Shape;
import java.util.Arrays;

/**
 * Bounds boxes for a nearest search, and measures runs into its list.
 *
 * <p>Round a small query the bounds are estimates on a {@link FlatMap}, which cost a few plain operations, and only the segments that
 * those leave in the running are measured exactly. Where too many are, or the map ends too soon, it gives up, and the search starts
 * again with the {@link QueryDistance}'s own bounds.
 */
final class NearestBounds {
    /** From so many times the tree's width away, the estimates are apt to tie. */
    private static final double FAR = 1024;
    /** A query is small if it is at most this share of the leaf that it is in. */
    private static final double SMALL = 0.125;

    private static final int PATIENCE = 256;
    private static final int PATIENCE_PER_NEIGHBOR = 16;
    /** With no more parts that may pass a filter, those are measured as they are, and the tree is not walked. */
    private static final int FEW_POINTS = 8;

    private static final int FEW_PARTS = 128;
    private static final int FEW_VERTICES = 4096;
    private static final int RECENT_BITS = 8;
    /** A guess needs so many parts at home in the leaf, and is of a circle that would hold a few more than k. */
    private static final int CROWD = 4;

    private static final double GUESSED_PER_NEIGHBOR = 1.25;
    private static final double GUESSED_MORE = 2;

    final FlatMap map = new FlatMap();
    /** Nothing with a greater bound matters. Negative once it has given up. */
    double limit;

    private final SearchContext context;
    private final Shape query;
    private final QueryDistance queryDistance;
    private final PointShortlist shortlist;
    private final Run run = new Run();
    private final Run spare = new Run();
    private final Box box = new Box();
    private final double[] estimates = new double[Run.MAX_SEGMENTS];
    private final int[] few = new int[2 * FEW_PARTS];
    /** Several leaves list one run. Each slot has a run that was measured, under the number of its search. */
    private final long[] recent = new long[1 << RECENT_BITS];

    /** A bit for the low nine bits of each ordinal that was offered. Of no use if the list had others at the start. */
    private final long[] measured = new long[8];

    private boolean startedFull;
    private long searchNumber;
    private NearestList best = new NearestRow();
    private boolean flat;
    private boolean shortlisting;
    private long patience;

    /** The greatest estimate that is looked at. */
    private double horizon;

    NearestBounds(SearchContext context, Shape query, QueryDistance queryDistance) {
        this.context = context;
        this.query = query;
        this.queryDistance = queryDistance;
        this.shortlist = new PointShortlist(context, map);
    }

    /** Returns false if no flat map will do. */
    boolean flatten(Metric metric) {
        return metric.flatten(query.bounds, context.tree.magnitude(), map);
    }

    /**
     * An estimate within which the k nearest very likely lie, to judge by how crowded the query's own leaf is. Without it there is no
     * limit until k have been measured, and every entry of every leaf that is opened must be bounded.
     */
    double guess(Cursor leaf, int k) {
        int homes = leaf.endHome() - leaf.firstHome();
        if (!leaf.isLeaf() || homes < CROWD || context.filter.hasTests()) {
            return Double.POSITIVE_INFINITY;
        }
        return (GUESSED_PER_NEIGHBOR * k + GUESSED_MORE) / Math.PI / homes * leaf.size() * leaf.size();
    }

    /** Nothing is looked at whose estimate is above the guess. */
    void startFlat(NearestList into, double guess) {
        horizon = Math.min(map.edge, guess);
        start(into, true);
        patience = PATIENCE + (long) PATIENCE_PER_NEIGHBOR * best.k;
        if (shortlisting) {
            shortlist.start(best.k, limit);
        }
    }

    /** Whether the flat map is of use, given the cell nearest to its centre. */
    boolean suits(Cursor cell) {
        double far = FAR * Math.scalb(cell.size(), cell.depth());
        return query.bounds.extent() <= SMALL * cell.size() && map.toBox(cell.cell(box)) <= far * far;
    }

    void giveUpFlat() {
        limit = flat ? -1 : limit;
    }

    /** Returns false if it gave up. */
    boolean finishFlat() {
        if (shortlisting && limit >= 0) {
            limit = shortlist.tighten();
        }
        if (limit < 0 || (limit == horizon && limit < Double.POSITIVE_INFINITY)) {
            return false;
        }
        if (shortlisting) {
            shortlist.measureInto(best, queryDistance);
        }
        return true;
    }

    void startExact(NearestList into) {
        start(into, false);
    }

    private void start(NearestList into, boolean onMap) {
        if (best != into) {
            best = into;
        }
        flat = onMap;
        startedFull = best.size > 0;
        Arrays.fill(measured, 0);
        shortlisting = flat && context.onlyPoints && !context.sharesIds && best.k <= NearestRow.MAX_K;
        limit = toLimit(best.limit());
        searchNumber += 1L << 48;
        if (searchNumber == 0) {
            Arrays.fill(recent, 0);
            searchNumber = 1L << 48;
        }
    }

    private double toLimit(double reduced) {
        double reach = flat ? map.reach(reduced) : reduced;
        return flat && reach > horizon ? horizon : reach;
    }

    /** At most the bound of anything in a box, or anything above a limit if that is. */
    double bound(Box of, double atMost) {
        return flat ? map.toBox(of) : queryDistance.lowerBound(of, atMost);
    }

    /** Whether cells should wait their turn. Among points that all pass, that costs more than it saves. */
    boolean needsOrder() {
        return !shortlisting || context.filter.hasTests();
    }

    int nearestQuadrant(Cursor cell) {
        if (flat) {
            return cell.quadrantOf(map.x, map.y);
        }
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            double bound = queryDistance.lowerBound(cell.childCell(quadrant, box), limit);
            nearest = bound < least ? quadrant : nearest;
            least = Math.min(least, bound);
        }
        return nearest;
    }

    long mayBeNear(Boxes boxes) {
        return limit < 0 ? 0 : flat ? boxes.meeting(map.around(limit, box)) : boxes.all();
    }

    /** No greater bound on this part would change anything. Negative if none would. */
    double limitOfPart(int ordinal) {
        if (!context.filter.mayPass(ordinal)) {
            return -1;
        } else if (flat
                && (context.sharesIds ? best.size == 0 : (measured[ordinal >>> 6 & 7] >>> ordinal & 1) == 0)
                && !startedFull) {
            // Its id would cost a cache miss, and cannot be in the list.
            return limit;
        }
        double reduced = best.limitOf(context.parts.id(ordinal));
        return reduced < 0 ? -1 : Math.min(limit, toLimit(reduced));
    }

    boolean isWorthMeasuring(Entry entry, double bound) {
        context.deadline.tick();
        long stamp = searchNumber | entry.firstVertex() << 6 | entry.segments();
        int slot = (int) (stamp * 0x9E3779B97F4A7C15L >>> -RECENT_BITS);
        if (recent[slot] == stamp
                || ((context.sharesIds || !entry.startsPart()) && bound > limitOfPart(entry.ordinal()))
                || !context.filter.passes(entry.ordinal())) {
            return false;
        }
        recent[slot] = stamp;
        return true;
    }

    /** Measures a range of parts with no walk, if a filter leaves few. Returns false, having done nothing, if it does not. */
    boolean takesFew(int first, int end) {
        int most = context.onlyPoints ? FEW_POINTS : FEW_PARTS;
        if (!context.filter.leavesFew(end - first, most)) {
            return false;
        }
        Parts parts = context.parts;
        int count = 0;
        long vertices = 0;
        for (int ordinal = context.filter.nextMarked(first, end);
                ordinal < end;
                ordinal = context.filter.nextMarked(ordinal + 1, end)) {
            vertices += parts.firstVertex(ordinal + 1) - parts.firstVertex(ordinal);
            if (count == 2 * most || vertices > FEW_VERTICES || parts.hasHoles(ordinal)) {
                return false;
            }
            few[count++] = ordinal;
        }
        for (int i = 0; i < count; i++) {
            measurePart(few[i]);
        }
        return true;
    }

    private void measurePart(int ordinal) {
        long last = context.parts.firstVertex(ordinal + 1) - 1;
        long first = context.parts.firstVertex(ordinal);
        if (first == last) {
            measurePoints(ordinal, ordinal + 1);
        }
        for (long vertex = first; vertex < last && context.filter.passes(ordinal); vertex += Run.MAX_SEGMENTS) {
            measure(ordinal, vertex, (int) Math.min(Run.MAX_SEGMENTS, last - vertex));
        }
    }

    void measurePoints(int first, int end) {
        for (int base = first; base < end && limit >= 0; base += Long.SIZE) {
            context.deadline.tick();
            if (shortlisting) {
                limit = shortlist.add(base, Math.min(Long.SIZE, end - base));
            } else {
                measureEach(base, Math.min(Long.SIZE, end - base));
            }
        }
    }

    /** Points at one place are adjacent, and are measured once. */
    private void measureEach(int first, int count) {
        double[] xy = run.xy;
        double reduced = Double.NaN;
        context.vertices.read(context.parts.firstVertex(first), count, xy, 0);
        for (int i = 0; i < count && limit >= 0; i++) {
            double x = xy[2 * i];
            double y = xy[2 * i + 1];
            if (i == 0 || x != xy[2 * i - 2] || y != xy[2 * i - 1]) {
                boolean near = !flat || map.toPoint(x - map.x, y - map.y) <= limit;
                reduced = near ? queryDistance.toPoint(x, y, best.limit(), spare) : Double.NaN;
            }
            if (!Double.isNaN(reduced) && context.filter.passes(first + i)) {
                context.tracePart(first + i, false, true);
                offer(reduced, context.parts.id(first + i), ClosestRun.of(first + i, 0, 0));
            }
        }
    }

    /** For a part that passes the filter. */
    void measure(int ordinal, long firstVertex, int segments) {
        context.tracePart(ordinal, false, true);
        int from = 0;
        int to = segments;
        double least = flat ? estimate(firstVertex, segments) : 0;
        if (least > limit) {
            return;
        }
        long id = context.parts.id(ordinal);
        double maxReduced = best.limitOf(id);
        if (flat) {
            if (least > map.reach(maxReduced)) {
                return;
            }
            double rival = map.rival(least);
            while (from < to - 1 && estimates[from] > rival) {
                from++;
            }
            while (from < to - 1 && estimates[to - 1] > rival) {
                to--;
            }
        }
        measured[ordinal >>> 6 & 7] |= 1L << ordinal;
        run.load(context.vertices, firstVertex + from, to - from);
        double reduced = segments == 0
                ? queryDistance.toPoint(run.xy[0], run.xy[1], maxReduced, spare)
                : queryDistance.toRun(run, maxReduced);
        long vertexInPart = best.keepsRuns ? firstVertex + from - context.parts.firstVertex(ordinal) : 0;
        offer(reduced <= maxReduced ? reduced : Double.NaN, id, ClosestRun.of(ordinal, vertexInPart, to - from));
    }

    /** Fills in the estimate of each segment, and returns the least. */
    private double estimate(long firstVertex, int segments) {
        double[] offsets = run.xy;
        context.vertices.readOffsets(firstVertex, segments + 1, map.x, map.y, offsets);
        double least = map.toPoint(offsets[0], offsets[1]);
        for (int i = 0; i < segments; i++) {
            estimates[i] = map.toSegment(offsets, 2 * i);
            least = Math.min(least, estimates[i]);
        }
        return least;
    }

    private void offer(double reduced, long id, long closestRun) {
        best.offer(reduced, id, closestRun);
        limit = flat && --patience < 0 ? -1 : toLimit(best.limit());
    }
}
