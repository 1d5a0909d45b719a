package io.gptree.reader.internal.join;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layer;
import io.gptree.format.internal.Summary;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.search.SearchContext;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * Finds the features of one file that intersect a feature of another, straight from the two files: no geometry is made or
 * prepared. The row's runs are laid on this file's tree one by one, each descent going on from the last, and the row's own
 * tree tells what lies inside it. Where a row has much round it, a prepared query does better, so the probe gives up.
 */
public final class JoinProbe implements Cursor.Visitor {
    public static final int MAX_MATCHES = 32;

    /** What a part may cost before the probe gives up, in cells visited and their equal. */
    private static final int WORK_FOR_A_PART = 200;

    private static final int WORK_FOR_A_VERTEX = 4;
    private static final int WORK_TO_REFINE = 8;

    private final Layer layer;
    private final IndexFile file;
    private final IndexFile rows;
    private final Cursor cursor;
    private final Leaf leaf;
    private final IntPredicate givesUp = ((IntPredicate) this::probePart).negate();
    private final IntPredicate isSettled = this::isSettled;
    private final IntPredicate isOtherPart = this::isOtherPart;
    private final PointLocator locator;
    private final PointLocator rowLocator;
    private final IntConsumer addHolder = this::addHolder;
    private final IntConsumer noteRowHolder = this::noteRowHolder;
    private final boolean hasPolygons;
    private final Clearing clearing;
    private final Run own = new Run();
    private final Run other = new Run();
    private final Box box = new Box();
    private final Box partBounds = new Box();
    private final Box scratch = new Box();

    private final long[] matches = new long[MAX_MATCHES];
    private final int[] ordinals = new int[MAX_MATCHES];
    private int count;
    private int most;
    private long workLeft;
    private boolean isCovered;

    private int part;
    private boolean partHoldsPoint;
    private Sought sought = Sought.CONTACTS;

    /** What a scan of the box looks for. */
    private enum Sought {
        /** Whatever touches the row's run. */
        CONTACTS,
        /** Paths that start in the row's polygon. */
        CONTENTS,
        /** Both at once, where the run is all of the polygon. */
        BOTH
    }

    public JoinProbe(Layer layer, IndexFile rows) {
        this.layer = layer;
        this.file = layer.file;
        this.rows = rows;
        this.cursor = new Cursor(file.tree);
        this.leaf = new Leaf(file.tree);
        this.locator = new PointLocator(new SearchContext(layer));
        this.rowLocator = new PointLocator(new SearchContext(Layer.of(rows)));
        this.clearing = new Clearing(layer);
        this.hasPolygons = file.summary.has(Summary.HAS_POLYGONS);
    }

    /** Probes the feature that has this part. Returns false on giving up, as it does at more than {@code atMost} matches. */
    public boolean probe(int ordinal, int atMost) {
        count = 0;
        isCovered = false;
        most = atMost;
        workLeft = 0;
        locator.startSeries(isSettled);
        return !rows.features.anyPart(ordinal, givesUp);
    }

    public int count() {
        return count;
    }

    /** Whether each match is known to cover all of the row. */
    public boolean matchesCover() {
        return isCovered || count == 0;
    }

    /** A part of it. */
    public int match(int index) {
        return ordinals[index];
    }

    private boolean probePart(int ordinal) {
        part = ordinal;
        long first = rows.parts.firstVertex(ordinal);
        long end = rows.parts.firstVertex(ordinal + 1);
        int kind = rows.parts.kind(ordinal);
        workLeft += WORK_FOR_A_PART + WORK_FOR_A_VERTEX * (end - first);
        if (kind == Parts.POINT) {
            locator.locateNext(rows.vertices.x(first), rows.vertices.y(first), false, addHolder);
        } else if (end - first > Run.MAX_SEGMENTS + 1 || rows.parts.hasHoles(ordinal)) {
            probeLargePart(first, end, kind == Parts.POLYGON);
        } else {
            followPath(
                    first, end, kind == Parts.POLYGON ? Sought.BOTH : Sought.CONTACTS, !rows.parts.sharesId(ordinal));
        }
        return workLeft >= 0;
    }

    private void probeLargePart(long first, long end, boolean isPolygon) {
        partBounds.clear();
        long hole = rows.parts.firstHoleAfter(first);
        for (long start = first; start < end && workLeft >= 0; hole++) {
            long pathEnd = Math.min(end, rows.parts.holeStart(hole));
            followPath(start, pathEnd, Sought.CONTACTS, false);
            start = pathEnd;
        }
        if (isPolygon && workLeft >= 0) {
            box.set(partBounds.minX, partBounds.minY, partBounds.maxX, partBounds.maxY);
            rowLocator.startSeries(isOtherPart);
            scanBox(Sought.CONTENTS);
        }
    }

    private void followPath(long first, long end, Sought wanted, boolean isWholeRow) {
        if (end - first < 2) {
            throw rows.parts.corrupt(part, "a path does not fit the kind of its part");
        }
        for (long start = first; start < end - 1 && workLeft >= 0; start += Run.MAX_SEGMENTS) {
            own.load(rows.vertices, start, (int) Math.min(Run.MAX_SEGMENTS, end - 1 - start));
            partBounds.add(own.bounds(box));
            if (hasPolygons && isWholeRow && clearing.surrounds(box)) {
                isCovered = true;
                for (int i = 0; i < clearing.holders.size(); i++) {
                    addHolder(clearing.holders.getInt(i));
                }
                return;
            } else if (hasPolygons && start == first) {
                locator.locateNext(own.xy[0], own.xy[1], true, addHolder);
            }
            scanBox(wanted);
        }
    }

    private void scanBox(Sought wanted) {
        sought = wanted;
        cursor.on(file.tree).walk(box, this);
    }

    @Override
    public boolean enter(Cursor cell) {
        if (--workLeft < 0 || (cell.hasSolePart() && isSettled(cell.solePart()))) {
            return false;
        }
        if (cell.isLeaf()) {
            leaf.read(cell);
            scanPoints();
            scanEntries();
        }
        return true;
    }

    private void scanPoints() {
        for (int ordinal = leaf.firstHome(); ordinal < leaf.endPoint() && --workLeft >= 0; ordinal++) {
            long vertex = file.parts.firstVertex(ordinal);
            if (box.contains(file.vertices.x(vertex), file.vertices.y(vertex))) {
                refine(ordinal, vertex, 0, true);
            }
        }
    }

    private void scanEntries() {
        for (int base = 0; base < leaf.entryCount() && --workLeft >= 0; base += Boxes.PAGE) {
            for (long near = leaf.boxes(base).meeting(box); near != 0; near &= near - 1) {
                Entry entry = leaf.entry(base + Long.numberOfTrailingZeros(near));
                refine(entry.ordinal(), entry.firstVertex(), entry.segments(), entry.startsPath());
            }
        }
    }

    private void refine(int ordinal, long firstVertex, int segments, boolean startsPath) {
        boolean mayBeInside = sought != Sought.CONTACTS && startsPath;
        if ((sought == Sought.CONTENTS && !mayBeInside) || isSettled(ordinal)) {
            return;
        }
        workLeft -= WORK_TO_REFINE;
        other.load(file.vertices, firstVertex, segments);
        if ((sought != Sought.CONTENTS && other.meets(own, box, scratch))
                || (mayBeInside && isInPart(other.xy[0], other.xy[1]))) {
            add(ordinal);
        }
    }

    private boolean isInPart(double x, double y) {
        if (!box.contains(x, y)) {
            return false;
        } else if (sought == Sought.BOTH) {
            return own.castRay(x, y) != 0;
        }
        partHoldsPoint = false;
        rowLocator.locateNext(x, y, true, noteRowHolder);
        return partHoldsPoint;
    }

    private boolean isOtherPart(int ordinal) {
        return ordinal != part;
    }

    private void noteRowHolder(int ordinal) {
        partHoldsPoint |= ordinal == part;
    }

    private void addHolder(int ordinal) {
        if (!isSettled(ordinal)) {
            add(ordinal);
        }
    }

    private boolean isSettled(int ordinal) {
        for (int i = 0; i < count; i++) {
            if (matches[i] == file.parts.id(ordinal)) {
                return true;
            }
        }
        return layer.isGone(ordinal);
    }

    private void add(int ordinal) {
        if (count < most) {
            ordinals[count] = ordinal;
            matches[count++] = file.parts.id(ordinal);
        } else {
            workLeft = -1;
        }
    }
}
