package io.gptree.reader.internal.shape;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import org.jspecify.annotations.Nullable;

/** Exact tests of points, segments and boxes against a shape. */
public final class ShapeTests {
    private final PreparedShape shape;

    private final Box probe = new Box();
    private final int[] oneEdge = new int[1];
    private int[] found = new int[0];
    private @Nullable BlockSieve sieve;
    private double longSide;

    public ShapeTests(PreparedShape shape) {
        this.shape = shape;
    }

    /** To be called whenever the shape has changed. */
    public ShapeTests prepare() {
        prepareWithoutSieve();
        if (shape.blockCount() > 2 && shape.blockCount() <= BlockSieve.MAX_BLOCKS) {
            sieve = shape.sieve();
        }
        return this;
    }

    /** As {@link #prepare}, for a shape that will be tested only a few times. */
    public void prepareWithoutSieve() {
        if (found.length < shape.blockCount()) {
            found = new int[shape.blockCount()];
        }
        longSide = shape.bounds.extent() * Math.min(1, 4 / Math.sqrt(shape.blockCount()));
        sieve = null;
    }

    /** Whether any edge or point meets a box. */
    public boolean touches(Box box) {
        return edgesTouching(box, oneEdge) > 0;
    }

    /** Writes as many of the edges and points that meet a box as there is room for, and returns how many. */
    public int edgesTouching(Box box, int[] into) {
        int touching = 0;
        for (int i = 0, count = collect(box, found); i < count; i++) {
            shape.deadline.tick();
            for (int edge = shape.firstEdge(found[i]), end = shape.endEdge(found[i]); edge < end; edge += 2) {
                if (Predicates.touches(shape.xy, edge, box)) {
                    into[touching++] = edge;
                    if (touching == into.length) {
                        return touching;
                    }
                }
            }
        }
        return touching;
    }

    /** Whether any edge or point meets a segment, whose box is given too. */
    public boolean touches(double[] segment, int at, Box box) {
        double[] xy = shape.xy;
        for (int i = 0, count = collect(segment, at, box, found); i < count; i++) {
            shape.deadline.tick();
            int first = shape.firstEdge(found[i]);
            int end = shape.endEdge(found[i]);
            // A bit for each edge whose ends are not both beyond one side of the box. Branches here would be guesswork.
            int near = 0;
            int before = box.sidesBeyond(xy[first], xy[first + 1]);
            for (int edge = first; edge < end; edge += 2) {
                int after = box.sidesBeyond(xy[edge + 2], xy[edge + 3]);
                near |= ((before & after) - 1 >>> 31) << edge - first;
                before = after;
            }
            for (; near != 0; near &= near - 1) {
                if (Predicates.meet(segment, at, xy, first + Integer.numberOfTrailingZeros(near))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether a point is in the shape, boundary included. */
    public boolean covers(double x, double y) {
        return shape.bounds.contains(x, y) && cast(x, y, Double.POSITIVE_INFINITY, false, true);
    }

    /** As {@link #covers(double, double)}, knowing whether a point off the edges, due east, is inside. */
    public boolean covers(double x, double y, double eastX, boolean eastIsInside) {
        // Inside one of several polygons, but which?
        return eastIsInside && shape.polygonCount() > 1 ? covers(x, y) : cast(x, y, eastX, eastIsInside, true);
    }

    /** Whether a point is in one of the polygons, boundary included. */
    public boolean polygonsCover(double x, double y) {
        return shape.hasPolygons() && shape.bounds.contains(x, y) && cast(x, y, Double.POSITIVE_INFINITY, false, false);
    }

    private boolean cast(double x, double y, double endX, boolean endIsInside, boolean linesToo) {
        if (endX == Double.POSITIVE_INFINITY && shape.blockCount() > BlockSieve.MAX_BLOCKS) {
            return castSparingly(x, y, linesToo);
        }
        int polygon = 0;
        int crossings = endIsInside ? 1 : 0;
        for (int i = 0, count = collect(probe.set(x, y, shape.hasPolygons() ? endX : x, y), found); i < count; i++) {
            shape.deadline.tick();
            int owner = shape.owner(found[i]);
            int cast = Predicates.castRay(shape.xy, shape.firstEdge(found[i]), shape.endEdge(found[i]), x, y, endX);
            if (cast == Predicates.ON_SEGMENT) {
                if (linesToo || owner >= 0) {
                    return true;
                }
            } else if (owner >= 0) {
                // A polygon's rings are adjacent, so its count is complete when the next one starts.
                if (owner != polygon && crossings == 1) {
                    return true;
                }
                polygon = owner;
                crossings ^= cast;
            }
        }
        return crossings == 1;
    }

    /** For a shape too large for the sieve, where a ray could pass thousands of edges that do not matter. */
    private boolean castSparingly(double x, double y, boolean linesToo) {
        probe.set(x, y, x, y);
        for (int block = shape.nextBlock(0, probe); block >= 0; block = shape.nextBlock(block + 1, probe)) {
            if ((linesToo || shape.owner(block) >= 0)
                    && Predicates.castRay(shape.xy, shape.firstEdge(block), shape.endEdge(block), x, y, x)
                            == Predicates.ON_SEGMENT) {
                return true;
            }
        }
        int polygon = 0;
        boolean inside = false;
        for (int block = shape.nextBlockOnRay(0, probe); block >= 0; block = shape.nextBlockOnRay(block + 1, probe)) {
            if (shape.owner(block) >= 0) {
                if (inside && shape.owner(block) != polygon) {
                    return true;
                }
                polygon = shape.owner(block);
                for (int at = shape.firstEdge(block); at < shape.endEdge(block); at += 2) {
                    inside ^= Predicates.crossesRay(shape.xy, at, x, y);
                }
            }
        }
        return inside;
    }

    /** As {@link #collect(Box, int[])} for a segment and its box, which is mostly empty if the segment is long. */
    public int collect(double[] segment, int at, Box box, int[] into) {
        if (!isLong(box)) {
            return collect(box, into);
        }
        int count = 0;
        for (int block = shape.nextBlockAlong(0, segment, at);
                block >= 0;
                block = shape.nextBlockAlong(block + 1, segment, at)) {
            into[count++] = block;
        }
        return count;
    }

    /** Whether the box of a slanting segment would take in many blocks. */
    public boolean isLong(Box box) {
        return Math.min(box.maxX - box.minX, box.maxY - box.minY) > longSide;
    }

    /** Writes the blocks whose boxes meet a box, in order, and returns how many. There must be room for all. */
    public int collect(Box box, int[] into) {
        int count = 0;
        if (sieve != null) {
            for (int i = 0, candidates = sieve.collect(box, into); i < candidates; i++) {
                int block = into[i];
                into[count] = block;
                count += shape.meets(block, box);
            }
            return count;
        }
        for (int block = shape.nextBlock(0, box); block >= 0; block = shape.nextBlock(block + 1, box)) {
            into[count++] = block;
        }
        return count;
    }
}
