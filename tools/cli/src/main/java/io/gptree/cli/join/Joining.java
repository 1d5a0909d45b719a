package io.gptree.cli.join;

import io.gptree.io.record.RowWriter;
import java.io.IOException;

/** A way to match the rows of an input with an index, on all cores. */
interface Joining {
    /** Writes each row once for each of its matches, in the input's order. */
    void writeRows(Carried carried, boolean withGeometry, RowWriter writer) throws IOException;

    /** Adds each row to the totals of each of its matches. */
    void addTo(Totals totals) throws IOException;
}
