/**
 * The area or the length that a row and a feature share. No intersection is built, so there is none to go wrong.
 *
 * <p>{@code OverlapMeasure} sees each of the two as an {@code Outline}: a {@code ShapeOutline} on the heap, or for a large feature a
 * {@code StoredOutline} in the tree. {@code SharedArea} and {@code SharedLength} ask those for their edges piece by piece, so only what
 * lies on a border is cut.
 */
@NullMarked
package io.gptree.reader.internal.overlap;

import org.jspecify.annotations.NullMarked;
