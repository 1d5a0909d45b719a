package io.gptree.reader.internal.shape;

import io.gptree.reader.internal.deadline.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * A shape, with what is worked out from it when a search first needs that. Threads may share one that no longer changes, each
 * through a view of its own. Two may then both do that work, so that neither need wait past its deadline.
 */
public final class PreparedShape extends Shape {
    /** Whether it outlives the query, and so cannot borrow a view's buffers. */
    private final boolean isKept;

    private volatile @Nullable BlockSieve sieve;
    private volatile @Nullable Raster raster;
    private @Nullable BlockSieve spareSieve;
    private @Nullable Raster spareRaster;
    private PreparedShape source = this;

    public PreparedShape(Deadline deadline) {
        this(deadline, false);
    }

    PreparedShape(Deadline deadline, boolean isKept) {
        super(deadline);
        this.isKept = isKept;
    }

    /** Becomes a view of a finished shape. A view is never loaded itself. */
    public void view(PreparedShape other) {
        share(other);
        if (source != other) {
            source = other;
        }
    }

    @Override
    void clear() {
        super.clear();
        // A volatile write is too dear to make for every point.
        if (sieve != null || raster != null) {
            sieve = null;
            raster = null;
        }
    }

    BlockSieve sieve() {
        BlockSieve built = source.sieve;
        if (built == null) {
            spareSieve = spareSieve == null ? new BlockSieve() : spareSieve;
            built = source.isKept ? new BlockSieve() : spareSieve;
            built.build(this, blockCount());
            source.sieve = built;
        }
        return built;
    }

    public Raster raster() {
        Raster drawn = source.raster;
        if (drawn == null) {
            spareRaster = spareRaster == null ? new Raster() : spareRaster;
            drawn = source.isKept ? new Raster() : spareRaster;
            drawn.draw(this);
            source.raster = drawn;
        }
        return drawn;
    }
}
