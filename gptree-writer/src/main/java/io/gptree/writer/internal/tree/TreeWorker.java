package io.gptree.writer.internal.tree;

import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.tree.InteriorList;
import io.gptree.format.internal.tree.Nodes;
import io.gptree.format.internal.tree.Runs;
import io.gptree.writer.internal.geometry.PartSections;
import io.gptree.writer.internal.workspace.TempFile;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One thread of the tree build. Every worker walks the same few top levels, which the data alone decides, and builds
 * the subtrees below them that no other worker has claimed. So nothing passes between threads, and the result does
 * not depend on how many there are.
 * This is the insertion of the paper's Algorithm 1, from the top down.
 */
final class TreeWorker {
    private static final int MAX_SUBTREE_ITEMS = 1 << 13;
    private static final int MAX_SUBTREE_VERTICES = 1 << 18;
    private static final int MIN_ITEMS_PER_INHERITED = 16;

    /** A node of the top levels: either the root of a numbered subtree, or the parent of more such nodes. */
    record Top(long homes, int subtree, int childMask, List<Top> children) {}

    /** A built subtree: its root's link, and its ranges of this worker's files. */
    record Subtree(TreeWorker worker, long link, long listsFrom, long listsTo, long nodesFrom, long nodesTo) {}

    /** What the workers share. */
    static final class Claims {
        final AtomicInteger next = new AtomicInteger();
        final Map<Integer, Subtree> built = new ConcurrentHashMap<>();
        final AtomicLong homesDone = new AtomicLong();
    }

    final TempFile lists;
    final TempFile nodes;

    private final Workspace workspace;
    private final Parts parts;
    private final Claims claims;
    private final CellSplitter splitter;
    private final SplitRule rule;
    private int subtreesPassed;
    private long firstNodeByte;

    TreeWorker(Workspace workspace, PartSections.Stored stored, Claims claims) throws IOException {
        this.workspace = workspace;
        this.parts = stored.parts();
        this.claims = claims;
        this.splitter = new CellSplitter(workspace, stored);
        this.rule = new SplitRule(workspace.settings, stored, splitter);
        this.lists = workspace.createFile();
        this.nodes = workspace.createFile();
    }

    Cell root(double magnitude) {
        return splitter.root(magnitude);
    }

    Top walkTop(Cell cell) throws IOException {
        workspace.tasks.stopIfFailed();
        Cell parent = isSubtree(cell) ? null : rule.split(cell);
        if (parent == null) {
            int number = subtreesPassed++;
            if (claims.next.compareAndSet(number, number + 1)) {
                claims.built.put(number, buildSubtree(cell));
                workspace.report("building the tree", claims.homesDone.addAndGet(cell.homeCount()), parts.count());
            }
            return new Top(cell.homes(), number, 0, List.of());
        }
        List<Top> children = new ArrayList<>(4);
        int mask = 0;
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            Cell child = splitter.child(parent, quadrant);
            if (!child.isEmpty()) {
                mask |= 1 << quadrant;
                children.add(walkTop(child));
            }
        }
        return new Top(cell.homes(), -1, mask, children);
    }

    /** A small cell is left to one worker. So is one under many polygons, whose list each subtree would repeat. */
    private boolean isSubtree(Cell cell) {
        long items = cell.homeCount() + cell.pieceCount();
        return (items <= MAX_SUBTREE_ITEMS && rule.restsAtMost(cell, MAX_SUBTREE_VERTICES))
                || items <= MIN_ITEMS_PER_INHERITED * cell.interiorEnd();
    }

    /** The subtree writes out the interior list that it inherits, so that none of its links leads outside it. */
    private Subtree buildSubtree(Cell cell) throws IOException {
        long listsFrom = lists.position();
        firstNodeByte = nodes.position();
        long link = build(cell, new ListWriter(splitter, parts, lists), 0, InteriorList.NONE);
        return new Subtree(this, link, listsFrom, lists.position(), firstNodeByte, nodes.position());
    }

    /** The one part that reaches a cell where none is at home, or -1. */
    private int solePart(Cell cell) {
        boolean sole = cell.homeCount() == 0
                && cell.pieceCount() > 0
                && splitter.pieces.endOfPart(cell.firstPiece(), cell.endPiece()) == cell.endPiece();
        return sole ? splitter.pieces.ordinal(cell.firstPiece()) : -1;
    }

    private boolean hasAtMostOneHoledPart(Cell cell) {
        int holed = -1;
        for (long piece = cell.firstPiece(); piece < cell.endPiece(); piece++) {
            if (Runs.has(splitter.pieces.run(piece), Runs.STARTS_HOLE)) {
                if (holed >= 0 && splitter.pieces.ordinal(piece) != holed) {
                    return false;
                }
                holed = splitter.pieces.ordinal(piece);
            }
        }
        for (int ordinal = cell.firstHome(); ordinal < cell.endHome(); ordinal++) {
            if (ordinal != holed && parts.hasHoles(ordinal)) {
                if (holed >= 0) {
                    return false;
                }
                holed = ordinal;
            }
        }
        return true;
    }

    /** Writes everything below a cell, and returns the cell's link. */
    private long build(Cell cell, ListWriter writer, long interiorWritten, long inherited) throws IOException {
        long interior = writer.writeInterior(interiorWritten, cell.interiorEnd(), inherited);
        Cell parent = rule.split(cell);
        if (parent == null) {
            return writer.writeLeaf(cell, interior);
        }
        long[] records = new long[8];
        int length = 0;
        int mask = 0;
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            Cell child = splitter.child(parent, quadrant);
            if (!child.isEmpty()) {
                mask |= 1 << quadrant;
                int sole = solePart(child);
                boolean oneHoled = sole < 0 && parts.hasAnyHole() && hasAtMostOneHoledPart(child);
                long link = build(child, writer, cell.interiorEnd(), interior);
                link |= oneHoled && Nodes.hasHoles(link) ? Nodes.ONE_HOLED_PART : 0;
                records[length++] = sole < 0 ? link : Nodes.withSolePart(link);
                records[length++] = sole < 0 ? child.homes() : Nodes.homes(child.firstHome(), sole);
            }
        }
        long firstChild = (nodes.position() - firstNodeByte) / Nodes.BYTES;
        long anyLink = 0;
        for (int i = 0; i < length; i += 2) {
            Nodes.write(nodes, records[i], records[i + 1]);
            anyLink |= records[i];
        }
        return Nodes.innerLink(mask, firstChild, Nodes.hasHoles(anyLink));
    }
}
