package io.gptree.reader.internal.nearest;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.CellList;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.EntryList;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.format.internal.tree.Owners;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.QueryDistance;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.Verdict;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Best-first kNN. Cells and entries wait in the frontier under a lower bound, and are opened or measured only when theirs is the
 * least. Whatever cannot beat the kth best so far is dropped. From a small query it starts in the query's own leaf and climbs, so
 * that the levels above cost nothing unless they matter.
 * It takes the place of the paper's Algorithm 6.
 *
 * <p>Any number of cells and entries may tie with the kth. So the frontier has a fixed room, and once that is used the
 * search goes depth-first, which needs none.
 */
public final class NearestSearch {
    /** An item of the frontier is the index of a cell or, with a count above it, of the first of one part's entries in a leaf. */
    private static final int COUNT_SHIFT = 32;

    private static final double NO_GUESS = Double.POSITIVE_INFINITY;
    private static final int ALL_QUADRANTS = 0xF;
    private static final int ROOM = 1 << 13;
    private static final int ROOM_PER_NEIGHBOR = 16;
    private static final int MAX_BATCH = 12;

    private final SearchContext context;
    private final NearestBounds nearestBounds;
    private final Hits touching;
    private final NearestList few = new NearestRow();
    private final Frontier frontier = new Frontier();
    private final CellList cells = new CellList();
    private final EntryList entries = new EntryList();
    /** Runs wait here to be fetched together, so that their cache misses overlap. */
    private final EntryList batch = new EntryList();

    private final Cursor climber;
    private final Cursor cursor;
    private final Leaf leaf;
    private final Box box = new Box();
    private @Nullable NearestHeap many;
    private NearestList best = few;
    private long room;
    private double[] entryBounds = new double[32];

    /** Where the entries start of the part that is being bounded. */
    private int firstOfPart;

    public NearestSearch(SearchContext context, Shape query, QueryDistance queryDistance) {
        this.context = context;
        this.nearestBounds = new NearestBounds(context, query, queryDistance);
        this.climber = new Cursor(context.tree);
        this.cursor = new Cursor(context.tree);
        this.leaf = new Leaf(context.tree);
        this.touching = new Touching(context);
    }

    /** With {@code withRuns}, the list keeps the {@link ClosestRun} of each feature. */
    public void start(int k, double maxReduced, boolean withTouching, boolean withRuns) {
        if (k > NearestRow.MAX_K && many == null) {
            many = new NearestHeap();
        }
        best = k > NearestRow.MAX_K ? Objects.requireNonNull(many) : few;
        best.start(k, maxReduced, withTouching || !context.onlyPoints || context.sharesIds, withRuns);
        room = ROOM + (long) ROOM_PER_NEIGHBOR * k;
    }

    /** Takes the features that intersect the query, before {@link #search}. */
    public Hits touching() {
        return touching;
    }

    /** Whether k features are at distance 0. */
    public boolean isFullOfTouching() {
        return best.limit() == 0 && best.size == best.k;
    }

    /** Finds where the features that intersect the query meet its edges, if they do. The {@link QueryDistance} must be planar. */
    public void findRunsOfTouching(Metric planar) {
        double limit = best.limit();
        best.setLimit(0);
        if (best.size > 0) {
            search(planar);
        }
        best.setLimit(limit);
    }

    /** Takes the metric that the {@link QueryDistance} was prepared with. */
    public void search(Metric metric) {
        if (context.tree.rootCount() == 0) {
            return;
        }
        double maxReduced = best.limit();
        if (nearestBounds.flatten(metric)) {
            int root = nearestRoot();
            climber.on(context.tree).seekTowards(root, nearestBounds.map.x, nearestBounds.map.y);
            double guess = nearestBounds.guess(climber, best.k);
            if (nearestBounds.suits(climber)
                    && (searchFlat(root, guess, maxReduced)
                            || (guess < NO_GUESS && searchFlat(root, NO_GUESS, maxReduced)))) {
                return;
            }
        }
        nearestBounds.startExact(best);
        walk(-1);
    }

    /** Returns false if that did not settle it, and leaves the climber where it was. */
    private boolean searchFlat(int root, double guess, double maxReduced) {
        nearestBounds.startFlat(best, guess);
        walk(root);
        if (nearestBounds.finishFlat()) {
            return true;
        } else if (!best.repeats) {
            best.start(best.k, maxReduced, false, best.keepsRuns);
        }
        climber.on(context.tree).seekTowards(root, nearestBounds.map.x, nearestBounds.map.y);
        return false;
    }

    public NearestList finish(Metric metric) {
        if (context.trace != null) {
            context.trace.keepAsHits(
                    context.parts, Arrays.stream(best.ids, 0, best.size).boxed().collect(Collectors.toSet()));
        }
        return best.finish(metric, context.deadline);
    }

    private int nearestRoot() {
        int nearest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int root = 0; root < context.tree.rootCount() && least > 0; root++) {
            double bound = nearestBounds.map.toBox(context.tree.rootCell(root, box));
            nearest = bound < least ? root : nearest;
            least = Math.min(least, bound);
        }
        return nearest;
    }

    /** Takes the sub-root that the climber is in, or -1. */
    private void walk(int climbed) {
        frontier.clear();
        cells.clear();
        entries.clear();
        batch.clear();
        cursor.on(context.tree);
        if (nearestBounds.takesFew(0, context.parts.count()) || (climbed >= 0 && climb())) {
            return;
        }
        frontier.startGroup(0);
        for (int root = 0; root < context.tree.rootCount(); root++) {
            double bound = nearestBounds.bound(context.tree.rootCell(root, box), nearestBounds.limit);
            if (root != climbed && bound <= nearestBounds.limit) {
                cursor.moveToRoot(root);
                frontier.add(bound, cells.add(cursor));
            }
        }
        frontier.endGroup();
        catchUp(Double.POSITIVE_INFINITY);
    }

    /** Returns true if nothing outside the sub-root can matter. */
    private boolean climb() {
        open(climber, nearestBounds.bound(climber.cell(box), nearestBounds.limit));
        while (true) {
            double clearance = nearestBounds.map.toOutside(climber.cell(box));
            catchUp(clearance);
            if (clearance > nearestBounds.limit || climber.depth() == 0) {
                return clearance > nearestBounds.limit;
            }
            int searched = climber.moveToParent();
            context.traceCell(climber, Verdict.CROSSES);
            expand(climber, ALL_QUADRANTS ^ 1 << searched, 0);
        }
    }

    /** Deals with whatever waits under at most this bound. */
    private void catchUp(double upTo) {
        while (!frontier.isEmpty()
                && frontier.leastReduced() <= nearestBounds.limit
                && frontier.leastReduced() <= upTo) {
            double bound = frontier.leastReduced();
            long item = frontier.take();
            if (item >> COUNT_SHIFT == 1) {
                take(entries.get((int) item), bound);
            } else if (item >> COUNT_SHIFT > 1) {
                takePart((int) item, (int) item + (int) (item >> COUNT_SHIFT), bound);
            } else {
                open(cells.visit((int) item, cursor), bound);
            }
        }
        measureBatch();
    }

    private void open(Cursor cell, double bound) {
        context.deadline.tick();
        if (bound > (cell.hasSolePart() ? nearestBounds.limitOfPart(cell.solePart()) : nearestBounds.limit)
                || !context.filter.mayHaveMatch(cell)
                || isOfFeaturesFound(cell, bound)) {
            return;
        }
        context.traceCell(cell, Verdict.CROSSES);
        if (context.onlyPoints && nearestBounds.takesFew(cell.firstHome(), cell.endHome())) {
            return;
        }
        if (cell.isLeaf()) {

            context.traceLeaf(leaf.read(cell));
            nearestBounds.measurePoints(leaf.firstHome(), leaf.endPoint());
            if (leaf.entryCount() > 0) {
                pushEntries(bound);
            }
        } else {
            expand(cell, ALL_QUADRANTS, bound);
        }
    }

    private void expand(Cursor cell, int quadrants, double bound) {
        if (!hasRoom()) {
            nearestBounds.giveUpFlat();
        }
        if (hasRoom() && nearestBounds.needsOrder()) {
            pushChildren(cell, quadrants, bound);
        } else {
            openChildren(cell, quadrants);
        }
    }

    /** Whether a cell is known to hold only features that it cannot bring any nearer. */
    private boolean isOfFeaturesFound(Cursor cell, double bound) {
        Owners owners = context.owners;
        long record = owners == null ? Owners.UNKNOWN : owners.find(cell);
        if (owners == null || record == Owners.UNKNOWN) {
            return false;
        }
        for (int feature = 0; feature < Owners.MAX_FEATURES; feature++) {
            int part = owners.part(record, feature);
            if (bound <= nearestBounds.limitOfPart(part) && context.filter.passes(part)) {
                return false;
            }
        }
        return true;
    }

    private void pushChildren(Cursor cell, int quadrants, double floor) {
        frontier.startGroup(Math.max(0, floor));
        for (int left = cell.children() & quadrants; left != 0; left &= left - 1) {
            int quadrant = Integer.numberOfTrailingZeros(left);
            double bound = nearestBounds.bound(cell.childCell(quadrant, box), nearestBounds.limit);
            if (bound <= nearestBounds.limit) {
                frontier.add(bound, cells.addChild(cell, quadrant));
            }
        }
        frontier.endGroup();
    }

    /** Opens them in place, starting with the nearest. */
    private void openChildren(Cursor cell, int quadrants) {
        int nearest = nearestBounds.nearestQuadrant(cell);
        int wanted = cell.children() & quadrants;
        for (int step = 0; step < 4; step++) {
            int quadrant = nearest ^ step;
            if ((wanted >> quadrant & 1) != 0) {
                double bound = nearestBounds.bound(cell.childCell(quadrant, box), nearestBounds.limit);
                if (bound <= nearestBounds.limit) {
                    cell.moveToChild(quadrant);
                    open(cell, Math.max(0, bound));
                    cell.moveToParent();
                }
            }
        }
    }

    private boolean hasRoom() {
        return cells.size() + entries.size() < room;
    }

    private void pushEntries(double leafBound) {
        frontier.startGroup(Math.max(0, leafBound));
        int part = -1;
        double limitOfPart = 0;
        // Where few small parts are turned away, asking about each costs more than queueing those few.
        boolean screens = context.filter.mayFailMany(leaf.firstHome());
        firstOfPart = entries.size();
        for (int base = 0; base < leaf.entryCount(); base += Boxes.PAGE) {
            Boxes boxes = leaf.boxes(base);
            for (long left = lessFailingHomes(base, nearestBounds.mayBeNear(boxes)); left != 0; left &= left - 1) {
                int i = base + Long.numberOfTrailingZeros(left);
                Entry entry = leaf.entry(i);
                if (entry.ordinal() != part) {
                    pushPart();
                    // A large part runs on through many leaves after its nearest point has been found.
                    part = entry.ordinal();

                    limitOfPart = i < leaf.clippedCount()
                            ? nearestBounds.limitOfPart(part)
                            : !screens || context.filter.mayPass(part) ? nearestBounds.limit : -1;
                }
                if (leafBound <= limitOfPart) {
                    add(entry, nearestBounds.bound(boxes.get(i, box), limitOfPart), limitOfPart);
                }
            }
            context.deadline.tick();
        }
        pushPart();
        frontier.endGroup();
    }

    /** A filter tests neighbouring parts together far sooner than one by one. */
    private long lessFailingHomes(int base, long near) {
        long homes = context.filter.hasCondition() ? near & leaf.plainHomes(base) : 0;
        if (homes == 0) {
            return near;
        }
        long passing = context.filter.mayPassAny(leaf.firstHome(), leaf.homeBits(base, homes));
        long kept = near & ~homes;
        for (long left = passing == 0 ? 0 : homes; left != 0; left &= left - 1) {
            kept |= Long.lowestOneBit(left)
                    * (passing >>> leaf.ordinal(base + Long.numberOfTrailingZeros(left)) - leaf.firstHome() & 1);
        }
        return kept;
    }

    private void add(Entry entry, double bound, double limit) {
        if (bound <= limit && hasRoom()) {
            if (entries.size() == entryBounds.length) {
                entryBounds = Arrays.copyOf(entryBounds, 2 * entryBounds.length);
            }
            entryBounds[entries.add(entry)] = bound;
        } else if (bound <= limit) {
            nearestBounds.giveUpFlat();
            take(entry, Math.max(0, bound));
        }
    }

    private void pushPart() {
        if (firstOfPart < entries.size()) {
            frontier.add(
                    entryBounds[nearestOf(firstOfPart, entries.size())],
                    (long) (entries.size() - firstOfPart) << COUNT_SHIFT | firstOfPart);
            firstOfPart = entries.size();
        }
    }

    private int nearestOf(int first, int end) {
        int nearest = first;
        for (int i = first + 1; i < end; i++) {
            nearest = entryBounds[i] < entryBounds[nearest] ? i : nearest;
        }
        return nearest;
    }

    /** Once the nearest of a part's entries is measured, few of the rest need be. */
    private void takePart(int first, int end, double bound) {
        int nearest = nearestOf(first, end);
        int part = entries.get(first).ordinal();
        take(entries.get(nearest), bound);
        measureBatch();
        double limit = nearestBounds.limitOfPart(part);
        for (int i = first; i < end && bound <= limit; i++) {
            if (i != nearest && entryBounds[i] <= limit) {
                take(entries.get(i), Math.max(bound, entryBounds[i]));
            }
        }
    }

    private void take(Entry entry, double bound) {
        if (batch.size() > 0 && batch.get(batch.size() - 1).ordinal() == entry.ordinal()) {
            measureBatch();
        }
        if (nearestBounds.isWorthMeasuring(entry, bound)) {
            batch.add(entry);
            // As many as are still to be found will be needed, whatever they measure.
            if (batch.size() - 2 >= Math.min(MAX_BATCH - 2, best.k - best.size)) {
                measureBatch();
            }
        }
    }

    private void measureBatch() {
        long sum = batch.touch(context.vertices);
        for (int i = 0; i < batch.size(); i++) {
            sum += context.parts.touchId(batch.get(i).ordinal());
        }
        context.touched = sum;
        for (int i = 0; i < batch.size(); i++) {
            Entry entry = batch.get(i);
            nearestBounds.measure(entry.ordinal(), entry.firstVertex(), entry.segments());
        }
        batch.clear();
    }

    /** Offers each feature at distance 0. */
    private final class Touching extends Hits {
        Touching(SearchContext context) {
            super(context);
        }

        @Override
        public void take(int ordinal) {
            best.offer(0, context.parts.id(ordinal), ClosestRun.unknown(ordinal));
        }

        @Override
        public boolean takesRepeats() {
            return true;
        }
    }
}
