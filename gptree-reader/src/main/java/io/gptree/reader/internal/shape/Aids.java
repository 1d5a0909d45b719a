package io.gptree.reader.internal.shape;

/**
 * What is worked out from a shape when a search first needs it. Threads may share one whose shape no longer changes: they
 * only read what it returns.
 */
public final class Aids {
    private final Shape shape;
    private final BlockSieve sieve = new BlockSieve();
    private final Raster raster = new Raster();
    private volatile boolean hasSieve;
    private volatile boolean hasRaster;

    Aids(Shape shape) {
        this.shape = shape;
    }

    /** For when the shape changes. A volatile write is too dear to make for every point. */
    void forget() {
        if (hasSieve || hasRaster) {
            hasSieve = false;
            hasRaster = false;
        }
    }

    BlockSieve sieve() {
        if (!hasSieve) {
            buildSieve();
        }
        return sieve;
    }

    private synchronized void buildSieve() {
        if (!hasSieve) {
            sieve.build(shape, shape.blockCount());
            hasSieve = true;
        }
    }

    public Raster raster() {
        if (!hasRaster) {
            drawRaster();
        }
        return raster;
    }

    private synchronized void drawRaster() {
        if (!hasRaster) {
            raster.draw(shape);
            hasRaster = true;
        }
    }
}
