package io.gptree.reader.internal.search;

import io.gptree.format.internal.IndexFile;
import io.gptree.format.internal.Layer;
import io.gptree.format.internal.Summary;
import io.gptree.format.internal.geometry.Parts;
import io.gptree.format.internal.geometry.Vertices;
import io.gptree.format.internal.tree.Cursor;
import io.gptree.format.internal.tree.Leaf;
import io.gptree.format.internal.tree.Owners;
import io.gptree.format.internal.tree.Tree;
import io.gptree.reader.internal.deadline.Deadline;
import io.gptree.reader.internal.filter.PartFilter;
import io.gptree.reader.internal.shape.Verdict;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What the searches of one query work on. They keep this and not the file, so that they and their buffers can serve any index.
 */
public final class SearchContext {
    public final Deadline deadline = new Deadline();
    public final PartFilter filter;
    public Layer layer;
    public IndexFile file;
    public Tree tree;
    public Parts parts;
    public Vertices vertices;
    public @Nullable Owners owners;
    public boolean hasPolygons;
    /** Whether any feature has several parts. */
    public boolean sharesIds;

    public boolean onlyPoints;
    /** What the touches have read, which keeps the compiler from dropping them. */
    public long touched;

    /** Set while a query is explained. It changes nothing in how that is answered. */
    public @Nullable Trace trace;

    @SuppressWarnings("NullAway") // It cannot see that use sets the rest.
    public SearchContext(Layer layer) {
        this.filter = new PartFilter(layer, deadline);
        use(layer);
    }

    public void use(Layer nextLayer) {
        IndexFile next = nextLayer.file;
        layer = nextLayer;
        file = next;
        tree = next.tree;
        parts = next.parts;
        vertices = next.vertices;
        owners = next.owners;
        hasPolygons = next.summary.has(Summary.HAS_POLYGONS);
        sharesIds = next.summary.has(Summary.HAS_SHARED_IDS);
        onlyPoints = parts.count() == vertices.count();
        filter.use(nextLayer);
    }

    /** Tries each part of the feature that this part is of, in order, until one passes. */
    public boolean anyPart(int ordinal, IntPredicate test) {
        return file.features.anyPart(ordinal, part -> {
            deadline.tick();
            return test.test(part);
        });
    }

    public void traceCell(Cursor cell, Verdict verdict) {
        if (trace != null) {
            trace.cell(cell, verdict);
        }
    }

    public void traceLeaf(Leaf leaf) {
        if (trace != null) {
            trace.leaf(leaf);
        }
    }

    public void tracePart(int ordinal, boolean hit, boolean refined) {
        if (trace != null) {
            trace.part(ordinal, Trace.Outcome.of(hit, refined));
        }
    }

    public void traceSubtree(int first, int end) {
        if (trace != null) {
            trace.subtree(first, end);
        }
    }
}
