package io.gptree.io.refusal;

/** What no reader goes past, so that a small input cannot claim a great deal of memory. */
public final class InputLimits {
    /** The most text or bytes in one record. */
    public static final int MAX_RECORD_SIZE = 1 << 30;

    // The rest are those of an index, which could not hold more.
    public static final int MAX_FEATURE_VERTICES = 100_000_000;
    public static final int MAX_NESTING = 64;
    public static final int MAX_FIELDS = 65_535;
    public static final int MAX_PROPERTY_BYTES = 256 << 20;

    private InputLimits() {}
}
