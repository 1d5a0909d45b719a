package io.gptree.io.refusal;

/** What no reader goes past, so that a small input cannot claim a great deal of memory. */
public final class InputLimits {
    private static final int GIBIBYTE = 1 << 30;
    private static final long HEAP = Runtime.getRuntime().maxMemory();

    /** The most bytes in one record. It is copied a few times on its way, so a larger one could not fit the heap. */
    public static final int MAX_RECORD_BYTES = (int) Math.min(GIBIBYTE, HEAP / 4);

    /** The most text in one record. */
    public static final int MAX_RECORD_CHARS = (int) Math.min(GIBIBYTE, HEAP / 8);

    /** How many archives and compressions may lie within each other. */
    public static final int MAX_WRAPPINGS = 4;

    // The rest are those of an index, which could not hold more.
    public static final int MAX_FEATURE_VERTICES = 100_000_000;
    public static final int MAX_NESTING = 64;
    public static final int MAX_FIELDS = 65_535;
    public static final int MAX_PROPERTY_BYTES = 256 << 20;

    private InputLimits() {}

    /** The end of a sentence about something that is past one of the limits on a record. */
    public static String over(int limit) {
        return limit == GIBIBYTE
                ? "over the limit of 1 GiB"
                : "over the limit of " + (limit >> 20)
                        + " MiB that this heap allows; give Java more, as in JAVA_OPTS=-Xmx4g";
    }
}
