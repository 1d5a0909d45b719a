package io.gptree.reader.internal.shape;

import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.geometry.Predicates;
import io.gptree.reader.internal.deadline.Deadline;
import java.util.Arrays;

/**
 * A geometry as flat arrays, under a tree of boxes over its edges. Consecutive edges are near each other, so the tree
 * needs no sorting, and is built in one pass.
 *
 * <p>The nodes lie in depth-first order, each with the index to skip to if its box is of no interest, so a search is a
 * plain loop. A leaf is a <em>block</em> of a few edges of one path. An edge is named by the index of its first x in
 * {@link #xy}, and a point is an edge of zero length.
 */
public class Shape {
    /** The owner of a path. A ring's owner is the number of its polygon, from 0. */
    public static final int POINT = -2;

    public static final int LINE = -1;

    private static final int BLOCK_EDGES = 8;
    private static final int FAN_OUT = 4;

    /** That of the query which is loading or searching the shape. */
    public final Deadline deadline;

    public final Box bounds = new Box();
    public double[] xy = new double[64];

    private final Box probe = new Box();

    private int length;
    private int polygons;

    /** The first edge, the end of the edges, and the owner, of each path. */
    private int[] paths = new int[3 * 4];

    private int pathCount;

    /** As {@link #paths}, for each node, and then where to skip to. Inner nodes have no edges of their own. */
    private int[] nodes = new int[0];

    private double[] boxes = new double[0];
    /** For each node, the least x of any path that it has an edge of. */
    private double[] pathsWest = new double[0];

    private int nodeCount;
    private int blockCount;
    private int nextPath;
    private int nextEdge;

    Shape(Deadline deadline) {
        this.deadline = deadline;
    }

    /** Cells to a unit, for a grid over an extent: just short of its side, so that the far edge is in the last cell. */
    public static double gridScale(int side, double extent) {
        double scale = (side - 0.5) / extent;
        return scale < Double.MAX_VALUE && scale > Double.MIN_NORMAL ? scale : 0;
    }

    /** Takes on a finished shape, without copying its arrays. */
    final void share(Shape other) {
        bounds.set(other.bounds.minX, other.bounds.minY, other.bounds.maxX, other.bounds.maxY);
        length = other.length;
        polygons = other.polygons;
        pathCount = other.pathCount;
        nodeCount = other.nodeCount;
        blockCount = other.blockCount;
        // Storing a reference costs a barrier, and these seldom change.
        if (xy != other.xy || paths != other.paths || nodes != other.nodes) {
            xy = other.xy;
            paths = other.paths;
            nodes = other.nodes;
            boxes = other.boxes;
            pathsWest = other.pathsWest;
        }
    }

    void clear() {

        length = 0;
        polygons = 0;
        pathCount = 0;
        blockCount = 0;
        nodeCount = 0;
    }

    int newPolygon() {
        return polygons++;
    }

    /** Makes room for a path, and returns where in {@link #xy} the caller is to write it. */
    int reserve(int vertices) {
        int needed = Math.addExact(length, 2 * vertices + 2);
        if (needed > xy.length) {
            xy = Arrays.copyOf(xy, Math.max(needed, xy.length + xy.length / 2));
        }
        return length;
    }

    void addPath(int vertices, int owner) {
        int first = length;
        int end = first + 2 * (vertices - 1);
        boolean point = true;
        for (int at = first + 2; point && at <= end; at += 2) {
            point = xy[at] == xy[first] && xy[at + 1] == xy[first + 1];
        }
        if (point) {
            end = first + 2;
            xy[end] = xy[first];
            xy[end + 1] = xy[first + 1];
        }
        if (3 * pathCount == paths.length) {
            paths = Arrays.copyOf(paths, 2 * paths.length);
        }
        paths[3 * pathCount] = first;
        paths[3 * pathCount + 1] = end;
        paths[3 * pathCount++ + 2] = point ? POINT : owner;
        length = end + 2;
        blockCount += ((end - first) / 2 + BLOCK_EDGES - 1) / BLOCK_EDGES;
    }

    void finish() {
        if (isEmpty()) {
            bounds.clear();
            return;
        }
        if (nodes.length < 4 * 2 * blockCount) {
            nodes = new int[4 * 2 * blockCount];
            boxes = new double[nodes.length];
            pathsWest = new double[2 * blockCount];
        }
        nextPath = 0;
        nextEdge = 0;
        buildNode(blockCount);
        box(0, bounds);
        findPathsWest();
    }

    private void findPathsWest() {
        if (pathCount == 1) {
            Arrays.fill(pathsWest, 0, nodeCount, bounds.minX);
            return;
        }
        int path = pathCount;
        double west = 0;
        for (int node = nodeCount - 1; node >= 0; node--) {
            deadline.tick();
            if (isBlock(node) && (path == pathCount || firstEdge(node) < pathStart(path))) {
                path--;
                west = probe.setPath(xy, pathStart(path), (pathEnd(path) - pathStart(path)) / 2 + 1).minX;
            }
            pathsWest[node] = isBlock(node) ? west : Double.POSITIVE_INFINITY;
            for (int child = node + 1; child < skip(node); child = skip(child)) {
                pathsWest[node] = Math.min(pathsWest[node], pathsWest[child]);
            }
        }
    }

    private void buildNode(int blocks) {
        deadline.tick();
        int node = nodeCount++;
        int first = nextEdge;
        int end = first;
        nodes[4 * node + 2] = pathOwner(nextPath);
        if (blocks == 1) {
            end = Math.min(first + 2 * BLOCK_EDGES, pathEnd(nextPath));
            probe.setPath(xy, first, (end - first) / 2 + 1);
            boolean pathDone = end == pathEnd(nextPath);
            nextEdge = pathDone ? end + 2 : end;
            nextPath += pathDone ? 1 : 0;
        } else {
            int share = 1;
            while (share * FAN_OUT < blocks) {
                share *= FAN_OUT;
            }
            for (int left = blocks; left > 0; left -= share) {
                buildNode(Math.min(share, left));
            }
            probe.clear();
            for (int child = node + 1; child < nodeCount; child = skip(child)) {
                probe.add(minX(child), minY(child));
                probe.add(maxX(child), maxY(child));
            }
        }
        nodes[4 * node] = first;
        nodes[4 * node + 1] = end;
        nodes[4 * node + 3] = nodeCount;
        boxes[4 * node] = probe.minX;
        boxes[4 * node + 1] = probe.minY;
        boxes[4 * node + 2] = probe.maxX;
        boxes[4 * node + 3] = probe.maxY;
    }

    public boolean isEmpty() {
        return pathCount == 0;
    }

    public boolean isPoint() {
        return pathCount == 1 && pathOwner(0) == POINT;
    }

    public boolean hasPolygons() {
        return polygons > 0;
    }

    /** The highest among its members. */
    public int dimension() {
        int dimension = hasPolygons() ? 2 : 0;
        for (int path = 0; dimension == 0 && path < pathCount(); path++) {
            dimension = pathOwner(path) == LINE ? 1 : 0;
        }
        return dimension;
    }

    public boolean isRectangle() {
        return pathCount == 1
                && pathOwner(0) >= 0
                && pathEnd(0) == 8
                && ((xy[0] == xy[2] && xy[3] == xy[5] && xy[4] == xy[6] && xy[7] == xy[1])
                        || (xy[1] == xy[3] && xy[2] == xy[4] && xy[5] == xy[7] && xy[6] == xy[0]));
    }

    int polygonCount() {
        return polygons;
    }

    public int blockCount() {
        return blockCount;
    }

    public int vertexCount() {
        return length / 2;
    }

    public int pathCount() {
        return pathCount;
    }

    public int pathStart(int path) {
        return paths[3 * path];
    }

    /** The index of the path's last vertex, which starts no edge. */
    public int pathEnd(int path) {
        return paths[3 * path + 1];
    }

    public int pathOwner(int path) {
        return paths[3 * path + 2];
    }

    /** The path that an edge is of. */
    public int pathOf(int edge) {
        int low = 0;
        int high = pathCount - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (pathEnd(middle) < edge) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    public int nodeCount() {
        return nodeCount;
    }

    public int firstEdge(int node) {
        return nodes[4 * node];
    }

    public int endEdge(int node) {
        return nodes[4 * node + 1];
    }

    public int owner(int block) {
        return nodes[4 * block + 2];
    }

    public int skip(int node) {
        return nodes[4 * node + 3];
    }

    public boolean isBlock(int node) {
        return skip(node) == node + 1;
    }

    public double minX(int node) {
        return boxes[4 * node];
    }

    public double minY(int node) {
        return boxes[4 * node + 1];
    }

    public double maxX(int node) {
        return boxes[4 * node + 2];
    }

    public double maxY(int node) {
        return boxes[4 * node + 3];
    }

    public Box box(int node, Box into) {
        return into.set(minX(node), minY(node), maxX(node), maxY(node));
    }

    /** 1 if a node's box meets another, and otherwise 0. Has no branch. */
    public int meets(int node, Box box) {
        double overlap = Math.min(
                Math.min(box.maxX - minX(node), maxX(node) - box.minX),
                Math.min(box.maxY - minY(node), maxY(node) - box.minY));
        return (int) (~Double.doubleToRawLongBits(overlap + 0.0) >>> 63);
    }

    /** The first block from this node on whose box meets the given one, or -1. */
    @SuppressWarnings("ShortCircuitBoolean") // One branch that is hard to predict costs less than four.
    public int nextBlock(int from, Box box) {
        int node = from;
        while (node < nodeCount) {
            if (minY(node) > box.maxY | maxY(node) < box.minY | minX(node) > box.maxX | maxX(node) < box.minX) {
                node = skip(node);
            } else if (isBlock(node)) {
                deadline.tick();
                return node;
            } else {
                node++;
            }
        }
        return -1;
    }

    /** As {@link #nextBlock} for the box of a segment, less the blocks that the segment itself misses. */
    public int nextBlockAlong(int from, double[] segment, int at) {
        int node = from;
        while (node < nodeCount) {
            if (!Predicates.touches(segment, at, box(node, probe))) {
                node = skip(node);
            } else if (isBlock(node)) {
                deadline.tick();
                return node;
            } else {
                node++;
            }
        }
        return -1;
    }

    /**
     * The first block from this node on that may matter to the endless ray east from a nudged point of a box, or -1. A
     * path that lies wholly east is crossed an even number of times, and is left out, so a ray costs the same however
     * many holes and members stand in its way.
     */
    public int nextBlockOnRay(int from, Box start) {
        int node = from;
        while (node < nodeCount) {
            if (minY(node) > start.maxY
                    || maxY(node) <= start.minY
                    || maxX(node) < start.minX
                    || pathsWest[node] > start.maxX) {
                node = skip(node);
            } else if (isBlock(node)) {
                deadline.tick();
                return node;
            } else {
                node++;
            }
        }
        return -1;
    }
}
