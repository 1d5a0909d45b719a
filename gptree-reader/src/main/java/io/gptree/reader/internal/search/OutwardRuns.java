package io.gptree.reader.internal.search;

import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Summary;
import io.gptree.reader.internal.filter.Screen;
import io.gptree.reader.internal.metric.FlatMap;
import io.gptree.reader.internal.metric.Metric;
import java.util.Arrays;

/** For any file. Cells and entries are taken nearest first, since a run is dear to fetch. The shortlist is of segments, and a feature may have several there. */
final class OutwardRuns extends OutwardSearch {
    private static final long ENTRY = 1L << 62;
    private static final int ROOM = 1 << 13;
    private static final int MAX_BATCH = 12;
    private static final int FEW_VERTICES = 4096;
    private static final int MEASURED_BITS = 8;

    private final Lists lists;
    private final boolean idsAreShared;

    /** The k best features so far, each under the {@link FlatMap#rival} of its estimate. */
    private final NearestList leaders = new NearestRow();

    private final double[] estimates = new double[SHORTLIST];
    private final int[] ordinals = new int[SHORTLIST];
    private final long[] segments = new long[SHORTLIST];
    private int size;

    private final Frontier frontier = new Frontier();

    /** The node, the two offsets and half the side of each waiting cell. A node's index is exact as a double. */
    private double[] cells = new double[4 * 64];

    private int cellsLength;

    /** Runs wait here to be fetched together, so that their cache misses overlap. */
    private final long[] batchRuns = new long[MAX_BATCH];

    private final int[] batchOrdinals = new int[MAX_BATCH];
    private int batchSize;

    private final double[] ofSegments = new double[Entry.MAX_SEGMENTS];

    /** Several leaves list one run. Each slot has a run that was measured, under the number of its search. */
    private final long[] measured = new long[1 << MEASURED_BITS];

    private final int[] few = new int[256];
    private long searchNumber;

    @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the touches.
    private long touched;

    OutwardRuns(IndexFile file, Screen screen) {
        super(file, screen);
        this.lists = file.lists;
        this.idsAreShared = file.summary.has(Summary.HAS_SHARED_IDS);
    }

    @Override
    void start(NearestList best) {
        size = 0;
        cellsLength = 0;
        batchSize = 0;
        frontier.clear();
        frontier.startGroup(0);
        searchNumber += Entry.RING;
        if (searchNumber == 0) {
            Arrays.fill(measured, 0);
            searchNumber = Entry.RING;
        }
        leaders.start(best.k, bound, true, false);
        for (int i = 0; i < best.size; i++) {
            leaders.offer(map.rival(0), featureOf(Places.ordinal(best.places[i])), 0);
        }
        bound = leaders.limit();
    }

    @Override
    boolean takesAll() {
        int end = file.parts.count();
        if (!screen.isQuick() || screen.density() * end > few.length / 2.0) {
            return false;
        }
        int count = 0;
        long vertices = 0;
        for (int ordinal = screen.nextHome(0, end); ordinal < end; ordinal = screen.nextHome(ordinal + 1, end)) {
            vertices += file.parts.firstVertex(ordinal + 1) - file.parts.firstVertex(ordinal);
            if (count == few.length || vertices > FEW_VERTICES || file.parts.hasHoles(ordinal)) {
                return false;
            }
            few[count++] = ordinal;
        }
        for (int i = 0; i < count; i++) {
            long vertex = file.parts.firstVertex(few[i]);
            long last = file.parts.firstVertex(few[i] + 1) - 1;
            do {
                int length = (int) Math.max(0, Math.min(Entry.MAX_SEGMENTS, last - vertex));
                measure(few[i], Entry.run(vertex, length, 0));
                vertex += length;
            } while (vertex < last && bound >= 0);
        }
        return true;
    }

    /** An ordinal serves where it can, since reading an id may miss the cache. */
    private long featureOf(int ordinal) {
        return idsAreShared ? file.parts.id(ordinal) : ordinal;
    }

    private boolean matters(int ordinal, double estimate) {
        return estimate <= leaders.limitOf(featureOf(ordinal));
    }

    @Override
    boolean settles(long node, long link, double estimate) {
        if (!Nodes.hasSolePart(link)) {
            return !screen.mayHaveMatch(node);
        }
        int ordinal = file.nodes.solePart(node);
        return !matters(ordinal, estimate) || !screen.passes(ordinal);
    }

    @Override
    void reach(long node, double east, double north, double half, double estimate) {
        if (cellsLength == cells.length) {
            cells = Arrays.copyOf(cells, 2 * cellsLength);
        }
        await(estimate, cellsLength);
        cells[cellsLength++] = (double) node;
        cells[cellsLength++] = east;
        cells[cellsLength++] = north;
        cells[cellsLength++] = half;
    }

    private void await(double estimate, long item) {
        frontier.add(estimate, item);
        if (frontier.used() > ROOM) {
            giveUp();
        }
    }

    @Override
    void catchUp(double upTo) {
        frontier.endGroup();
        while (!frontier.isEmpty() && frontier.leastKey() <= bound && frontier.leastKey() <= upTo) {
            double estimate = frontier.leastKey();
            long item = frontier.take();
            if (item >= ENTRY) {
                take(item - ENTRY, estimate);
            } else {
                int at = (int) item;
                visit((long) cells[at], cells[at + 1], cells[at + 2], cells[at + 3], estimate);
                frontier.endGroup();
            }
        }
        measureBatch();
    }

    @Override
    void scan(long node, long link, double east, double north, double half, double estimate) {
        if (Nodes.isPointLeaf(link)) {
            long homes = file.nodes.checkedHomes(node, 0, file.parts.count());
            for (int ordinal = Nodes.first(homes); ordinal < Nodes.end(homes) && bound >= 0; ordinal++) {
                measure(ordinal, Entry.run(file.parts.firstVertex(ordinal), 0, 0));
            }
        }
        if (Nodes.hasLists(link)) {
            scanEntries(Nodes.target(link), east - half, north - half, half / CellBox.STEPS, estimate);
        }
    }

    private void scanEntries(long leaf, double west, double south, double halfStep, double estimateOfLeaf) {
        touched += lists.touch(leaf);
        int count = lists.entryCount(leaf);
        int clipped = lists.clippedCount(leaf);
        int ordinal = -1;
        double limit = 0;
        for (int i = 0; i < count && bound >= 0; i++) {
            long entry = Lists.entry(leaf, count, i);
            if (i >= clipped) {
                limit = screen.isQuick() && !screen.mayPass(lists.ordinal(entry)) ? -1 : bound;
            } else if (lists.ordinal(entry) != ordinal) {
                // A large part runs on through many leaves after its nearest point has been found.
                ordinal = lists.ordinal(entry);
                limit = screen.mayPass(ordinal) ? leaders.limitOf(featureOf(ordinal)) : -1;
            }
            if (limit < estimateOfLeaf) {
                continue;
            }
            int box = lists.box(leaf, i);
            double estimate = map.toBox(
                    west + (CellBox.maxX(box) + 1 + CellBox.minX(box)) * halfStep,
                    south + (CellBox.maxY(box) + 1 + CellBox.minY(box)) * halfStep,
                    (CellBox.maxX(box) + 1 - CellBox.minX(box)) * halfStep,
                    (CellBox.maxY(box) + 1 - CellBox.minY(box)) * halfStep);
            if (estimate <= limit) {
                await(estimate, ENTRY + entry);
            }
        }
    }

    private void take(long entry, double estimateOfBox) {
        int ordinal = lists.ordinal(entry);
        if (batchSize > 0 && batchOrdinals[batchSize - 1] == ordinal) {
            measureBatch();
        }
        long entryRun = lists.run(entry);
        long stamp = entryRun & Entry.RING - 1 | searchNumber;
        int slot = (int) (stamp * 0x9E3779B97F4A7C15L >>> -MEASURED_BITS);
        if (measured[slot] == stamp || !matters(ordinal, estimateOfBox) || !screen.passes(ordinal)) {
            return;
        }
        measured[slot] = stamp;
        batchRuns[batchSize] = entryRun;
        batchOrdinals[batchSize++] = ordinal;
        // As many as are still to be found will be needed, whatever they measure.
        if (batchSize >= Math.min(MAX_BATCH, leaders.k - leaders.size + 2)) {
            measureBatch();
        }
    }

    private void measureBatch() {
        long sum = 0;
        for (int i = 0; i < batchSize; i++) {
            sum += file.vertices.touch(Entry.firstVertex(batchRuns[i]), Entry.segments(batchRuns[i]) + 1);
            sum += file.parts.id(batchOrdinals[i]);
        }
        touched += sum;
        for (int i = 0; i < batchSize && bound >= 0; i++) {
            measure(batchOrdinals[i], batchRuns[i]);
        }
        batchSize = 0;
    }

    private void measure(int ordinal, long entryRun) {
        double[] offsets = run.xy;
        int count = Entry.segments(entryRun);
        screen.deadline.tick();
        file.vertices.readOffsets(Entry.firstVertex(entryRun), count + 1, map.x, map.y, offsets);
        double least = map.toPoint(offsets[0], offsets[1]);
        ofSegments[0] = least;
        for (int i = 0; i < count; i++) {
            ofSegments[i] = map.toSegment(offsets, 2 * i);
            least = Math.min(least, ofSegments[i]);
        }
        if (least > bound || !matters(ordinal, least) || !screen.passes(ordinal)) {
            return;
        }
        double rival = map.rival(least);
        leaders.offer(rival, featureOf(ordinal), 0);
        bound = leaders.limit();
        for (int i = 0; i < Math.max(1, count); i++) {
            if (ofSegments[i] <= rival) {
                estimates[size] = ofSegments[i];
                ordinals[size] = ordinal;
                segments[size++] = Entry.run(Entry.firstVertex(entryRun) + i, Math.min(1, count), 0);
            }
        }
        if (size >= SHORTLIST - Long.SIZE) {
            tighten();
            if (size >= SHORTLIST - 2 * Long.SIZE) {
                size = 0;
                giveUp();
            }
        }
    }

    @Override
    void tighten() {
        int kept = 0;
        for (int i = 0; i < size; i++) {
            if (estimates[i] <= bound && matters(ordinals[i], estimates[i])) {
                estimates[kept] = estimates[i];
                ordinals[kept] = ordinals[i];
                segments[kept++] = segments[i];
            }
        }
        size = kept;
    }

    @Override
    void measureExactly(Metric metric, NearestList best) {

        for (int i = 0; i < size; i++) {
            run.load(file.vertices, segments[i]);
            double key = Entry.segments(segments[i]) == 0
                    ? metric.betweenPoints(map.x, map.y, run.xy[0], run.xy[1], best.limit())
                    : metric.pointToRun(map.x, map.y, run, best.limit());
            best.offer(
                    key,
                    file.parts.id(ordinals[i]),
                    best.placing ? Places.of(ordinals[i], segments[i], file.parts) : 0);
        }
    }
}
