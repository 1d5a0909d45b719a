package io.gptree.reader.internal.search;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Run;
import io.gptree.reader.internal.shape.Verdict;
import io.gptree.reader.internal.zone.RectangleZone;
import io.gptree.reader.internal.zone.Zone;
import org.jspecify.annotations.Nullable;

/**
 * Decides the parts of the leaves that a zone's rim crosses: by their boxes where it can, and else by refinement.
 *
 * <p>Most of the time goes in waiting for memory. So leaves, and then runs, are gathered in batches, and each batch is
 * first touched in a tight loop, whose cache misses overlap.
 */
final class LeafScan {
    private static final int BATCH = 32;

    private final IndexFile file;
    private final Lists lists;
    private final Matches matches;
    private final Box box = new Box();
    private final Run run = new Run();

    private final long[] links = new long[BATCH];
    private final long[] homes = new long[BATCH];
    private final double[] squares = new double[3 * BATCH];
    private final int[] leafFoci = new int[BATCH];
    private int leafCount;

    private final long[] runs = new long[BATCH];
    private final int[] ordinals = new int[BATCH];
    private final int[] runFoci = new int[BATCH];
    private int runCount;
    private int focus;

    private Zone zone = new RectangleZone();
    private @Nullable Trace trace;

    /** Keeps the compiler from dropping the touches. */
    @SuppressWarnings("UnusedVariable")
    private long touched;

    LeafScan(IndexFile file, Matches matches) {
        this.file = file;
        this.lists = file.lists;
        this.matches = matches;
    }

    void start(Zone queryZone, @Nullable Trace tracing) {
        zone = queryZone;
        trace = tracing;
        leafCount = 0;
        runCount = 0;
    }

    void add(long node, long link, double x, double y, double size, int leafFocus) {
        leafFoci[leafCount] = leafFocus;
        links[leafCount] = link;
        homes[leafCount] = file.nodes.homes(node);
        squares[3 * leafCount] = x;
        squares[3 * leafCount + 1] = y;
        squares[3 * leafCount + 2] = size;
        if (++leafCount == BATCH) {
            scanLeaves();
        }
    }

    void finish() {
        scanLeaves();
        refineRuns();
        trace = null;
    }

    private void scanLeaves() {
        long sum = 0;
        for (int i = 0; i < leafCount; i++) {
            int first = Nodes.first(homes[i]);
            int count = Nodes.end(homes[i]) - first;
            sum += file.parts.touchIds(first, count);
            sum += Nodes.hasLists(links[i]) ? lists.touch(Nodes.target(links[i])) : 0;
            sum += Nodes.isPointLeaf(links[i]) ? file.vertices.touch(file.parts.firstVertex(first), count) : 0;
        }
        touched = sum;
        for (int i = 0; i < leafCount && !matches.isStopped(); i++) {
            focus = leafFoci[i];
            zone.focusOn(focus);
            if (Nodes.isPointLeaf(links[i])) {
                scanPoints(Nodes.first(homes[i]), Nodes.end(homes[i]));
            }
            if (Nodes.hasLists(links[i])) {
                scanEntries(Nodes.target(links[i]), squares[3 * i], squares[3 * i + 1], squares[3 * i + 2]);
            }
        }
        leafCount = 0;
    }

    private void scanPoints(int first, int end) {
        for (int base = first; base < end && !matches.isStopped(); base += Long.SIZE) {
            int count = Math.min(end - base, Long.SIZE);
            file.vertices.read(file.parts.firstVertex(base), count, run.xy, 0);
            long covered = zone.covered(run.xy, count);
            for (long left = covered; left != 0; left &= left - 1) {
                matches.addConfined(base + Long.numberOfTrailingZeros(left));
            }
            for (int i = 0; trace != null && i < count; i++) {
                Verdict byCells = zone.classify(box.setPath(run.xy, 2 * i, 1));
                trace.part(base + i, Trace.Outcome.of((covered >>> i & 1) != 0, byCells == Verdict.CROSSES));
            }
        }
    }

    private void scanEntries(long leaf, double x, double y, double size) {
        int count = lists.entryCount(leaf);
        int firstWhole = lists.clippedCount(leaf);
        int firstUncertain = count - lists.uncertainCount(leaf);
        long reach = CellBox.reaching(zone.bounds, x, y, size);
        long core = zone.isItsBounds() ? CellBox.within(zone.bounds, x, y, size) : CellBox.NONE;
        for (int base = 0; base < count && !matches.isStopped(); base += Long.SIZE) {
            long near = 0;
            long inCore = 0;
            for (int i = base; i < Math.min(count, base + Long.SIZE); i++) {
                int cellBox = lists.box(leaf, i);
                near |= CellBox.passes(cellBox, reach) << i;
                inCore |= CellBox.passesWithin(cellBox, core) << i;
                if (trace != null) {
                    trace.part(lists.ordinal(Lists.entry(leaf, count, i)), Trace.Outcome.FALSE_HIT);
                }
            }
            for (; near != 0; near &= near - 1) {
                int i = base + Long.numberOfTrailingZeros(near);
                int cellBox = lists.box(leaf, i);
                Verdict verdict = (inCore >>> i & 1) != 0 ? Verdict.INSIDE : classify(cellBox, x, y, size);
                // Only a vertex in the box proves a hit. Without one, the part will be met elsewhere if it is a hit.
                if (verdict == Verdict.INSIDE && i < firstUncertain) {
                    addIfStartsHere(Lists.entry(leaf, count, i), i >= firstWhole && CellBox.isClearOfSides(cellBox));
                } else if (verdict == Verdict.CROSSES && zone.isItsBounds() && piercesSide(cellBox, x, y, size)) {
                    addTrueHit(Lists.entry(leaf, count, i));
                } else if (verdict == Verdict.CROSSES) {
                    queue(Lists.entry(leaf, count, i));
                }
            }
        }
    }

    private Verdict classify(int cellBox, double x, double y, double size) {
        if (zone.isItsBounds()) {
            return Verdict.CROSSES;
        }
        CellBox.decode(cellBox, x, y, size, box);
        return zone.classify(box);
    }

    /**
     * Whether a run must cross a side of a rectangular zone. A box that is clear of the leaf's sides is tight to within
     * two steps, so if it lies between two sides of the zone and reaches well across a third, so does the run.
     */
    private boolean piercesSide(int cellBox, double x, double y, double size) {
        CellBox.decode(cellBox, x, y, size, box);
        Box sides = zone.bounds;
        double slack = 2 * size / CellBox.STEPS;
        boolean acrossX = box.maxX - slack >= sides.minX && box.minX + slack <= sides.maxX;
        boolean acrossY = box.maxY - slack >= sides.minY && box.minY + slack <= sides.maxY;
        return CellBox.isClearOfSides(cellBox)
                && ((acrossX && box.minY >= sides.minY && box.maxY <= sides.maxY)
                        || (acrossY && box.minX >= sides.minX && box.maxX <= sides.maxX));
    }

    private void addIfStartsHere(long entry, boolean confined) {
        if (confined) {
            matches.addConfined(lists.ordinal(entry));
            traceTrueHit(entry);
        } else if (Entry.has(lists.run(entry), Entry.STARTS_PATH)) {
            addTrueHit(entry);
        }
    }

    private void addTrueHit(long entry) {
        add(lists.ordinal(entry), lists.run(entry));
        traceTrueHit(entry);
    }

    private void traceTrueHit(long entry) {
        if (trace != null) {
            trace.part(lists.ordinal(entry), Trace.Outcome.TRUE_HIT);
        }
    }

    private void queue(long entry) {
        ordinals[runCount] = lists.ordinal(entry);
        runs[runCount] = lists.run(entry);
        runFoci[runCount] = focus;
        if (!matches.isSettled(ordinals[runCount]) && ++runCount == BATCH) {
            refineRuns();
            zone.focusOn(focus);
        }
    }

    private void refineRuns() {
        long sum = 0;
        for (int i = 0; i < runCount; i++) {
            sum += file.vertices.touch(Entry.firstVertex(runs[i]), Entry.segments(runs[i]) + 1);
        }
        touched = sum;
        for (int i = 0; i < runCount && !matches.isStopped(); i++) {
            if (!matches.isSettled(ordinals[i])) {
                zone.focusOn(runFoci[i]);
                boolean hit = zone.isProvenHit(run.load(file.vertices, runs[i]), Entry.has(runs[i], Entry.STARTS_PATH));
                if (hit) {
                    add(ordinals[i], runs[i]);
                }
                if (trace != null) {
                    trace.refined(ordinals[i], hit);
                }
            }
        }
        runCount = 0;
    }

    private void add(int ordinal, long entryRun) {
        if (Entry.has(entryRun, Entry.HOME)) {
            matches.addHome(ordinal);
        } else {
            matches.accept(ordinal);
        }
    }
}
