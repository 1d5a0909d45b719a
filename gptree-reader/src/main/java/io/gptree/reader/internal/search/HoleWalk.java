package io.gptree.reader.internal.search;

import io.gptree.format.internal.Entry;
import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Lists;
import io.gptree.format.internal.Nodes;

/** Finds the holes that start under a node. A run of ordinals misses them, since their shells may start elsewhere. */
public final class HoleWalk {
    /** Told of each hole. */
    public interface Visitor {
        /** Takes the one part under a node that has holes, and returns whether to be told where they start. */
        boolean takeSolePart(int ordinal);

        void takeHole(int ordinal, long firstVertex);
    }

    private final Nodes nodes;
    private final Lists lists;
    private final Visitor visitor;
    private long visited;

    public HoleWalk(IndexFile file, Visitor visitor) {
        this.nodes = file.nodes;
        this.lists = file.lists;
        this.visitor = visitor;
    }

    public void start() {
        visited = 0;
    }

    public void walk(long node) {
        walk(node, 0);
    }

    private void walk(long node, int depth) {
        long link = nodes.link(node);
        if (!Nodes.hasHoles(link) || (Nodes.hasSolePart(link) && !visitor.takeSolePart(nodes.solePart(node)))) {
            return;
        }
        nodes.checkDepth(node, depth, ++visited);
        for (int i = 0; i < Integer.bitCount(Nodes.children(link)); i++) {
            walk(Nodes.target(link) + i, depth + 1);
        }
        if (Nodes.hasLists(link)) {
            long leaf = Nodes.target(link);
            for (int i = 0, count = lists.entryCount(leaf), clipped = lists.clippedCount(leaf); i < clipped; i++) {
                long entry = Lists.entry(leaf, count, i);
                if (Entry.has(lists.run(entry), Entry.STARTS_HOLE)) {
                    visitor.takeHole(lists.ordinal(entry), Entry.firstVertex(lists.run(entry)));
                }
            }
        }
    }
}
