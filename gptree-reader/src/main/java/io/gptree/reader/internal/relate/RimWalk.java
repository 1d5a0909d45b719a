package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.Verdict;

/** Visits the leaves on the query's edges, and leaves the cells inside it to the {@link InsideScan}. */
final class RimWalk implements Cursor.Visitor {
    private final SearchContext context;
    private final Cursor cursor;
    private final Leaf leaf;
    private final QueryRegion query;
    private final LeafFeatures features;
    private final Candidates candidates;
    private final TopologyComputer topology;
    private final Contacts contacts;
    private final InsideScan inside;
    private final Box box = new Box();
    private final Run run = new Run();

    RimWalk(SearchContext context, TopologyComputer topology) {
        this.context = context;
        this.cursor = new Cursor(context.tree);
        this.leaf = new Leaf(context.tree);
        this.query = topology.query;
        this.features = topology.leaf;
        this.candidates = topology.candidates;
        this.topology = topology;
        this.contacts = new Contacts(context, topology);
        this.inside = new InsideScan(context, topology);
    }

    /** Whether nothing that a walk could find would change the answer. Lone points are not among the candidates. */
    boolean isNeedless() {
        return candidates.isStopped()
                || !(candidates.isAdmitting() || candidates.anyIsUnsettled() || query.shape.bounds.extent() == 0);
    }

    void walk() {
        inside.start();
        cursor.on(context.tree).walk(query.shape.bounds, this);
        inside.finish();
    }

    @Override
    public boolean enter(Cursor cell) {
        if (isNeedless() || (cell.hasSolePart() ? isSettled(cell.solePart()) : !context.filter.mayHaveMatch(cell))) {
            return false;
        }
        Verdict verdict = query.classifyCell(cell.cell(box), cell.isLeaf());
        context.traceCell(cell, verdict);
        if (verdict == Verdict.INSIDE) {
            inside.addSubtree(cell);
        } else if (verdict == Verdict.CROSSES && cell.isLeaf()) {
            features.open(cell);
            context.traceLeaf(leaf.read(cell));
            for (int ordinal = leaf.firstHome(); ordinal < leaf.endPoint() && !candidates.isStopped(); ordinal++) {
                takePoint(ordinal, context.parts.firstVertex(ordinal));
            }
            for (int base = 0; base < leaf.entryCount(); base += Boxes.PAGE) {
                scanEntries(base);
            }
        }
        return verdict == Verdict.CROSSES;
    }

    private boolean isSettled(int ordinal) {
        int candidate = candidates.find(ordinal);
        return candidate == Candidates.NONE ? !candidates.admits(ordinal) : candidates.wanted(candidate) == 0;
    }

    private void takePoint(int ordinal, long vertex) {
        double x = context.vertices.x(vertex);
        double y = context.vertices.y(vertex);
        Verdict verdict = query.locate(x, y);
        if (verdict == Verdict.OUTSIDE) {
            return;
        }
        if (!candidates.paths.isLonePoint(ordinal)) {
            int candidate = candidates.admit(ordinal);
            if (verdict == Verdict.INSIDE) {
                candidates.prove(candidate, TopologyFlags.ENGULFED);
            } else {
                topology.examineVertex(candidate, x, y);
            }
        } else if (verdict == Verdict.INSIDE) {
            candidates.judge(
                    ordinal, candidates.ruleFor(0), TopologyFlags.ENGULFED | TopologyFlags.QUERY_ESCAPES, false);
        } else {
            topology.judgeLonePoint(ordinal, x, y);
        }
    }

    private void scanEntries(int base) {
        Boxes boxes = leaf.boxes(base);
        for (long near = boxes.meeting(query.shape.bounds); near != 0 && !candidates.isStopped(); near &= near - 1) {
            int i = base + Long.numberOfTrailingZeros(near);
            Verdict verdict = query.classify(boxes.get(i, box));
            if (verdict != Verdict.OUTSIDE) {
                takeEntry(leaf.entry(i), verdict);
            }
        }
    }

    private void takeEntry(Entry entry, Verdict ofBox) {
        if (entry.segments() == 0) {
            if (entry.startsPath()) {
                takePoint(entry.ordinal(), entry.firstVertex());
            }
        } else if (ofBox == Verdict.CROSSES) {
            refine(candidates.admit(entry.ordinal()), entry);
        } else if (entry.startsPath()) {
            inside.addStart(entry.ordinal(), entry.firstVertex());
        }
    }

    private void refine(int candidate, Entry entry) {
        if (candidates.wanted(candidate) == 0) {
            return;
        }
        entry.load(context.vertices, run);
        // Most features on the rim are settled by a vertex that is plainly in or out.
        for (int at = 0;
                at <= run.end() && candidates.wants(candidate, TopologyFlags.ENGULFED | TopologyFlags.FEATURE_ESCAPES);
                at += 2) {
            Verdict verdict = query.classify(box.setPath(run.xy, at, 1));
            if (verdict != Verdict.CROSSES) {
                candidates.prove(
                        candidate, verdict == Verdict.INSIDE ? TopologyFlags.ENGULFED : TopologyFlags.FEATURE_ESCAPES);
            }
        }
        if (candidates.wanted(candidate) != 0) {
            contacts.scan(candidate, entry, run, features.cell);
        }
        if (entry.startsPath()
                && candidates.wanted(candidate) != 0
                && query.locate(run.xy[0], run.xy[1]) == Verdict.INSIDE) {
            inside.addStart(entry.ordinal(), entry.firstVertex());
        }
    }
}
