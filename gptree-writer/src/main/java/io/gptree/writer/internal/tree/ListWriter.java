package io.gptree.writer.internal.tree;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.InteriorList;
import io.gptree.format.internal.tree.LeafRecord;
import io.gptree.format.internal.tree.Nodes;
import io.gptree.format.internal.tree.Runs;
import io.gptree.writer.internal.workspace.Output;
import java.io.IOException;

/** Writes the lists of one subtree, as {@link LeafRecord}s and {@link InteriorList}s. Offsets count from the subtree's first byte. */
final class ListWriter implements LeafRecord.Entries {
    private enum Kind {
        CLIPPED,
        WHOLE,
        REPLICA
    }

    private static final Kind[] KINDS = Kind.values();

    private final CellSplitter splitter;
    private final PieceStack pieces;
    private final Parts parts;
    private final Output out;
    private final long start;
    private final Box box = new Box();
    private final Box other = new Box();

    /** The last leaf record with no entries, which the next such leaf shares if it has the same interior list. */
    private long bareLeaf = InteriorList.NONE;

    private long bareLeafInterior = InteriorList.NONE;

    private boolean holeStarts;

    ListWriter(CellSplitter splitter, Parts parts, Output out) {
        this.splitter = splitter;
        this.pieces = splitter.pieces;
        this.parts = parts;
        this.out = out;
        this.start = out.position();
    }

    /** Writes a range of the interior stack as a block that links to the rest of the list. */
    long writeInterior(long from, long to, long rest) throws IOException {
        if (from == to) {
            return rest;
        }
        long block = offset();
        InteriorList.writeBlock(
                out, InteriorList.link(block, rest), (int) (to - from), i -> (int) splitter.interior.get(from + i));
        return block;
    }

    /** Returns the leaf's link. */
    long writeLeaf(Cell cell, long interior) throws IOException {
        long homeVertices = parts.firstVertex(cell.endHome()) - parts.firstVertex(cell.firstHome());
        boolean pointLeaf = cell.homeCount() > 0 && homeVertices == cell.homeCount();
        Cell leaf = joinPieces(pointLeaf ? cell : splitter.wakeAll(cell));
        if (leaf.pieceCount() > 0) {
            holeStarts = false;
            return Nodes.leafLink(pointLeaf, writeLists(leaf, interior)) | (holeStarts ? Nodes.HAS_HOLES : 0);
        }
        if (interior != bareLeafInterior) {
            bareLeaf = interior == InteriorList.NONE ? InteriorList.NONE : writeLists(leaf, interior);
            bareLeafInterior = interior;
        }
        return Nodes.leafLink(pointLeaf, bareLeaf);
    }

    /** Joins neighbouring runs that clipping has left short. Works in place. */
    private Cell joinPieces(Cell leaf) throws IOException {
        pieces.truncate(leaf.firstPiece());
        long piece = leaf.firstPiece();
        while (piece < leaf.endPiece()) {
            int ordinal = pieces.ordinal(piece);
            long run = pieces.run(piece);
            pieces.box(piece, box);
            while (++piece < leaf.endPiece() && pieces.ordinal(piece) == ordinal && continues(run, pieces.run(piece))) {
                run += Runs.run(0, Runs.segments(pieces.run(piece)), 0);
                box.add(pieces.box(piece, other));
            }
            pieces.push(ordinal, run, box);
        }
        return leaf.withPiecesTo(pieces.top());
    }

    private boolean continues(long run, long next) {
        return Runs.firstVertex(run) + Runs.segments(run) == Runs.firstVertex(next)
                && Runs.segments(run) + Runs.segments(next) <= splitter.runLength;
    }

    private long writeLists(Cell leaf, long interior) throws IOException {
        long offset = offset();
        int[] counts = new int[KINDS.length];
        long at = 0;
        for (int kind = 0; kind < KINDS.length; kind++) {
            for (long piece = leaf.firstPiece(); piece < leaf.endPiece(); piece++) {
                if (kindOf(piece, leaf) == KINDS[kind]) {
                    long encoded = Boxes.encode(pieces.box(piece, box), leaf.x(), leaf.y(), leaf.size());
                    splitter.entries.set(at++, encoded << Integer.SIZE | pieces.ordinal(piece));
                    splitter.entries.set(at++, storedRun(piece, leaf));
                    counts[kind]++;
                }
            }
        }
        LeafRecord.write(out, InteriorList.link(offset, interior), counts[0], counts[1], counts[2], this);
        return offset;
    }

    @Override
    public int ordinal(int index) {
        return (int) splitter.entries.get(2L * index);
    }

    @Override
    public int box(int index) {
        return (int) (splitter.entries.get(2L * index) >>> Integer.SIZE);
    }

    @Override
    public long run(int index) {
        return splitter.entries.get(2L * index + 1);
    }

    private long storedRun(long piece, Cell leaf) {
        long run = pieces.run(piece) & ~PieceStack.WHOLE;
        boolean startsHere = Runs.has(run, Runs.STARTS_HOLE) ? splitter.startsIn(piece, leaf) : isHome(piece, leaf);
        holeStarts |= startsHere && Runs.has(run, Runs.STARTS_HOLE);
        return startsHere ? run : run & ~Runs.STARTS_PATH;
    }

    private Kind kindOf(long piece, Cell leaf) {
        if (!Runs.has(pieces.run(piece), PieceStack.WHOLE)) {
            return Kind.CLIPPED;
        }
        return isHome(piece, leaf) ? Kind.WHOLE : Kind.REPLICA;
    }

    private boolean isHome(long piece, Cell leaf) {
        return pieces.ordinal(piece) >= leaf.firstHome() && pieces.ordinal(piece) < leaf.endHome();
    }

    private long offset() {
        return out.position() - start;
    }
}
