package io.gptree.reader.internal.search;

import io.gptree.format.internal.CellBox;
import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.Run;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * Finds which of a leaf's clipped parts hold a point, where features overlap and the leaf has hundreds. Whether the next
 * matters, or is a hit, cannot be predicted, so each step is done for 64 entries at once, as bits and without branches.
 */
final class CrowdScan {
    /** Up to here, a part at a time is quicker. */
    static final int FEW_ENTRIES = 96;

    private final IndexFile file;
    private final Run run = new Run();
    private final int[] ordinals = new int[Long.SIZE];
    private final long[] runs = new long[Long.SIZE];
    private final int[] meetings = new int[Long.SIZE];
    private final int[] holders = new int[Long.SIZE + 1];

    CrowdScan(IndexFile file) {
        this.file = file;
    }

    void scan(long leaf, double cellX, double cellY, int column, int row, double x, double y, IntConsumer found) {
        Lists lists = file.lists;
        int count = lists.entryCount(leaf);
        int clipped = lists.clippedCount(leaf);
        int part = -1;
        // Bit 0 is whether the point is inside the part so far, and bit 1 whether it is on it.
        int state = 0;
        for (int base = 0; base < clipped; base += Long.SIZE) {
            int size = Math.min(Long.SIZE, clipped - base);
            lists.readEntries(Lists.entry(leaf, count, base), size, ordinals, runs);
            Arrays.fill(meetings, 0);
            for (long near = lists.passing(leaf, base, clipped, CellBox.onWestSide(row), CellBox.inRow(column, row));
                    near != 0;
                    near &= near - 1) {
                int i = Long.numberOfTrailingZeros(near);
                meetings[i] = run.load(file.vertices, runs[i]).meetWay(cellX, cellY, x, y)
                        & (Entry.has(runs[i], Entry.RING) ? 3 : 2);
            }
            int held = 0;
            for (int i = 0; i < size; i++) {
                int isNext = -(ordinals[i] ^ part) >> 31 | (ordinals[i] ^ part) >> 31;
                holders[held] = part;
                held += (isNext & -state) >>> 31;
                state = state & ~isNext | Long.bitCount(runs[i] & Entry.CORNER_INSIDE) & isNext;
                state = (state ^ meetings[i]) | state & 2;
                part = ordinals[i];
            }
            for (int i = 0; i < held; i++) {
                found.accept(holders[i]);
            }
        }
        if (state != 0) {
            found.accept(part);
        }
    }
}
