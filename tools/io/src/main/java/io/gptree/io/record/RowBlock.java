package io.gptree.io.record;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Many rows of a table, as their text. It can be parsed on any thread. */
public interface RowBlock {
    /**
     * Rows whose text is already what CSV output would make of their cells, each with its point.
     *
     * @param starts where each row starts in the text
     * @param ends where it ends, before its line break
     */
    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    record Points(char[] text, int[] starts, int[] ends, double[] xs, double[] ys) {}

    /** The number of lines. */
    int size();

    /** Null unless every row is so plain. */
    @Nullable
    Points points();

    /** The rows, one by one. */
    List<RawRecord> records() throws IOException;
}
