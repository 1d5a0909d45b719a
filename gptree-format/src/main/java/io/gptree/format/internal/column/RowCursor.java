package io.gptree.format.internal.column;

import io.gptree.format.value.ValueRow;

/** Reads all the values that a feature has, with their spellings. Serves one thread. */
public interface RowCursor {
    ValueRow read(long row);

    /** Brings some rows into the cache, so that their misses overlap. The result means nothing, but must be used. */
    default int touch(long[] rows, int from, int to) {
        return 0;
    }
}
