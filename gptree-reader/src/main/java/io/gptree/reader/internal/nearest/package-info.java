/**
 * The k nearest features. {@code NearestSearch} takes cells and entries from a {@code Frontier}, least bound first. The {@code
 * NearestBounds} gives those bounds, and measures runs into the {@code NearestList}. In a file of single points it leaves the leaves to
 * the {@code PointShortlist}.
 */
@NullMarked
package io.gptree.reader.internal.nearest;

import org.jspecify.annotations.NullMarked;
