/**
 * What all searches share. The {@code SearchContext} has the file, the filter, the deadline and, for {@code explain}, the {@code
 * Trace}. A search gives the parts that it finds to some {@code Hits}. {@code FeatureHits} turns them into ids, for the {@code Answer}.
 */
@NullMarked
package io.gptree.reader.internal.search;

import org.jspecify.annotations.NullMarked;
