package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.EntryList;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * A ring that runs inside the other shape's area usually has its own shape's outside on one side, and so proves at once
 * that the other escapes. A <em>seam</em> has not: it lies between two polygons of its shape, or under one. Somewhere
 * along, it may still border a gap. Every gap has a corner, so this looks at each vertex and each crossing of the rings.
 */
final class Seams {
    private final SearchContext context;
    private final QueryRegion query;
    private final LeafFeatures leaf;
    private final Candidates candidates;
    private final TopologyComputer topology;
    private final Box box = new Box();
    private final Run run = new Run();
    private final Run other = new Run();
    private final EntryList rings = new EntryList();
    private final Cursor cursor;

    Seams(SearchContext context, TopologyComputer topology) {
        this.context = context;
        this.cursor = new Cursor(context.tree);
        this.query = topology.query;
        this.leaf = topology.leaf;
        this.candidates = topology.candidates;
        this.topology = topology;
    }

    void settle(int candidate) {
        if (candidates.knows(candidate, TopologyFlags.FEATURE_SEAM)) {
            cursor.on(context.tree).walk(query.shape.bounds, cell -> searchFeatureRings(candidate, cell));
        }
        if (candidates.knows(candidate, TopologyFlags.QUERY_SEAM)
                && candidates.wants(candidate, TopologyFlags.FEATURE_ESCAPES)) {
            context.anyPart(
                    candidates.ordinal(candidate),
                    part -> context.parts.kind(part) == Parts.POLYGON
                            && searchQueryRings(candidate, candidates.paths.bounds(part)));
        }
    }

    private boolean searchFeatureRings(int candidate, Cursor cell) {
        if (!candidates.wants(candidate, TopologyFlags.QUERY_ESCAPES)
                || query.classify(cell.cell(box)) == Verdict.OUTSIDE) {
            return false;
        }
        if (cell.isLeaf()) {
            leaf.open(cell);
            leaf.listRings(candidates.id(candidate), rings);
            for (int i = 0; i < rings.size(); i++) {
                searchRun(candidate, i);
            }
        }
        return true;
    }

    private void searchRun(int candidate, int index) {
        rings.get(index).load(context.vertices, run);
        for (int at = 0; at < run.end(); at += 2) {
            if (leaf.cell.cellContains(run.xy[at], run.xy[at + 1])) {
                topology.examineVertex(candidate, run.xy[at], run.xy[at + 1]);
            }
        }
        for (int i = index; i < rings.size() && candidates.wants(candidate, TopologyFlags.QUERY_ESCAPES); i++) {
            rings.get(i).load(context.vertices, other);
            for (int at = 0; at < run.end(); at += 2) {
                examineCrossings(candidate, run.xy, at, other.xy, i == index ? at + 2 : 0, other.end(), leaf.cell);
            }
        }
    }

    /** Returns whether the search is over. */
    private boolean searchQueryRings(int candidate, Box bounds) {
        Shape shape = query.shape;
        Box edgeBox = new Box();
        for (int block = shape.nextBlock(0, bounds); block >= 0; block = shape.nextBlock(block + 1, bounds)) {
            if (shape.owner(block) < 0 || topology.buried.isKnownBuried(block)) {
                continue;
            }
            for (int at = shape.firstEdge(block); at < shape.endEdge(block); at += 2) {
                if (bounds.contains(shape.xy[at], shape.xy[at + 1])) {
                    topology.examineVertex(candidate, shape.xy[at], shape.xy[at + 1]);
                }
                if (edgeBox.setSegment(shape.xy, at).intersects(bounds)) {
                    edgeBox.clip(bounds);
                    for (int later = shape.nextBlock(block, edgeBox);
                            later >= 0;
                            later = shape.nextBlock(later + 1, edgeBox)) {
                        examineCrossings(
                                candidate,
                                shape.xy,
                                at,
                                shape.xy,
                                Math.max(at + 2, shape.firstEdge(later)),
                                shape.endEdge(later),
                                null);
                    }
                }
            }
            if (!candidates.wants(candidate, TopologyFlags.FEATURE_ESCAPES)) {
                return true;
            }
        }
        return false;
    }

    private void examineCrossings(
            int candidate, double[] xy, int at, double[] others, int from, int to, @Nullable Box cell) {
        box.setSegment(xy, at);
        for (int next = from; next < to; next += 2) {
            if (Predicates.overlaps(others, next, box) && Predicates.crossProperly(xy, at, others, next)) {
                topology.examineCrossing(candidate, xy, at, others, next, cell);
            }
        }
    }
}
