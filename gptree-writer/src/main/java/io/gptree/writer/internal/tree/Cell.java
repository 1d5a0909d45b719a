package io.gptree.writer.internal.tree;

import io.gptree.format.internal.tree.Nodes;

/**
 * A cell while the tree is built. It includes its west and south sides only.
 *
 * <p>The parts at home in it are a range of ordinals. Those that fit inside it are <em>resting</em>: they need no
 * record until a split cuts them. Everything else that reaches the cell is a range of the piece stack. The polygons
 * that cover it are the bottom {@code interiorEnd} items of the interior stack.
 *
 * @param spent how much of its {@link SplitRule allowance} each vertex in it has used
 */
record Cell(
        double x,
        double y,
        double size,
        int firstHome,
        int endHome,
        long firstPiece,
        long endPiece,
        long interiorEnd,
        double spent) {
    int homeCount() {
        return endHome - firstHome;
    }

    long pieceCount() {
        return endPiece - firstPiece;
    }

    long homes() {
        return Nodes.homes(firstHome, endHome);
    }

    boolean isEmpty() {
        return homeCount() == 0 && pieceCount() == 0 && interiorEnd == 0;
    }

    boolean contains(double px, double py) {
        return px >= x && px < x + size && py >= y && py < y + size;
    }

    Cell withPiecesTo(long end) {
        return new Cell(x, y, size, firstHome, endHome, firstPiece, end, interiorEnd, spent);
    }

    Cell spending(double cost) {
        return new Cell(x, y, size, firstHome, endHome, firstPiece, endPiece, interiorEnd, spent + cost);
    }
}
