package io.gptree.reader.internal.join;

import io.gptree.format.internal.Layer;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.search.SearchContext;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;

/**
 * A box in one leaf that no point, line or ring enters, so the polygons that hold any of it cover all of it. Rows come in Z-order, and
 * where they are far smaller than the polygons, most lie in the same clearing as the one before.
 */
final class Clearing {
    private static final int MOST_ENTRIES = 4 * Boxes.PAGE;
    private static final int LONGEST_WAIT = 64;

    /** The parts that cover it. */
    final IntArrayList holders = new IntArrayList();

    private final Cursor cursor;
    private final Leaf leaf;
    private final PointLocator locator;
    private final IntConsumer addHolder = holders::addInt;
    private final Box box = new Box();
    private final Box obstacle = new Box();

    /** Looking for a clearing that serves only one row is a loss, so each such look doubles the wait before the next. */
    private int wait;

    private int waitLeft;

    Clearing(Layer layer) {
        this.cursor = new Cursor(layer.file.tree);
        this.leaf = new Leaf(layer.file.tree);
        this.locator = new PointLocator(new SearchContext(layer));
    }

    /** It may move to do so. False says nothing about the row. */
    boolean surrounds(Box row) {
        if (isInside(row)) {
            wait = 0;
            waitLeft = 0;
            return true;
        } else if (waitLeft-- > 0) {
            return false;
        }
        waitLeft = wait;
        wait = Math.min(LONGEST_WAIT, 2 * wait + 1);
        if (!findRound(row)) {
            box.clear();
            return false;
        }
        holders.clear();
        locator.locate(row.minX, row.minY, addHolder);
        return true;
    }

    private boolean isInside(Box row) {
        return box.minX < row.minX && row.maxX < box.maxX && box.minY < row.minY && row.maxY < box.maxY;
    }

    private boolean findRound(Box row) {
        if (!cursor.seek(row.minX, row.minY)
                || leaf.read(cursor).entryCount() > MOST_ENTRIES
                || leaf.firstHome() < leaf.endPoint()) {
            return false;
        }
        cursor.cell(box);
        for (int base = 0; base < leaf.entryCount(); base += Boxes.PAGE) {
            Boxes boxes = leaf.boxes(base);
            for (long near = boxes.meeting(box); near != 0 && isInside(row); near &= near - 1) {
                keepOut(boxes.get(base + Long.numberOfTrailingZeros(near), obstacle), row);
            }
        }
        return isInside(row);
    }

    /** Moves in the side that leaves the row the most room. */
    private void keepOut(Box other, Box row) {
        if (!box.intersects(other)) {
            return;
        }
        double west = row.minX - other.maxX;
        double east = other.minX - row.maxX;
        double south = row.minY - other.maxY;
        double widest = Math.max(Math.max(west, east), Math.max(south, other.minY - row.maxY));
        if (widest == west) {
            box.minX = other.maxX;
        } else if (widest == east) {
            box.maxX = other.minX;
        } else if (widest == south) {
            box.minY = other.maxY;
        } else {
            box.maxY = other.minY;
        }
    }
}
