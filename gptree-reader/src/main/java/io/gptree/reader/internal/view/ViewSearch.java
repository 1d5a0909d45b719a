package io.gptree.reader.internal.view;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.reader.internal.answer.Found;
import io.gptree.reader.internal.answer.Hit;
import io.gptree.reader.internal.locate.PointLocator;
import io.gptree.reader.internal.range.RangeSearch;
import io.gptree.reader.internal.search.Hits;
import io.gptree.reader.internal.search.SearchContext;
import java.util.ArrayList;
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

    /** A view is also thinned if its long parts have more vertices than this for each part that it may hold, unless those are few. */
    private static final int VERTICES_A_PART = 16;

    private static final int FEW_VERTICES = 1 << 19;

    /** Roughly, of long parts. */
    private static final int VERTICES_A_LEAF = 64;

    /** A thinned view wants no hole so small that over twice this many would fit across it. */
    private static final int HOLES_ACROSS = 256;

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

        LongArrayList firstParts = new LongArrayList(parts.length, LongArrayList.DEFAULT_NULL_VALUE);
        List<Picks> picked = new ArrayList<>(layers);
        for (int layer = 0; layer < layers; layer++) {
            enter.accept(layer);
            picked.add(group(layer, parts, firstParts));
        }
        // A tolerance of 0 asks for every vertex, and an infinite one for none.
        isThinned = isThinned
                || (tolerance > 0
                        && Double.isFinite(tolerance)
                        && isTooDetailed(picked, Math.max(FEW_VERTICES, (long) VERTICES_A_PART * most), enter));
        double leastHole = isThinned && tolerance > 0 ? leastHole() : 0;

        List<ViewPaths.Layer> seen = new ArrayList<>(layers);
        for (int layer = 0; layer < layers; layer++) {
            enter.accept(layer);
            seen.add(survey(picked.get(layer), leastHole));
        }
        return Found.of(firstParts.toLongArray()).seenAs(new ViewPaths.Scene(frame, tolerance, isThinned, seen));
    }

    /** Of a thinned view. It is the side of some of the tree's cells. */
    private double leastHole() {
        double shorterSide = Math.min(box.maxX - box.minX, box.maxY - box.minY);
        return Math.scalb(1.0, Math.getExponent(Math.max(4 * tolerance, shorterSide / HOLES_ACROSS)));
    }

    /** Adds a part of each feature of the layer to a list. */
    private Picks group(int layer, long[] hits, LongArrayList firstParts) {
        Picks picks = new Picks();
        for (long hit : hits) {
            if (Hit.layer(hit) != layer) {
                continue;
            }
            int ordinal = (int) Hit.number(hit);
            long vertices = context.parts.firstVertex(ordinal + 1) - context.parts.firstVertex(ordinal);
            if (vertices > PartCutter.LONG) {
                picks.longParts.addInt(ordinal);
                picks.vertices += vertices;
            }
            IntArrayList others = context.sharesIds && context.parts.sharesId(ordinal)
                    ? picks.members.computeIfAbsent(context.parts.id(ordinal), id -> new IntArrayList())
                    : null;
            if (others == null || others.isEmpty()) {
                firstParts.addLong(hit);
            }
            if (others != null) {
                others.addInt(ordinal);
            }
        }
        return picks;
    }

    private ViewPaths.Layer survey(Picks picks, double leastHole) {
        IntHashSet roundCorner = new IntHashSet();
        if (context.hasPolygons) {
            locator.locate(frame.minX, frame.minY, roundCorner::add);
        }
        PartCutter.Marks marks = picks.longParts.isEmpty()
                ? PartCutter.Marks.NONE
                : new Marking(context, box, frame).mark(picks.longParts, leastHole);
        return new ViewPaths.Layer(context.file, picks.members, roundCorner, marks);
    }

    /** The parts may lie mostly outside the box, so the leaves in it must be many too. */
    private boolean isTooDetailed(List<Picks> picked, long mostVertices, IntConsumer enter) {
        if (picked.stream().mapToLong(picks -> picks.vertices).sum() <= mostVertices) {
            return false;
        }
        long[] leavesLeft = {mostVertices / VERTICES_A_LEAF};
        for (int layer = 0; layer < picked.size(); layer++) {
            enter.accept(layer);
            new Cursor(context.tree).walk(box, cell -> (leavesLeft[0] -= cell.isLeaf() ? 1 : 0) >= 0);
        }
        return leavesLeft[0] < 0;
    }

    /** What has been picked of one layer. */
    private static final class Picks {
        final Map<Long, IntArrayList> members = new HashMap<>();
        final IntArrayList longParts = new IntArrayList();

        /** Of those. */
        long vertices;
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
