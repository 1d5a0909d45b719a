package io.gptree.reader.internal.search;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Run;
import io.gptree.format.internal.Summary;
import io.gptree.reader.Neighbor;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.Ruler;
import io.gptree.reader.internal.shape.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Best-first kNN. Cells, entries and points wait in the frontier under a lower bound, and are opened or measured only
 * when theirs is the least. A measured part goes back in under its true key, so results come out in order.
 */
public final class NearestSearch implements LongPredicate {
    private static final int KIND_SHIFT = 62;
    private static final long CELL = 0;
    private static final long ENTRY = 1L << KIND_SHIFT;
    private static final long POINT = 2L << KIND_SHIFT;
    private static final long MEASURED = 3L << KIND_SHIFT;

    private static final Comparator<Neighbor> ORDER = new Comparator<>() {
        @Override
        public int compare(Neighbor a, Neighbor b) {
            return a.distance() != b.distance()
                    ? Double.compare(a.distance(), b.distance())
                    : Long.compare(a.id(), b.id());
        }
    };

    private final IndexFile file;
    private final Ruler ruler;
    private final Frontier frontier = new Frontier();
    private final LongHashSet reported = new LongHashSet();
    private final Box box = new Box();
    private final Run run = new Run();

    /** The x, y, size and node of each waiting cell. A node's index is exact as a double. */
    private double[] cells = new double[4 * 64];

    /** What a leaf will need is touched when it is opened, so that the cache misses overlap. This keeps the touches. */
    @SuppressWarnings("UnusedVariable")
    private long touched;

    private int cellsLength;
    private List<Neighbor> results = new ArrayList<>();
    private int k;
    private @Nullable Trace trace;

    public NearestSearch(IndexFile file, Ruler ruler) {
        this.file = file;
        this.ruler = ruler;
    }

    public void start(int wanted) {
        k = wanted;
        results = new ArrayList<>(Math.min(wanted, 64) + 1);
        reported.clear();
    }

    /** Takes a feature that intersects the query. All of those must come before {@link #search}. */
    @Override
    public boolean test(long id) {
        add(id, 0);
        return true;
    }

    /** Any number of features may tie, so the surplus is dropped as it comes. */
    private void add(long id, double distance) {
        results.add(new Neighbor(id, distance));
        if (results.size() > 2L * k + 1024) {
            keepBest();
        }
    }

    private void keepBest() {
        results.sort(ORDER);
        if (results.size() > k) {
            results.subList(k, results.size()).clear();
        }
    }

    public List<Neighbor> search(Metric metric, @Nullable Trace tracing) {
        trace = tracing;
        if (results.size() < k) {
            for (Neighbor intersecting : results) {
                reported.add(intersecting.id());
            }
            frontier.clear();
            cellsLength = 0;
            for (NodeCell root : file.subRoots) {
                pushCell(root.node(), root.x(), root.y(), root.size());
            }
            frontier.endGroup();
            drain(metric);
        }
        keepBest();
        List<Neighbor> answer = results;
        results = List.of();
        trace = null;
        return answer;
    }

    public long wordsHeld() {
        return frontier.wordsHeld() + cells.length + 8L * reported.capacity();
    }

    private void drain(Metric metric) {
        boolean idsAreShared = file.summary.has(Summary.HAS_SHARED_IDS);
        double lastKey = Double.POSITIVE_INFINITY;
        while (!frontier.isEmpty() && frontier.leastKey() <= lastKey) {
            double key = frontier.leastKey();
            long item = frontier.take();
            long kind = item & MEASURED;
            long value = item & ~MEASURED;
            if (kind == CELL) {
                open((int) value);
                continue;
            }
            int ordinal = kind == ENTRY ? file.lists.ordinal(value) : (int) value;
            long id = file.parts.id(ordinal);
            boolean mayRepeat = kind != POINT || idsAreShared || !reported.isEmpty();
            if (mayRepeat && reported.contains(id)) {
                continue;
            }
            if (kind != MEASURED) {
                key = kind == POINT
                        ? measurePoint(ordinal)
                        : ruler.toRun(run.load(file.vertices, file.lists.run(value)));
                if (key > lastKey || (!frontier.isEmpty() && key > frontier.leastKey())) {
                    frontier.addExactly(key, MEASURED | ordinal);
                    traceRefined(ordinal, false);
                    continue;
                }
            }
            if (mayRepeat) {
                reported.add(id);
            }
            add(id, metric.toDistance(key));
            traceRefined(ordinal, true);
            if (results.size() == k) {
                lastKey = key;
            }
        }
    }

    private double measurePoint(int ordinal) {
        long vertex = file.parts.firstVertex(ordinal);
        return ruler.toPoint(file.vertices.x(vertex), file.vertices.y(vertex), run);
    }

    private void pushCell(long node, double x, double y, double size) {
        file.nodes.checkProgress(node, size, cellsLength / 4);
        if (cellsLength == cells.length) {
            cells = Arrays.copyOf(cells, 2 * cellsLength);
        }
        frontier.add(ruler.lowerBound(box.setSquare(x, y, size)), CELL | cellsLength);
        cells[cellsLength++] = x;
        cells[cellsLength++] = y;
        cells[cellsLength++] = size;
        cells[cellsLength++] = (double) node;
    }

    private void open(int cell) {
        double x = cells[cell];
        double y = cells[cell + 1];
        double size = cells[cell + 2];
        long node = (long) cells[cell + 3];
        long link = file.nodes.link(node);
        if (Nodes.hasSolePart(link) && reported.contains(file.parts.id(file.nodes.solePart(node)))) {
            return;
        }
        if (trace != null) {
            trace.cell(x, y, size, Verdict.CROSSES);
        }
        double half = size / 2;
        for (int children = Nodes.children(link); children != 0; children &= children - 1) {
            int quadrant = Integer.numberOfTrailingZeros(children);
            pushCell(Nodes.child(link, quadrant), x + (quadrant & 1) * half, y + (quadrant >> 1) * half, half);
        }
        if (Nodes.isLeaf(link)) {
            long homes = file.nodes.homes(node);
            touched += file.parts.touchIds(Nodes.first(homes), Nodes.end(homes) - Nodes.first(homes));
        }
        if (Nodes.isPointLeaf(link)) {
            pushPoints(file.nodes.homes(node));
        }
        if (Nodes.hasLists(link)) {
            pushEntries(Nodes.target(link), x, y, size);
        }
        frontier.endGroup();
    }

    private void pushPoints(long homes) {
        for (int base = Nodes.first(homes); base < Nodes.end(homes); base += Frontier.GROUP_SIZE) {
            int count = Math.min(Frontier.GROUP_SIZE, Nodes.end(homes) - base);
            double[] xy = run.xy;
            file.vertices.read(file.parts.firstVertex(base), count, xy, 0);
            for (int i = 0; i < count; i++) {
                frontier.add(
                        ruler.lowerBound(box.set(xy[2 * i], xy[2 * i + 1], xy[2 * i], xy[2 * i + 1])),
                        POINT | (base + i));
                traceSeen(base + i);
            }
        }
    }

    private void pushEntries(long leaf, double x, double y, double size) {
        Lists lists = file.lists;
        touched += lists.touch(leaf);
        int count = lists.entryCount(leaf);

        int clipped = lists.clippedCount(leaf);
        for (int i = 0; i < count; i++) {
            long entry = Lists.entry(leaf, count, i);
            // A large part runs through many leaves after it has been reported.
            if (i >= clipped || reported.isEmpty() || !reported.contains(file.parts.id(lists.ordinal(entry)))) {
                CellBox.decode(lists.box(leaf, i), x, y, size, box);
                frontier.add(ruler.lowerBound(box), ENTRY | entry);
                if (trace != null) {
                    traceSeen(lists.ordinal(entry));
                }
            }
        }
    }

    private void traceSeen(int ordinal) {
        if (trace != null) {
            trace.part(ordinal, Trace.Outcome.FALSE_HIT);
        }
    }

    private void traceRefined(int ordinal, boolean hit) {
        if (trace != null) {
            trace.refined(ordinal, hit);
        }
    }
}
