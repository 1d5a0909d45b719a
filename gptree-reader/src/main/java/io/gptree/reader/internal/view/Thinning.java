package io.gptree.reader.internal.view;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.answer.Hit;
import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.search.SearchContext;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import org.agrona.collections.Hashing;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.LongArrayList;
import org.agrona.collections.LongHashSet;

/**
 * Picks so many of the parts in a box, in a time that follows that number. Both its walks use the grids of the tree's own cells, from
 * coarse to fine.
 *
 * <p>A part that is larger than a grid's squares crosses a line of it, so the leaves along the lines list all such parts. Of the others,
 * each square gives one that is at home in it, with no need to go further down.
 */
final class Thinning {
    /** How many parts may be measured, in search of large ones, for each of those that is wanted. */
    private static final int PATIENCE = 4;

    /** No grid is finer than the box by more than this. */
    private static final double FINEST = 0x1p-40;

    /** Of a longer part only a few vertices are measured, at equal steps. Each of those misses the cache. */
    private static final int MEASURED = 1024;

    private static final int SAMPLED = 128;

    private static final long UNKNOWN = -1;

    private final SearchContext context;
    private final PointLocator locator;
    private final Box box;
    private final int layers;
    private final IntConsumer enter;
    private final Leaf leaf;
    private final Box bounds = new Box();

    /** By hit, the bits of a part's width or height. It is 0 for one that is of no use. */
    private final Long2LongHashMap sizes = new Long2LongHashMap(UNKNOWN);

    /** The parts that one walk has found, and how much more work it may do. */
    private LongArrayList found = new LongArrayList();

    private long effortLeft;
    private int layer;

    /** The corner of the last square that gave a sample. In Z-order, all that a square holds comes together. */
    private double sampledX;

    private double sampledY;

    Thinning(SearchContext context, PointLocator locator, Box box, int layers, IntConsumer enter) {
        this.context = context;
        this.locator = locator;
        this.box = box;
        this.layers = layers;
        this.enter = enter;
        this.leaf = new Leaf(context.tree);
    }

    /** What is no larger than a few tolerances cannot be seen to have a size. */
    long[] pick(int most, double tolerance) {
        double coarsest = Math.scalb(1.0, Math.getExponent(box.extent()));
        double finest = Math.max(tolerance, coarsest * FINEST);
        LongHashSet picked = new LongHashSet(2 * Math.min(most, 1 << 16));
        addEvenly(largest(coarsest, 4 * finest, (most + 1) / 2), (most + 1) / 2, picked);

        int room = most - picked.size();
        LongArrayList fitting = new LongArrayList();
        for (double side = coarsest; side == coarsest || side >= finest; side /= 2) {
            walk(box, side, Long.MAX_VALUE, this::sample);
            if (found.size() > room) {
                break;
            }
            fitting = found;
        }
        addEvenly(fitting, most, picked);
        // The next grid fills what room is left, so that neighbouring views look alike.
        addEvenly(found, most, picked);
        return picked.stream().mapToLong(Long::longValue).toArray();
    }

    /** All the parts above some size: the least for which they are few enough, and quickly found. */
    private LongArrayList largest(double coarsest, double finest, int most) {
        LongArrayList large = new LongArrayList();
        for (double side = coarsest; side == coarsest || side >= finest; side /= 2) {
            // A part that just reaches the box may cross no line within it.
            Box squares = new Box()
                    .set(
                            floor(box.minX, side),
                            floor(box.minY, side),
                            floor(box.maxX, side) + side,
                            floor(box.maxY, side) + side);
            LongHashSet known = new LongHashSet();
            long effort = side == coarsest ? Long.MAX_VALUE : (long) PATIENCE * most;
            boolean isWhole = walk(squares, side, effort, (cell, size) -> findLarge(cell, size, known));
            addThoseRoundCorner();
            if (side == coarsest || (isWhole && found.size() <= most)) {
                large = found;
            }
            if (!isWhole || found.size() > most || effortLeft < effort / 2) {
                break;
            }
        }
        return large;
    }

    private void addThoseRoundCorner() {
        for (layer = 0; layer < layers; layer++) {
            enter.accept(layer);
            locator.locate(box.minX, box.minY, ordinal -> {
                if (context.filter.passes(ordinal)) {
                    found.addLong(Hit.ofPart(layer, ordinal));
                }
            });
        }
    }

    private interface Step {
        /** Returns whether to go on to the cell's children. */
        boolean enter(Cursor cell, double side);
    }

    /** Returns false if it took too much effort. */
    private boolean walk(Box within, double side, long effort, Step step) {
        found = new LongArrayList();
        effortLeft = effort;
        for (layer = 0; layer < layers; layer++) {
            enter.accept(layer);
            sampledX = Double.NaN;
            new Cursor(context.tree).walk(within, cell -> {
                context.deadline.tick();
                return effortLeft >= 0 && step.enter(cell, side);
            });
        }
        return effortLeft >= 0;
    }

    private boolean findLarge(Cursor cell, double side, LongHashSet large) {
        boolean onWestLine = floor(cell.x(), side) == cell.x();
        boolean onSouthLine = floor(cell.y(), side) == cell.y();
        if (context.onlyPoints || !(onWestLine || onSouthLine)) {
            return false;
        } else if (cell.hasSolePart()) {
            measure(cell.solePart(), side, large);
            return false;
        }
        for (int base = 0; cell.isLeaf() && base < leaf.read(cell).entryCount(); base += Boxes.PAGE) {
            Boxes boxes = leaf.boxes(base);
            long onLines = cell.size() > side
                    ? perhapsLarge(boxes, leaf.clippedCount() - base, side)
                    : (onWestLine ? boxes.meeting(0, 0, 0, Boxes.LAST) : 0)
                            | (onSouthLine ? boxes.meeting(0, 0, Boxes.LAST, 0) : 0);
            for (effortLeft--; onLines != 0; onLines &= onLines - 1) {
                measure(leaf.ordinal(base + Long.numberOfTrailingZeros(onLines)), side, large);
            }
        }
        return true;
    }

    /** The box of a whole part shows it to be small, unless it reaches a side of the leaf. Takes how many entries are clipped. */
    private long perhapsLarge(Boxes boxes, int clipped, double side) {
        long large = boxes.all()
                & (Boxes.first(clipped)
                        | boxes.meeting(0, 0, 0, Boxes.LAST)
                        | boxes.meeting(0, 0, Boxes.LAST, 0)
                        | boxes.meeting(Boxes.LAST, 0, Boxes.LAST, Boxes.LAST)
                        | boxes.meeting(0, Boxes.LAST, Boxes.LAST, Boxes.LAST));
        for (long left = boxes.all() & ~large; left != 0; left &= left - 1) {
            large |= boxes.get(Long.numberOfTrailingZeros(left), bounds).extent() >= side ? Long.lowestOneBit(left) : 0;
        }
        return large;
    }

    private void measure(int ordinal, double side, LongHashSet large) {
        long hit = Hit.ofPart(layer, ordinal);
        long size = sizes.get(hit);
        if (size == UNKNOWN) {
            effortLeft--;
            size = Double.doubleToLongBits(context.filter.passes(ordinal) ? sizeOf(ordinal) : 0);
            sizes.put(hit, size);
        }
        if (Double.longBitsToDouble(size) >= side && large.add(hit)) {
            found.addLong(hit);
        }
    }

    private double sizeOf(int ordinal) {
        long first = context.parts.firstVertex(ordinal);
        long end = context.parts.firstVertex(ordinal + 1);
        long step = end - first <= MEASURED ? 1 : (end - first) / SAMPLED;
        bounds.clear();
        for (long vertex = first; vertex < end; vertex += step) {
            bounds.add(context.vertices.x(vertex), context.vertices.y(vertex));
        }
        return step > 1 || bounds.intersects(box) ? bounds.extent() : 0;
    }

    private boolean sample(Cursor cell, double side) {
        int first = cell.firstHome();
        int end = cell.endHome();
        boolean isInOneSquare = cell.size() <= side;
        if (first == end || (isInOneSquare && isSampled(cell.x(), cell.y(), side))) {
            return false;
        } else if (isInOneSquare && box.contains(cell.cell(bounds))) {
            // The first of each square would lie in its corner, and the picks would show as a lattice.
            int ordinal = first + Math.floorMod(Hashing.hash(end), end - first);
            for (int next = first; ordinal < end && !offer(ordinal, cell.x(), cell.y(), side); next = ordinal + 1) {
                ordinal = context.filter.nextMarked(next, end);
            }
            return false;
        }
        for (int ordinal = first; cell.isLeaf() && ordinal < end; ordinal++) {
            long vertex = context.parts.firstVertex(ordinal);
            double x = context.vertices.x(vertex);
            double y = context.vertices.y(vertex);
            if (!isSampled(x, y, side) && box.contains(x, y)) {
                offer(ordinal, x, y, side);
            }
        }
        return true;
    }

    private boolean isSampled(double x, double y, double side) {
        return floor(x, side) == sampledX && floor(y, side) == sampledY;
    }

    /** Takes a part for the square of a point, and returns whether it passed the filter. */
    private boolean offer(int ordinal, double x, double y, double side) {
        boolean passes = context.filter.passes(ordinal);
        if (passes) {
            found.addLong(Hit.ofPart(layer, ordinal));
            sampledX = floor(x, side);
            sampledY = floor(y, side);
        }
        return passes;
    }

    /** Adds those that are new, or as many as there is room for, at equal steps. */
    private static void addEvenly(LongArrayList offered, int most, LongHashSet picked) {
        long[] fresh = LongStream.of(offered.toLongArray())
                .filter(hit -> !picked.contains(hit))
                .toArray();
        int taken = Math.min(fresh.length, most - picked.size());
        for (long i = 0; i < taken; i++) {
            picked.add(fresh[(int) (i * fresh.length / taken)]);
        }
    }

    static double floor(double coordinate, double side) {
        return Math.floor(coordinate / side) * side;
    }
}
