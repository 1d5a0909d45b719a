package io.gptree.writer.internal.tree;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Runs;
import io.gptree.writer.internal.geometry.PartSections;
import io.gptree.writer.internal.workspace.Settings;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a cell is split: it must be crowded, and a split must be worth what it copies.
 *
 * <p>A split thins out what fits in one quadrant, and copies the rest. Where features overlap, nearly everything is copied,
 * level after level. So each vertex has an allowance of copies. A split shares its copies among the vertices in the cell,
 * and is not made if that would overspend. The lists, and the time to build them, then grow in proportion to the input.
 */
final class SplitRule {
    /** Replicas are cheaper than homes, and cannot always be split away, so a leaf takes more of them. */
    private static final int REPLICAS_PER_HOME = 2;

    /** Copies for each vertex, over all the splits above it. Two entries take little more than a vertex of doubles. */
    private static final double ALLOWANCE = 2;

    /** A polygon counts for so many vertices more. Splitting puts it in interior lists, which spare a query all tests. */
    private static final int POLYGON_BONUS = 3;

    /** A split with this many vertices for each copy is free, so that a town under a spent allowance is still split. */
    private static final int VERTICES_PER_FREE_COPY = 16;

    /**
     * The paper splits a cell that has more than SEG segments of one part. Here each run of SEG segments has a box of its
     * own in the leaf, which filters as a cell would and costs no node, so one part may fill this share of a leaf.
     */
    private static final int PARTS_PER_FULL_LEAF = 8;

    private final CellSplitter splitter;
    private final PieceStack pieces;
    private final Vertices vertices;
    private final Parts parts;
    private final long maxSegmentsOfPart;
    private final int capacity;
    private final int homeCapacity;
    private final Run run = new Run();
    private final Box box = new Box();
    private final Box seen = new Box();

    SplitRule(Settings settings, PartSections.Stored stored, CellSplitter splitter) {
        this.splitter = splitter;
        this.pieces = splitter.pieces;
        this.vertices = stored.vertices();
        this.parts = stored.parts();
        this.maxSegmentsOfPart =
                (long) settings.options().seg() * Math.max(1, settings.leafCapacity() / PARTS_PER_FULL_LEAF);
        this.capacity = settings.leafCapacity();
        // Points have no boxes, so a query reads each one.
        this.homeCapacity = parts.areAllPoints() ? (capacity + 1) / 2 : capacity;
    }

    /** The cell ready to be split, with its straddlers awake and the cost added, or null if it is to be a leaf. */
    @Nullable
    Cell split(Cell cell) throws IOException {
        if (!isCrowded(cell) || !isDivisible(cell)) {
            return null;
        }
        Cell awake = splitter.wakeStraddlers(cell);
        double cost = costOfSplit(cell, copies(awake));
        if (cell.spent() + cost <= ALLOWANCE) {
            return awake.spending(cost);
        }
        pieces.truncate(cell.endPiece());
        return null;
    }

    /** Whether the parts that rest in a cell have at most so many vertices. */
    boolean restsAtMost(Cell cell, long most) {
        long count = 0;
        if (homeVertices(cell) > most) {
            for (int ordinal = cell.firstHome(); ordinal < cell.endHome(); ordinal++) {
                count += restingVertices(ordinal, cell);
            }
        }
        return count <= most;
    }

    private long homeVertices(Cell cell) {
        return parts.firstVertex(cell.endHome()) - parts.firstVertex(cell.firstHome());
    }

    private long restingVertices(int ordinal, Cell cell) {
        return splitter.isResting(ordinal, cell) ? parts.firstVertex(ordinal + 1) - parts.firstVertex(ordinal) : 0;
    }

    private boolean isCrowded(Cell cell) {
        if (cell.homeCount() > homeCapacity || cell.pieceCount() > (long) REPLICAS_PER_HOME * capacity) {
            return true;
        }
        boolean mayHaveLongPart = homeVertices(cell) - cell.homeCount() > maxSegmentsOfPart;
        for (int ordinal = cell.firstHome(); mayHaveLongPart && ordinal < cell.endHome(); ordinal++) {
            if (restingVertices(ordinal, cell) - 1 > maxSegmentsOfPart) {
                return true;
            }
        }
        int clipped = 0;
        int segments = 0;
        for (long piece = cell.firstPiece(); piece < cell.endPiece(); piece++) {
            clipped += Runs.has(pieces.run(piece), PieceStack.WHOLE) ? 0 : 1;
            boolean samePart = piece > cell.firstPiece() && pieces.ordinal(piece) == pieces.ordinal(piece - 1);
            segments = Runs.segments(pieces.run(piece)) + (samePart ? segments : 0);
            if (segments > maxSegmentsOfPart || clipped > capacity) {
                return true;
            }
        }
        return false;
    }

    /** The children's sides, and the steps of the boxes within them, must be exact doubles. */
    private static boolean isDivisible(Cell cell) {
        double half = cell.size() / 2;
        double magnitude = Math.max(Math.abs(cell.x()), Math.abs(cell.y())) + cell.size();
        return half >= Limits.MIN_CELL_SIZE && half / Boxes.STEPS >= Math.ulp(magnitude);
    }

    /** About how many more pieces the children will have than the cell: one for each middle line that a piece crosses. */
    private long copies(Cell cell) {
        double middleX = cell.x() + cell.size() / 2;
        double middleY = cell.y() + cell.size() / 2;
        long copies = 0;
        for (long piece = cell.firstPiece(); piece < cell.endPiece(); piece++) {
            pieces.box(piece, box);
            copies += (box.minX < middleX && box.maxX >= middleX ? 1 : 0)
                    + (box.minY < middleY && box.maxY >= middleY ? 1 : 0);
        }
        return copies;
    }

    /** Copies for each vertex in the cell. Infinite if they all lie at one place, where no split can part them. */
    private double costOfSplit(Cell cell, long copies) {
        seen.clear();
        long count = 0;
        long enough = copies * VERTICES_PER_FREE_COPY;
        for (int ordinal = cell.firstHome(); ordinal < cell.endHome() && !isFree(count, enough); ordinal++) {
            long resting = restingVertices(ordinal, cell);
            long first = seen.extent() > 0 ? 0 : parts.firstVertex(ordinal);
            for (long vertex = first; vertex < first + resting && !(seen.extent() > 0); vertex++) {
                seen.add(vertices.x(vertex), vertices.y(vertex));
            }
            count += resting + (resting > 0 && parts.kind(ordinal) == Parts.POLYGON ? POLYGON_BONUS : 0);
        }
        for (long piece = cell.firstPiece(); piece < cell.endPiece() && !isFree(count, enough); piece++) {
            count += verticesIn(piece, cell) + (startsPolygon(piece, cell) ? POLYGON_BONUS : 0);
        }
        return isFree(count, enough) ? 0 : seen.extent() > 0 ? copies / (double) count : Double.POSITIVE_INFINITY;
    }

    private boolean startsPolygon(long piece, Cell cell) {
        return Runs.has(pieces.run(piece), Runs.RING)
                && Runs.has(pieces.run(piece), Runs.HOME)
                && splitter.startsIn(piece, cell);
    }

    private boolean isFree(long count, long enough) {
        return count >= enough && seen.extent() > 0;
    }

    private int verticesIn(long piece, Cell cell) {
        pieces.box(piece, box);
        if (cell.contains(box.minX, box.minY) && cell.contains(box.maxX, box.maxY)) {
            seen.add(box);
            return Runs.segments(pieces.run(piece)) + 1;
        }
        Runs.load(pieces.run(piece), vertices, run);
        int count = 0;
        for (int at = 0; at <= run.end(); at += 2) {
            if (cell.contains(run.xy[at], run.xy[at + 1])) {
                seen.add(run.xy[at], run.xy[at + 1]);
                count++;
            }
        }
        return count;
    }
}
