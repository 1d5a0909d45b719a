/**
 * What all formats share. A {@code FeatureReader}, opened with {@code ReadOptions}, gives {@code RawRecord}s, which any
 * thread can decode into {@code Feature}s. A {@code RowWriter} takes the {@code Row}s of a {@code Schema}. Not API.
 */
@NullMarked
package io.gptree.io.record;

import org.jspecify.annotations.NullMarked;
