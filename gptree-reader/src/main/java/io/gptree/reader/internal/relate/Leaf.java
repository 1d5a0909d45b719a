package io.gptree.reader.internal.relate;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Run;
import io.gptree.format.internal.Summary;
import io.gptree.reader.internal.search.IdSlots;
import io.gptree.reader.internal.shape.Shape;
import java.util.stream.LongStream;
import org.agrona.collections.IntArrayList;

/** One leaf at a time, with its contents grouped by feature. It knows all that a feature has at any place in its cell. */
final class Leaf {
    private static final int NONE = -1;

    /** In place of an entry's index, for a point of a point leaf. */
    private static final int POINT = -2;

    final Box cell = new Box();

    private final IndexFile file;
    private final Lists lists;
    private final Run run = new Run();
    private final IdSlots features = new IdSlots();

    /** The newest item of each feature. An item is three ints: an ordinal, its first entry, and the item before. */
    private final IntArrayList newest = new IntArrayList();

    private final IntArrayList items = new IntArrayList();
    private long node;
    private long record;
    private int entries;
    private int clipped;
    private boolean grouped;

    Leaf(IndexFile file) {
        this.file = file;
        this.lists = file.lists;
    }

    void open(long leafNode, double x, double y, double size) {
        node = leafNode;
        cell.setSquare(x, y, size);
        grouped = false;
    }

    /** Opens the leaf that holds a place. Where there is none, no feature has a point. */
    boolean moveTo(Place place) {
        if (!cell.isEmpty() && place.isIn(cell)) {
            return true;
        }
        for (NodeCell root : file.subRoots) {
            if (place.isIn(cell.setSquare(root.x(), root.y(), root.size())) && descend(root, place)) {
                return true;
            }
        }
        cell.clear();
        return false;
    }

    private boolean descend(NodeCell root, Place place) {
        double x = root.x();
        double y = root.y();
        double size = root.size();
        long at = root.node();
        // Emptied first, so that a damaged link leaves no cell that seems open.
        cell.clear();
        for (long link = file.nodes.link(at); !Nodes.isLeaf(link); link = file.nodes.link(at)) {
            size /= 2;
            file.nodes.checkProgress(at, size, 0);
            int quadrant = (place.compareX(x + size) >= 0 ? 1 : 0) | (place.compareY(y + size) >= 0 ? 2 : 0);
            if (!Nodes.hasChild(link, quadrant)) {
                return false;
            }
            x += (quadrant & 1) * size;
            y += (quadrant >> 1) * size;
            at = Nodes.child(link, quadrant);
        }
        open(at, x, y, size);
        return true;
    }

    /** Adds what a feature has at a place in this leaf. Not for a feature that is one point. */
    void describe(long id, Place place, Star.Side side) {
        for (int item = firstItem(id); item != NONE; item = items.getInt(item + 2)) {
            int ordinal = items.getInt(item);
            int first = items.getInt(item + 1);
            if (first == Lists.INTERIOR) {
                side.addPolygon(ordinal);
            } else if (first == POINT) {
                long vertex = file.parts.firstVertex(ordinal);
                if (place.isAt(run.setPoint(file.vertices.x(vertex), file.vertices.y(vertex)).xy, 0)) {
                    side.addPoint();
                }
            } else {
                describePart(ordinal, first, place, side);
            }
        }
    }

    /** The runs of a feature's rings in this leaf. */
    long[] ringRuns(long id) {
        LongStream.Builder runs = LongStream.builder();
        for (int item = firstItem(id); item != NONE; item = items.getInt(item + 2)) {
            for (int i = items.getInt(item + 1); i >= 0 && isOfPart(i, items.getInt(item)); i++) {
                runs.add(runAt(i));
            }
        }
        return runs.build().filter(entry -> Entry.has(entry, Entry.RING)).toArray();
    }

    private void describePart(int ordinal, int first, Place place, Star.Side side) {
        boolean ring = Entry.has(runAt(first), Entry.RING);
        boolean inside = Entry.has(runAt(first), Entry.CORNER_INSIDE);
        double size = cell.maxX - cell.minX;
        long around = CellBox.reaching(place.box, cell.minX, cell.minY, size);
        int column = CellBox.step(place.box.maxX, cell.minX, size);
        int lowRow = CellBox.step(place.box.minY, cell.minY, size);
        int highRow = CellBox.step(place.box.maxY, cell.minY, size);
        for (int i = first; isOfPart(i, ordinal); i++) {
            int box = lists.box(record, i);
            boolean near = CellBox.passes(box, around) != 0;
            if (!near && !(ring && i < clipped && CellBox.isOnWayFromCorner(box, column, lowRow, highRow))) {
                continue;
            }
            run.load(file.vertices, runAt(i));
            for (int at = 0; at < run.end(); at += 2) {
                if (near && place.isOn(run.xy, at)) {
                    side.addEdge(run.xy, at, ring ? ordinal : Shape.LINE, place);
                }
                inside ^=
                        ring && (i < clipped ? place.flipsFromCorner(run.xy, at, cell) : place.rayCrosses(run.xy, at));
            }
            if (!ring && Entry.segments(runAt(i)) > 0) {
                addLineEnds(ordinal, Entry.firstVertex(runAt(i)), place, side);
            }
        }
        if (inside) {
            side.addPolygon(ordinal);
        }
    }

    private void addLineEnds(int ordinal, long firstVertex, Place place, Star.Side side) {
        if (firstVertex == file.parts.firstVertex(ordinal) && place.isAt(run.xy, 0)) {
            side.addLineEnd();
        }
        if (firstVertex + run.end() / 2 + 1 == file.parts.firstVertex(ordinal + 1) && place.isAt(run.xy, run.end())) {
            side.addLineEnd();
        }
    }

    private boolean isOfPart(int index, int ordinal) {
        return index < entries && lists.ordinal(Lists.entry(record, entries, index)) == ordinal;
    }

    private long runAt(int index) {
        return lists.run(Lists.entry(record, entries, index));
    }

    private int firstItem(long id) {
        if (!grouped) {
            group();
        }
        int slot = features.find(id);
        return slot < 0 ? NONE : newest.getInt(slot);
    }

    private void group() {
        features.clear();
        newest.clear();
        items.clear();
        long link = file.nodes.link(node);
        if (Nodes.isPointLeaf(link) && file.summary.has(Summary.HAS_SHARED_IDS)) {
            long homes = file.nodes.homes(node);
            for (int ordinal = Nodes.first(homes); ordinal < Nodes.end(homes); ordinal++) {
                if (file.parts.sharesId(ordinal)) {
                    addItem(ordinal, POINT);
                }
            }
        }
        if (Nodes.hasLists(link)) {
            record = Nodes.target(link);
            entries = lists.entryCount(record);
            clipped = lists.clippedCount(record);
            lists.forEachPart(record, this::addItem);
        }
        grouped = true;
    }

    private void addItem(int ordinal, int firstEntry) {
        int slot = features.slotOf(file.parts.id(ordinal));
        if (slot == newest.size()) {
            newest.addInt(NONE);
        }
        items.addInt(ordinal);
        items.addInt(firstEntry);
        items.addInt(newest.setInt(slot, items.size() - 2));
    }

    long wordsHeld() {
        return features.wordsHeld() + items.capacity();
    }
}
