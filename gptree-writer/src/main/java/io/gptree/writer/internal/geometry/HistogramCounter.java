package io.gptree.writer.internal.geometry;

import io.gptree.format.internal.Section;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.storage.Limits;
import io.gptree.format.internal.tree.Histogram;
import io.gptree.writer.internal.workspace.PendingFile;
import java.io.IOException;

/** Counts features into the grid histogram (GHSI). */
public final class HistogramCounter {
    /** Real data leaves most cells empty, and those are not stored. */
    private static final int MAX_CELLS_PER_FEATURE = 8;

    private final Histogram.Grid grid;
    private final int[] counts;

    public HistogramCounter(Box extent, long features) {
        int level = 0;
        while (level < Histogram.MAX_LEVEL && 1L << 2 * (level + 1) <= MAX_CELLS_PER_FEATURE * features) {
            level++;
        }
        double side = extent.isEmpty() ? 1 : Math.max(extent.extent(), Limits.MIN_CELL_SIZE);
        grid = extent.isEmpty()
                ? new Histogram.Grid(0, 0, side, level)
                : new Histogram.Grid(extent.minX, extent.minY, side / (1 << level), level);
        counts = new int[1 << 2 * level];
    }

    void count(double x, double y) {
        counts[grid.code(x, y)]++;
    }

    public void write(PendingFile file) throws IOException {
        grid.write(file.beginSection(), counts);
        file.endSection(Section.HISTOGRAM);
    }
}
