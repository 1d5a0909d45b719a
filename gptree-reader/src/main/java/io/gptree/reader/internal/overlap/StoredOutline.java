package io.gptree.reader.internal.overlap;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.column.Features;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.GeometryType;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.answer.StoredFeature;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.search.IdSlots;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeLoader;
import org.jspecify.annotations.Nullable;

/**
 * The outline of a feature, read from the leaves of its file's tree. That is quick for a large feature in a small box. It gives up
 * once it has cost as much as loading the feature would, and from then on its answers are of no use.
 */
final class StoredOutline implements Outline, Cursor.Visitor {
    private final Deadline deadline;
    private final Cursor cursor;
    private final Leaf leaf;
    private final Run run = new Run();
    private final Box scratch = new Box();

    /** The first vertices of the edges given so far. An edge is listed in each leaf that it passes. */
    private final IdSlots given = new IdSlots();

    /** Each part adds its vertices to the credit, but only when that runs out, so a feature of many parts is never walked whole. */
    private final Features.PartWalk unspentParts = new Features.PartWalk();

    private final Features.PartWalk members = new Features.PartWalk();
    private long credit;
    private IndexFile file;
    private long id;

    private Box box = scratch;
    private double @Nullable [] along;

    /** Null once it has stopped the walk. */
    private @Nullable EdgeVisitor visitor;

    StoredOutline(IndexFile file, Deadline deadline) {
        this.file = file;
        this.deadline = deadline;
        this.cursor = new Cursor(file.tree);
        this.leaf = new Leaf(file.tree);
    }

    void start(StoredFeature feature) {
        file = feature.file();
        id = feature.id();
        credit = 0;
        feature.startParts(unspentParts);
    }

    /** Takes work in vertices, and returns whether it can go on. */
    boolean spend(int work) {
        deadline.tick();
        credit -= work;
        for (int part; credit < 0 && (part = unspentParts.next()) >= 0; ) {
            credit += file.parts.firstVertex(part + 1) - file.parts.firstVertex(part);
        }
        return credit >= 0;
    }

    /** The highest among the feature's members. It gives up on lines that are only points, since the tree lists those as lines. */
    int dimension(StoredFeature feature) {
        feature.startParts(members);
        int part = members.next();
        int ceiling = feature.type() == GeometryType.GEOMETRY_COLLECTION ? Parts.POLYGON : file.parts.kind(part);
        int highest = 0;
        boolean hasLines = false;
        for (; highest < ceiling && part >= 0; part = members.next()) {
            highest = Math.max(highest, ShapeLoader.dimensionOf(file.parts, part, file.vertices, deadline));
            hasLines |= file.parts.kind(part) == Parts.LINE;
        }
        if (highest == 0 && hasLines) {
            spend(Integer.MAX_VALUE);
        }
        return highest;
    }

    boolean hasGivenUp() {
        return credit < 0;
    }

    @Override
    public boolean forEachEdge(Box bounds, double @Nullable [] segment, EdgeVisitor taker) {
        box = bounds;
        along = segment;
        visitor = taker;
        given.clear();
        cursor.on(file.tree).walk(bounds, this);
        return visitor != null;
    }

    @Override
    public boolean enter(Cursor cell) {
        if (visitor == null
                || !spend(1)
                || (cell.hasSolePart() && !isOwn(cell.solePart()))
                || !isOnWay(cell.cell(scratch))) {
            return false;
        }
        if (cell.isLeaf()) {
            leaf.read(cell);
            for (int ordinal = leaf.firstHome(); ordinal < leaf.endPoint() && spend(1); ordinal++) {
                if (isOwn(ordinal)) {
                    giveRun(file.parts.firstVertex(ordinal), 0, Shape.POINT);
                }
            }
            for (int base = 0; base < leaf.entryCount(); base += Boxes.PAGE) {
                scanEntries(base);
            }
        }
        return true;
    }

    private void scanEntries(int base) {
        Boxes boxes = leaf.boxes(base);
        for (long near = boxes.meeting(box); near != 0 && visitor != null && spend(1); near &= near - 1) {
            int i = base + Long.numberOfTrailingZeros(near);
            Entry entry = leaf.entry(i);
            if (isOwn(entry.ordinal()) && (along == null || isOnWay(boxes.get(i, scratch)))) {
                int owner = entry.isRing() ? entry.ordinal() : entry.segments() == 0 ? Shape.POINT : Shape.LINE;
                giveRun(entry.firstVertex(), entry.segments(), owner);
            }
        }
    }

    private boolean isOnWay(Box other) {
        return along == null || Predicates.touches(along, 0, other);
    }

    private boolean isOwn(int ordinal) {
        return file.parts.id(ordinal) == id;
    }

    private void giveRun(long firstVertex, int segments, int owner) {
        run.load(file.vertices, firstVertex, segments);
        for (int at = 0; at < run.end() && visitor != null; at += 2) {
            if (Predicates.touches(run.xy, at, box)
                    && given.add(firstVertex + at / 2)
                    && !visitor.visit(run.xy, at, owner)) {
                visitor = null;
            }
        }
    }

    /** A leaf knows which large polygons hold its corner, and lists the small ones whole. */
    @Override
    public Holders holders(double x, double y, Holders into) {
        into.clear();
        if (!spend(1) || !cursor.on(file.tree).seek(x, y)) {
            return into;
        }
        leaf.read(cursor).forEachCovering(ordinal -> {
            if (isOwn(ordinal)) {
                into.cross(ordinal);
            }
        });
        int last = -1;
        for (int base = 0;
                base < leaf.entryCount() && spend(Math.min(Boxes.PAGE, leaf.entryCount() - base));
                base += Boxes.PAGE) {
            // The way to the point goes north from the corner, and then east.
            Boxes boxes = leaf.boxes(base);
            long onWay = boxes.meeting(scratch.set(cursor.x(), cursor.y(), cursor.x(), y))
                    | boxes.meeting(scratch.set(cursor.x(), y, x, y));
            for (int i = base; i < Math.min(base + Boxes.PAGE, leaf.entryCount()); i++, onWay >>>= 1) {
                Entry entry = leaf.entry(i);
                boolean flips = entry.ordinal() != last && entry.cornerInside() != 0;
                last = entry.ordinal();
                if ((flips || (onWay & 1) != 0) && entry.isRing() && isOwn(last)) {
                    if ((onWay & 1) != 0) {
                        entry.load(file.vertices, run);
                        flips ^= i < leaf.clippedCount()
                                ? run.flips(cursor.x(), cursor.y(), x, y)
                                : run.crossesRayOddly(x, y);
                    }
                    if (flips) {
                        into.cross(last);
                    }
                }
            }
        }
        return into;
    }
}
