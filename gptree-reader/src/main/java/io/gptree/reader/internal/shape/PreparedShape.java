package io.gptree.reader.internal.shape;

/**
 * A shape, with what is worked out from it when a search first needs that. Threads may share one that no longer changes, each
 * through a view of its own.
 */
public final class PreparedShape extends Shape {
    private final BlockSieve sieve = new BlockSieve();
    private final Raster raster = new Raster();
    private volatile boolean hasSieve;
    private volatile boolean hasRaster;
    private PreparedShape source = this;

    /** Becomes a view of a finished shape. A view is never loaded itself. */
    public void view(PreparedShape other) {
        share(other);
        source = other;
    }

    @Override
    void clear() {
        super.clear();
        // A volatile write is too dear to make for every point.
        if (hasSieve || hasRaster) {
            hasSieve = false;
            hasRaster = false;
        }
    }

    BlockSieve sieve() {
        if (!source.hasSieve) {
            source.buildSieve();
        }
        return source.sieve;
    }

    private synchronized void buildSieve() {
        if (!hasSieve) {
            sieve.build(this, blockCount());
            hasSieve = true;
        }
    }

    public Raster raster() {
        if (!source.hasRaster) {
            source.drawRaster();
        }
        return source.raster;
    }

    private synchronized void drawRaster() {
        if (!hasRaster) {
            raster.draw(this);
            hasRaster = true;
        }
    }
}
