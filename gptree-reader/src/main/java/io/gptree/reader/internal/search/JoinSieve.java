package io.gptree.reader.internal.search;

import io.gptree.format.internal.Box;
import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.NodeCell;
import io.gptree.format.internal.Nodes;
import io.gptree.format.internal.Predicates;
import io.gptree.format.internal.Run;
import io.gptree.format.internal.Summary;
import java.util.Arrays;

/**
 * Walks another file's parts beside this file's tree, and passes over those whose box meets nothing here. Both are in Z-order,
 * so each step is short, and no geometry is made or prepared.
 */
public final class JoinSieve {
    /** A box that reaches more cells than this is left to a real query. */
    private static final int MAX_CELLS = 16;

    private final IndexFile file;
    private final IndexFile rows;
    private final Descent descent;
    private final boolean hasPolygons;
    private final Run run = new Run();
    private final Box box = new Box();
    private final Box cell = new Box();
    private int cellsLeft;

    public JoinSieve(IndexFile file, IndexFile rows) {
        this.file = file;
        this.rows = rows;
        this.descent = new Descent(file.nodes);
        this.hasPolygons = file.summary.has(Summary.HAS_POLYGONS);
    }

    /** Of these parts of the other file, those whose features may meet something. */
    public int[] passing(int first, int end) {
        int[] passing = new int[end - first];
        int count = 0;
        for (int ordinal = first; ordinal < end; ordinal++) {
            passing[count] = ordinal;
            count += mayMeet(ordinal) ? 1 : 0;
        }
        return Arrays.copyOf(passing, count);
    }

    private boolean mayMeet(int ordinal) {
        long first = rows.parts.firstVertex(ordinal);
        long vertices = rows.parts.firstVertex(ordinal + 1) - first;
        if (vertices < 1 || vertices > Entry.MAX_SEGMENTS + 1 || rows.parts.sharesId(ordinal)) {
            return true;
        }
        rows.vertices.read(first, (int) vertices, run.xy, 0);
        box.setPath(run.xy, 0, (int) vertices);
        cellsLeft = MAX_CELLS;
        for (NodeCell root : file.subRoots) {
            if (root.contains(box.minX, box.minY) && root.contains(box.maxX, box.maxY)) {
                descent.descend(root, box.minX, box.minY);
                int level = descent.levelHolding(box.maxX, box.maxY);
                return mayMeet(descent.node(level), descent.west(level), descent.south(level), descent.size(level));
            } else if (box.intersects(cell.setSquare(root.x(), root.y(), root.size()))) {
                return true;
            }
        }
        return false;
    }

    private boolean mayMeet(long node, double x, double y, double size) {
        long link = file.nodes.link(node);
        if (--cellsLeft < 0) {
            return true;
        } else if (Nodes.isLeaf(link)) {
            return (Nodes.isPointLeaf(link) && holdsAPoint(file.nodes.checkedHomes(node, 0, file.parts.count())))
                    || (Nodes.hasLists(link) && mayMeetListed(Nodes.target(link), x, y, size));
        }
        double half = size / 2;
        for (int children = Nodes.children(link); children != 0; children &= children - 1) {
            int quadrant = Integer.numberOfTrailingZeros(children);
            cell.setSquare(x + (quadrant & 1) * half, y + (quadrant >> 1) * half, half);
            if (box.intersects(cell) && mayMeet(Nodes.child(link, quadrant), cell.minX, cell.minY, half)) {
                return true;
            }
        }
        return false;
    }

    private boolean holdsAPoint(long homes) {
        for (int ordinal = Nodes.first(homes); ordinal < Nodes.end(homes); ordinal++) {
            long vertex = file.parts.firstVertex(ordinal);
            if (box.contains(file.vertices.x(vertex), file.vertices.y(vertex))) {
                return true;
            }
        }
        return false;
    }

    /** A large polygon may be all round the box, with no edge near it. */
    private boolean mayMeetListed(long leaf, double x, double y, double size) {
        Lists lists = file.lists;
        if (hasPolygons && (lists.clippedCount(leaf) > 0 || lists.nextInteriorBlock(leaf) != Lists.NONE)) {
            return true;
        }
        long limits = CellBox.reaching(box, x, y, size);
        int count = lists.entryCount(leaf);
        for (int base = 0; base < count; base += Long.SIZE) {
            for (long near = lists.passing(leaf, base, count, limits); near != 0; near &= near - 1) {
                long entryRun = lists.run(Lists.entry(leaf, count, base + Long.numberOfTrailingZeros(near)));
                if (Entry.has(entryRun, Entry.RING) || touchesBox(run.load(file.vertices, entryRun))) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean touchesBox(Run line) {
        for (int at = 0; at < line.end(); at += 2) {
            if (Predicates.touches(line.xy, at, box)) {
                return true;
            }
        }
        return false;
    }
}
