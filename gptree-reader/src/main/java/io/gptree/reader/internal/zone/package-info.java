/**
 * The query as a region, which can say of a box whether it is inside, outside or on the rim. A {@code Zone} is a {@code
 * RectangleZone}, a {@code ShapeZone} drawn on a {@code Raster}, a {@code SmallShapeZone} that puts off the drawing, or
 * the {@code BufferZone} within a distance.
 */
@NullMarked
package io.gptree.reader.internal.zone;

import org.jspecify.annotations.NullMarked;
