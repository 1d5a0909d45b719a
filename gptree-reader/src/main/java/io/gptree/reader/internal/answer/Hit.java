package io.gptree.reader.internal.answer;

/** Where a feature is stored, in one word: in the base or the patch, and by the ordinal of any of its parts or else by its row. */
public final class Hit {

    private static final long IN_PATCH = 1L << 62;
    private static final long BY_ROW = 1L << 61;

    private Hit() {}

    /** Adding to it gives a later part. */
    public static long ofPart(int layer, int ordinal) {
        return layer * IN_PATCH | ordinal;
    }

    static long ofRow(int layer, long row) {
        return layer * IN_PATCH | BY_ROW | row & BY_ROW - 1;
    }

    public static int layer(long hit) {
        return (int) (hit >>> 62);
    }

    static boolean isRow(long hit) {
        return (hit & BY_ROW) != 0;
    }

    public static long number(long hit) {
        return hit & BY_ROW - 1;
    }
}
