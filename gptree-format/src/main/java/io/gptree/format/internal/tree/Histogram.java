package io.gptree.format.internal.tree;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.geometry.ZOrder;
import io.gptree.format.internal.storage.Packed;
import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.util.stream.IntStream;

/**
 * The grid histogram (GHSI): how many features have their first vertex in each cell of a fixed grid over the data.
 *
 * <pre>
 * 0 x (8)   8 y (8)   16 cell size (8)   24 level (4)   28 zero (4)   32 the codes of the cells that hold any, then their counts
 * </pre>
 */
public final class Histogram {
    private static final int HEAD_BYTES = 32;
    private static final int VERSION_1_CELL_BYTES = 8;
    public static final int MAX_LEVEL = 10;

    private final Packed codes;
    private final Packed counts;
    private final int countShift;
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

        /** Takes the count of every cell, by code. */
        public void write(Sink out, int[] counts) throws IOException {
            int[] codes = IntStream.range(0, counts.length)
                    .filter(code -> counts[code] > 0)
                    .toArray();
            out.reserve(HEAD_BYTES)
                    .putDouble(x)
                    .putDouble(y)
                    .putDouble(cellSize)
                    .putInt(level)
                    .putInt(0);
            Packed.write(out, codes.length, 1, i -> codes[(int) i]);
            Packed.write(out, codes.length, 0, i -> counts[codes[(int) i]]);
        }
    }

    /** Version 1 has a code and a count of four bytes each for each cell. */
    public Histogram(Region region, int version) {
        Region cells = region.from(HEAD_BYTES);
        this.codes = version == 1 ? Packed.field(cells, VERSION_1_CELL_BYTES, 0, Long.SIZE) : new Packed(cells, 0);
        this.counts = version == 1 ? codes : codes.next();
        this.countShift = version == 1 ? Integer.SIZE : 0;
        codes.requireCount(0, 1 << 2 * MAX_LEVEL);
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
        return (int) codes.count();
    }

    public int code(int index) {
        return (int) codes.get(index);
    }

    public int count(int index) {
        return (int) (counts.get(index) >>> countShift);
    }

    public CorruptIndexException corrupt(String problem) {
        return codes.corrupt(problem);
    }
}
