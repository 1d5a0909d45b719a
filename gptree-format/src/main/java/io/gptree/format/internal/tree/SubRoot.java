package io.gptree.format.internal.tree;

import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.storage.Region;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A cell where walks start, in place of the sparse levels above it. It includes its west and south sides only.
 *
 * <pre>
 * 0 x (8)   8 y (8)   16 size (8)   24 node (8)
 * </pre>
 */
public final class SubRoot {
    public static final int BYTES = 32;
    public static final int MAX_COUNT = 4;
    private static final int MAX_LEVELS = 30;

    final double x;
    final double y;
    final double size;
    final long node;
    /** The levels below it whose columns and rows are ints, and whose sides are exact doubles. */
    final int levels;
    /** The side of a cell of the lowest of those. */
    final double step;

    private final double stepsPerUnit;

    public SubRoot(double x, double y, double size, long node) {
        double finest = Math.max(Math.ulp(Math.max(Math.abs(x), Math.abs(y)) + size), Limits.MIN_CELL_SIZE);
        this.x = x;
        this.y = y;
        this.size = size;
        this.node = node;
        this.levels = Math.max(0, Math.min(MAX_LEVELS, Math.getExponent(size) - Math.getExponent(finest)));
        this.step = size / (1 << levels);
        this.stepsPerUnit = 1 / step;
    }

    boolean contains(double px, double py) {
        return px >= x && px < x + size && py >= y && py < y + size;
    }

    int column(double px) {
        return stepOf(px, x);
    }

    int row(double py) {
        return stepOf(py, y);
    }

    /** Rounding can only make the first guess one too high. */
    private int stepOf(double coordinate, double min) {
        int guess = Math.max(0, Math.min((1 << levels) - 1, (int) ((coordinate - min) * stepsPerUnit)));
        return min + guess * step > coordinate && guess > 0 ? guess - 1 : guess;
    }

    /** The lowest level at which two places are in one cell, given the bits in which their columns or rows differ. */
    int levelShared(int difference) {
        return Integer.numberOfLeadingZeros(difference) - Integer.SIZE + levels;
    }

    /** The cells one level down that have a node, in Z-order. */
    public List<SubRoot> children(Nodes nodes) {
        long link = nodes.link(node);
        double half = size / 2;
        List<SubRoot> children = new ArrayList<>(4);
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            if (Nodes.hasChild(link, quadrant)) {
                children.add(new SubRoot(
                        x + (quadrant & 1) * half, y + (quadrant >> 1) * half, half, Nodes.child(link, quadrant)));
            }
        }
        return children;
    }

    public void write(ByteBuffer out) {
        out.putDouble(x).putDouble(y).putDouble(size).putLong(node);
    }

    static SubRoot[] readAll(Region region) {
        if (region.length() > MAX_COUNT * BYTES) {
            throw region.corrupt(0, "more than " + MAX_COUNT + " sub-roots");
        }
        SubRoot[] roots = new SubRoot[(int) region.length() / BYTES];
        for (int i = 0; i < roots.length; i++) {
            long at = (long) i * BYTES;
            SubRoot root = new SubRoot(
                    region.getDouble(at), region.getDouble(at + 8), region.getDouble(at + 16), region.getLong(at + 24));
            boolean powerOfTwo = root.size == Math.scalb(1.0, Math.getExponent(root.size));
            // Half the size, because the root straddles the origin.
            boolean aligned = root.x % (root.size / 2) == 0 && root.y % (root.size / 2) == 0;
            if (!powerOfTwo
                    || !aligned
                    || !(Math.abs(root.x) + Math.abs(root.y) + root.size < 16 * Limits.MAX_COORDINATE)) {
                throw region.corrupt(at, "not a cell of the grid");
            }
            roots[i] = root;
        }
        return roots;
    }
}
