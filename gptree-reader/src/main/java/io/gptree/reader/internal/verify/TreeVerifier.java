package io.gptree.reader.internal.verify;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Parts;
import io.gptree.format.internal.Predicates;
import io.gptree.format.internal.Run;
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

    private final IndexFile file;
    private final Nodes nodes;
    private final Lists lists;
    private final Parts parts;
    private final long[] ledger;
    private final long nodesPerAccount;
    private final Run run = new Run();
    private final Box box = new Box();

    private long visited;
    private int nextHome;

    /** The part of the second pass, with its rings end to end. */
    private double[] xy = new double[0];

    private int ordinal;

    TreeVerifier(IndexFile file) {
        this.file = file;
        this.nodes = file.nodes;
        this.lists = file.lists;
        this.parts = file.parts;
        this.nodesPerAccount = nodes.count() / MAX_ACCOUNTS + 1;
        this.ledger = new long[(int) (nodes.count() / nodesPerAccount + 1)];
    }

    void verify() {
        for (NodeCell root : file.subRoots) {
            readClaims(root, ANY_PART);
        }
        if (nextHome != parts.count()) {
            throw nodes.corrupt(0, "the leaves are home to " + nextHome + " of " + parts.count() + " parts");
        }
        for (ordinal = 0; ordinal < parts.count(); ordinal++) {
            if (parts.firstVertex(ordinal + 1) - parts.firstVertex(ordinal) > 1) {
                settlePart();
            }
        }
        for (int account = 0; account < ledger.length; account++) {
            if (ledger[account] != 0) {
                throw nodes.corrupt(
                        account * nodesPerAccount,
                        "the lists of a leaf among the " + nodesPerAccount
                                + " nodes from here do not match the geometry");
            }
        }
    }

    private void readClaims(NodeCell cell, int solePartAbove) {
        nodes.checkProgress(cell.node(), cell.size(), ++visited);
        long link = nodes.link(cell.node());
        long homes = nodes.homes(cell.node());
        int solePart = Nodes.hasSolePart(link) ? nodes.solePart(cell.node()) : solePartAbove;
        if (solePartAbove != ANY_PART && solePart != solePartAbove) {
            throw nodes.corrupt(cell.node(), "its sole part is not that of the node above");
        }
        boolean startsRight = Nodes.first(homes) == nextHome;
        boolean holesBelow = Nodes.isLeaf(link) && startsRight && readLeaf(cell, link, Nodes.end(homes), solePart);
        for (NodeCell child : cell.children(nodes)) {
            holesBelow |= Nodes.hasHoles(nodes.link(child.node()));
            readClaims(child, solePart);
        }
        if (!startsRight || Nodes.end(homes) != nextHome) {
            throw nodes.corrupt(cell.node(), "the ordinals are out of order");
        }
        if (holesBelow != Nodes.hasHoles(link)) {
            throw nodes.corrupt(cell.node(), "it is wrong about whether a hole starts in it");
        }
    }

    /** Returns whether a hole starts in the leaf. */
    private boolean readLeaf(NodeCell cell, long link, int endHome, int solePart) {
        long leaf = Nodes.target(link);
        for (; nextHome < endHome; nextHome++) {
            long vertex = parts.firstVertex(nextHome);
            if (!cell.contains(file.vertices.x(vertex), file.vertices.y(vertex))
                    || (Nodes.isPointLeaf(link) && parts.firstVertex(nextHome + 1) != vertex + 1)) {
                throw nodes.corrupt(cell.node(), "part " + nextHome + " is not at home here");
            }
            if (!Nodes.isPointLeaf(link)) {
                post(cell, vertex, nextHome, Entry.HOME, -1);
            }
        }
        if (!Nodes.hasLists(link)) {
            return false;
        }
        for (long block = lists.nextInteriorBlock(leaf); block != Lists.NONE; block = lists.nextInteriorBlock(block)) {
            for (int i = 0; i < lists.interiorCount(block); i++) {
                post(cell, CORNER, lists.interiorOrdinal(block, i), 0, 1);
            }
        }
        IntHashSet listed = new IntHashSet();
        int count = lists.entryCount(leaf);
        int previous = -1;
        boolean holes = false;
        for (int i = 0; i < count; i++) {
            long entry = Lists.entry(leaf, count, i);
            boolean clipped = i < lists.clippedCount(leaf);
            boolean continues = clipped && lists.ordinal(entry) == previous;
            previous = lists.ordinal(entry);
            if (!continues && !listed.add(previous)) {
                throw lists.corrupt(entry, "the entries of part " + previous + " are not together");
            }
            boolean atHome = Entry.has(lists.run(entry), Entry.HOME);
            if ((solePart != ANY_PART && previous != solePart)
                    || (!clipped && atHome != i < count - lists.uncertainCount(leaf))) {
                throw lists.corrupt(entry, "part " + previous + " does not belong in this list");
            }
            holes |= Entry.has(lists.run(entry), Entry.STARTS_HOLE);
            readEntry(cell, entry, lists.box(leaf, i), clipped, continues);
        }
        return holes;
    }

    private void readEntry(NodeCell cell, long entry, int cellBox, boolean clipped, boolean continues) {
        int part = lists.ordinal(entry);
        long claimed = lists.run(entry);
        long first = Entry.firstVertex(claimed);
        long end = first + Entry.segments(claimed) + 1;
        boolean ring = Entry.has(claimed, Entry.RING);
        boolean whole = first == parts.firstVertex(part) && end == parts.firstVertex(part + 1);
        if (first < parts.firstVertex(part)
                || end > parts.pathEnd(part, first)
                || ring != (parts.kind(part) == Parts.POLYGON)
                || !(clipped || whole)) {
            throw lists.corrupt(entry, "the entry is not a run of part " + part);
        }
        run.load(file.vertices, claimed).bounds(box);

        if (cellBox != CellBox.encode(box, cell.x(), cell.y(), cell.size())) {
            throw lists.corrupt(entry, "the entry's box is not that of its run");
        }
        box.setSquare(cell.x(), cell.y(), cell.size());
        for (int segment = 0; segment < Entry.segments(claimed); segment++) {
            if (Predicates.reaches(run.xy, 2 * segment, box)) {
                post(cell, first + segment, part, 0, 1);
            }
        }
        if (Entry.has(claimed, Entry.STARTS_PATH)) {
            post(cell, first, part, claimed & Entry.STARTS_PATH, 1);
        }
        if (clipped
                ? !continues && Entry.has(claimed, Entry.CORNER_INSIDE)
                : ring && run.crossesRayOddly(cell.x(), cell.y())) {
            post(cell, CORNER, part, 0, 1);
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
        for (NodeCell root : file.subRoots) {
            if (bounds.intersects(box.setSquare(root.x(), root.y(), root.size()))) {
                NodeCell start = smallestAround(root, bounds);
                boolean inside = false;
                for (int i = 0; i < count && parts.kind(ordinal) == Parts.POLYGON; i++) {
                    inside ^= Predicates.crossesRay(xy, segments[i], start.x(), start.y());
                }
                settle(start, Arrays.copyOf(segments, count), inside);
            }
        }
    }

    private void settleHole(long vertex) {
        Box start = new Box();
        start.add(file.vertices.x(vertex), file.vertices.y(vertex));
        NodeCell root = Arrays.stream(file.subRoots)
                .filter(cell -> cell.contains(start.minX, start.minY))
                .findFirst()
                .orElseThrow(() -> parts.corrupt(ordinal, "a hole lies outside the tree"));
        post(smallestAround(root, start), vertex, ordinal, Entry.STARTS_HOLE, -1);
    }

    private NodeCell smallestAround(NodeCell root, Box bounds) {
        NodeCell cell = root;
        while (true) {
            int quadrant = cell.quadrantOf(bounds.minX, bounds.minY);
            long link = nodes.link(cell.node());
            NodeCell child = cell.child(link, quadrant);
            if (!Nodes.hasChild(link, quadrant)
                    || !child.contains(bounds.minX, bounds.minY)
                    || !child.contains(bounds.maxX, bounds.maxY)) {
                return cell;
            }
            cell = child;
        }
    }

    /** Takes the segments that reach a cell's parent, and whether the part holds the cell's corner. */
    private void settle(NodeCell cell, int[] candidates, boolean cornerInside) {
        int[] segments = reaching(cell, candidates);
        long link = nodes.link(cell.node());
        if (Nodes.isLeaf(link)) {
            for (int segment : segments) {
                post(cell, parts.firstVertex(ordinal) + segment / 2, ordinal, 0, -1);
            }
            if (cornerInside) {
                post(cell, CORNER, ordinal, 0, -1);
            }
            return;
        }
        boolean polygon = parts.kind(ordinal) == Parts.POLYGON;
        for (int quadrant = 0; quadrant < 4 && (cornerInside || segments.length > 0); quadrant++) {
            NodeCell child = cell.child(link, quadrant);
            boolean inside = cornerInside;
            for (int i = 0; polygon && i < segments.length; i++) {
                inside ^= Predicates.flips(xy, segments[i], cell.x(), cell.y(), child.x(), child.y());
            }
            if (Nodes.hasChild(link, quadrant)) {
                settle(child, segments, inside);
            } else if (inside || reaching(child, segments).length > 0) {
                throw nodes.corrupt(cell.node(), "part " + ordinal + " reaches a child that is missing");
            }
        }
    }

    private int[] reaching(NodeCell cell, int[] candidates) {
        box.setSquare(cell.x(), cell.y(), cell.size());
        int[] kept = new int[candidates.length];
        int count = 0;
        for (int segment : candidates) {
            if (Predicates.reaches(xy, segment, box)) {
                kept[count++] = segment;
            }
        }
        return Arrays.copyOf(kept, count);
    }

    private void post(NodeCell leaf, long vertex, int part, long flag, int sign) {
        ledger[(int) (leaf.node() / nodesPerAccount)] += sign * Fingerprint.of(leaf.node(), vertex, part | flag);
    }
}
