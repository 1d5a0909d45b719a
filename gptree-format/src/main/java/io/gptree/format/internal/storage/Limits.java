package io.gptree.format.internal.storage;

/** What one file can hold. */
public final class Limits {
    /** Ordinals are non-negative 32-bit integers. Each point, line and polygon takes one. */
    public static final int MAX_PARTS = 2_000_000_000;

    public static final int MAX_FEATURES = 2_000_000_000;
    public static final int MAX_FEATURE_VERTICES = 100_000_000;
    public static final long MAX_VERTICES = (1L << 40) - 1;
    public static final int MAX_NESTING = 64;
    public static final int MAX_FIELDS = 65_535;
    public static final int MAX_PROPERTY_BYTES = 256 << 20;

    /** Leaves room for the root square, whose side must be a finite double. */
    public static final double MAX_COORDINATE = 1e300;

    /** Keeps 1/256 of a cell, and its inverse, well inside the normal doubles. */
    public static final double MIN_CELL_SIZE = 0x1p-900;

    private Limits() {}
}
