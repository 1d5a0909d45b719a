package io.gptree.reader.internal.verify;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Entry;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.format.internal.tree.Tree;
import java.util.Arrays;
import org.agrona.collections.IntHashSet;

/**
 * Checks the tree against the geometry, in two passes. The first reads what each leaf claims: which segments reach it,
 * and which polygons hold its corner. The second takes each part down the tree and works out the same from the
 * coordinates. One adds hashes to a ledger and the other subtracts them, so memory stays small, and a ledger that does
 * not come to zero shows where they differ.
 */
final class TreeVerifier {
    private static final int MAX_ACCOUNTS = 1 << 18;
    private static final long CORNER = -1;
    private static final int ANY_PART = -1;
    private static final int NO_PART = -2;
    /** What is claimed of a vertex: that its segment reaches the leaf, or that a part or a hole starts there. */
    private static final long SEGMENT = 0;

    private static final long PART_START = 1L << 32;
    private static final long HOLE_START = 2L << 32;

    private final IndexFile file;
    private final Tree tree;
    private final Cursor cell;
    private final Leaf leaf;
    private final Parts parts;
    private final long[] ledger;
    private final long nodesPerAccount;
    private final Run run = new Run();
    private final Box box = new Box();

    private final Box child = new Box();
    private int nextHome;

    /** The part of the second pass, with its rings end to end. */
    private double[] xy = new double[0];

    private int ordinal;

    TreeVerifier(IndexFile file) {
        this.file = file;
        this.tree = file.tree;
        this.cell = new Cursor(tree);
        this.leaf = new Leaf(tree);
        this.parts = file.parts;
        this.nodesPerAccount = tree.nodeCount() / MAX_ACCOUNTS + 1;
        this.ledger = new long[(int) (tree.nodeCount() / nodesPerAccount + 1)];
    }

    void verify() {
        for (int root = 0; root < tree.rootCount(); root++) {
            cell.moveToRoot(root);
            readClaims(ANY_PART);
        }
        if (nextHome != parts.count()) {
            throw tree.corrupt(0, "the leaves are home to " + nextHome + " of " + parts.count() + " parts");
        }
        for (ordinal = 0; ordinal < parts.count(); ordinal++) {
            if (parts.firstVertex(ordinal + 1) - parts.firstVertex(ordinal) > 1) {
                settlePart();
            }
        }
        for (int account = 0; account < ledger.length; account++) {
            if (ledger[account] != 0) {
                throw tree.corrupt(
                        account * nodesPerAccount,
                        "the lists of a leaf among the " + nodesPerAccount
                                + " nodes from here do not match the geometry");
            }
        }
    }

    /** Returns the one part whose holes start in the cell, {@link #NO_PART} or {@link #ANY_PART}. */
    private int readClaims(int solePartAbove) {
        int solePart = cell.hasSolePart() ? cell.solePart() : solePartAbove;
        if (solePartAbove != ANY_PART && solePart != solePartAbove) {
            throw cell.corrupt("its sole part is not that of the node above");
        }
        boolean startsRight = cell.firstHome() == nextHome;
        int holed = cell.isLeaf() && startsRight ? readLeaf(solePart) : NO_PART;
        for (int left = cell.children(); left != 0; left &= left - 1) {
            cell.moveToChild(Integer.numberOfTrailingZeros(left));
            holed = either(holed, readClaims(solePart));
            cell.moveToParent();
        }
        if (!startsRight || cell.endHome() != nextHome) {
            throw cell.corrupt("the ordinals are out of order");
        }
        if ((holed != NO_PART) != cell.hasHoles() || (holed < 0 && cell.hasOneHoledPart())) {
            throw cell.corrupt("it is wrong about the holes that start in it");
        }
        return holed;
    }

    private static int either(int one, int other) {
        return one == NO_PART || one == other ? other : other == NO_PART ? one : ANY_PART;
    }

    private int readLeaf(int solePart) {
        boolean isOfPoints = leaf.read(cell).firstHome() < leaf.endPoint();
        for (; nextHome < cell.endHome(); nextHome++) {
            long vertex = parts.firstVertex(nextHome);
            if (!cell.cell(box).cellContains(file.vertices.x(vertex), file.vertices.y(vertex))
                    || (isOfPoints && parts.firstVertex(nextHome + 1) != vertex + 1)) {
                throw cell.corrupt("part " + nextHome + " is not at home here");
            }
            if (!isOfPoints) {
                post(vertex, nextHome, PART_START, -1);
            }
        }
        leaf.forEachCovering(polygon -> post(CORNER, polygon, SEGMENT, 1));
        IntHashSet listed = new IntHashSet();
        int previous = -1;
        int holed = NO_PART;
        for (int i = 0; i < leaf.entryCount(); i++) {
            Entry entry = leaf.entry(i);
            boolean clipped = i < leaf.clippedCount();
            boolean continues = clipped && entry.ordinal() == previous;
            previous = entry.ordinal();
            if (!continues && !listed.add(previous)) {
                throw leaf.corrupt("the entries of part " + previous + " are not together");
            }
            if ((solePart != ANY_PART && previous != solePart)
                    || (!clipped && entry.startsPart() != i < leaf.firstReplica())) {
                throw leaf.corrupt("part " + previous + " does not belong in this list");
            }
            holed = either(holed, entry.startsHole() ? previous : NO_PART);
            readEntry(entry, clipped, continues);
            if (!leaf.boxes(i & -Boxes.PAGE).isEncodingOf(i, run.bounds(box))) {
                throw leaf.corrupt("an entry's box is not that of its run");
            }
        }
        return holed;
    }

    private void readEntry(Entry entry, boolean clipped, boolean continues) {
        int part = entry.ordinal();
        long first = entry.firstVertex();
        long end = first + entry.segments() + 1;
        boolean whole = first == parts.firstVertex(part) && end == parts.firstVertex(part + 1);
        if (first < parts.firstVertex(part)
                || end > parts.pathEnd(part, first)
                || entry.isRing() != (parts.kind(part) == Parts.POLYGON)
                || !(clipped || whole)) {
            throw leaf.corrupt("an entry is not a run of part " + part);
        }
        entry.load(file.vertices, run);
        for (int segment = 0; segment < entry.segments(); segment++) {
            if (Predicates.reaches(run.xy, 2 * segment, cell.cell(box))) {
                post(first + segment, part, SEGMENT, 1);
            }
        }
        if (entry.startsPath()) {
            post(first, part, (entry.startsPart() ? PART_START : 0) | (entry.startsHole() ? HOLE_START : 0), 1);
        }
        if (clipped
                ? !continues && entry.cornerInside() != 0
                : entry.isRing() && run.crossesRayOddly(cell.x(), cell.y())) {
            post(CORNER, part, SEGMENT, 1);
        }
    }

    private void settlePart() {
        long first = parts.firstVertex(ordinal);
        long end = parts.firstVertex(ordinal + 1);
        xy = file.vertices.readAll(first, end);
        int[] segments = new int[xy.length / 2];
        int count = 0;
        for (long path = first; path < end; path = parts.pathEnd(ordinal, path)) {
            if (path > first) {
                settleHole(path);
            }
            for (long vertex = path, last = parts.pathEnd(ordinal, path) - 1; vertex < last; vertex++) {
                segments[count++] = 2 * (int) (vertex - first);
            }
        }
        Box bounds = new Box().setPath(xy, 0, xy.length / 2);
        int[] all = Arrays.copyOf(segments, count);
        // The walk gives the cells from which to start.
        cell.on(tree).walk(bounds, start -> {
            boolean inside = false;
            for (int i = 0; i < all.length && parts.kind(ordinal) == Parts.POLYGON; i++) {
                inside ^= Predicates.crossesRay(xy, all[i], start.x(), start.y());
            }
            settle(all, inside);
            return false;
        });
    }

    private void settleHole(long vertex) {
        if (!cell.on(tree).seek(file.vertices.x(vertex), file.vertices.y(vertex))) {
            throw parts.corrupt(ordinal, "a hole lies outside the tree");
        }
        post(vertex, ordinal, HOLE_START, -1);
    }

    /** Takes the segments that reach the cell's parent, and whether the part holds the cell's corner. */
    private void settle(int[] candidates, boolean cornerInside) {
        int[] segments = reaching(cell.cell(box), candidates);
        if (cell.isLeaf()) {
            for (int segment : segments) {
                post(parts.firstVertex(ordinal) + segment / 2, ordinal, SEGMENT, -1);
            }
            if (cornerInside) {
                post(CORNER, ordinal, SEGMENT, -1);
            }
            return;
        }
        boolean polygon = parts.kind(ordinal) == Parts.POLYGON;
        for (int quadrant = 0; quadrant < 4 && (cornerInside || segments.length > 0); quadrant++) {
            cell.childCell(quadrant, child);
            boolean inside = cornerInside;
            for (int i = 0; polygon && i < segments.length; i++) {
                inside ^= Predicates.flips(xy, segments[i], cell.x(), cell.y(), child.minX, child.minY);
            }
            if (cell.hasChild(quadrant)) {
                cell.moveToChild(quadrant);
                settle(segments, inside);
                cell.moveToParent();
            } else if (inside || reaching(child, segments).length > 0) {
                throw cell.corrupt("part " + ordinal + " reaches a child that is missing");
            }
        }
    }

    private int[] reaching(Box square, int[] candidates) {
        int[] kept = new int[candidates.length];
        int count = 0;
        for (int segment : candidates) {
            if (Predicates.reaches(xy, segment, square)) {
                kept[count++] = segment;
            }
        }
        return Arrays.copyOf(kept, count);
    }

    private void post(long vertex, int part, long claim, int sign) {
        ledger[(int) (cell.node() / nodesPerAccount)] += sign * Fingerprint.of(cell.node(), vertex, part | claim);
    }
}
