/**
 * Shapefiles. {@code ShapefileReader} pairs each {@code ShapeRecord} with a row of the {@code DbfTable}, and {@code
 * ZippedShapefile} unpacks one first. Not API.
 */
@NullMarked
package io.gptree.io.shapefile;

import org.jspecify.annotations.NullMarked;
