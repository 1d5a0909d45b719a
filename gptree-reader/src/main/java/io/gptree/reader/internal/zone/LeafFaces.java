package io.gptree.reader.internal.zone;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.format.internal.tree.Boxes;
import io.gptree.format.internal.tree.Overlaps;
import io.gptree.reader.internal.shape.Shape;
import io.gptree.reader.internal.shape.ShapeTests;

/**
 * The faces into which the lines of a few edges of the query cut one leaf. No edge enters a face, so one test gives the side of all the
 * boxes that lie in it. This takes over where the data is finer than the raster.
 */
final class LeafFaces {
    /** A face is named by a bit for each edge, and its side is a bit of one word. */
    private static final int MAX_EDGES = 6;

    private static final int ON_LINE = -1;

    private final Shape shape;
    private final ShapeTests tests;
    private final int[] edges = new int[MAX_EDGES + 1];
    private final Box box = new Box();

    LeafFaces(Shape shape, ShapeTests tests) {
        this.shape = shape;
        this.tests = tests;
    }

    /** Settles those of the crossing boxes that lie within a face, unless the leaf has too many edges. */
    void settle(Boxes boxes, Overlaps overlaps) {
        int count = tests.edgesTouching(boxes.cell(box), edges);
        long known = 0;
        long inside = 0;
        for (long left = count > MAX_EDGES ? 0 : overlaps.crossing; left != 0; left &= left - 1) {
            int entry = Long.numberOfTrailingZeros(left);
            int face = faceOf(boxes.get(entry, box), count);
            if (face == ON_LINE) {
                continue;
            }
            if ((known >>> face & 1) == 0) {
                known |= 1L << face;
                inside |= tests.polygonsCover(box.minX, box.minY) ? 1L << face : 0;
            }
            overlaps.crossing ^= 1L << entry;
            overlaps.inside |= (inside >>> face & 1) << entry;
        }
    }

    private int faceOf(Box of, int count) {
        int face = 0;
        for (int i = 0; i < count; i++) {
            int side = Predicates.sideOfLine(shape.xy, edges[i], of);
            if (side == 0) {
                return ON_LINE;
            }
            face |= side >>> 31 << i;
        }
        return face;
    }
}
