package io.gptree.reader.internal.search;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Parts;
import io.gptree.format.internal.Run;
import io.gptree.format.internal.Summary;
import java.util.function.IntConsumer;

/**
 * Finds the features of one file that intersect a feature of another, straight from the two files: no geometry is made or
 * prepared. The row's runs are laid on this file's tree one by one, each descent going on from the last, and the row's own
 * tree tells what lies inside it. Where a row has much round it, a prepared query does better, so the probe gives up.
 */
public final class JoinProbe {
    public static final int MAX_MATCHES = 32;

    /** What a part may cost before the probe gives up, in cells visited and their equal. */
    private static final int WORK_FOR_A_PART = 200;

    private static final int WORK_FOR_A_VERTEX = 4;
    private static final int WORK_TO_REFINE = 8;

    private final IndexFile file;
    private final IndexFile rows;
    private final Descent descent;
    private final PointLocator locator;
    private final PointLocator rowLocator;
    private final IntConsumer addHolder = this::addHolder;
    private final IntConsumer noteRowHolder = this::noteRowHolder;
    private final boolean hasPolygons;
    private final Run own = new Run();
    private final Run other = new Run();
    private final Box box = new Box();
    private final Box partBounds = new Box();
    private final Box scratch = new Box();

    private final long[] matches = new long[MAX_MATCHES];
    private int count;
    private int most;
    private long workLeft;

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

    public JoinProbe(IndexFile file, IndexFile rows) {
        this.file = file;
        this.rows = rows;
        this.descent = new Descent(file.nodes);
        this.locator = new PointLocator(file, this::isMatched);
        this.rowLocator = new PointLocator(rows, ordinal -> ordinal != part);
        this.hasPolygons = file.summary.has(Summary.HAS_POLYGONS);
    }

    /** Probes the feature that has this part. Returns false on giving up, as it does at more than {@code atMost} matches. */
    public boolean probe(int ordinal, int atMost) {
        count = 0;
        most = atMost;
        workLeft = 0;
        locator.startSeries();
        return rows.parts.sharesId(ordinal)
                ? !rows.features.anyPart(
                        rows.features.rowOfListed(rows.parts.id(ordinal)), rows.parts, each -> !probePart(each))
                : probePart(ordinal);
    }

    public int count() {
        return count;
    }

    public long match(int index) {
        return matches[index];
    }

    private boolean probePart(int ordinal) {
        part = ordinal;
        long first = rows.parts.firstVertex(ordinal);
        long end = rows.parts.firstVertex(ordinal + 1);
        int kind = rows.parts.kind(ordinal);
        workLeft += WORK_FOR_A_PART + WORK_FOR_A_VERTEX * (end - first);
        if (kind == Parts.POINT) {
            locator.locateNext(rows.vertices.x(first), rows.vertices.y(first), false, addHolder, null);
        } else if (end - first > Entry.MAX_SEGMENTS + 1 || rows.parts.hasHoles(ordinal)) {
            probeLargePart(first, end, kind == Parts.POLYGON);
        } else {
            followPath(first, end, kind == Parts.POLYGON ? Sought.BOTH : Sought.CONTACTS);
        }
        return workLeft >= 0;
    }

    private void probeLargePart(long first, long end, boolean isPolygon) {
        partBounds.clear();
        long hole = rows.parts.firstHoleAfter(first);
        for (long start = first; start < end && workLeft >= 0; hole++) {
            long pathEnd = Math.min(end, rows.parts.holeStart(hole));
            followPath(start, pathEnd, Sought.CONTACTS);
            start = pathEnd;
        }
        if (isPolygon && workLeft >= 0) {
            box.set(partBounds.minX, partBounds.minY, partBounds.maxX, partBounds.maxY);
            rowLocator.startSeries();
            scanBox(Sought.CONTENTS);
        }
    }

    private void followPath(long first, long end, Sought wanted) {
        if (end - first < 2) {
            throw rows.parts.corrupt(part, "a path does not fit the kind of its part");
        }
        if (hasPolygons) {
            locator.locateNext(rows.vertices.x(first), rows.vertices.y(first), true, addHolder, null);
        }
        for (long start = first; start < end - 1 && workLeft >= 0; start += Entry.MAX_SEGMENTS) {
            own.load(rows.vertices, Entry.run(start, (int) Math.min(Entry.MAX_SEGMENTS, end - 1 - start), 0));
            partBounds.add(own.bounds(box));
            scanBox(wanted);
        }
    }

    private void scanBox(Sought wanted) {
        sought = wanted;
        for (NodeCell root : file.subRoots) {
            if (root.contains(box.minX, box.minY) && root.contains(box.maxX, box.maxY)) {
                descent.descend(root, box.minX, box.minY);
                int level = descent.levelHolding(box.maxX, box.maxY);
                visit(descent.node(level), descent.west(level), descent.south(level), descent.size(level));
            } else if (box.intersects(scratch.setSquare(root.x(), root.y(), root.size()))) {
                visit(root.node(), root.x(), root.y(), root.size());
            }
        }
    }

    private void visit(long node, double x, double y, double size) {
        long link = file.nodes.link(node);
        if (--workLeft < 0 || (Nodes.hasSolePart(link) && isMatched(file.nodes.solePart(node)))) {
            return;
        }
        if (Nodes.isPointLeaf(link)) {
            scanPoints(file.nodes.checkedHomes(node, 0, file.parts.count()));
        }
        if (Nodes.hasLists(link)) {
            scanEntries(Nodes.target(link), CellBox.reaching(box, x, y, size));
        }
        double half = size / 2;
        for (int left = Nodes.children(link) & box.quadrantsReached(x + half, y + half); left != 0; left &= left - 1) {
            int quadrant = Integer.numberOfTrailingZeros(left);
            file.nodes.checkProgress(node, size, 0);
            visit(Nodes.child(link, quadrant), x + (quadrant & 1) * half, y + (quadrant >> 1) * half, half);
        }
    }

    private void scanPoints(long homes) {
        long vertex = file.parts.firstVertex(Nodes.first(homes));
        for (int ordinal = Nodes.first(homes); ordinal < Nodes.end(homes) && --workLeft >= 0; ordinal++, vertex++) {
            if (box.contains(file.vertices.x(vertex), file.vertices.y(vertex)) && !isMatched(ordinal)) {
                refine(ordinal, Entry.run(vertex, 0, Entry.HOME));
            }
        }
    }

    private void scanEntries(long leaf, long limits) {
        Lists lists = file.lists;
        int entries = lists.entryCount(leaf);
        for (int base = 0; base < entries && --workLeft >= 0; base += Long.SIZE) {
            for (long near = lists.passing(leaf, base, entries, limits); near != 0; near &= near - 1) {
                long entry = Lists.entry(leaf, entries, base + Long.numberOfTrailingZeros(near));
                if (!isMatched(lists.ordinal(entry))) {
                    refine(lists.ordinal(entry), lists.run(entry));
                }
            }
        }
    }

    private void refine(int ordinal, long run) {
        boolean mayBeInside = sought != Sought.CONTACTS && Entry.has(run, Entry.STARTS_PATH);
        if (sought == Sought.CONTENTS && !mayBeInside) {
            return;
        }
        workLeft -= WORK_TO_REFINE;
        other.load(file.vertices, run);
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
        rowLocator.locateNext(x, y, true, noteRowHolder, null);
        return partHoldsPoint;
    }

    private void noteRowHolder(int ordinal) {
        partHoldsPoint |= ordinal == part;
    }

    private void addHolder(int ordinal) {
        if (!isMatched(ordinal)) {
            add(ordinal);
        }
    }

    private boolean isMatched(int ordinal) {
        for (int i = 0; i < count; i++) {
            if (matches[i] == file.parts.id(ordinal)) {
                return true;
            }
        }
        return false;
    }

    private void add(int ordinal) {
        if (count < most) {
            matches[count++] = file.parts.id(ordinal);
        } else {
            workLeft = -1;
        }
    }
}
