package io.gptree.reader.internal.search;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Run;
import io.gptree.format.internal.Summary;
import io.gptree.reader.internal.filter.Screen;
import io.gptree.reader.internal.metric.Metric;
import io.gptree.reader.internal.metric.Ruler;
import io.gptree.reader.internal.shape.Verdict;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Best-first kNN. Cells, entries and points wait in the frontier under a lower bound, and are opened or measured only when theirs
 * is the least. Whatever cannot beat the kth best so far is dropped.
 *
 * <p>Any number of cells and entries may tie with the kth. So the frontier has a fixed room, and once that is used the
 * search goes depth-first, which needs none.
 */
public final class NearestSearch {
    private static final long POINT = 1L << 61;
    private static final long ENTRY = 1L << 62;

    /** Up to this k, the first few points set a limit that the rest fail, sooner than the frontier could order them. */
    private static final int MAX_UNORDERED_K = 4;

    private static final int ROOM = 1 << 13;
    private static final int ROOM_PER_NEIGHBOR = 16;

    /** A subtree with no more points that may pass a filter is not descended: they are measured as they are. */
    private static final int FEW_PASSING = 8;

    private final IndexFile file;
    private final Ruler ruler;
    private final Screen screen;
    private final boolean onlyPoints;
    private final int[] passing = new int[FEW_PASSING];
    private final NearestList few = new NearestRow();
    private final Hits touching;
    private final Frontier frontier = new Frontier();
    private final Box box = new Box();
    private final Run run = new Run();
    private final Run spare = new Run();

    /** The x, y, size and node of each waiting cell. A node's index is exact as a double. */
    private double[] cells = new double[4 * 64];

    /** What a leaf will need is touched when it is opened, so that the cache misses overlap. This keeps the touches. */
    @SuppressWarnings("UnusedVariable")
    private long touched;

    private @Nullable OutwardSearch outward;
    private @Nullable NearestHeap many;
    private NearestList best = few;
    private boolean placing;
    private int cellsLength;
    private long room;
    private long visited;
    private @Nullable Trace trace;

    public NearestSearch(IndexFile file, Ruler ruler, Screen screen) {
        this.screen = screen;
        this.onlyPoints = file.parts.areAllPoints();
        this.file = file;
        this.ruler = ruler;
        this.touching = new Hits(file, screen);
    }

    public void start(int k, double maxKey, boolean withTouching, boolean withPlaces) {
        placing = withPlaces;
        if (k > NearestRow.MAX_K && many == null) {
            many = new NearestHeap();
        }
        best = k > NearestRow.MAX_K ? Objects.requireNonNull(many) : few;
        best.start(k, maxKey, withTouching || !onlyPoints || file.summary.has(Summary.HAS_SHARED_IDS), withPlaces);
        room = ROOM + (long) ROOM_PER_NEIGHBOR * k;
    }

    /** Takes the features that intersect the query, before {@link #search}. */
    public Hits touching() {
        return touching.offeringTo(best);
    }

    /** Whether k features are at distance 0. */
    public boolean isFullOfTouching() {
        return best.limit() == 0 && best.size == best.k;
    }

    /** Finds where the features that intersect the query meet its edges, if they do. The ruler must be planar. */
    public void placeTouching() {
        double limit = best.limit();
        best.setLimit(0);
        if (best.size > 0) {
            search(null);
        }
        best.setLimit(limit);
    }

    /** The quick way from a point. Returns false, having found nothing, if the query needs {@link #search}. */
    public boolean searchOutwards(double x, double y, Metric metric) {
        if (outward == null) {
            outward = onlyPoints && !file.summary.has(Summary.HAS_SHARED_IDS)
                    ? new OutwardPoints(file, screen)
                    : new OutwardRuns(file, screen);
        }
        return best == few && outward.search(x, y, metric, best);
    }

    public void search(@Nullable Trace tracing) {
        trace = tracing;
        frontier.clear();
        cellsLength = 0;
        visited = 0;
        frontier.startGroup(0);
        for (NodeCell root : file.subRoots) {
            pushCell(root.node(), root.x(), root.y(), root.size());
        }
        frontier.endGroup();
        while (!frontier.isEmpty() && frontier.leastKey() <= best.limit()) {
            double bound = frontier.leastKey();
            long item = frontier.take();
            screen.deadline.tick();
            if (item >= ENTRY) {
                measureEntry(item - ENTRY, bound);
            } else if (item >= POINT) {
                measurePoint((int) item);
            } else {
                int at = (int) item;
                open((long) cells[at + 3], cells[at], cells[at + 1], cells[at + 2], bound);
            }
        }
        trace = null;
    }

    public NearestList finish(Metric metric, @Nullable Trace tracing) {
        if (tracing != null) {
            tracing.keepAsHits(
                    file.parts, Arrays.stream(best.ids, 0, best.size).boxed().collect(Collectors.toSet()));
        }
        return best.finish(metric);
    }

    public long wordsHeld() {
        return frontier.wordsHeld() + cells.length + (many == null ? 0 : many.wordsHeld());
    }

    private void pushCell(long node, double x, double y, double size) {
        double bound = ruler.lowerBound(box.setSquare(x, y, size), best.limit());
        if (bound > best.limit()) {
            return;
        }
        if (cellsLength == cells.length) {
            cells = Arrays.copyOf(cells, 2 * cellsLength);
        }
        frontier.add(bound, cellsLength);
        cells[cellsLength++] = x;
        cells[cellsLength++] = y;
        cells[cellsLength++] = size;
        cells[cellsLength++] = (double) node;
    }

    private void open(long node, double x, double y, double size, double bound) {
        file.nodes.checkProgress(node, size, ++visited);
        long link = file.nodes.link(node);
        screen.deadline.tick();
        if (Nodes.hasSolePart(link) ? bound > limitOfPart(file.nodes.solePart(node)) : !screen.mayHaveMatch(node)) {
            return;
        }
        if (trace != null) {
            trace.cell(x, y, size, Verdict.CROSSES);
        }
        if (onlyPoints && screen.density() < 1 && measureFew(file.nodes.checkedHomes(node, 0, file.parts.count()))) {
            return;
        }
        if (Nodes.isLeaf(link)) {
            openLeaf(node, link, x, y, size, bound);
        } else if (frontier.used() >= room) {
            descend(link, x, y, size / 2);
        } else {
            double half = size / 2;
            frontier.startGroup(bound);
            for (int children = Nodes.children(link); children != 0; children &= children - 1) {
                int quadrant = Integer.numberOfTrailingZeros(children);
                pushCell(Nodes.child(link, quadrant), x + (quadrant & 1) * half, y + (quadrant >> 1) * half, half);
            }
            frontier.endGroup();
        }
    }

    /** As {@link NearestList#limitOf}, and negative for a part that fails the screen. */
    private double limitOfPart(int ordinal) {
        return screen.passes(ordinal) ? best.limitOf(file.parts.id(ordinal)) : -1;
    }

    /** Returns false, having done nothing, if more than a few of these points may pass. */
    private boolean measureFew(long homes) {
        int end = Nodes.end(homes);
        if ((end - Nodes.first(homes)) * screen.density() > FEW_PASSING) {
            return false;
        }
        int count = 0;
        for (int ordinal = screen.nextHome(Nodes.first(homes), end);
                ordinal < end;
                ordinal = screen.nextHome(ordinal + 1, end)) {
            if (count == FEW_PASSING) {
                return false;
            }
            passing[count++] = ordinal;
        }
        for (int i = 0; i < count; i++) {
            measurePoint(passing[i]);
        }
        return true;
    }

    /** Opens the children in place, starting with the nearest. */
    private void descend(long link, double x, double y, double half) {
        double[] bounds = new double[4];
        int nearest = 0;
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            bounds[quadrant] = ruler.lowerBound(
                    box.setSquare(x + (quadrant & 1) * half, y + (quadrant >> 1) * half, half), best.limit());
            nearest = bounds[quadrant] < bounds[nearest] ? quadrant : nearest;
        }
        for (int step = 0; step < 4; step++) {
            int quadrant = nearest ^ step;
            if (Nodes.hasChild(link, quadrant) && bounds[quadrant] <= best.limit()) {
                open(
                        Nodes.child(link, quadrant),
                        x + (quadrant & 1) * half,
                        y + (quadrant >> 1) * half,
                        half,
                        Math.max(0, bounds[quadrant]));
            }
        }
    }

    private void openLeaf(long node, long link, double x, double y, double size, double bound) {
        long homes = file.nodes.checkedHomes(node, 0, file.parts.count());
        touched += file.parts.touchIds(Nodes.first(homes), Nodes.end(homes) - Nodes.first(homes));
        frontier.startGroup(bound);
        if (Nodes.isPointLeaf(link)) {
            int first = Nodes.first(homes);
            int end = Nodes.end(homes);
            if (best.k > MAX_UNORDERED_K
                    && best.size < best.k
                    && end - first <= Math.min(Long.SIZE, room - frontier.used())) {
                pushPoints(first, end - first);
            } else {
                measurePoints(first, end);
            }
        }
        if (Nodes.hasLists(link)) {
            pushEntries(Nodes.target(link), x, y, size, bound);
        }
        frontier.endGroup();
    }

    private void pushPoints(int first, int count) {
        double[] xy = run.xy;
        file.vertices.read(file.parts.firstVertex(first), count, xy, 0);
        for (int i = 0; i < count; i++) {
            if (screen.mayPass(first + i)) {
                frontier.add(ruler.lowerBound(box.setPath(xy, 2 * i, 1), Double.POSITIVE_INFINITY), POINT + first + i);
            }
            if (trace != null) {
                trace.part(first + i, Trace.Outcome.FALSE_HIT);
            }
        }
    }

    private void measurePoint(int ordinal) {
        long vertex = file.parts.firstVertex(ordinal);
        double key = ruler.toPoint(file.vertices.x(vertex), file.vertices.y(vertex), best.limit(), spare);
        if (key <= best.limit() && screen.passes(ordinal)) {
            best.offer(key, file.parts.id(ordinal), Places.ofPoint(ordinal));
        }
        if (trace != null) {
            trace.refined(ordinal, false);
        }
    }

    /** Points at one place are adjacent, and are measured once. */
    private void measurePoints(int first, int end) {
        double[] xy = run.xy;
        double x = Double.NaN;
        double y = Double.NaN;
        double key = Double.NaN;
        for (int base = first; base < end; base += Long.SIZE) {
            int count = Math.min(Long.SIZE, end - base);
            screen.deadline.tick();
            file.vertices.read(file.parts.firstVertex(base), count, xy, 0);
            for (int i = 0; i < count; i++) {
                if (xy[2 * i] != x || xy[2 * i + 1] != y) {
                    x = xy[2 * i];
                    y = xy[2 * i + 1];
                    key = ruler.toPoint(x, y, best.limit(), spare);
                }
                boolean near = key <= best.limit();
                if (near && screen.passes(base + i)) {
                    best.offer(key, file.parts.id(base + i), Places.ofPoint(base + i));
                }
                if (trace != null) {
                    trace.part(base + i, Trace.Outcome.of(false, near));
                }
            }
        }
    }

    private void pushEntries(long leaf, double x, double y, double size, double leafBound) {
        Lists lists = file.lists;
        touched += lists.touch(leaf);
        int count = lists.entryCount(leaf);
        int clipped = lists.clippedCount(leaf);
        int ordinal = -1;
        double limit = 0;
        for (int i = 0; i < count; i++) {
            long entry = Lists.entry(leaf, count, i);
            screen.deadline.tick();
            if (i >= clipped) {
                limit = screen.isQuick() && !screen.mayPass(lists.ordinal(entry)) ? -1 : best.limit();
            } else if (lists.ordinal(entry) != ordinal) {
                // A large part runs on through many leaves after its nearest point has been found.
                ordinal = lists.ordinal(entry);
                limit = limitOfPart(ordinal);
            }
            if (leafBound <= limit) {
                CellBox.decode(lists.box(leaf, i), x, y, size, box);
                pushEntry(entry, ruler.lowerBound(box, limit), limit);
            }
            if (trace != null) {
                trace.part(lists.ordinal(entry), Trace.Outcome.FALSE_HIT);
            }
        }
    }

    private void pushEntry(long entry, double bound, double limit) {
        if (bound > limit) {
            return;
        }
        if (frontier.used() < room) {
            frontier.add(bound, ENTRY + entry);
        } else {
            measureEntry(entry, Math.max(0, bound));
        }
    }

    private void measureEntry(long entry, double bound) {
        int ordinal = file.lists.ordinal(entry);
        long id = file.parts.id(ordinal);
        double limit = best.limitOf(id);
        if (bound > limit || !screen.passes(ordinal)) {
            return;
        }
        long entryRun = file.lists.run(entry);
        double key = ruler.toRun(run.load(file.vertices, entryRun), limit);
        if (key <= limit) {
            best.offer(key, id, placing ? Places.of(ordinal, entryRun, file.parts) : 0);
        }
        if (trace != null) {
            trace.refined(ordinal, false);
        }
    }
}
