/**
 * The relations beyond intersects. {@code RelationSearch} narrows the intersecting features down, and {@code Coverage}
 * decides each of those with an {@code EdgeSweep}.
 */
@NullMarked
package io.gptree.reader.internal.relate;

import org.jspecify.annotations.NullMarked;
