package io.gptree.format.internal.tree;

import io.gptree.format.CorruptIndexException;
import io.gptree.format.internal.geometry.Box;
import io.gptree.format.internal.storage.Region;

/** The sections that make the tree. Immutable, and read through a {@link Cursor}. */
public final class Tree {
    final SubRoot[] roots;
    final Nodes nodes;
    final Region lists;
    final boolean isVersion1;
    final int partCount;
    private final double magnitude;

    public Tree(Region subRoots, Region nodes, Region lists, int partCount, int version) {
        this.isVersion1 = version == 1;
        this.roots = SubRoot.readAll(subRoots);
        this.nodes = new Nodes(nodes);
        this.lists = lists;
        this.partCount = partCount;
        double largest = 0;
        for (SubRoot root : roots) {
            // An index that is far too large would wrap round to a true offset.
            if (root.node < 0 || root.node >= nodes.length() / Nodes.BYTES) {
                throw subRoots.corrupt(0, "a sub-root has no node");
            }
            largest = Math.max(largest, Math.abs(root.x) + Math.abs(root.y) + 2 * root.size);
        }
        this.magnitude = largest;
    }

    public int rootCount() {
        return roots.length;
    }

    public Box rootCell(int root, Box into) {
        return into.setSquare(roots[root].x, roots[root].y, roots[root].size);
    }

    public long nodeCount() {
        return nodes.count();
    }

    /** No point of any cell has a greater |x| + |y|. */
    public double magnitude() {
        return magnitude;
    }

    public CorruptIndexException corrupt(long node, String problem) {
        return nodes.corrupt(node, problem);
    }
}
