package io.gptree.reader.internal.relate;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.EntryList;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.search.IdSlots;
import io.gptree.reader.internal.search.SearchContext;
import io.gptree.reader.internal.shape.Shape;
import org.agrona.collections.IntArrayList;

/** One leaf at a time, with its contents grouped by feature. It knows all that a feature has at any place in its cell. */
final class LeafFeatures {
    private static final int NONE = -1;

    /** In place of an entry's index, for a point of a point leaf. */
    private static final int POINT = -2;

    /** Likewise, for a polygon that covers the leaf. */
    private static final int COVERING = -3;

    final Box cell = new Box();

    private final SearchContext context;
    private final Cursor cursor;
    private final Leaf leaf;
    private final Run run = new Run();
    private final Box scratch = new Box();
    private final IdSlots features = new IdSlots();

    /** The newest item of each feature. An item is three ints: an ordinal, its first entry, and the item before. */
    private final IntArrayList newest = new IntArrayList();

    private final IntArrayList items = new IntArrayList();
    private boolean grouped;

    LeafFeatures(SearchContext context) {
        this.context = context;
        this.cursor = new Cursor(context.tree);
        this.leaf = new Leaf(context.tree);
    }

    /** Forgets the open leaf, which may be of another file. */
    void close() {
        cell.clear();
    }

    void open(Cursor at) {
        leaf.read(at);
        at.cell(cell);
        grouped = false;
    }

    /** Opens the leaf that holds a point. Where there is none, no feature has that point. */
    boolean moveTo(ExactPoint place) {
        if (cell.isEmpty() || !place.isIn(cell)) {
            close();
            cursor.on(context.tree).walk(place.box, at -> {
                boolean holds = place.isIn(at.cell(scratch));
                if (holds && at.isLeaf()) {
                    open(at);
                }
                return holds;
            });
        }
        return !cell.isEmpty();
    }

    /** Adds what a feature has at a place in this leaf. Not for a feature that is one point. */
    void describe(long id, ExactPoint place, EdgeStar.Side side) {
        for (int item = firstItem(id); item != NONE; item = items.getInt(item + 2)) {
            int ordinal = items.getInt(item);
            int first = items.getInt(item + 1);
            if (first == COVERING) {
                side.addPolygon(ordinal);
            } else if (first == POINT) {
                long vertex = context.parts.firstVertex(ordinal);
                if (place.isAt(run.setPoint(context.vertices.x(vertex), context.vertices.y(vertex)).xy, 0)) {
                    side.addPoint();
                }
            } else {
                describePart(ordinal, first, place, side);
            }
        }
    }

    /** Lists the entries of a feature's rings in this leaf. */
    void listRings(long id, EntryList into) {
        into.clear();
        for (int item = firstItem(id); item != NONE; item = items.getInt(item + 2)) {
            for (int i = items.getInt(item + 1); i >= 0 && isOfPart(i, items.getInt(item)); i++) {
                if (leaf.entry(i).isRing()) {
                    into.add(leaf.entry(i));
                }
            }
        }
    }

    private void describePart(int ordinal, int first, ExactPoint place, EdgeStar.Side side) {
        boolean ring = leaf.entry(first).isRing();
        boolean inside = leaf.entry(first).cornerInside() != 0;
        boolean clipped = first < leaf.clippedCount();
        long around = 0;
        long onWay = 0;
        for (int i = first; isOfPart(i, ordinal); i++) {
            if (i == first || i % Boxes.PAGE == 0) {
                context.deadline.tick();
                Boxes boxes = leaf.boxes(i & -Boxes.PAGE);
                around = boxes.meeting(place.box);
                onWay = ring && clipped
                        ? boxes.onWayFromCorner(
                                boxes.column(place.box.maxX), boxes.row(place.box.minY), boxes.row(place.box.maxY))
                        : 0;
            }
            if (((around | onWay) >>> i & 1) == 0) {
                continue;
            }
            Entry entry = leaf.entry(i);
            entry.load(context.vertices, run);
            for (int at = 0; at < run.end(); at += 2) {
                if ((around >>> i & 1) != 0 && place.isOn(run.xy, at)) {
                    side.addEdge(run.xy, at, ring ? ordinal : Shape.LINE, place);
                }
                inside ^= ring && (clipped ? place.flipsFromCorner(run.xy, at, cell) : place.rayCrosses(run.xy, at));
            }
            if (!ring && entry.segments() > 0) {
                addLineEnds(ordinal, entry.firstVertex(), place, side);
            }
        }
        if (inside) {
            side.addPolygon(ordinal);
        }
    }

    private void addLineEnds(int ordinal, long firstVertex, ExactPoint place, EdgeStar.Side side) {
        if (firstVertex == context.parts.firstVertex(ordinal) && place.isAt(run.xy, 0)) {
            side.addLineEnd();
        }
        if (firstVertex + run.end() / 2 + 1 == context.parts.firstVertex(ordinal + 1)
                && place.isAt(run.xy, run.end())) {
            side.addLineEnd();
        }
    }

    private boolean isOfPart(int index, int ordinal) {
        return index < leaf.entryCount() && leaf.entry(index).ordinal() == ordinal;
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
        for (int ordinal = leaf.firstHome(); context.sharesIds && ordinal < leaf.endPoint(); ordinal++) {
            if (context.parts.sharesId(ordinal)) {
                addItem(ordinal, POINT);
            }
        }
        for (int i = 0, previous = NONE; i < leaf.entryCount(); i++) {
            if (leaf.entry(i).ordinal() != previous) {
                previous = leaf.entry(i).ordinal();
                addItem(previous, i);
            }
        }
        leaf.forEachCovering(ordinal -> addItem(ordinal, COVERING));
        grouped = true;
    }

    private void addItem(int ordinal, int firstEntry) {
        context.deadline.tick();
        int slot = features.slotOf(context.parts.id(ordinal));
        if (slot == newest.size()) {
            newest.addInt(NONE);
        }
        items.addInt(ordinal);
        items.addInt(firstEntry);
        items.addInt(newest.setInt(slot, items.size() - 2));
    }
}
