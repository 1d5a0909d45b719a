/**
 * A geometry as flat arrays. {@code ShapeLoader} fills a {@code Shape}, which has a tree of boxes over its edges, and
 * an {@code Operand} keeps it for the next time. {@code ShapeTests} asks exact questions of it, through that tree or,
 * for a shape of middling size, a {@code BlockSieve}. That and the {@code Raster} are its {@code Aids}. A {@code
 * Verdict} says where a box lies with respect to one.
 */
@NullMarked
package io.gptree.reader.internal.shape;

import org.jspecify.annotations.NullMarked;
