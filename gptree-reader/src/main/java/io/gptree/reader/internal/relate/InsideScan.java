package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.tree.CellList;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.reader.internal.search.HoleWalk;
import io.gptree.reader.internal.search.SearchContext;
import java.util.Arrays;
import org.agrona.collections.IntArrayList;

/**
 * Takes the paths that start strictly inside the query. A feature of one path that the rim has not made a candidate lies
 * wholly inside, and is judged without a look at its geometry. So these wait until the rim has been walked.
 */
final class InsideScan extends HoleWalk {
    private static final int WHOLLY_INSIDE = TopologyFlags.ENGULFED | TopologyFlags.QUERY_ESCAPES;

    private final StoredPaths paths;
    private final Candidates candidates;
    private final TopologyComputer topology;
    private final Cursor cursor;
    private final CellList subtrees = new CellList();
    private final IntArrayList singles = new IntArrayList();

    /** Only an area has an inside, and no feature wholly inside one crosses or overlaps it, whatever its dimension. */
    private Rule rule = Rule.NEVER;

    InsideScan(SearchContext context, TopologyComputer topology) {
        super(context);
        this.candidates = topology.candidates;
        this.paths = candidates.paths;
        this.topology = topology;
        this.cursor = new Cursor(context.tree);
    }

    void start() {
        subtrees.clear();
        singles.clear();
        rule = candidates.ruleFor(Parts.POLYGON);
        cursor.on(context.tree);
    }

    void addSubtree(Cursor cell) {
        subtrees.add(cell);
    }

    /** Takes a path that starts inside, in a leaf on the rim. */
    void addStart(int ordinal, long vertex) {
        if (paths.isSinglePath(ordinal)) {
            singles.addInt(ordinal);
        } else {
            proveInside(candidates.admit(ordinal), ordinal, vertex);
        }
    }

    void finish() {
        for (int i = 0; i < singles.size() && isWorthwhile(); i++) {
            takeHome(singles.getInt(i));
        }
        int[] onRim = subtrees.size() == 0 || !isWorthwhile() ? new int[0] : candidates.sortedOrdinals();
        int previousEnd = 0;
        for (int i = 0; i < subtrees.size() && isWorthwhile(); i++) {
            if (subtrees.visit(i, cursor).firstHome() < previousEnd) {
                throw cursor.corrupt("the ordinals are out of order");
            }
            previousEnd = cursor.endHome();
            takeHomes(cursor.firstHome(), previousEnd, onRim);
            cursor.walkFromHere(this);
        }
    }

    /** Whatever starts inside has the query's interior about it, so no new feature can merely touch. */
    private boolean isWorthwhile() {
        return !candidates.isStopped() && (candidates.anyIsUnsettled() || admitsInsiders());
    }

    private boolean admitsInsiders() {
        return candidates.isAdmitting() && !rule.forbids(WHOLLY_INSIDE);
    }

    /** The parts between those that need a look are judged in bulk. */
    private void takeHomes(int first, int end, int[] onRim) {
        int found = Arrays.binarySearch(onRim, first);
        int next = found < 0 ? ~found : found;
        int from = first;
        while (from < end && !candidates.isStopped()) {
            int nextOnRim = next < onRim.length ? Math.min(end, onRim[next]) : end;
            int stop = paths.nextWithOtherPaths(from, nextOnRim);
            candidates.judgeAll(from, stop, rule, WHOLLY_INSIDE);
            if (stop < end) {
                takeHome(stop);
            }
            next += stop == nextOnRim ? 1 : 0;
            from = stop + 1;
        }
    }

    private void takeHome(int ordinal) {
        boolean single = paths.isSinglePath(ordinal);
        int candidate = single || !admitsInsiders() ? candidates.find(ordinal) : candidates.admit(ordinal);
        if (candidate != Candidates.NONE) {
            proveInside(candidate, ordinal, context.parts.firstVertex(ordinal));
        } else if (single) {
            candidates.judge(ordinal, rule, WHOLLY_INSIDE, false);
        }
    }

    @Override
    protected boolean takeSolePart(int ordinal) {
        int candidate = admit(ordinal);
        candidates.prove(candidate, TopologyFlags.ENGULFED);
        return wantsRing(candidate);
    }

    @Override
    protected void takeHole(int ordinal, long firstVertex) {
        proveInside(admit(ordinal), ordinal, firstVertex);
    }

    private int admit(int ordinal) {
        return admitsInsiders() ? candidates.admit(ordinal) : candidates.find(ordinal);
    }

    private void proveInside(int candidate, int ordinal, long vertex) {
        candidates.prove(candidate, TopologyFlags.ENGULFED);
        if (wantsRing(candidate) && context.parts.kind(ordinal) == Parts.POLYGON) {
            topology.examineVertex(candidate, context.vertices.x(vertex), context.vertices.y(vertex));
        }
    }

    /** A ring inside the query has the feature's outside on one side of it, unless it is a seam. One tells which. */
    private boolean wantsRing(int candidate) {
        return candidates.wants(candidate, TopologyFlags.QUERY_ESCAPES)
                && !candidates.knows(candidate, TopologyFlags.FEATURE_SEAM);
    }
}
