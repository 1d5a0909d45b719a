package io.gptree.reader.internal.search;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Summary;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.metric.Metric;

/**
 * Tells that a layer has nothing in a box, from its cells and entries' boxes alone. A patch is small, so that is what it has to say to
 * most queries, and it costs far less than starting a search.
 */
public final class Glance implements Cursor.Visitor {
    private final Deadline deadline;
    private final Cursor cursor;
    private final Leaf leaf;
    private final Box box = new Box();
    private IndexFile file;
    private boolean seen;

    public Glance(IndexFile file, Deadline deadline) {
        this.deadline = deadline;
        this.file = file;
        this.cursor = new Cursor(file.tree);
        this.leaf = new Leaf(file.tree);
    }

    /** No only if no point of any part is within a distance of a box. */
    public boolean mayHaveAnyNear(IndexFile of, Box query, Metric metric, double distance) {
        if (file != of) {
            file = of;
        }
        seen = false;
        metric.grow(query, distance, box);
        cursor.on(of.tree).walk(box, this);
        return seen;
    }

    @Override
    public boolean enter(Cursor cell) {
        deadline.tick();
        if (!seen && cell.isLeaf()) {
            leaf.moveTo(cell);
            leaf.read();
            seen = leaf.isCovered() || hasPointInBox() || hasEntryInBox();
        }
        return !seen;
    }

    private boolean hasPointInBox() {
        if (leaf.endPoint() - leaf.firstHome() > Boxes.PAGE) {
            return true;
        }
        for (int ordinal = leaf.firstHome(); ordinal < leaf.endPoint(); ordinal++) {
            long vertex = file.parts.firstVertex(ordinal);
            if (box.contains(file.vertices.x(vertex), file.vertices.y(vertex))) {
                return true;
            }
        }
        return false;
    }

    private boolean hasEntryInBox() {
        if (leaf.entryCount() == 0 || leaf.entryCount() > Boxes.PAGE) {
            return leaf.entryCount() > 0;
        }
        Boxes boxes = leaf.boxes(0);
        return boxes.meeting(box) != 0 || (leaf.clippedCount() > 0 && mayBeInLargePolygon(boxes));
    }

    /** Such a one holds the leaf's corner, or else has a run on the way from there. */
    private boolean mayBeInLargePolygon(Boxes boxes) {
        long clipped = Boxes.first(leaf.clippedCount());
        int row = boxes.row(box.minY);
        return file.summary.has(Summary.HAS_POLYGONS)
                && (boxes.onWayFromCorner(boxes.column(box.minX), row, row) & clipped | leaf.holdingCorner(0, clipped))
                        != 0;
    }
}
