/**
 * A geometry as flat arrays. {@code ShapeLoader} fills a {@code Shape}, which has a tree of boxes over its edges.
 * {@code ShapeTests} asks exact questions of it, through that tree or, for a shape of middling size, a {@code
 * BlockSieve}. A {@code PreparedShape} adds that and a {@code Raster}, and an {@code Operand} keeps one for the next
 * time. A {@code Verdict} says where a box lies with respect to a shape.
 */
@NullMarked
package io.gptree.reader.internal.shape;

import org.jspecify.annotations.NullMarked;
