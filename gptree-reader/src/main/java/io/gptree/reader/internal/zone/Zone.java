package io.gptree.reader.internal.zone;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Run;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Overlaps;
import io.gptree.reader.internal.shape.Verdict;

/** The closed set of points that a range or distance query asks about. */
public abstract class Zone {
    /** No point of the zone lies outside this box. */
    public final Box bounds = new Box();

    /** The points of the last call of {@link #covered} that took an exact test. */
    public long refined;

    /**
     * A <em>focus</em> stands for the part of the query that matters within one cell, so that a walk need not search
     * the whole query again at every level. This gives a cell's, from its parent's. The root's parent has 0.
     */
    public int narrow(int focus, Box cell) {
        return focus;
    }

    /** Says which cell's focus applies to the boxes, points and runs that follow. */
    public void focusOn(int focus) {}

    /** For the box of an entry, where a quick {@link Verdict#CROSSES} costs one refinement. */
    public abstract Verdict classify(Box box);

    /** As {@link #classify}, for a page of entries. */
    public abstract void compare(Boxes boxes, Overlaps into);

    /** Whether {@link #compare} learns what helps to refine that leaf's runs, so that those should not wait. */
    public boolean learnsFromLeaf() {
        return false;
    }

    /** For a cell, where it costs the scan of a leaf, or else a walk. */
    public Verdict classifyCell(Box cell, boolean isLeaf) {
        return classify(cell);
    }

    /** A bit for each of up to 64 points that is in the zone. */
    public abstract long covered(double[] xy, int count);

    /** The same, for points in the file. Takes room for their coordinates. */
    public long covered(Vertices vertices, long first, int count, double[] xy) {
        vertices.read(first, count, xy, 0);
        return covered(xy, count);
    }

    /**
     * Whether a run proves that its part meets the zone. One that touches the rim always does, and so does one whose path
     * starts here, inside. Any other may not, since the walk meets its path again: at its start, or at the rim.
     */
    public abstract boolean isProvenHit(Run run, boolean startsHere);

    /** A bit for each point that is within the bounds. */
    final long withinBounds(double[] xy, int count) {
        // With these zeros, no difference is -0.0.
        double west = -(0.0 - bounds.minX);
        double south = -(0.0 - bounds.minY);
        double east = bounds.maxX + 0.0;
        double north = bounds.maxY + 0.0;
        long beyond = 0;
        for (int at = 2 * count - 2; at >= 0; at -= 2) {
            beyond = 2 * beyond
                    + ((Double.doubleToRawLongBits(xy[at] - west)
                                    | Double.doubleToRawLongBits(east - xy[at])
                                    | Double.doubleToRawLongBits(xy[at + 1] - south)
                                    | Double.doubleToRawLongBits(north - xy[at + 1]))
                            >>> 63);
        }
        return ~beyond & Boxes.first(count);
    }
}
