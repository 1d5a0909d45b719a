/**
 * The life cycle of an open index, and the way in to its searches. Not API.
 *
 * <p>{@code SearcherPool} lends a {@code Searcher} for each query, and its {@code Guard} keeps the file mapped while
 * any is out. A {@code Searcher} owns the reusable buffers, loads the geometry of a {@code Request}, and picks the
 * search. {@code GeometryLoader} rebuilds a stored feature, and {@code ResourceFile} makes a class-path resource
 * mappable.
 *
 * <p>The packages below depend one way: {@code relate}, {@code search}, {@code zone}, {@code metric}, {@code shape}.
 * {@code verify} stands apart. Their words are in the glossary of {@code docs/contributing.md}.
 */
@NullMarked
package io.gptree.reader.internal;

import org.jspecify.annotations.NullMarked;
