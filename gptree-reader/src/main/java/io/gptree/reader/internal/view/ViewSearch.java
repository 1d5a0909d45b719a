package io.gptree.reader.internal.view;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.Hit;
import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.range.RangeSearch;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.SearchContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.IntHashSet;
import org.agrona.collections.LongArrayList;
import org.locationtech.jts.geom.Envelope;

/** Picks the parts of a view, in all layers, and notes what it takes to cut them. Parts are known by their {@link Hit}s. */
public final class ViewSearch {
    /** Paths are cut this far outside the box. No data lies just there, so no corner is on a path. */
    private static final double HAIR = Math.PI / (1 << 22);

    /** With more holes than this in the box, it is quicker to go through all that a part has than to find them. */
    private static final int MOST_HOLES = 4096;

    private final SearchContext context;
    private final RangeSearch ranges;
    private final PointLocator locator;
    private final Box box;
    private final Box frame;
    private final double tolerance;

    public ViewSearch(
            SearchContext context, RangeSearch ranges, PointLocator locator, Envelope wanted, double tolerance) {
        if (!(tolerance >= 0)) {
            throw new IllegalArgumentException("the tolerance must be 0 or more, not " + tolerance);
        }
        this.context = context;
        this.ranges = ranges;
        this.locator = locator;
        this.tolerance = tolerance;
        this.box = new Box().set(wanted.getMinX(), wanted.getMinY(), wanted.getMaxX(), wanted.getMaxY());
        double across = Math.max(HAIR * wanted.getWidth(), Math.ulp(box.magnitude()));
        double up = Math.max(HAIR * Math.E * wanted.getHeight(), Math.ulp(box.magnitude()));
        this.frame = new Box().set(box.minX - across, box.minY - up, box.maxX + across, box.maxY + up);
    }

    /** Takes what makes the context stand in a layer, with the box as its query. */
    public Found find(int layers, int most, IntConsumer enter) {
        if (most < 1) {
            throw new IllegalArgumentException("a view has at least 1 part, not " + most);
        }
        LongArrayList all = new LongArrayList();
        for (int layer = 0; layer < layers && all.size() <= most; layer++) {
            enter.accept(layer);
            ranges.intersect(false, new Listing(context, layer, all, most));
        }
        boolean isThinned = all.size() > most;
        long[] parts = isThinned
                ? new Thinning(context, locator, box, layers, enter).pick(most, tolerance)
                : all.toLongArray();
        Arrays.sort(parts);

        LongArrayList firstParts = new LongArrayList();
        ViewPaths.Layer[] seen = new ViewPaths.Layer[layers];
        for (int layer = 0; layer < layers; layer++) {
            enter.accept(layer);
            seen[layer] = survey(layer, parts, firstParts);
        }
        return Found.of(firstParts.toLongArray())
                .seenAs(new ViewPaths.Scene(frame, tolerance, isThinned, List.of(seen)));
    }

    /** Adds a part of each feature of the layer to a list. */
    private ViewPaths.Layer survey(int layer, long[] hits, LongArrayList firstParts) {
        Map<Long, IntArrayList> members = new HashMap<>();
        boolean hasLongParts = false;
        for (long hit : hits) {
            if (Hit.layer(hit) != layer) {
                continue;
            }
            int ordinal = (int) Hit.number(hit);
            hasLongParts |= PartCutter.isLong(context.parts, ordinal);
            IntArrayList others = context.sharesIds && context.parts.sharesId(ordinal)
                    ? members.computeIfAbsent(context.parts.id(ordinal), id -> new IntArrayList())
                    : null;
            if (others == null || others.isEmpty()) {
                firstParts.addLong(hit);
            }
            if (others != null) {
                others.addInt(ordinal);
            }
        }
        IntHashSet roundCorner = new IntHashSet();
        locator.locate(frame.minX, frame.minY, roundCorner::add);
        LongArrayList runs = new LongArrayList();
        boolean listsHoles = hasLongParts && addStartsOfHoles(runs);
        if (hasLongParts) {
            addRunsAtFrame(runs);
        }
        long[] sorted = runs.toLongArray();
        Arrays.sort(sorted);
        return new ViewPaths.Layer(context.file, members, roundCorner, new PartCutter.Marks(sorted, listsHoles));
    }

    /** Returns false if they are too many. */
    private boolean addStartsOfHoles(LongArrayList runs) {
        Leaf leaf = new Leaf(context.tree);
        new Cursor(context.tree).walk(frame, cell -> {
            boolean goesOn = cell.hasHoles() && runs.size() <= MOST_HOLES;
            for (int base = 0; goesOn && cell.isLeaf() && base < leaf.read(cell).clippedCount(); base += Boxes.PAGE) {
                for (long left = leaf.startingHoles(base); left != 0; left &= left - 1) {
                    runs.addLong(PartCutter.runOf(leaf.entry(base + Long.numberOfTrailingZeros(left))));
                }
            }
            return goesOn;
        });
        return runs.size() <= MOST_HOLES;
    }

    private void addRunsAtFrame(LongArrayList runs) {
        Leaf leaf = new Leaf(context.tree);
        Box square = new Box();
        new Cursor(context.tree).walk(frame, cell -> {
            context.deadline.tick();
            boolean isCrossed = !box.contains(cell.cell(square));
            for (int base = 0;
                    isCrossed && cell.isLeaf() && base < leaf.read(cell).clippedCount();
                    base += Boxes.PAGE) {
                for (long left = leaf.boxes(base).meeting(frame) & Boxes.first(leaf.clippedCount() - base);
                        left != 0;
                        left &= left - 1) {
                    runs.addLong(PartCutter.runOf(leaf.entry(base + Long.numberOfTrailingZeros(left))));
                }
            }
            return isCrossed;
        });
    }

    /** Stops once there are too many. */
    private static final class Listing extends Hits {
        private final int layer;
        private final LongArrayList all;
        private final int most;

        Listing(SearchContext context, int layer, LongArrayList all, int most) {
            super(context);
            this.layer = layer;
            this.all = all;
            this.most = most;
        }

        @Override
        public void take(int ordinal) {
            all.addLong(Hit.ofPart(layer, ordinal));
        }

        @Override
        public boolean takesRepeats() {
            return false;
        }

        @Override
        public boolean isStopped() {
            return super.isStopped() || all.size() > most;
        }
    }
}
