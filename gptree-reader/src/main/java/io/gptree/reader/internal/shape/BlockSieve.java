package io.gptree.reader.internal.shape;

import io.gptree.format.internal.geometry.Box;
import java.util.Arrays;

/**
 * Finds the blocks of a shape that may meet a box, with no branch to mispredict. The shape's bounds are cut into slabs
 * each way, and each slab has two sets of blocks, as bits: those that start by it, and those that end in it or later.
 * The intersection of four such sets is the answer.
 */
final class BlockSieve {
    /** Beyond this the sets are so long that the shape's tree is quicker. */
    static final int MAX_BLOCKS = 2048;

    private static final int SLABS = 64;
    private static final int SETS = 4;

    private long[] sets = new long[0];
    private int[] blocks = new int[0];
    private int words;
    private double minX;
    private double minY;
    private double scaleX;
    private double scaleY;

    void build(Shape shape, int blockCount) {
        words = (blockCount + Long.SIZE - 1) / Long.SIZE;
        if (blocks.length < blockCount) {
            blocks = new int[words * Long.SIZE];
            sets = new long[SETS * SLABS * words];
        }
        Arrays.fill(sets, 0, SETS * SLABS * words, 0);
        minX = shape.bounds.minX;
        minY = shape.bounds.minY;
        scaleX = Shape.gridScale(SLABS, shape.bounds.maxX - minX);
        scaleY = Shape.gridScale(SLABS, shape.bounds.maxY - minY);
        int bit = 0;
        for (int node = 0; node < shape.nodeCount(); node++) {
            if (shape.isBlock(node)) {
                // The sets for ends are stored from the last slab to the first, so that all four grow the same way.
                sets[set(0, column(shape.minX(node))) + (bit >>> 6)] |= 1L << bit;
                sets[set(1, row(shape.minY(node))) + (bit >>> 6)] |= 1L << bit;
                sets[set(2, SLABS - 1 - column(shape.maxX(node))) + (bit >>> 6)] |= 1L << bit;
                sets[set(3, SLABS - 1 - row(shape.maxY(node))) + (bit >>> 6)] |= 1L << bit;
                blocks[bit++] = node;
            }
        }
        for (int at = set(0, 1); at < set(0, SLABS); at++) {
            sets[at] |= sets[at - SETS * words];
        }
    }

    /** Writes the blocks in order, and returns how many. */
    int collect(Box box, int[] into) {
        int a = set(0, column(box.maxX));
        int b = set(1, row(box.maxY));
        int c = set(2, SLABS - 1 - column(box.minX));
        int d = set(3, SLABS - 1 - row(box.minY));
        int count = 0;
        for (int word = 0; word < words; word++) {
            for (long bits = sets[a + word] & sets[b + word] & sets[c + word] & sets[d + word];
                    bits != 0;
                    bits &= bits - 1) {
                into[count++] = blocks[word * Long.SIZE + Long.numberOfTrailingZeros(bits)];
            }
        }
        return count;
    }

    private int set(int which, int slab) {
        return (slab * SETS + which) * words;
    }

    private int column(double x) {
        return Math.max(0, Math.min(SLABS - 1, (int) ((x - minX) * scaleX)));
    }

    private int row(double y) {
        return Math.max(0, Math.min(SLABS - 1, (int) ((y - minY) * scaleY)));
    }
}
