/**
 * What all formats share. A {@code FeatureReader}, opened with {@code ReadOptions}, knows some {@code Facts}, and gives
 * {@code RawRecord}s, which any thread can decode into {@code Feature}s. A {@code RowWriter} takes the rows of a {@code Schema}, in
 * {@code RowBatch}es. Not API.
 */
@NullMarked
package io.gptree.io.record;

import org.jspecify.annotations.NullMarked;
