package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Entry;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.Shape;

/**
 * Finds the places in one leaf where a run meets the query's edges, and has each examined. Along a shared border the two
 * have the same segments, which is seen by comparing their ends, and nothing is examined until they part.
 */
final class Contacts {
    private final SearchContext context;
    private final QueryRegion query;
    private final Shape shape;
    private final Candidates candidates;
    private final TopologyComputer topology;
    private final Box box = new Box();
    private final Box lastVisited = new Box();

    /** The segment that leads into the one being scanned. */
    private final double[] incoming = new double[4];

    private int[] blocks = new int[0];
    private int blockCount;
    private int candidate;
    private Box cell = new Box();

    Contacts(SearchContext context, TopologyComputer topology) {
        this.context = context;
        this.query = topology.query;
        this.shape = query.shape;
        this.candidates = topology.candidates;
        this.topology = topology;
    }

    /** Takes the loaded run of an entry in the open leaf. */
    void scan(int ofCandidate, Entry entry, Run run, Box leafCell) {
        if (blocks.length < shape.blockCount()) {
            blocks = new int[shape.blockCount()];
        }
        if (!run.bounds(box).intersects(leafCell)) {
            return;
        }
        // One list of blocks serves all the segments of a short run.
        boolean isLong = query.tests.isLong(box.clip(leafCell));
        blockCount = isLong ? 0 : query.tests.collect(box, blocks);
        if (!isLong && blockCount == 0) {
            return;
        }
        candidate = ofCandidate;
        cell = leafCell;
        lastVisited.clear();
        long first = entry.firstVertex();
        // A start is examined whatever leads into it. Unless it is flagged, the run's first vertex is in another leaf.
        boolean continues = first > 0 && !entry.startsPath() && entry.segments() > 0;
        if (continues) {
            context.vertices.read(first - 1, 2, incoming, 0);
        }
        for (int at = 0; at < run.end() && candidates.wanted(candidate) != 0; at += 2) {
            if (isLong) {
                blockCount = query.tests.collect(run.xy, at, box.setSegment(run.xy, at), blocks);
            }
            scanSegment(run.xy, at, continues || at > 0);
            System.arraycopy(run.xy, at, incoming, 0, 4);
        }
        boolean endsLine =
                !entry.isRing() && first + entry.segments() + 1 == context.parts.firstVertex(entry.ordinal() + 1);
        if (endsLine && query.tests.touches(box.setPath(run.xy, run.end(), 1))) {
            visit(run.xy, run.end());
        }
    }

    /** Looks at all of a segment but its last vertex, which is the first of the next. */
    private void scanSegment(double[] xy, int at, boolean continues) {
        double[] edges = shape.xy;
        int edgesAtStart = 0;
        boolean arrivesTogether = false;
        boolean leavesTogether = false;
        box.setSegment(xy, at);
        for (int i = 0; i < blockCount; i++) {
            context.deadline.tick();
            if (shape.meets(blocks[i], box) == 0
                    || (candidates.isLeftToSeams(candidate) && topology.buried.isKnownBuried(blocks[i]))) {
                continue;
            }
            for (int edge = shape.firstEdge(blocks[i]); edge < shape.endEdge(blocks[i]); edge += 2) {
                if (!Predicates.overlaps(edges, edge, box)) {
                    continue;
                }
                if (Predicates.isSameSegment(xy, at, edges, edge)) {
                    edgesAtStart++;
                    leavesTogether = true;
                    continue;
                }
                if (Predicates.onSegment(edges, edge, xy[at], xy[at + 1])) {
                    edgesAtStart++;
                    arrivesTogether |= continues && Predicates.isSameSegment(incoming, 0, edges, edge);
                } else if (Predicates.crossProperly(xy, at, edges, edge)) {
                    topology.examineCrossing(candidate, xy, at, edges, edge, cell);
                }
                visitIfBetweenEnds(xy, at, edge);
                visitIfBetweenEnds(xy, at, edge + 2);
                if (candidates.wanted(candidate) == 0) {
                    return;
                }
            }
        }
        if (edgesAtStart > 0 && !continues && cell.cellContains(xy[at], xy[at + 1])) {
            topology.examineStart(candidate, xy[at], xy[at + 1]);
        } else if (edgesAtStart > 0 && !(edgesAtStart == 2 && arrivesTogether && leavesTogether)) {
            visit(xy, at);
        }
    }

    private void visitIfBetweenEnds(double[] xy, int at, int vertex) {
        double[] edges = shape.xy;
        if (!Predicates.isSameVertex(xy, at, edges, vertex)
                && !Predicates.isSameVertex(xy, at + 2, edges, vertex)
                && Predicates.onSegment(xy, at, edges[vertex], edges[vertex + 1])) {
            visit(edges, vertex);
        }
    }

    private void visit(double[] xy, int at) {
        double x = xy[at];
        double y = xy[at + 1];
        if (cell.cellContains(x, y) && !lastVisited.contains(x, y)) {
            lastVisited.set(x, y, x, y);
            topology.examineVertex(candidate, x, y);
        }
    }
}
