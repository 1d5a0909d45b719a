package io.gptree.writer.internal.tree;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.tree.Runs;
import io.gptree.writer.internal.geometry.PartSections;
import io.gptree.writer.internal.workspace.SpillingLongs;
import io.gptree.writer.internal.workspace.Workspace;
import java.io.IOException;

/**
 * Hands a cell's contents down to its children: the paper's adaptive cells and node optimisation (Algorithm 2), for all features at
 * once. A small part goes down whole, by its box. A large one is cut to the runs that touch the child, and a polygon
 * that covers the child moves to the interior stack. One instance serves one thread.
 */
final class CellSplitter {
    /** Taking in a short gap costs a query less than another entry does. */
    private static final int MAX_GAP = 2;

    final PieceStack pieces;
    final SpillingLongs interior;
    /** Those of the leaf that is being written, two words each. */
    final SpillingLongs entries;

    private final Vertices vertices;
    private final Parts parts;
    private final Region straddles;
    final int runLength;
    private final boolean onlyPoints;
    private final Run run = new Run();
    private final Box box = new Box();
    private final Box childBox = new Box();
    private final Box leg = new Box();
    private int rootExponent;

    CellSplitter(Workspace workspace, PartSections.Stored stored) {
        long share = workspace.options.memory() / 4 / workspace.options.threads();
        pieces = new PieceStack(new SpillingLongs(workspace, share));
        interior = new SpillingLongs(workspace, share / 4);
        entries = new SpillingLongs(workspace, share / 4);
        vertices = stored.vertices();
        parts = stored.parts();
        straddles = stored.straddles();
        runLength = workspace.settings.runLength();
        onlyPoints = parts.areAllPoints();
    }

    /** A square about the origin, so that every cell below it is aligned to its own size. */
    Cell root(double magnitude) {
        double half = Math.scalb(1.0, Math.getExponent(Math.max(magnitude, Limits.MIN_CELL_SIZE)) + 1);
        rootExponent = Math.getExponent(2 * half);
        return new Cell(-half, -half, 2 * half, 0, parts.count(), 0, 0, 0, 0);
    }

    boolean isResting(int ordinal, Cell cell) {
        return straddle(ordinal) < Math.getExponent(cell.size());
    }

    /** Whether the first vertex of a piece lies in a cell. */
    boolean startsIn(long piece, Cell cell) {
        long vertex = Runs.firstVertex(pieces.run(piece));
        return cell.contains(vertices.x(vertex), vertices.y(vertex));
    }

    private int straddle(int ordinal) {
        return Math.min(straddles.getInt((long) ordinal * Integer.BYTES), rootExponent - 1);
    }

    /** Gives pieces to the resting parts that a split of the cell cuts. */
    Cell wakeStraddlers(Cell cell) throws IOException {
        int childExponent = Math.getExponent(cell.size()) - 1;
        for (int ordinal = cell.firstHome(); !onlyPoints && ordinal < cell.endHome(); ordinal++) {
            if (straddle(ordinal) == childExponent) {
                wake(ordinal, cell);
            }
        }
        return cell.withPiecesTo(pieces.top());
    }

    Cell wakeAll(Cell cell) throws IOException {
        for (int ordinal = cell.firstHome(); ordinal < cell.endHome(); ordinal++) {
            if (isResting(ordinal, cell)) {
                wake(ordinal, cell);
            }
        }
        return cell.withPiecesTo(pieces.top());
    }

    private void wake(int ordinal, Cell cell) throws IOException {
        long first = parts.firstVertex(ordinal);
        long end = parts.firstVertex(ordinal + 1);
        long ring = parts.kind(ordinal) == Parts.POLYGON ? Runs.RING : 0;
        if (end - first - 1 <= runLength && !parts.hasHoles(ordinal)) {
            long whole = Runs.run(first, (int) (end - first - 1), ring | Runs.HOME | PieceStack.WHOLE);
            pieces.push(ordinal, whole, Runs.load(whole, vertices, run).bounds(box));
            return;
        }
        long firstPiece = pieces.top();
        boolean cornerInside = false;
        long path = first;
        while (path < end) {
            long last = parts.pathEnd(ordinal, path) - 1;
            for (long at = path; at < last; at += runLength) {
                int segments = (int) Math.min(runLength, last - at);
                long piece =
                        Runs.run(at, segments, ring | (at == first ? Runs.HOME : at == path ? Runs.STARTS_HOLE : 0));
                pieces.push(ordinal, piece, Runs.load(piece, vertices, run).bounds(box));
                cornerInside ^= ring != 0 && box.minY <= cell.y() && run.crossesRayOddly(cell.x(), cell.y());
            }
            path = last + 1;
        }
        for (long piece = firstPiece; cornerInside && piece < pieces.top(); piece++) {
            pieces.addFlag(piece, Runs.CORNER_INSIDE);
        }
    }

    /** One child of a cell whose straddlers are awake. It takes the place of the previous child on the stacks. */
    Cell child(Cell parent, int quadrant) throws IOException {
        double half = parent.size() / 2;
        childBox.setSquare(parent.x() + (quadrant & 1) * half, parent.y() + (quadrant >> 1) * half, half);
        pieces.truncate(parent.endPiece());
        long interiorEnd = parent.interiorEnd();
        long piece = parent.firstPiece();
        while (piece < parent.endPiece()) {
            boolean whole = Runs.has(pieces.run(piece), PieceStack.WHOLE);
            long end = whole ? piece + 1 : pieces.endOfPart(piece, parent.endPiece());
            long before = pieces.top();
            boolean cornerInside = whole ? passWhole(piece) : passClipped(piece, end, parent);
            if (cornerInside && pieces.top() == before) {
                interior.set(interiorEnd++, pieces.ordinal(piece));
            }
            piece = end;
        }
        return new Cell(
                childBox.minX,
                childBox.minY,
                half,
                firstHome(parent, quadrant),
                firstHome(parent, quadrant + 1),
                parent.endPiece(),
                pieces.top(),
                interiorEnd,
                parent.spent());
    }

    /** Returns whether the part was cut and holds the child's corner. */
    private boolean passWhole(long piece) throws IOException {
        if (!reachesChild(pieces.box(piece, box))) {
            return false;
        }
        long whole = pieces.run(piece);
        // Once a part is larger than the cell its box says little, and cutting it pays.
        if (box.extent() <= childBox.extent()) {
            pieces.push(pieces.ordinal(piece), whole, box);
            return false;
        }
        Runs.load(whole, vertices, run);
        boolean cornerInside = Runs.has(whole, Runs.RING) && run.crossesRayOddly(childBox.minX, childBox.minY);
        clip(pieces.ordinal(piece), withCorner(whole, cornerInside));
        return cornerInside;
    }

    /** Returns whether the part holds the child's corner. */
    private boolean passClipped(long first, long end, Cell parent) throws IOException {
        boolean cornerInside = Runs.has(pieces.run(first), Runs.CORNER_INSIDE);
        if (Runs.has(pieces.run(first), Runs.RING)) {
            for (long piece = first; piece < end; piece++) {
                cornerInside ^= flipsOnWayToChild(piece, parent);
            }
        }
        for (long piece = first; piece < end; piece++) {
            long passed = withCorner(pieces.run(piece), cornerInside);
            if (childBox.contains(pieces.box(piece, box)) && reachesChild(box)) {
                pieces.push(pieces.ordinal(piece), passed, box);
            } else if (reachesChild(box)) {
                Runs.load(passed, vertices, run);
                clip(pieces.ordinal(piece), passed);
            }
        }
        return cornerInside;
    }

    private boolean flipsOnWayToChild(long piece, Cell parent) {
        double x = childBox.minX;
        double y = childBox.minY;
        pieces.box(piece, box);
        boolean near = (y > parent.y() && box.intersects(leg.set(parent.x(), parent.y(), parent.x(), y)))
                || (x > parent.x() && box.intersects(leg.set(parent.x(), y, x, y)));
        return near && Runs.load(pieces.run(piece), vertices, run).flips(parent.x(), parent.y(), x, y);
    }

    /** Pushes the stretches of the loaded run that touch the child. */
    private void clip(int ordinal, long source) throws IOException {
        int first = -1;
        int last = -1;
        for (int segment = 0; segment < Runs.segments(source); segment++) {
            if (!Predicates.reaches(run.xy, 2 * segment, childBox)) {
                continue;
            }
            if (first >= 0 && segment - last - 1 > MAX_GAP) {
                pushStretch(ordinal, source, first, last);
                first = -1;
            }
            first = first < 0 ? segment : first;
            last = segment;
        }
        if (first >= 0) {
            pushStretch(ordinal, source, first, last);
        }
    }

    private void pushStretch(int ordinal, long source, int first, int last) throws IOException {
        long flags = source & (Runs.RING | Runs.CORNER_INSIDE | (first == 0 ? Runs.STARTS_PATH : 0));
        long stretch = Runs.run(Runs.firstVertex(source) + first, last - first + 1, flags);
        pieces.push(ordinal, stretch, box.setPath(run.xy, 2 * first, last - first + 2));
    }

    private boolean reachesChild(Box other) {
        return childBox.intersects(other) && other.minX < childBox.maxX && other.minY < childBox.maxY;
    }

    private static long withCorner(long run, boolean inside) {
        return inside ? run | Runs.CORNER_INSIDE : run & ~Runs.CORNER_INSIDE;
    }

    /** The first of a cell's homes that lies in this quadrant or a later one. */
    private int firstHome(Cell cell, int quadrant) {
        if (quadrant == 0 || quadrant == 4) {
            return quadrant == 0 ? cell.firstHome() : cell.endHome();
        }
        double middleX = cell.x() + cell.size() / 2;
        double middleY = cell.y() + cell.size() / 2;
        int low = cell.firstHome();
        int high = cell.endHome();
        while (low < high) {
            int middle = (low + high) >>> 1;
            long vertex = parts.firstVertex(middle);
            if ((vertices.x(vertex) >= middleX ? 1 : 0) + (vertices.y(vertex) >= middleY ? 2 : 0) < quadrant) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
