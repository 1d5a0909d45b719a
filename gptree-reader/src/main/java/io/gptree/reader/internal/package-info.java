/**
 * The life cycle of an open index, and the way in to its searches. Not API.
 *
 * <p>{@code SearcherPool} lends a {@code Searcher} for each query, and its {@code Guard} keeps the file mapped while
 * any is out. A {@code Searcher} owns the reusable buffers, makes a {@code LoadedQuery} of a {@code Request}, and picks
 * the search, through {@code DistanceQueries} if it measures. Of a patch it asks the base and then the patch itself, and
 * a {@code Ranking} merges the nearest. A {@code Batch} puts many points to it. {@code ResourceFile} makes a class-path resource mappable.
 *
 * <p>The packages below depend one way, as {@code docs/contributing.md} shows. Their words are in its glossary.
 */
@NullMarked
package io.gptree.reader.internal;

import org.jspecify.annotations.NullMarked;
