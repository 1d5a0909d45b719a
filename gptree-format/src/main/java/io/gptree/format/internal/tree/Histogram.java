package io.gptree.format.internal.tree;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.storage.Region;
import java.nio.ByteBuffer;

/**
 * The grid histogram (GHSI): how many features have their first vertex in each cell of a fixed grid over the data.
 *
 * <pre>
 * 0 x (8)   8 y (8)   16 cell size (8)   24 level (4)   28 zero (4)   32 cells, by code: code (4), count (4)
 * </pre>
 */
public final class Histogram {
    public static final int HEAD_BYTES = 32;
    public static final int CELL_BYTES = 8;
    public static final int MAX_LEVEL = 10;

    private final Region region;
    private final Grid grid;

    /** A square of 2^level cells a side. */
    public record Grid(double x, double y, double cellSize, int level) {
        public int side() {
            return 1 << level;
        }

        public int column(double px) {
            return Math.max(0, Math.min(side() - 1, (int) ((px - x) / cellSize)));
        }

        public int row(double py) {
            return Math.max(0, Math.min(side() - 1, (int) ((py - y) / cellSize)));
        }

        public int code(double px, double py) {
            return ZOrder.code(column(px), row(py));
        }

        public void write(ByteBuffer out) {
            out.putDouble(x).putDouble(y).putDouble(cellSize).putInt(level).putInt(0);
        }
    }

    public Histogram(Region region) {
        this.region = region;
        this.grid = new Grid(region.getDouble(0), region.getDouble(8), region.getDouble(16), region.getInt(24));
        if (grid.level < 0 || grid.level > MAX_LEVEL) {
            throw region.corrupt(24, "level " + grid.level);
        }
    }

    public Grid grid() {
        return grid;
    }

    /** The number of cells that hold a feature. */
    public int size() {
        return (int) ((region.length() - HEAD_BYTES) / CELL_BYTES);
    }

    public int code(int index) {
        return region.getInt(offset(index));
    }

    public int count(int index) {
        return region.getInt(offset(index) + Integer.BYTES);
    }

    public CorruptIndexException corrupt(int index, String problem) {
        return region.corrupt(offset(index), problem);
    }

    private static long offset(int index) {
        return HEAD_BYTES + (long) index * CELL_BYTES;
    }
}
