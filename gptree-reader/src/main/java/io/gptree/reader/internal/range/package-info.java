/**
 * The features that meet a zone. {@code RangeSearch} picks the zone, and looks up the polygons round it. {@code RangeWalk} takes
 * the cells inside it whole, and hands the leaves on its rim to a {@code LeafScan}. {@code AcceptedParts} passes each part on once.
 */
@NullMarked
package io.gptree.reader.internal.range;

import org.jspecify.annotations.NullMarked;
