package io.gptree.reader.internal.relate;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Run;
import io.gptree.reader.internal.search.Trace;
import io.gptree.reader.internal.shape.Verdict;
import org.jspecify.annotations.Nullable;

/** Visits the leaves on the query's edges, and leaves the cells inside it to the {@link InsideScan}. */
final class RimWalk {
    private final IndexFile file;
    private final Nodes nodes;
    private final Lists lists;
    private final QueryRegion query;
    private final Leaf leaf;
    private final StoredPaths paths;
    private final Candidates candidates;
    private final Examiner examiner;
    private final Contacts contacts;
    private final InsideScan inside;
    private final Box box = new Box();
    private final Run run = new Run();
    private long visited;
    private @Nullable Trace trace;

    RimWalk(
            IndexFile file,
            QueryRegion query,
            Leaf leaf,
            StoredPaths paths,
            Candidates candidates,
            Examiner examiner,
            BuriedEdges buried) {
        this.file = file;
        this.nodes = file.nodes;
        this.lists = file.lists;
        this.query = query;
        this.leaf = leaf;
        this.paths = paths;
        this.candidates = candidates;
        this.examiner = examiner;
        this.contacts = new Contacts(file, query, candidates, examiner, buried);
        this.inside = new InsideScan(file, paths, candidates, examiner);
    }

    /** Whether nothing that a walk could find would change the answer. Lone points are not among the candidates. */
    boolean isNeedless() {
        return candidates.isStopped()
                || !(candidates.isAdmitting() || candidates.anyIsUnsettled() || query.shape.bounds.extent() == 0);
    }

    void walk(@Nullable Trace tracing) {
        trace = tracing;
        visited = 0;
        inside.start();
        for (NodeCell root : file.subRoots) {
            visit(root.node(), root.x(), root.y(), root.size());
        }
        inside.finish();
        trace = null;
    }

    private void visit(long node, double x, double y, double size) {
        if (!query.shape.bounds.intersects(box.setSquare(x, y, size)) || isNeedless()) {
            return;
        }
        long link = nodes.link(node);
        if (Nodes.hasSolePart(link) ? isSettled(nodes.solePart(node)) : !candidates.mayHaveMatch(node)) {
            return;
        }
        Verdict verdict = query.classifyCell(box, Nodes.isLeaf(link));
        if (trace != null) {
            trace.cell(x, y, size, verdict);
        }
        nodes.checkProgress(node, size, ++visited);
        if (verdict == Verdict.INSIDE) {
            inside.addSubtree(node);
        } else if (verdict == Verdict.CROSSES && Nodes.isLeaf(link)) {
            leaf.open(node, x, y, size);
            if (Nodes.isPointLeaf(link)) {
                scanPoints(nodes.checkedHomes(node, 0, file.parts.count()));
            }
            if (Nodes.hasLists(link)) {
                scanEntries(Nodes.target(link), x, y, size);
            }
        } else if (verdict == Verdict.CROSSES) {
            double half = size / 2;
            for (int left = Nodes.children(link); left != 0; left &= left - 1) {
                int quadrant = Integer.numberOfTrailingZeros(left);
                visit(Nodes.child(link, quadrant), x + (quadrant & 1) * half, y + (quadrant >> 1) * half, half);
            }
        }
    }

    private boolean isSettled(int ordinal) {
        int candidate = candidates.find(ordinal);
        return candidate == Candidates.NONE ? !candidates.admits(ordinal) : candidates.wanted(candidate) == 0;
    }

    private void scanPoints(long homes) {
        for (int ordinal = Nodes.first(homes); ordinal < Nodes.end(homes) && !candidates.isStopped(); ordinal++) {
            takePoint(ordinal, file.parts.firstVertex(ordinal));
        }
    }

    private void takePoint(int ordinal, long vertex) {
        double x = file.vertices.x(vertex);
        double y = file.vertices.y(vertex);
        Verdict verdict = query.locate(x, y);
        if (verdict == Verdict.OUTSIDE) {
            traceFalseHit(ordinal);
        } else if (!paths.isLonePoint(ordinal)) {
            int candidate = candidates.admit(ordinal);
            if (verdict == Verdict.INSIDE) {
                candidates.prove(candidate, Facts.ENGULFED);
            } else {
                examiner.examineVertex(candidate, x, y);
            }
        } else if (verdict == Verdict.INSIDE) {
            candidates.judge(ordinal, candidates.ruleFor(0), Facts.ENGULFED | Facts.QUERY_ESCAPES, false);
        } else {
            examiner.judgeLonePoint(ordinal, x, y);
        }
    }

    private void scanEntries(long record, double x, double y, double size) {
        int count = lists.entryCount(record);
        long reach = CellBox.reaching(query.shape.bounds, x, y, size);
        for (int i = 0; i < count && !candidates.isStopped(); i++) {
            int cellBox = lists.box(record, i);
            long entry = Lists.entry(record, count, i);
            Verdict verdict = Verdict.OUTSIDE;
            if (CellBox.passes(cellBox, reach) != 0) {
                CellBox.decode(cellBox, x, y, size, box);
                verdict = query.classify(box);
            }
            if (verdict != Verdict.OUTSIDE) {
                takeEntry(lists.ordinal(entry), lists.run(entry), verdict);
            } else if (trace != null) {
                traceFalseHit(lists.ordinal(entry));
            }
        }
    }

    private void takeEntry(int ordinal, long entryRun, Verdict ofBox) {
        boolean starts = Entry.has(entryRun, Entry.STARTS_PATH);
        if (Entry.segments(entryRun) == 0) {
            if (starts) {
                takePoint(ordinal, Entry.firstVertex(entryRun));
            }
        } else if (ofBox == Verdict.CROSSES) {
            refine(candidates.admit(ordinal), ordinal, entryRun);
        } else if (starts) {
            inside.addStart(ordinal, Entry.firstVertex(entryRun));
        }
    }

    private void refine(int candidate, int ordinal, long entryRun) {
        if (candidates.wanted(candidate) == 0) {
            return;
        }
        run.load(file.vertices, entryRun);
        // Most features on the rim are settled by a vertex that is plainly in or out.
        for (int at = 0;
                at <= run.end() && candidates.wants(candidate, Facts.ENGULFED | Facts.FEATURE_ESCAPES);
                at += 2) {
            Verdict verdict = query.classify(box.setPath(run.xy, at, 1));
            if (verdict != Verdict.CROSSES) {
                candidates.prove(candidate, verdict == Verdict.INSIDE ? Facts.ENGULFED : Facts.FEATURE_ESCAPES);
            }
        }
        if (candidates.wanted(candidate) != 0) {
            contacts.scan(candidate, ordinal, entryRun, run, leaf.cell);
        }
        if (Entry.has(entryRun, Entry.STARTS_PATH)
                && candidates.wanted(candidate) != 0
                && query.locate(run.xy[0], run.xy[1]) == Verdict.INSIDE) {
            inside.addStart(ordinal, Entry.firstVertex(entryRun));
        }
    }

    private void traceFalseHit(int ordinal) {
        if (trace != null) {
            trace.part(ordinal, Trace.Outcome.FALSE_HIT);
        }
    }

    long wordsHeld() {
        return inside.wordsHeld();
    }
}
